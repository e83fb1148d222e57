"""Depths in a forest: see sql/iterate/depths.sql."""

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("iterate/depths")


class NotAForestError(Exception):
    """Following the parents leads round a cycle."""


def depths(graph: GraphTables, parents: Relation) -> Table:
    """Turn rows of id and parent into rows of id and depth. An id is a node's, or its negative."""
    pointers, reach = graph.table(SQL.start(parents=parents)), 1
    while graph.row(SQL.deepest(pointers=pointers))[0] == reach:
        if reach >= pointers.rows:
            raise NotAForestError
        pointers, reach = graph.table(SQL.jump(pointers=pointers)), 2 * reach
    return pointers
