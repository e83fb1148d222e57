"""The portable plan: a vector is a table of id and value, and a product is a join."""

from collections.abc import Iterable, Sequence
from functools import reduce

from graphminer.core.queries import Code, Name, Query, Relation, SqlFile, Table
from graphminer.iterate.vectors import Product, Step, Vector, VectorSpace
from graphminer.store.derived import GraphTables, Matrix
from graphminer.store.tuning import Plan

SQL = SqlFile("iterate/join_plan")
PRODUCT_SQL = SqlFile("iterate/product")


def product(
    stripes: Sequence[Relation],
    slices: Sequence[Relation],
    combine2: Code,
    combine_all: Code,
    constants: Iterable[str] = (),
) -> Query:
    """Return rows of id and received, for any two operations: see sql/iterate/product.sql."""
    operations = {"combine2": combine2, "combine_all": combine_all, "constants": list(constants)}
    return PRODUCT_SQL.product(stripes=list(stripes), slices=list(slices), **operations)


class JoinSpace(VectorSpace):
    plan_name = "join"

    def __init__(self, graph: GraphTables, plan: Plan) -> None:
        super().__init__(graph, plan)
        self._unreached: dict[str, Table] = {}

    def vector(self, rows: Relation, *, complete: bool = False) -> Vector:
        nodes = None if complete else self._graph.nodes
        return Vector(self._graph.table(SQL.vector(nodes=nodes, rows=rows)))

    def rows(self, **vectors: Vector) -> Query:
        return side_by_side(
            SQL.entries(vector=vector.table, names=[Name(name)]) for name, vector in vectors.items()
        )

    def _step(self, step: Step) -> tuple[Vector, list[float]]:
        terms = [term for term in step.terms if term.text != "value"]
        query = SQL.step(statement=self._statement(step), terms=terms)
        table = self._graph.table(query, parallel=self._plan.parallel)
        sums = self._added(SQL.stored_sums(rows=table, terms=step.terms)) if step.terms else []
        return Vector(table), sums

    def _sums(self, step: Step) -> list[float]:
        return self._added(SQL.sums(statement=self._statement(step), terms=step.terms))

    def _added(self, sums: Query) -> list[float]:
        rows = self._graph.rows_by_partition(sums, self._partitions)
        return [float(sum(column)) for column in zip(*rows, strict=True)]

    def _statement(self, step: Step) -> Query:
        columns = [self._product(*step.product)] if step.product else []
        columns += [SQL.entries(vector=each.table, names=step.inputs[each]) for each in step.inputs]
        ids = SQL.entries(vector=self._graph.nodes, names=[])
        return step.statement.with_arguments(vectors=side_by_side(columns or [ids]))

    def _product(self, name: Name, factors: Product) -> Query:
        graph, matrix, vector = self._graph, factors.matrix, factors.vector.table
        stripes: list[Relation]
        slices: list[Relation]
        if striped := graph.stripes(matrix):
            stripes = list(striped.values())
            slices = [SQL.slice(vector=vector, ids=sources) for sources in striped]
        else:
            stripes, slices = [self._whole(matrix)], [vector]
        if matrix.name not in self._unreached:
            self._unreached[matrix.name] = graph.table(
                SQL.isolated(degrees=graph.degrees)
                if self._is_symmetric(matrix)
                else SQL.unreached(nodes=graph.nodes, stripes=stripes)
            )
        message = Code("edge.weight * sender.value" if matrix.weighted else "sender.value")
        received = product(stripes, slices, message, Code("sum(message)"))
        return SQL.product(product=received, name=name, unreached=self._unreached[matrix.name])

    def _whole(self, matrix: Matrix) -> Relation:
        graph, layout = self._graph, self._plan.layout
        if self._is_symmetric(matrix):
            # Its transpose is the same matrix, sorted by target. That keeps the sums in the cache.
            return graph.transposed(graph.entries(matrix, "source", "clustered"))
        entries = graph.entries(matrix, "target", layout)
        graph.index(entries, "target", layout)
        return entries

    def _is_symmetric(self, matrix: Matrix) -> bool:
        """Tell whether to rely on symmetry. PostgreSQL uses the layout that was tuned instead."""
        return matrix.name == self._graph.adjacency.name and not self._graph.is_tunable


def side_by_side(columns: Iterable[Query]) -> Query:
    # One join at a time, since a planner that may reorder them all takes longer than the joins.
    return reduce(lambda left, right: SQL.side_by_side(left=left, right=right), columns)
