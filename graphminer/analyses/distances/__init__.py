"""Shortest paths, by Bellman and Ford's min-plus product. Only nodes that came closer send."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import PATHS, Analysis, Outcome, Output, Work
from graphminer.analyses.seeded import Seeded
from graphminer.core.queries import SqlFile
from graphminer.core.settings import option
from graphminer.core.words import counted, percent

SQL = SqlFile("analyses/distances/distances")
PRODUCT_SQL = SqlFile("iterate/product")


@dataclass(frozen=True, kw_only=True)
class Distances(Seeded, Analysis):
    """Measure the shortest path from a node to every other.

    Paths follow the edges' directions, and an edge's length is the least on its lines: their
    length, or else their weight. From several nodes, the nearest counts. A node that cannot be
    reached has no distance.
    """

    name = "distances"
    position = 130
    purpose, blurb = PATHS, "shortest paths"
    example = "gm distances roads.txt --from 1 --hops"
    by_default = False

    hops: bool = option(False, "Count edges, whatever their lengths.")

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        seeds = self.seeds(work)
        matrix = graph.lengths
        state = graph.table(SQL.start(nodes=graph.nodes, seeds=seeds, hops=self.hops))
        spread = work.spread(matrix, state, graph.table(SQL.reached(state=state)))
        in_hops = self.hops or not graph.facts.has_lengths
        step = "one" if in_hops else "weight"
        while not spread.done:
            work.progress(f"round {spread.rounds + 1}, {spread.changed.rows:,} nodes sending")
            spread.round(PRODUCT_SQL.least(step=step))
        reached, farthest, total = work.row(SQL.summary(state=spread.state))
        others = reached - seeds.rows
        mean = total / others if others else 0.0
        rounded = float(f"{mean:.4g}")
        reach = f", at {rounded:,.10g} on average and {farthest:,.10g} at most" if others else ""
        reach += ", counted in hops" if others and in_hops else ""
        rows = SQL.result(state=spread.state)
        return Outcome(
            {"distances": Output(work.per_node(rows), ranking=("-distance",))},
            {
                "reached": reached,
                "max_distance": farthest,
                "mean_distance": mean,
                "iterations": spread.rounds,
                "in_hops": in_hops,
            },
            f"From {self.origin}, {counted(others, 'other node')} "
            f"({percent(others, graph.facts.nodes - seeds.rows or 1)}) can be reached{reach}.",
        )
