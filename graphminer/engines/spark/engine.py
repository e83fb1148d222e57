"""The engine boundary, for Spark. It shares out each statement by itself, so it has no parts."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphminer.core.errors import DatabaseError, UsageError
from graphminer.core.events import Listener
from graphminer.core.queries import (
    Partitions,
    Query,
    Record,
    Relation,
    SqlFile,
    Table,
    select_all,
)
from graphminer.engines.base import Column, Engine, Kind
from graphminer.engines.options import EngineOptions
from graphminer.engines.spark import journal, scratch, shapes
from graphminer.engines.spark.claims import Claims, sweep
from graphminer.engines.spark.places import open_warehouse
from graphminer.engines.spark.planning import Planner
from graphminer.engines.spark.session import Refusal, Session, quote, records, spell
from graphminer.engines.spark.sources import Outside, find_table, parse_query, text_file

if TYPE_CHECKING:
    from graphminer.engines.base import Batch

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
            self._warehouse = self._room = open_warehouse(session, options.warehouse)
            if session.on_this_machine and not options.store:
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="gm-spark-"))
                self._room = open_warehouse(session, folder)
            sweep(self._room)
            self._scratch = scratch.Scratch(session, self._room)
            stack.callback(self._scratch.close)
            self._claims = Claims(self._warehouse, listener)
            self._workers = options.workers
            self._planner = Planner(session, self._open, self._cores)
            # The statements whose last result was too large to hold.
            self._large: set[tuple[str, str]] = set()
            if not session.on_this_machine:
                self._check_shared()
            self._closing = stack.pop_all()

    def close(self) -> None:
        self._closing.close()

    def quote(self, name: str) -> str:
        return quote(name)

    def spell(self, table: Table) -> str:
        if isinstance(table, Outside):
            return table.spelling
        return (
            spell(table) if table.schema == self._scratch.schema else self._warehouse.spell(table)
        )

    def location(self, schema: str) -> str:
        return self._warehouse.location(schema)

    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        return self._session.execute(self._planner.plan(query).statement, records)

    def stream(self, query: Query) -> Iterator[list[Record]]:
        # The driver has one partition at a time.
        statement = self._planner.plan(query).statement
        rows = self._session.execute(statement, lambda frame: frame.toLocalIterator())
        while batch := self._session.do(lambda: list(map(tuple, islice(rows, _STREAM_ROWS)))):
            yield batch

    def columns(self, relation: Relation) -> list[Column]:
        statement = self._planner.plan(select_all(relation)).statement
        return self._session.execute(statement, lambda frame: shapes.columns(frame.schema))

    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        table = self._scratch.new()
        self.append(table, query)
        return table

    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        plan, before = self._planner.plan(query), table.rows
        held = None
        if plan.small and (query.file, query.name) not in self._large:
            held = self._session.execute(plan.statement, _if_few)
        if held:
            self._scratch.add(table, *held)
        else:
            self._scratch.prepare()
            self._session.execute(plan.statement, lambda frame: self._scratch.write(table, frame))
        self._planner.forget(lambda each: each is table)
        self._large.discard((query.file, query.name))
        if table.rows - before > scratch.MOST_HELD:
            self._large.add((query.file, query.name))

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

    def file_lines(self, path: Path, *, only_numbers: bool) -> Relation | None:
        return text_file(self._session, path)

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
        self, schema: str, tables: Mapping[str, Relation], remove: Iterable[str] = ()
    ) -> None:
        def write(name: str, aside: Table) -> None:
            statement = self._planner.plan(select_all(tables[name])).statement
            self._session.execute(statement, lambda frame: fill(aside, frame))

        def fill(aside: Table, frame: Any) -> None:
            self._warehouse.create(aside, frame)
            self._warehouse.append(aside, frame)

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
        if schema in self._claims.held:
            yield
            return
        with self._claims.hold(schema):
            journal.settle(self._warehouse, schema)
            self._planner.forget(lambda table: table.schema == schema)
            yield

    def shell(self, arguments: Sequence[str]) -> int:
        raise UsageError("psql is for PostgreSQL. Query these tables with spark-sql or pyspark.")

    def _open(self, table: Table) -> tuple[Any, int | None]:
        if isinstance(table, Outside):
            return table.frame, table.about
        if table.schema == self._scratch.schema:
            return self._scratch.read(table), table.rows
        frame = self._warehouse.read(table)
        rows = frame.count()
        if rows <= scratch.MOST_HELD:
            frame = self._session.spark.createDataFrame(frame.toArrow(), frame.schema)
        return frame, rows

    def _cores(self) -> int:
        """Executors come and go, so it is asked each time."""
        if self._workers or self._session.remote:
            return self._workers or _PARTITIONS_ON_A_SERVER
        return int(self._session.do(lambda: self._session.spark.sparkContext.defaultParallelism))

    def _check_shared(self) -> None:
        """On a folder that is not shared, rows would be lost without an error."""
        self.listener.progress("starting Spark", "waiting for executors")
        table, cause = self._scratch.new(), "rows were lost"
        self._scratch.prepare()
        try:
            self._session.do(lambda: self._scratch.write(table, self._session.spark.range(64)))
        except Refusal as error:
            cause = error.cause
        if table.rows != 64 or self._room.is_hollow(table):
            raise DatabaseError(
                f"Spark's executors cannot write to the warehouse ({cause}). Name one that all "
                "machines share with --warehouse, such as hdfs://HOST/PATH or catalog:NAME."
            )


def _if_few(frame: Any) -> tuple[Any, Any] | None:
    """The rows in Arrow, and their columns."""
    rows = frame.limit(scratch.MOST_HELD + 1).toArrow()
    if len(rows) > scratch.MOST_HELD:
        return None
    return shapes.nullable(rows), frame.schema.toNullable()
