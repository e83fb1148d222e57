"""Vectors that are packed into PostgreSQL's arrays: see sql/iterate/packing.sql."""

from collections.abc import Sequence

from graphminer.core.queries import IdRange, Query, Relation, SqlFile, Table
from graphminer.iterate.vectors import Vector
from graphminer.store.derived import GraphTables
from graphminer.store.partitions import even_partitions

SQL = SqlFile("iterate/packing")
_VECTORS_PER_TABLE = 16


class Packer:
    """A statement reads a packed vector through sql/macros/packed.sql."""

    def __init__(self, graph: GraphTables, *, parallel: bool = True) -> None:
        self._graph = graph
        self._latest: dict[str, Vector] = {}
        # The ranges `by_edges` have equal numbers of edges, and `by_nodes` equal numbers of nodes.
        self.by_edges = (parallel and graph.partitions()) or [IdRange(1, graph.facts.nodes)]
        self.by_nodes = even_partitions(graph.facts.nodes, len(self.by_edges))

    def pack(self, rows: Relation, *, complete: bool = False) -> Vector:
        """Pack rows of id and value. It is faster if they are `complete`, with every node."""
        return self._write(SQL.pack(rows=rows, complete=complete))

    def pack_lists(self, lists: Table) -> Table:
        """Pack a list for every node into one row, of `targets` and `ends`."""
        return self._graph.table(SQL.pack_lists(lists=lists))

    def with_changes(self, vector: Vector, changes: Table, column: str) -> Vector:
        return self._write(SQL.splice(vector=vector, changes=changes, column=column))

    def rows(self, **vectors: Vector) -> Query:
        return SQL.unpack(vectors=vectors, nodes=self._graph.facts.nodes)

    def new_vector(self, maker: Query, parts: Sequence[IdRange]) -> Vector:
        # A table is reused only when none of its vectors is in use. So vectors share a table if the
        # same statement made them, since those have similar lifetimes.
        latest = self._latest.get(maker.name)
        if latest and latest.number < _VECTORS_PER_TABLE:
            vector = Vector(latest.table, latest.number + 1, parts)
        else:
            vector = Vector(self._graph.table(SQL.no_vectors()), 1, parts)
        self._latest[maker.name] = vector
        return vector

    def _write(self, insert: Query) -> Vector:
        vector = self.new_vector(insert, self.by_nodes)
        self._graph.rows_by_partition(insert.with_arguments(into=vector), vector.parts)
        return vector
