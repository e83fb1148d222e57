"""PostgreSQL's plan: a vector is packed into arrays, and a product looks its entries up.

A row of the matrix is a block of up to 16 sources with one target. That saves the join, and most
of the cost that PostgreSQL has for each row.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from graphminer.core.queries import Code, Part, Query, Relation, SqlFile, Table
from graphminer.iterate.vectors import Space, Step, Vector

if TYPE_CHECKING:
    from graphminer.store.forms import Forms, Matrix
    from graphminer.store.tuning import Way

SQL = SqlFile("iterate/block_plan")
_VECTORS_PER_TABLE = 16


class BlockSpace(Space):
    plan = "blocks"
    # An array holds at most 1 GB.
    most_nodes = 100_000_000

    def __init__(self, forms: Forms, way: Way) -> None:
        super().__init__(forms, way)
        self._parts = self._parts or [Part(1, forms.facts.nodes)]
        self._latest: Vector | None = None
        # A step holds all its inputs in memory: about 512 MB at most, or else 4 vectors.
        self.widest = min(max(2**26 // forms.facts.nodes, 4), 48)

    def vector(self, rows: Relation) -> Vector:
        vector = self._new_vector()
        self._run(SQL.vector(into=vector, nodes=self._forms.nodes, rows=rows))
        return vector

    def rows(self, **vectors: Vector) -> Query:
        return SQL.rows(vectors=vectors)

    def _step(self, step: Step) -> tuple[Vector, list[float]]:
        vector = self._new_vector()
        return vector, self._sums(step, vector)

    def _measure(self, step: Step) -> list[float]:
        return self._sums(step, None)

    def _sums(self, step: Step, into: Vector | None) -> list[float]:
        query = step.query(
            "iterate/block_plan:step",
            into=into,
            inputs=step.inputs,
            multiplied=step.product,
            blocks=step.product and self._blocks(step.product.matrix),
            parts=self._parts,
        )
        return [sum(column) for column in zip(*(row[0] for row in self._run(query)), strict=True)]

    def _blocks(self, matrix: Matrix) -> Table:
        query = SQL.matrix(matrix=matrix, nodes=self._forms.nodes)
        blocks = self._forms.form(f"{matrix.name}_blocks", query)
        self._engine.index(blocks, "target")
        return blocks

    def _new_vector(self) -> Vector:
        """Vectors share a table, which is emptied and reused once all of them are out of use."""
        latest = self._latest
        if latest and latest.number < _VECTORS_PER_TABLE:
            self._latest = Vector(latest.table, latest.number + 1)
        else:
            self._latest = Vector(self._engine.table(SQL.no_vectors()), 1)
        return self._latest

    def _run(self, query: Query) -> list[tuple[Any, ...]]:
        return self._engine.rows(query, self._parts)

    def _entry(self, alias: Code) -> Code:
        return Code(f"{alias.text}[slot]")
