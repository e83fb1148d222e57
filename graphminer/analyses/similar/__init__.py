"""Nodes with shared neighbours: see sql/analyses/similar/similar.sql."""

from functools import partial

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.seeded import Seeded
from graphminer.core.errors import UsageError
from graphminer.core.queries import Table
from graphminer.core.words import counted
from graphminer.store.hubs import check_hubs

SQL = SqlFile("analyses/similar/similar")
_BEST_FIRST = ("-jaccard", "-common")
_USUAL_PER_NODE = 10


class Similar(Seeded, Analysis):
    """Find the nodes that share neighbours with some given nodes, or with each node.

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

    all: bool = option(False, "Start from every node.")
    per_node: int | None = option(
        None,
        f"Keep each start node's best N. By default all, but {_USUAL_PER_NODE} from every node.",
        at_least=1,
    )
    max_group: int | None = option(
        None, "Count no node as a neighbour if it has more neighbours than this.", at_least=2
    )

    def reason_to_skip(self) -> str | None:
        if self.all and self.sources:
            raise UsageError(
                f"Give {self.setting('sources')} or {self.setting('all', True)}, not both."
            )
        reason = None if self.all else super().reason_to_skip()
        return reason and f"{reason}, or {self.setting('all', True)}"

    def check_graph(self, run: Run) -> None:
        super().check_graph(run)
        if self.all or self.max_group:
            graph, setting = run.graph, partial(self.setting, "max_group")
            if left_out := check_hubs(graph, graph.degrees, graph.nodes, self.max_group, setting):
                run.warn(left_out)

    def compute(self, run: Run) -> Outcome:
        graph, rows = run.graph, self._pairs(run)
        count, sources, highest = graph.row(SQL.summary(rows=rows))
        labelled = run.labelled(rows, "source", "node", nodes=None if self.all else graph.directory)
        best = f"; the highest Jaccard index is {highest:.4f}" if count else ""
        if self.all or self.per_node:
            found = f"{counted(rows.rows, 'look-alike')} for {counted(sources, 'node')}"
        else:
            verb = "shares" if count == 1 else "share"
            found = f"{counted(count, 'node')} {verb} a neighbour with {self.origin}"
        return Outcome(
            {"similar": ResultTable(labelled, ("source", *_BEST_FIRST, "node"), _BEST_FIRST)},
            {"nodes": count, "pairs": rows.rows, "max_jaccard": highest},
            f"{found}{best}.",
        )

    def _pairs(self, run: Run) -> Table:
        graph, most = run.graph, self.max_group
        edges, degrees = graph.by_source(graph.adjacency), graph.degrees
        seeds = graph.nodes if self.all else self.start_nodes(run)
        given = {"edges": edges, "degrees": degrees, "max_group": most}
        neighbors = graph.table(SQL.neighbors(seeds=seeds, **given))
        if most:
            degrees = graph.table(SQL.degrees_without_hubs(**given))
        shared = SQL.shared(neighbors=neighbors, edges=edges)
        per_node = self.per_node or (_USUAL_PER_NODE if self.all else None)
        result = SQL.result(shared=shared if self.all else graph.table(shared), degrees=degrees)
        return graph.table(SQL.best(result=result, per_node=per_node) if per_node else result)
