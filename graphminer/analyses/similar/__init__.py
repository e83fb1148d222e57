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
# So many paths of two hops are grouped within memory. Each batch reads the matrix, so it is larger
# in a large graph.
PATHS_IN_A_BATCH = 1_000_000
_PATHS_FOR_EACH_ENTRY = 3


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
        at_most=2**31 - 1,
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
        if self.all:
            return _best_of_all(run, neighbors, edges, degrees, self.per_node or _USUAL_PER_NODE)
        shared = graph.table(SQL.shared(neighbors=neighbors, edges=edges, per_node=None))
        rows = SQL.result(shared=shared, degrees=degrees)
        return graph.table(SQL.best(rows=rows, per_node=self.per_node) if self.per_node else rows)


def _best_of_all(run: Run, neighbors: Table, edges: Table, degrees: Table, per_node: int) -> Table:
    graph, best = run.graph, None
    placed = graph.table(SQL.placed(edges=edges, degrees=degrees))
    (paths,) = graph.row(SQL.path_count(neighbors=neighbors))
    batches = int(paths) // max(PATHS_IN_A_BATCH, _PATHS_FOR_EACH_ENTRY * placed.rows) + 1
    for batch in range(batches):
        run.progress("comparing nodes", batch / batches)
        some = SQL.batch(neighbors=neighbors, batch=batch, batches=batches)
        shared = graph.table(
            SQL.shared(neighbors=graph.table(some), edges=placed, per_node=per_node)
        )
        rows = SQL.best(rows=SQL.result(shared=shared, degrees=degrees), per_node=per_node)
        if best is None:
            best = graph.table(rows)
        else:
            graph.append(best, rows)
    assert best
    return best
