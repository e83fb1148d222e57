"""The portable plan: a vector is a table of id and value, and a product is a join."""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphminer.core.queries import Code, Query, Relation, SqlFile, Table
from graphminer.iterate.vectors import Space, Step, Vector

if TYPE_CHECKING:
    from graphminer.store.forms import Forms, Matrix
    from graphminer.store.tuning import Way

SQL = SqlFile("iterate/join_plan")


class JoinSpace(Space):
    plan = "join"

    def __init__(self, forms: Forms, way: Way) -> None:
        super().__init__(forms, way)
        self._unreached: dict[str, Table] = {}

    def vector(self, rows: Relation) -> Vector:
        return Vector(self._forms.table(SQL.vector(nodes=self._forms.nodes, rows=rows)))

    def rows(self, **vectors: Vector) -> Query:
        return SQL.rows(vectors=vectors)

    def _step(self, step: Step) -> tuple[Vector, list[float]]:
        assigned = self._assign(step)
        return assigned, self._sums(step, assigned)

    def _assign(self, step: Step) -> Vector:
        entries, unreached = self._matrix(step.product.matrix) if step.product else (None, None)
        query = step.query(
            "iterate/join_plan:assign",
            nodes=self._forms.nodes,
            inputs=step.inputs,
            multiplied=step.product,
            entries=entries,
            unreached=unreached,
        )
        return Vector(self._engine.table(query, self._parts))

    def _measure(self, step: Step) -> list[float]:
        return self._sums(step, self._assign(step) if step.product else None)

    def _sums(self, step: Step, assigned: Vector | None) -> list[float]:
        rows, inputs = (assigned.table, {}) if assigned else (self._forms.nodes, step.inputs)
        query = step.query("iterate/join_plan:measure", assigned=rows, inputs=inputs)
        parts = self._engine.rows(query, self._parts)
        return [float(sum(column)) for column in zip(*parts, strict=True)]

    def _matrix(self, matrix: Matrix) -> tuple[Table, Table]:
        """Its entries, and the nodes that none leads to."""
        forms = self._forms
        entries = forms.entries(matrix, "target", self._way.layout)
        forms.index(entries, "target", self._way.layout)
        if matrix.name not in self._unreached:
            found = forms.table(SQL.unreached(nodes=forms.nodes, entries=entries))
            self._unreached[matrix.name] = found
        return entries, self._unreached[matrix.name]

    def _entry(self, alias: Code) -> Code:
        return Code(f"{alias.text}_entry")
