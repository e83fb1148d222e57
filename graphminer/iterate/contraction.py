"""Contracts a graph by a labelling."""

from dataclasses import replace
from typing import NamedTuple

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("iterate/contraction")
BUILD_SQL = SqlFile("store/build")


class Contraction(NamedTuple):
    graph: GraphTables  # its labels are the labelling's, and its edges have no length or time
    members: Table  # each old id, and the new one as its parent


def contract(graph: GraphTables, labelling: Table, edges: Relation | None = None) -> Contraction:
    """Merge the nodes that share a label. Weights add up, and inner edges become self-loops.

    `labelling` has rows of id and an integer label, and a node with no row is left out. `edges`
    are the graph's, or some of them.
    """
    facts = graph.facts
    nodes = graph.table(BUILD_SQL.nodes(labels=SQL.labels(labelling=labelling), is_text=False))
    members = graph.table(SQL.members(labelling=labelling, nodes=nodes))
    moved = graph.table(
        SQL.move_edges(edges=edges or graph.edges, members=members, directed=facts.directed)
    )
    merged = graph.table(SQL.merge_edges(edges=moved)) if nodes.rows < members.rows else moved
    (loops,) = graph.row(SQL.self_loops(edges=merged))
    facts = replace(
        facts,
        nodes=nodes.rows,
        edges=merged.rows - loops,
        self_loops=loops,
        weighted=facts.weighted or merged is not moved,
        timed=False,
        has_lengths=False,
    )
    return Contraction(graph.with_tables(facts, nodes, merged), members)
