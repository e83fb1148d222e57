"""The neighbourhood of a few nodes: see sql/analyses/egonet/egonet.sql."""

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.seeded import Seeded
from graphminer.core.queries import select_all
from graphminer.core.words import counted
from graphminer.store.derived import Matrix

SQL = SqlFile("analyses/egonet/egonet")


class Egonet(Seeded, Analysis):
    """List the edges around a node, reading only that region.

    The egonet is the node, those within some hops of it in either direction, and all edges among
    them. Edges keep their direction and weight. With --out, it is drawn.
    """

    name = "egonet"
    position = 160
    purpose, blurb = GROUPS, "a neighbourhood"
    example = "gm egonet friends.txt --from alice --hops 2 --out alice"
    other_tables = ("egonet_nodes",)
    by_default = False
    is_local = True

    hops: int = option(1, "How far the neighbourhood reaches.", at_least=0)

    def compute(self, run: Run) -> Outcome:
        graph, ring = run.graph, self.start_nodes(run)
        directory, links = graph.directory, graph.by_source(graph.adjacency)
        members = graph.table(SQL.start(seeds=ring))
        for hop in range(1, self.hops + 1):
            ring = graph.table(SQL.next_ring(ring=ring, members=members, edges=links, hop=hop))
            if not ring.rows:
                break
            graph.append(members, select_all(ring))
        stored = graph.by_source(Matrix("edges", graph.edges, weighted=True))
        edges = graph.table(SQL.edges_inside(members=members, edges=stored))
        ends = ("source", "target")
        return Outcome(
            {
                "egonet": ResultTable(
                    run.labelled(edges, *ends, nodes=directory), ends, ("-weight",)
                ),
                "egonet_nodes": ResultTable(run.labelled(members, nodes=directory)),
            },
            {"nodes": members.rows, "edges": edges.rows},
            f"The egonet of {self.origin}, to {counted(self.hops, 'hop')}, has "
            f"{counted(members.rows, 'node')} and {counted(edges.rows, 'edge')}.",
        )
