"""PostgreSQL's plan, which packs vectors into arrays: see sql/iterate/block_plan.sql."""

from graphminer.core.queries import Name, Partition, Query, Relation, SqlFile
from graphminer.iterate.vectors import Step, Vector, VectorSpace
from graphminer.store.derived import GraphTables, Matrix
from graphminer.store.tuning import Plan

SQL = SqlFile("iterate/block_plan")
_VECTORS_PER_TABLE = 16


class BlockSpace(VectorSpace):
    plan_name = "blocks"
    most_nodes = 100_000_000  # an array holds at most 1 GB

    def __init__(self, graph: GraphTables, plan: Plan) -> None:
        super().__init__(graph, plan)
        self._partitions = self._partitions or [Partition(1, graph.facts.nodes)]
        self._latest: Vector | None = None
        # A step holds all its inputs in memory: about 512 MB at most, or else 4 vectors.
        self.widest = min(max(2**26 // graph.facts.nodes, 4), 48)

    def vector(self, rows: Relation) -> Vector:
        vector = self._new_vector()
        self._graph.rows_by_partition(SQL.pack(into=vector, rows=rows), self._partitions)
        return vector

    def rows(self, **vectors: Vector) -> Query:
        return SQL.unpack(vectors=vectors)

    def _step(self, step: Step) -> tuple[Vector, list[float]]:
        vector = self._new_vector()
        return vector, self._sums(step, vector)

    def _sums(self, step: Step, into: Vector | None = None) -> list[float]:
        rows, sent = SQL.every_node(), None
        if step.product:
            name, factors = step.product
            rows, sent = self._product(name, factors.matrix), factors.vector
        vectors = SQL.with_entries(rows=rows, inputs=step.inputs)
        query = SQL.step(
            statement=step.statement.with_arguments(vectors=vectors),
            inputs=step.inputs,
            sent=sent,
            into=into,
            terms=step.terms,
            partitions=self._partitions,
        )
        partial = (sums for (sums,) in self._graph.rows_by_partition(query, self._partitions))
        return [sum(column) for column in zip(*partial, strict=True)]

    def _product(self, name: Name, matrix: Matrix) -> Query:
        graph = self._graph
        query = SQL.blocks(entries=matrix.entries, weighted=matrix.weighted, nodes=graph.nodes)
        blocks = graph.derived(f"{matrix.name}_blocks", query)
        graph.index(blocks, "target")
        return SQL.product(blocks=blocks, weighted=matrix.weighted, name=name)

    def _new_vector(self) -> Vector:
        # Vectors share a table, which is emptied and reused once all of them are out of use.
        latest = self._latest
        if latest and latest.number < _VECTORS_PER_TABLE:
            self._latest = Vector(latest.table, latest.number + 1)
        else:
            self._latest = Vector(self._graph.table(SQL.no_vectors()), 1)
        return self._latest
