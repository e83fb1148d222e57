"""Hubs and authorities: see sql/analyses/hits/hits.sql."""

import math
from functools import partial

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.core.words import convergence, counted
from graphminer.iterate import Product, Vector
from graphminer.store.derived import GraphTables, Matrix

SQL = SqlFile("analyses/hits/hits")
_ROUNDING = 1e-14  # a smaller change says nothing of the trend

# A vector, and the factor that makes it sum to 1.
Scaled = tuple[Vector, float]


class Hits(Analysis):
    """Score nodes as hubs and as authorities.

    A good hub links to good authorities, and a good authority is linked from good hubs. They are
    the leading singular vectors of the weighted adjacency matrix, and each sums to 1.
    """

    name = "hits"
    position = 120
    purpose, blurb = RANKS, "hubs and authorities"
    example = "gm hits citations.txt --top 20"
    by_default = False

    tolerance: float = option(1e-6, "The greatest L1 distance from the true scores.", above=0)
    max_iterations: int = option(2000, "Give up after this many steps.", at_least=1)

    def compute(self, run: Run) -> Outcome:
        forward, backward = _matrices(run.graph)
        equal, _ = run.space.step(SQL.start())
        hubs = authorities = equal, 1 / run.graph.facts.nodes
        steps, last_change, converged = 0, math.nan, False
        while steps < self.max_iterations and not converged:
            steps += 1
            old = {**_named("old_hub", hubs), **_named("old_authority", authorities)}
            # With no weight on any edge, all nodes stay equal.
            authorities = _passed_on(run, forward, hubs) or authorities
            hubs = _passed_on(run, backward, authorities) or hubs
            new = {**_named("hub", hubs), **_named("authority", authorities)}
            change = max(run.space.sums(SQL.change(**old, **new), "hub", "authority"))
            run.progress(f"step {steps}, change {change:.0e}")
            # The rate rises towards its limit, so the error that it implies is doubled.
            rate = change / last_change
            converged = change <= _ROUNDING or 2 * change <= self.tolerance * (1 - rate)
            last_change = change
        if not converged:
            run.warn(f"not converged after {counted(steps, 'step')}. Raise --max-iterations.")

        vectors = run.space.rows(hub=hubs[0], authority=authorities[0])
        rows = SQL.scores(vectors=vectors, hub_factor=hubs[1], authority_factor=authorities[1])
        return Outcome(
            {"hits": ResultTable(run.labelled(rows), ranking=("-authority",))},
            {"iterations": steps, "converged": converged},
            f"{convergence(converged, steps, 'step')}.",
        )


def _matrices(graph: GraphTables) -> tuple[Matrix, Matrix]:
    """Return the edges, self-loops too, and the same reversed."""
    if not graph.facts.directed:
        return graph.weighted_adjacency, graph.weighted_adjacency
    weighted = graph.facts.weighted
    edges = partial(SQL.edges, edges=graph.edges, heaviest=weighted and graph.heaviest)
    forward = Matrix("arcs", edges(reversed=False), weighted)
    return forward, Matrix("reversed_arcs", edges(reversed=True), weighted)


def _passed_on(run: Run, matrix: Matrix, scores: Scaled) -> Scaled | None:
    vector, factor = scores
    step = SQL.step(received=Product(matrix, vector), factor=factor)
    image, (total,) = run.space.step(step, "value")
    return (image, 1 / total) if total else None


def _named(name: str, scores: Scaled) -> dict[str, Vector | float]:
    return {name: scores[0], f"{name}_factor": scores[1]}
