"""The engine for Spark, which runs each statement in parallel by itself."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from graphminer.core.errors import DatabaseError, UsageError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.queries import Partitions, Query, Record, Relation, SqlFile, Table, select_all
from graphminer.engines.base import NO_TABLES, Batch, Column, Engine, Kind
from graphminer.engines.options import EngineOptions
from graphminer.engines.spark import journal, scratch, shapes
from graphminer.engines.spark.locks import SchemaLocks, remove_abandoned
from graphminer.engines.spark.places import open_warehouse
from graphminer.engines.spark.planning import Planner
from graphminer.engines.spark.session import Session, SparkError, quote, records, spell
from graphminer.engines.spark.sources import ExternalTable, find_table, parse_query, text_file

SQL = SqlFile("engines/spark")
_STREAM_ROWS = 100_000
_PARTITIONS_ON_A_SERVER = 16


class SparkEngine(Engine):
    recurses = False

    def __init__(self, url: str, options: EngineOptions, listener: Listener) -> None:
        self.listener = listener
        with ExitStack() as stack:
            self._session = session = Session(url, options, listener)
            stack.callback(session.close)
            self._warehouse = self._scratch_space = open_warehouse(session, options.warehouse)
            if session.on_this_machine and not options.store:
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="gm-spark-"))
                self._scratch_space = open_warehouse(session, folder)
            remove_abandoned(self._scratch_space)
            self._scratch = scratch.ScratchTables(session, self._scratch_space)
            stack.callback(self._scratch.close)
            self._locks = SchemaLocks(self._warehouse, listener)
            self._workers = options.workers
            self._planner = Planner(session, self._open, self._cores)
            # How many rows each statement gave last time, by its file and name.
            self._last_rows: dict[tuple[str, str], int] = {}
            if not session.on_this_machine:
                self._check_shared()
            self._closing = stack.pop_all()

    def close(self) -> None:
        self._closing.close()

    def quote(self, name: str) -> str:
        return quote(name)

    def spell(self, table: Table) -> str:
        if isinstance(table, ExternalTable):
            return table.spelling
        return (
            spell(table) if table.schema == self._scratch.schema else self._warehouse.spell(table)
        )

    def location(self, schema: str) -> str:
        return self._warehouse.location(schema)

    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        return self._planner.execute(query, records)

    def stream(self, query: Query) -> Iterator[list[Record]]:
        # The driver has one partition at a time.
        rows = self._planner.execute(query, lambda frame: frame.toLocalIterator())
        while batch := self._session.do(lambda: list(map(tuple, islice(rows, _STREAM_ROWS)))):
            yield batch

    def columns(self, relation: Relation) -> list[Column]:
        return self._planner.execute(select_all(relation), shapes.columns)

    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        table = self._scratch.new()
        self.append(table, query)
        return table

    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        statement, is_small = self._planner.plan(query)
        key, before = (query.file, query.name), table.rows
        may_fit = is_small and self._last_rows.get(key, 0) <= scratch.MOST_IN_MEMORY
        if may_fit and (collected := self._session.execute(statement, _collect_if_few)):
            self._scratch.add(table, *collected)
        else:
            self._scratch.prepare()
            self._session.execute(statement, partial(self._scratch.write, table))
        self._planner.forget(lambda each: each is table)
        self._last_rows[key] = table.rows - before

    def ingest(
        self, columns: Mapping[str, Kind], batches: Iterable[Batch], into: Table | None = None
    ) -> Table:
        table = into or self._scratch.new()
        for rows in shapes.arrow_tables(columns, batches):
            self._scratch.add(table, rows, shapes.spark_columns(columns))
        self._planner.forget(lambda each: each is table)
        return table

    def user_table(self, name: str) -> Table:
        return find_table(self._session, self._warehouse, name)

    def user_query(self, sql: str) -> Query:
        return select_all(parse_query(self._session, sql))

    def snapshot(self, query: Query) -> Table:
        return self.table(SQL.snapshot(relation=query, columns=self.columns(query)))

    def file_lines(self, path: Path, *, only_numbers: bool, in_order: bool) -> Relation | None:
        return None if in_order else text_file(self._session, path)

    def schemas_with(self, table: str) -> list[str]:
        ours = (schema for schema in self._warehouse.schemas() if schema.startswith("gm_"))
        return [schema for schema in ours if table in (self.tables_in(schema) or ())]

    def tables_in(self, schema: str) -> set[str] | None:
        names = self._warehouse.tables(schema)
        if names and journal.COMMITTED in names:
            with self.lock(schema):
                names = self._warehouse.tables(schema)
        if names is None:
            return None
        published = {name for name in names if not journal.is_entry(name)}
        # With nothing published, gm's own schema is a first load that is under way or was killed.
        is_free = not published and self._warehouse.owns_schema(schema)
        return None if is_free else published

    def unmarked(self, schema: str) -> set[str]:
        names = self._warehouse.tables(schema) or set()
        if not self._warehouse.owns_schema(schema):
            return names
        return {name for name in names if not self._warehouse.owns(Table(schema, name))}

    def adopt(self, schema: str, record: str, tables: Iterable[str]) -> None:
        with self.lock(schema):
            journal.adopt(self._warehouse, schema, record, tables)

    def publish(
        self,
        schema: str,
        tables: Mapping[str, Relation],
        remove: Iterable[str] = (),
        elsewhere: Mapping[Table, Relation] = NO_TABLES,
    ) -> None:
        def write(name: str, staged: Table) -> None:
            self._planner.execute(select_all(tables[name]), partial(fill, staged))

        def fill(staged: Table, frame: Any) -> None:
            self._warehouse.create(staged, frame)
            self._warehouse.append(staged, frame)

        assert not elsewhere, "Spark has no default schema"
        changed = {*tables, *(remove := list(remove))}
        with self.lock(schema):
            try:
                journal.change(self._warehouse, schema, tables, write, remove)
            finally:
                self._planner.forget(lambda each: each.schema == schema and each.name in changed)

    def drop_schema(self, schema: str, tables: Iterable[str]) -> None:
        self.publish(schema, {}, tables)
        if self._warehouse.tables(schema) is not None:
            self.listener.note(f"{schema} stays, since it holds something that gm did not make.")

    @contextmanager
    def lock(self, schema: str) -> Iterator[None]:
        if schema in self._locks.locked:
            yield
            return
        with self._locks.lock(schema):
            journal.recover(self._warehouse, schema)
            self._planner.forget(lambda table: table.schema == schema)
            yield

    def shell(self, arguments: Sequence[str]) -> int:
        raise UsageError("psql is for PostgreSQL. Query these tables with spark-sql or pyspark.")

    def _open(self, table: Table) -> tuple[Any, int | None]:
        if isinstance(table, ExternalTable):
            return table.frame, table.estimated_rows
        if table.schema == self._scratch.schema:
            return self._scratch.read(table), table.rows
        frame = self._warehouse.read(table)
        rows = frame.count()
        if rows <= scratch.MOST_IN_MEMORY:
            frame = self._session.spark.createDataFrame(frame.toArrow(), frame.schema)
        return frame, rows

    def _cores(self) -> int:
        """Count the cores anew each time, since executors come and go."""
        if self._workers or self._session.remote:
            return self._workers or _PARTITIONS_ON_A_SERVER
        return int(self._session.do(lambda: self._session.spark.sparkContext.defaultParallelism))

    def _check_shared(self) -> None:
        """Check that executors share the warehouse. If not, rows are lost without an error."""
        self.listener.progress("starting Spark", "waiting for executors")
        table, cause = self._scratch.new(), "rows were lost"
        self._scratch.prepare()
        try:
            self._session.do(lambda: self._scratch.write(table, self._session.spark.range(64)))
        except SparkError as error:
            cause = error.cause
        if table.rows != 64 or self._scratch_space.is_empty_folder(table):
            raise DatabaseError(
                f"Spark's executors cannot write to the warehouse ({cause}). Name one that all "
                f"machines share with {ref('warehouse')}, such as hdfs://HOST/PATH or catalog:NAME."
            )


def _collect_if_few(frame: Any) -> tuple[Any, Any] | None:
    """Return the rows in Arrow and their columns, unless there are too many."""
    rows = frame.limit(scratch.MOST_IN_MEMORY + 1).toArrow()
    if len(rows) > scratch.MOST_IN_MEMORY:
        return None
    return shapes.nullable(rows), frame.schema.toNullable()
