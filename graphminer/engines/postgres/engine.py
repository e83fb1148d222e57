"""The engine for PostgreSQL."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import count

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.core.queries import (
    COMMON,
    Code,
    Name,
    Partitions,
    Query,
    Record,
    Relation,
    SqlFile,
    Table,
    select_all,
)
from graphminer.core.templates import Statement
from graphminer.engines.base import NO_TABLES, Batch, Column, Engine, Kind
from graphminer.engines.machine import usable_cores, usable_memory
from graphminer.engines.options import EngineOptions
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.copying import as_binary
from graphminer.engines.postgres.failures import PostgresError
from graphminer.engines.postgres.partitioning import joins_by_hashing, split
from graphminer.engines.postgres.publishing import Publisher
from graphminer.engines.postgres.replication import Publications
from graphminer.engines.postgres.scratch import ScratchPool, Shape
from graphminer.engines.postgres.server import Server
from graphminer.engines.postgres.shapes import Shapes
from graphminer.engines.postgres.user_data import PostgresReader

SESSION_SQL = SqlFile("engines/postgres/session")
READING_SQL = SqlFile("engines/postgres/reading")
SCRATCH_SQL = SqlFile("engines/postgres/scratch")
STORING_SQL = SqlFile("engines/postgres/storing")
_TYPES: dict[Kind, str] = {"integer": "bigint", "number": "double precision", "text": "text"}
# On a server that others use too, gm is modest until told otherwise.
_GUEST_WORKERS = 2
_GUEST_MEMORY = 2**30
_MOST_WORKERS = 8
# An update in place costs about as much as writing this many rows anew.
_UPDATE_COST = 12
_WORKING_BYTES = 130  # for each row of a load: see docs/engines.md
_STREAM_ROWS = 20_000
_TOO_MANY_COLUMNS = "54011"
_ROW_LIMIT = "PostgreSQL has room for about 300 texts or 1,000 numbers"
# Those whose bytes sort as code points do.
_ORDERLY_ENCODINGS = ("UTF8", "LATIN1", "SQL_ASCII")
# A change to the layout of any cached table needs a new number here.
_CACHE_MARK = "GraphMiner derived table, layout 2"
_CACHE_MARKS = "GraphMiner derived table, layout %"


class PostgresEngine(PostgresReader, Engine):
    is_tunable = keeps_quoted_case = True
    holds_nul = False
    label_types = (*Engine.label_types, "uuid", "double precision", "numeric")

    def __init__(self, url: str | None, options: EngineOptions, listener: Listener) -> None:
        self.listener = listener
        workers = options.workers or (_GUEST_WORKERS if url else min(usable_cores(), _MOST_WORKERS))
        # Other connections cannot see temporary tables.
        self.workers = workers if options.store else 1
        memory = options.memory or (_GUEST_MEMORY if url else usable_memory() // 4)
        share_kb = min(memory // self.workers // 1024, 2**22)
        self.worker_memory = share_kb * 1024 if options.arrays else 0
        settings = SESSION_SQL.settings(share_kb=share_kb)
        with ExitStack() as stack:
            server = stack.enter_context(closing(Server(url, listener)))
            connections = Connections(server, self.workers, settings, listener)
            stack.callback(connections.close)
            if not options.store:
                # A pooled process refuses this once an earlier client has used a temporary table.
                with suppress(PostgresError):
                    connections.run(SESSION_SQL.temporary_buffers(share_kb=share_kb))
            self._scratch = ScratchPool(connections, temporary=not options.store)
            if not url:  # the embedded server seldom lives until autovacuum's first round
                stack.callback(self._scratch.vacuum_catalogs)
            stack.callback(self._scratch.close)
            self._closing = stack.pop_all()
        super().__init__(server, connections)
        self.embedded = not url
        if server.embedded and not options.allow_low_disk:
            self.disk = server.embedded.data_folder
        self._types: dict[int, tuple[Kind, Code, bool]] = {}
        self._shapes = Shapes(connections.templates, self._describe)
        self._cursors = count(1)
        self._publications = Publications(connections, listener, allowed=options.allow_publication)
        self._publisher = Publisher(self, connections, self._publications)
        if (encoding := connections.encoding) not in _ORDERLY_ENCODINGS:
            listener.warn(f"The database is not UTF8, so labels sort in {encoding}'s order.")

    def close(self) -> None:
        with suppress(DatabaseError):  # the next session clears what a lost one leaves
            self._closing.close()

    def location(self, schema: str) -> str:
        return f"the schema {schema}, which `gm psql` can query"

    def disk_for(self, rows: int) -> int:
        return rows * _WORKING_BYTES

    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        return self._connections.run(*split(query, partitions)).rows

    def stream(self, query: Query) -> Iterator[list[Record]]:
        cursor = Name(f"gm_cursor_{next(self._cursors)}")
        self._run(SESSION_SQL.open_cursor(cursor=cursor, query=query))
        try:
            while rows := self._run(SESSION_SQL.fetch(cursor=cursor, rows=_STREAM_ROWS)):
                yield rows
        finally:
            with suppress(DatabaseError, RuntimeError):  # the session may be over
                self._run(SESSION_SQL.close_cursor(cursor=cursor))

    def columns(self, relation: Relation) -> list[Column]:
        if relation not in self._user_relations:
            return list(self._describe(relation))
        if isinstance(relation, Table):
            found = self._run(READING_SQL.table_columns(table=self.spell(relation)))
        else:
            with self._reading():
                found = self._connections.run(COMMON.describe(relation=relation)).columns
        return list(self._typed(found))

    def _describe(self, relation: Relation | Statement) -> Shape:
        if isinstance(relation, Table) and self._scratch.holds(relation):
            return self._scratch.shape_of(relation)
        return self._typed(self._connections.run(COMMON.describe(relation=relation)).columns)

    def _typed(self, found: Sequence[tuple[str, int]]) -> Shape:
        if unknown := [number for _, number in found if number not in self._types]:
            for number, kind, name, is_storable, _ in self._run(READING_SQL.types(numbers=unknown)):
                self._types[number] = kind, Code(name), is_storable
        return tuple(Column(name, *self._types[number]) for name, number in found)

    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        statement, shape = self._shapes.render(query)
        if (shares := split(query, partitions)) != [query]:
            self._insert(table := self._scratch.take(shape), shares, joins_by_hashing(query, True))
            return table
        hashing = joins_by_hashing(query, False)
        if refilled := self._scratch.refill(shape, statement, hashing):
            return refilled
        self._insert(table := self._scratch.take(shape), [statement], hashing)
        return table

    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        shares = split(query, partitions)
        self._insert(table, shares, joins_by_hashing(query, shares != [query]))

    def _insert(self, table: Table, shares: Sequence[Query | Statement], hashing: bool) -> None:
        insert = SCRATCH_SQL.insert_hashing if hashing else COMMON.insert
        reply = self._connections.run(*(insert(table=table, relation=each) for each in shares))
        self._scratch.wrote(table, reply.changed)
        self._run(SCRATCH_SQL.analyze(table=table))

    def ingest(
        self, columns: Mapping[str, Kind], batches: Iterable[Batch], into: Table | None = None
    ) -> Table:
        shape = tuple(Column(name, kind, Code(_TYPES[kind])) for name, kind in columns.items())
        table = into or self._scratch.take(shape)
        kinds = list(columns.values())
        with self._connections.copying(SCRATCH_SQL.copy(table=table)) as copy:
            for batch in batches:
                if len(batch[0]):
                    self._scratch.wrote(table, len(batch[0]))
                    copy(as_binary(kinds, batch))
        self._run(SCRATCH_SQL.analyze(table=table))
        return table

    def row_limit_in(self, error: DatabaseError) -> str | None:
        is_too_wide = isinstance(error, PostgresError) and (
            error.code == _TOO_MANY_COLUMNS or "row is too big" in error.cause
        )
        return _ROW_LIMIT if is_too_wide else None

    def upsert(
        self, table: Table, changes: Table, key: Sequence[str], partitions: Partitions = tuple
    ) -> Table:
        if changes.rows * _UPDATE_COST > table.rows:
            return super().upsert(table, changes, key, partitions)
        self.index(table, "id")
        names = [Name(column.name) for column in self.columns(table)]
        given = {"table": table, "changes": changes, "key": list(map(Name, key))}
        values = [name for name in names if name.text not in key] or names
        if self._connections.run(SCRATCH_SQL.update(names=values, **given)).changed < changes.rows:
            self.append(table, SCRATCH_SQL.missing(names=names, **given))
        return table

    def index(self, table: Table, *columns: str, hashed: bool = False) -> None:
        name = f"{table.name}_{'hash' if hashed else 'tree'}_{'_'.join(columns)}"
        if name not in table.indexes:
            self._scratch.retire(table)
            if not self._run(READING_SQL.find_table(name=self.spell(Table(table.schema, name)))):
                key, stored = list(map(Name, columns)), not self._scratch.holds(table)
                self._connections.define(
                    SCRATCH_SQL.index(table=table, name=name, key=key, hashed=hashed, stored=stored)
                )
            table.indexes.add(name)

    def snapshot(self, query: Query) -> Table:
        with self._reading():
            found = self._connections.run(COMMON.describe(relation=query)).columns
        private = self._scratch.take(self._typed(found), temporary=True)
        for *_, schema in self._run(READING_SQL.types(numbers=[number for _, number in found])):
            if schema:
                self._connections.search_also(schema)
        with self._reading():
            self.append(private, query)
        return self.table(select_all(private)) if self.workers > 1 else private

    def default_schema(self) -> str | None:
        return self.user_rows(STORING_SQL.default_schema())[0][0] or "public"

    def has_changed_columns(self, table: Table) -> bool | None:
        return bool(self._run(STORING_SQL.changed_columns(table=self.spell(table))))

    def is_built_on(self, table: Table) -> bool:
        return self._publisher.is_built_on(table)

    def check_storing(self, schema: str) -> None:
        self._publications.check(schema)

    def publish(
        self,
        schema: str,
        tables: Mapping[str, Relation],
        remove: Iterable[str] = (),
        elsewhere: Mapping[Table, Relation] = NO_TABLES,
    ) -> None:
        self._shapes.forget_tables()
        self._publisher.publish(schema, tables, list(remove), elsewhere)

    def drop_schema(self, schema: str, tables: Iterable[str]) -> None:
        self._scratch.clear_leftovers()
        with self._connections.transaction():
            self.clear_cache(schema)
            for name in tables:
                self._publisher.drop(Table(schema, name))
            if not self._run(STORING_SQL.schema_contents(schema=schema)):
                self._connections.define(COMMON.drop_schema(schema=Name(schema)))

    @contextmanager
    def lock(self, schema: str) -> Iterator[None]:
        # A statement that waited would meet the server's timeouts, and hold back its vacuuming.
        pause = 0.0
        while not self._run(SESSION_SQL.lock(name=schema))[0][0]:
            if not pause:
                self.listener.note(f"Waiting for another gm that is working on {schema}.")
            time.sleep(pause := min(pause + 0.02, 1))
        self._shapes.forget_tables()  # another gm may have replaced them
        try:
            yield
        finally:
            with suppress(DatabaseError):  # a lost connection has released it already
                self._run(SESSION_SQL.unlock(name=schema))

    def cache(self, table: Table, schema: str, name: str) -> Table:
        if name in (self.tables_in(schema) or ()):
            return table  # the name is someone else's
        cached = Table(schema, name, table.rows)
        self._connections.define(
            SCRATCH_SQL.cache(table=table, schema=Name(schema), name=Name(name), mark=_CACHE_MARK)
        )
        self._scratch.disown(table)
        return cached

    def cached(self, schema: str) -> dict[str, Table]:
        found = {}
        for name, mark in self._run(SCRATCH_SQL.marked_tables(schema=schema, marks=_CACHE_MARKS)):
            table = Table(schema, name)
            # They are unlogged, so a crash empties them.
            if mark == _CACHE_MARK and self._run(SCRATCH_SQL.any_row(table=table)):
                found[name] = table
            else:
                self._connections.drop(table)
        return found

    def clear_cache(self, schema: str) -> None:
        for name, _ in self._run(SCRATCH_SQL.marked_tables(schema=schema, marks=_CACHE_MARKS)):
            self._connections.drop(Table(schema, name))

    def shell(self, arguments: Sequence[str]) -> int:
        return self._server.psql(arguments)
