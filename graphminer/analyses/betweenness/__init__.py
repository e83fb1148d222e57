"""Betweenness: see sql/analyses/betweenness/betweenness.sql."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile
from graphminer.analyses.betweenness import postgres, reference
from graphminer.analyses.sampled import Sampled, counted_in_hops
from graphminer.core.words import counted

SQL = SqlFile("analyses/betweenness/betweenness")


class Betweenness(Sampled, Analysis):
    """Rank nodes by the shortest paths that pass through them.

    Each pair of other nodes gives a node the share of their shortest paths that it is on. Paths are
    counted in hops, along the edges' directions. Above 2,000 nodes it is estimated, unless --exact
    is given.
    """

    name = "betweenness"
    position = 124
    purpose, blurb = RANKS, "brokers on paths"
    example = "gm betweenness emails.txt --samples 1000"
    by_default = False

    def compute(self, run: Run) -> Outcome:
        graph, origins = run.graph, self.origins(run.graph)
        totals, reached = graph.choose(reference.scores, postgres=postgres.scores)(run, origins)
        origins.warn_if_thin(run, reached)
        rows = graph.table(SQL.result(origins=origins.table, totals=totals))
        highest, between = graph.row(SQL.summary(rows=rows))
        return Outcome(
            {"betweenness": ResultTable(run.labelled(rows), ranking=("-betweenness",))},
            {"max_betweenness": highest, **origins.summary},
            f"{counted_in_hops(graph)}, the highest betweenness is "
            f"{float(f'{highest:.6g}'):,.15g}, and it is above 0 at "
            f"{counted(between, 'node')}.{origins.caveat}",
        )
