"""Runs the SQL of analyses, plots and findings."""

from collections.abc import Iterable, Mapping, Sequence

from graphminer.core.queries import IdRange, Query, Record, Relation, Table, select_all
from graphminer.engines.base import Batch, Engine
from graphminer.engines.base import Column as Column
from graphminer.engines.base import Kind as Kind


class Workspace:
    """Gives a query's table, row or rows. A scratch table lasts while something refers to it."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self.workers = engine.workers
        self.can_recurse = engine.recurses
        self.is_tunable = engine.is_tunable

    def can_hold(self, size: int) -> bool:
        """Tell whether each worker may hold arrays of so many bytes, which cannot spill."""
        return size <= self._engine.worker_memory

    def partitions(self) -> Sequence[IdRange]:
        """Return the ranges of ids among which a partitioned statement is shared."""
        return ()

    def table(self, query: Query, *, parallel: bool = True) -> Table:
        return self._engine.table(query, self.partitions if parallel else tuple)

    def rows(self, relation: Relation) -> list[Record]:
        """Fetch all rows, which must be few."""
        return self._engine.rows(relation if isinstance(relation, Query) else select_all(relation))

    def row(self, relation: Relation) -> Record:
        (only,) = self.rows(relation)
        return only

    def rows_by_partition(self, query: Query, partitions: Sequence[IdRange]) -> list[Record]:
        """Fetch each partition's own rows, such as partial sums."""
        return self._engine.rows(query, lambda: partitions)

    def append(self, table: Table, query: Query) -> None:
        self._engine.append(table, query, self.partitions)

    def upsert(self, table: Table, changes: Table, key: Sequence[str] = ("id",)) -> Table:
        """Update or add rows by `key`, which includes `id`. This consumes `table`."""
        return self._engine.upsert(table, changes, key, self.partitions)

    def table_of(self, columns: Mapping[str, Kind], rows: Iterable[Sequence[object]] = ()) -> Table:
        """Make a table of a few rows from Python."""
        batch = list(zip(*rows, strict=True))
        return self.ingest(columns, [batch] if batch else [])

    def ingest(self, columns: Mapping[str, Kind], batches: Iterable[Batch]) -> Table:
        """Make a table of any number of rows. A batch is a sequence of columns."""
        return self._engine.ingest(columns, batches)

    def columns(self, relation: Relation) -> list[Column]:
        return self._engine.columns(relation)

    def index(self, table: Table, columns: str | Sequence[str], layout: str = "b-tree") -> None:
        if layout != "none":
            key = [columns] if isinstance(columns, str) else columns
            self._engine.index(table, *key, hashed=layout == "hash")
