"""OddBall (Akoglu, McGlohon and Faloutsos, 2010): nodes whose egonets break the graph's own laws.

An egonet is a node, its neighbours, and all links among them. Its edges, weight and eigenvalue
follow power laws of one another, and a node's score is its distance from those.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import median

from graphminer.analyses import triangles
from graphminer.analyses.base import PATTERNS, Analysis, Outcome, Output, Work
from graphminer.core.queries import SqlFile, Table
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/anomalies/anomalies")
EIGENVALUES_SQL = SqlFile("analyses/anomalies/eigenvalues")
# However large its score, an egonet within this factor of the fit is ordinary.
_LEAST_RATIO = 2.0
# On the squared relative residual, which is about the relative error of the eigenvalue.
_EIGENVALUE_TOLERANCE = 1e-8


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
class Fit:
    law: Law
    log_constant: float
    exponent: float


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        weighted = graph.facts.weighted
        corners = (
            triangles.corners(graph, weighted=True)
            if weighted
            else graph.shared(triangles.triangles_at_nodes)
        )
        egonets = graph.table(
            SQL.egonets(neighbors=graph.neighbors, corners=corners, weighted=weighted)
        )
        laws = [_DENSITY, *([_WEIGHT] if weighted else [])]
        extra = {}
        if self.eigenvalue:
            egonets, extra["converged"] = self._with_eigenvalues(work, egonets)
            laws.append(_EIGENVALUE)

        fits = [fit for law in laws if (fit := _fit(work, egonets, law))]
        rows = graph.table(
            SQL.scores(
                egonets=egonets,
                fits=fits,
                eigenvalue=self.eigenvalue,
                threshold=self.threshold,
                least_ratio=_LEAST_RATIO,
            )
        )
        kinds = dict(work.rows(SQL.kinds(rows=rows)))
        listing = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        return Outcome(
            {"anomalies": Output(work.per_node(rows), ranking=("-score",), grouped_by="kind")},
            {
                "fits": {f"{fit.law.y}_on_{fit.law.x}": _describe(fit) for fit in fits},
                "kinds": kinds,
            }
            | extra,
            f"{counted(sum(kinds.values()), 'odd node')}: {listing}."
            if kinds
            else "No node stands out.",
        )

    def _with_eigenvalues(self, work: Work, egonets: Table) -> tuple[Table, bool]:
        """Power iteration on all egonets at once. Each leaves when it has converged."""
        graph, engine = work.graph, work.graph.engine
        entries = graph.table(
            EIGENVALUES_SQL.ego_entries(
                links=graph.links,
                listed=triangles.listed(graph, True),
                egonets=egonets,
            )
        )
        vectors = graph.table(EIGENVALUES_SQL.ego_start(entries=entries))
        values = engine.table(EIGENVALUES_SQL.no_values())
        size_at_last_trim = vectors.rows
        converged = True
        for step in range(1, self.max_iterations + 1):
            if not vectors.rows:
                break
            images = graph.table(EIGENVALUES_SQL.ego_multiply(entries=entries, vectors=vectors))
            estimates = graph.table(
                EIGENVALUES_SQL.ego_estimates(images=images, tolerance=_EIGENVALUE_TOLERANCE)
            )
            last = step == self.max_iterations
            engine.append(values, EIGENVALUES_SQL.ego_settled(estimates=estimates, everyone=last))
            vectors = graph.table(EIGENVALUES_SQL.ego_next(images=images, estimates=estimates))
            work.progress(f"step {step}, {estimates.rows:,} egonets left")
            if last and vectors.rows:
                converged = False
                work.warn(
                    f"some egonets' eigenvalues are not converged after {counted(step, 'step')}. "
                    "Raise --max-iterations."
                )
            if vectors.rows < size_at_last_trim / 2:
                entries = graph.table(
                    EIGENVALUES_SQL.ego_trim(entries=entries, estimates=estimates)
                )
                size_at_last_trim = vectors.rows
        return graph.table(
            EIGENVALUES_SQL.with_eigenvalues(egonets=egonets, values=values)
        ), converged


def _fit(work: Work, egonets: Table, law: Law) -> Fit | None:
    """The Theil-Sen line through the bins' medians. A bin that anomalies fill cannot tilt it."""
    points = work.rows(SQL.medians(egonets=egonets, law=law))
    if not points:
        return None
    slopes = [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in combinations(points, 2)]
    exponent = median(slopes) if slopes else 1.0
    return Fit(law, median(y - exponent * x for x, y in points), exponent)


def _describe(fit: Fit) -> dict[str, str | float]:
    constant = math.exp(min(fit.log_constant, 700))
    return {"x": fit.law.x, "y": fit.law.y, "constant": constant, "exponent": fit.exponent}
