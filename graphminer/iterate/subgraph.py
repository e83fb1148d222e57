"""Makes some of a graph's nodes and edges into a graph of their own."""

from dataclasses import replace

from graphminer.core.queries import Relation, SqlFile
from graphminer.store.derived import GraphTables

SQL = SqlFile("iterate/subgraph")
BUILD_SQL = SqlFile("store/build")


def subgraph(graph: GraphTables, members: Relation, edges: Relation | None = None) -> GraphTables:
    """Return the graph on the ids in `members`, which become its labels.

    It takes those of `edges`, or of the graph's own, that join two members, with their weights.
    """
    nodes = graph.table(BUILD_SQL.nodes(labels=SQL.labels(members=members), is_text=False))
    among = graph.table(SQL.edges(edges=edges or graph.edges, nodes=nodes))
    (loops,) = graph.row(SQL.self_loops(edges=among))
    sizes = {"nodes": nodes.rows, "edges": among.rows - loops, "self_loops": loops}
    facts = replace(graph.facts, timed=False, has_lengths=False, **sizes)
    return graph.with_tables(facts, nodes, among)
