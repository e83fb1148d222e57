"""Hubs and authorities (Kleinberg, 1999), by power iteration from equal hub scores."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from graphminer.analyses.base import RANKS, Analysis, Outcome, Output, Work, convergence
from graphminer.core.queries import SqlFile
from graphminer.core.settings import option
from graphminer.core.words import counted
from graphminer.iterate import Product, Vector

if TYPE_CHECKING:
    from graphminer.store.forms import Matrix

SQL = SqlFile("analyses/hits/hits")
_ROUNDING = 1e-14  # a smaller change says nothing of the trend

# A vector, and the factor that makes it sum to 1.
Scaled = tuple[Vector, float]


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        forward, backward = work.graph.arcs_and_reversed
        equal, _ = work.space.step(SQL.start())
        hubs = authorities = equal, 1 / work.graph.facts.nodes
        steps, last_change, converged = 0, math.nan, False
        while steps < self.max_iterations and not converged:
            steps += 1
            earlier = hubs, authorities
            # With no weight on any edge, all nodes stay equal.
            authorities = _passed_on(work, forward, hubs) or authorities
            hubs = _passed_on(work, backward, authorities) or hubs
            pairs = list(zip(earlier, (hubs, authorities), strict=True))
            change = max(work.space.measure(SQL.change(pairs=pairs)))
            work.progress(f"step {steps}, change {change:.0e}")
            # The rate rises towards its limit, so the error that it implies is doubled.
            rate = change / last_change
            converged = change <= _ROUNDING or 2 * change <= self.tolerance * (1 - rate)
            last_change = change
        if not converged:
            work.warn(f"not converged after {counted(steps, 'step')}. Raise --max-iterations.")

        vectors = work.space.rows(hub=hubs[0], authority=authorities[0])
        rows = SQL.scores(vectors=vectors, hub=hubs[1], authority=authorities[1])
        return Outcome(
            {"hits": Output(work.per_node(rows), ranking=("-authority",))},
            {"iterations": steps, "converged": converged},
            f"{convergence(converged, steps, 'step')}.",
        )


def _passed_on(work: Work, matrix: Matrix, scores: Scaled) -> Scaled | None:
    vector, factor = scores
    image, (total,) = work.space.step(SQL.step(received=Product(matrix, vector), factor=factor))
    return (image, 1 / total) if total else None
