"""The leading eigenvalues and eigenvectors of the adjacency matrix."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from graphminer.analyses.base import PATTERNS, Analysis, Outcome, Output, Work
from graphminer.core.queries import SqlFile, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted

if TYPE_CHECKING:
    from graphminer.analyses.eigen.spectrum import Spectrum

SQL = SqlFile("analyses/eigen/eigen")
_ROUNDING = 1e-12


@dataclass(frozen=True, kw_only=True)
class Eigen(Analysis):
    """Find the eigenvalues of largest magnitude, and their vectors.

    The matrix is the 0/1 adjacency matrix of the undirected form. Repeated eigenvalues are listed
    as often as they occur. Each vector has length 1, and its largest entry is positive.
    With --matrix laplacian, v2 is the Fiedler vector, whose signs cut the graph in two.
    """

    name = "eigen"
    position = 50
    purpose, blurb = PATTERNS, "eigenvalues, vectors"
    example = "gm eigen edges.txt --count 10"

    count: int = option(
        6, "How many eigenvalues to find.", at_least=1, at_most=200, in_analyze=True
    )
    matrix: str = option(
        "adjacency",
        "The adjacency matrix's largest eigenvalues, or the normalised Laplacian's smallest.",
        choices=("adjacency", "laplacian"),
    )
    weighted: bool = option(False, "Use the edges' weights, and self-loops.")
    qr: str = option(
        "lapack",
        "Where the small tridiagonal matrix is solved: in LAPACK, or in the database.",
        choices=("lapack", "sql"),
        in_analyze=True,
    )
    tolerance: float = option(
        1e-6, "The greatest residual, as a share of the top eigenvalue.", at_least=1e-10, below=1
    )
    max_iterations: int = option(
        500, "Give up after this many Lanczos steps in one run.", at_least=1
    )
    seed: int = option(1, "The seed of the starting vectors.", at_least=0, below=2**30)

    def table_names(self) -> list[str]:
        spokes = [] if self.matrix == "laplacian" else ["eigenspokes"]
        return ["eigenvalues", "eigenvectors", *spokes]

    def run(self, work: Work) -> Outcome:
        from graphminer.analyses.eigen.spokes import eigenspokes

        graph = work.graph
        spectrum = self.solve(work)
        laplacian = self.matrix == "laplacian"
        unit = graph.heaviest if self.weighted and graph.facts.weighted and not laplacian else 1.0
        values = [pair.value * unit for pair in spectrum.pairs]
        found = f"The top eigenvalue is {values[0]:.7g}"
        if laplacian:
            values = [0.0 if abs(2 - value) < _ROUNDING else 2 - value for value in values]
            found = f"The Laplacian's eigenvalues start {', '.join(f'{v:.6g}' for v in values[:3])}"
        residuals = [residual * unit for residual in spectrum.residuals]
        eigenvalues = graph.engine.ingest(
            {"rank": "integer", "value": "number", "residual": "number"},
            [(range(1, len(values) + 1), values, residuals)],
        )
        columns = spectrum.columns
        vectors = work.space.rows(**columns)
        signs = work.row(SQL.signs(vectors=vectors, names=list(columns)))
        signed = SQL.signed(vectors=vectors, signs=dict(zip(columns, signs, strict=True)))
        telling = "v2" if laplacian and len(values) > 1 else "v1"
        return Outcome(
            {
                "eigenvalues": Output(select_all(eigenvalues), order=("rank",)),
                "eigenvectors": Output(work.per_node(signed), ranking=(f"-{telling}",)),
            }
            | ({} if laplacian else {"eigenspokes": eigenspokes(work, vectors, list(columns))}),
            {"values": values, "iterations": spectrum.steps, "converged": spectrum.converged},
            f"{found}; {counted(len(values), 'pair')} "
            f"{'converged in' if spectrum.converged else 'not converged after'} "
            f"{counted(spectrum.steps, 'Lanczos step')}.",
            obsolete=("eigenspokes",) if laplacian else (),
        )

    def solve(self, work: Work) -> Spectrum:
        from graphminer.analyses.eigen.spectrum import leading_pairs

        matrix = work.graph.weighted_adjacency if self.weighted else work.graph.adjacency
        if self.matrix == "laplacian":
            entries = SQL.laplacian(matrix=matrix, nodes=work.graph.nodes)
            matrix = replace(
                matrix, name=f"{matrix.name}_laplacian", entries=entries, weighted=True
            )
        spectrum = leading_pairs(work, matrix, self)
        if not spectrum.converged:
            work.warn(
                f"the eigenvalues are not converged after {counted(spectrum.steps, 'step')}, so "
                "some may be inexact or missing. Raise eigen's --max-iterations."
            )
        return spectrum
