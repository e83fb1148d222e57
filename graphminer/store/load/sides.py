"""Tells the nodes of a graph's two sides apart, and gives them their own ids back."""

from collections.abc import Mapping

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.core.words import label_text
from graphminer.engines.base import Engine
from graphminer.readers import LEFT, RIGHT, shown
from graphminer.store.id_types import type_of_ids

SQL = SqlFile("store/sides")
END_OF = {"left": "source", "right": "target"}


def stored_sides(engine: Engine, nodes: Table, declared: Mapping[str, str]) -> Query:
    """Select the table `sides` of a bipartite graph."""
    sides = SQL.by_prefix(nodes=nodes, left=LEFT, right=RIGHT)
    left, right = (type_of_side(engine, sides, side, declared) for side in END_OF)
    return SQL.stored_sides(sides=sides, left_type=left, right_type=right)


def type_of_side(engine: Engine, sides: Relation, side: str, declared: Mapping[str, str]) -> str:
    return type_of_ids(engine, SQL.own_ids(sides=sides, side=side), declared.get(END_OF[side]))


def find_sides(engine: Engine, nodes: Table, edges: Relation, directed: bool) -> Table:
    """Make rows of id, node, side and own_id, or refuse a graph that has no two sides."""
    ways = []
    if engine.columns(nodes)[1].kind == "text":
        ways.append(SQL.by_prefix(nodes=nodes, left=LEFT, right=RIGHT))
    if directed:
        ways.append(SQL.by_direction(nodes=nodes, edges=edges))
    why = "its edges have no direction that would tell the sides apart"
    for sides in map(engine.table, ways):
        if not (stray := engine.rows(SQL.stray_edge(edges=edges, sides=sides))):
            return sides
        if directed:
            why = f"{shown(label_text(stray[0][0]))} is both a source and a target"
    raise InputError(
        f"A projection needs a graph with two sides, and in this one {why}. If the sources and "
        f"the targets are two kinds of thing, load it with {ref(bipartite=True)}."
    )
