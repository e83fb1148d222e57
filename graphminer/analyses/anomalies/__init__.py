"""OddBall: see sql/analyses/anomalies/anomalies.sql."""

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import median

from graphminer.analyses import triangles
from graphminer.analyses.base import PATTERNS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.core.queries import Table
from graphminer.core.words import counted

SQL = SqlFile("analyses/anomalies/anomalies")
POWER_SQL = SqlFile("analyses/anomalies/eigenvalues")
# However large its score, an egonet within this factor of the fit is ordinary.
_LEAST_RATIO = 2.0
# On the squared relative residual, which is about the relative error of the eigenvalue.
_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Law:
    """y = C·x^θ, and what an egonet far above or far below it is called."""

    x: str
    y: str
    above: str
    below: str | None = None


_DENSITY = Law("neighbors", "edges", above="near-clique", below="near-star")
_WEIGHT = Law("edges", "weight", above="heavy-vicinity")
_EIGENVALUE = Law("weight", "eigenvalue", above="dominant-pair")


@dataclass(frozen=True)
class LawFit:
    law: Law
    log_constant: float
    exponent: float


class Anomalies(Analysis):
    """Find nodes whose neighbourhoods are unlike the rest (OddBall).

    A near-clique has far more links among its neighbours than is usual in this graph, and a
    near-star far fewer. A heavy vicinity has far more weight than its links suggest. In a dominant
    pair, one link holds most of that weight.
    """

    name = "anomalies"
    position = 90
    purpose, blurb = PATTERNS, "odd neighbourhoods"
    example = "gm anomalies payments.csv --eigenvalue"

    eigenvalue: bool = option(
        False, "Add each egonet's eigenvalue, which finds dominant pairs. Slower.", in_analyze=True
    )
    threshold: float = option(8.0, "The least score at which a node is given a kind.", at_least=0)
    max_iterations: int = option(
        5000, "Give up on egonets' eigenvalues after this many steps.", at_least=1
    )

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        weighted = graph.facts.weighted
        corners = (
            triangles.corners(graph, weighted=True)
            if weighted
            else graph.shared(triangles.triangles_at_nodes)
        )
        egonets = graph.table(
            SQL.egonets(degrees=graph.degrees, corners=corners, weighted=weighted)
        )
        laws = [_DENSITY, *([_WEIGHT] if weighted else [])]
        extra = {}
        if self.eigenvalue:
            egonets, extra["converged"] = self._with_eigenvalues(run, egonets)
            laws.append(_EIGENVALUE)

        fits = [fit for law in laws if (fit := _fit(run, egonets, law))]
        scored = SQL.unscored(egonets=egonets, eigenvalue=self.eigenvalue)
        rule = {"threshold": self.threshold, "least_ratio": _LEAST_RATIO}
        for fit in fits:
            scored = SQL.score(earlier=scored, eigenvalue=self.eigenvalue, **vars(fit), **rule)
        rows = graph.table(scored)
        kinds: dict[str, int] = dict(graph.rows(SQL.kinds(rows=rows)))
        listing = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        return Outcome(
            {"anomalies": ResultTable(run.labelled(rows), ranking=("-score",), grouped_by="kind")},
            {
                "fits": {f"{fit.law.y}_on_{fit.law.x}": _describe(fit) for fit in fits},
                "kinds": kinds,
            }
            | extra,
            f"{counted(sum(kinds.values()), 'odd node')}: {listing}."
            if kinds
            else "No node stands out.",
        )

    def _with_eigenvalues(self, run: Run, egonets: Table) -> tuple[Table, bool]:
        """Add each egonet's eigenvalue, and tell whether all have converged."""
        graph = run.graph
        given = {"links": graph.links, "egonets": egonets}
        matrices = graph.table(
            POWER_SQL.matrices(triangles=triangles.each_triangle(graph, weighted=True), **given)
        )
        vectors = graph.table(POWER_SQL.start(matrices=matrices))
        values = graph.table_of({"id": "integer", "estimate": "number"})
        size_at_last_trim, step = vectors.rows, 0
        while vectors.rows and step < self.max_iterations:
            step += 1
            images = graph.table(POWER_SQL.multiply(matrices=matrices, vectors=vectors))
            estimates = graph.table(POWER_SQL.estimates(images=images, tolerance=_TOLERANCE))
            is_last = step == self.max_iterations
            graph.append(values, POWER_SQL.finished(estimates=estimates, is_last_step=is_last))
            vectors = graph.table(POWER_SQL.next_vectors(images=images, estimates=estimates))
            run.progress(f"step {step}, {estimates.rows:,} egonets left")
            if vectors.rows < size_at_last_trim / 2:
                matrices = graph.table(POWER_SQL.unfinished(matrices=matrices, estimates=estimates))
                size_at_last_trim = vectors.rows
        if vectors.rows:
            run.warn(
                f"some egonets' eigenvalues are not converged after {counted(step, 'step')}. "
                "Raise --max-iterations."
            )
        return graph.table(POWER_SQL.result(egonets=egonets, values=values)), not vectors.rows


def _fit(run: Run, egonets: Table, law: Law) -> LawFit | None:
    """Fit the Theil-Sen line to the bins' medians, which a bin full of anomalies cannot tilt."""
    points = run.graph.rows(SQL.medians(egonets=egonets, x=law.x, y=law.y))
    if not points:
        return None
    slopes = [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in combinations(points, 2)]
    exponent = median(slopes) if slopes else 1.0
    return LawFit(law, median(y - exponent * x for x, y in points), exponent)


def _describe(fit: LawFit) -> dict[str, str | float]:
    constant = math.exp(min(fit.log_constant, 700))
    return {"x": fit.law.x, "y": fit.law.y, "constant": constant, "exponent": fit.exponent}
