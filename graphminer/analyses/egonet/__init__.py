"""The neighbourhood of a few nodes, with every edge inside it."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.analyses.seeded import Seeded
from graphminer.core.queries import SqlFile, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/egonet/egonet")


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        graph, engine = work.graph, work.graph.engine
        directory = graph.directory
        entries = graph.by_source(graph.adjacency)
        rim = self.seeds(work)
        members = engine.table(SQL.start(seeds=rim))
        for hop in range(1, self.hops + 1):
            rim = engine.table(SQL.beyond(rim=rim, members=members, entries=entries, hop=hop))
            if not rim.rows:
                break
            engine.append(members, select_all(rim))
        edges = engine.table(SQL.edges(members=members, edges=graph.by_source(graph.stored_edges)))
        ends = ("source", "target")
        return Outcome(
            {
                "egonet": Output(work.labelled(edges, ends, directory), ends, ("-weight",)),
                "egonet_nodes": Output(work.per_node(members, nodes=directory)),
            },
            {"nodes": members.rows, "edges": edges.rows},
            f"The egonet of {self.origin}, to {counted(self.hops, 'hop')}, has "
            f"{counted(members.rows, 'node')} and {counted(edges.rows, 'edge')}.",
        )
