"""Each node's flags and findings, for the wide table: see sql/export/findings.sql."""

from collections.abc import Mapping

from graphminer.core.queries import SqlFile, Table
from graphminer.store.catalog import FINDING_NODES, FINDINGS
from graphminer.store.graph import LoadedGraph

SQL = SqlFile("export/findings")


def by_node(graph: LoadedGraph, tables: Mapping[str, Table]) -> Table:
    """Make a table with a row for each node that is flagged, or is the subject of a finding."""
    has_flags = "flags" in graph.table_names()
    flags = graph.table("flags") if has_flags else SQL.no_flags(nodes=graph.tables.nodes)
    kinds = sorted(kind for (kind,) in graph.tables.rows(SQL.kinds(flags=flags)))
    given = {"findings": tables[FINDINGS], "finding_nodes": tables[FINDING_NODES]}
    return graph.tables.table(SQL.of_nodes(flags=flags, kinds=kinds, **given))
