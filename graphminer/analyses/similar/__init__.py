"""Nodes with shared neighbours: see sql/analyses/similar/similar.sql."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile
from graphminer.analyses.seeded import Seeded
from graphminer.core.words import counted

SQL = SqlFile("analyses/similar/similar")
_BEST_FIRST = ("-jaccard", "-common")


class Similar(Seeded, Analysis):
    """Find the nodes that share neighbours with some given nodes.

    Directions and weights do not count. Jaccard is the share of two nodes' neighbours that they
    have in common. Adamic-Adar counts the common ones, and a rare one for more. In a graph of
    people and products, the nodes like a product are those that the same people bought.
    """

    name = "similar"
    position = 115
    purpose, blurb = RANKS, "look-alikes of a node"
    example = "gm similar purchases.csv --from kettle"
    by_default = False
    is_local = True

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        edges, degrees = graph.by_source(graph.adjacency), graph.degrees
        neighbors = SQL.neighbors(seeds=self.start_nodes(run), edges=edges, degrees=degrees)
        shared = graph.table(SQL.shared(neighbors=graph.table(neighbors), edges=edges))
        rows = graph.table(SQL.result(shared=shared, degrees=degrees))
        count, highest = graph.row(SQL.summary(rows=rows))
        labelled = run.labelled(rows, "source", "node", nodes=graph.directory)
        verb = "shares" if count == 1 else "share"
        best = f"; the highest Jaccard index is {highest:.4f}" if count else ""
        return Outcome(
            {"similar": ResultTable(labelled, ("source", *_BEST_FIRST, "node"), _BEST_FIRST)},
            {"nodes": count, "pairs": rows.rows, "max_jaccard": highest},
            f"{counted(count, 'node')} {verb} a neighbour with {self.origin}{best}.",
        )
