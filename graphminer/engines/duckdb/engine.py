"""The engine for DuckDB, which runs each statement in parallel by itself."""

import glob
import gzip
import threading
import weakref
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import count
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from graphminer.core.errors import DatabaseError, InputError, UsageError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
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
from graphminer.engines.base import NO_TABLES, Batch, Column, Engine, Kind
from graphminer.engines.duckdb.database import SCRATCH_SCHEMA, DuckDBError, DuckDBFile
from graphminer.engines.duckdb.limits import allowance, buffer_bytes
from graphminer.engines.options import EngineOptions
from graphminer.engines.readable import Key, UnusableQuery, spellings, unterminated
from graphminer.engines.signatures import Signature

SQL = SqlFile("engines/duckdb")
_TYPES: dict[Kind, tuple[str, type]] = {
    "integer": ("BIGINT", np.int64),
    "number": ("DOUBLE", np.float64),
    "text": ("VARCHAR", object),
}
_STREAM_ROWS = 50_000
_WORKING_BYTES, _STORED_BYTES = 54, 6  # for each row of a load: see docs/engines.md
_FIXED_SHARE = 0.25  # of the buffers; the joins and sums that read such tables need the rest
# Other processes cannot open the file at all, so only this one's sessions need keeping apart.
_LOCKS: defaultdict[tuple[Path, str], threading.RLock] = defaultdict(threading.RLock)


class DuckDBEngine(DuckDBFile, Engine):
    label_types = (*Engine.label_types, "uuid", "double precision")
    in_process = True
    stripe_width = 2**20

    def __init__(self, url: str, options: EngineOptions, listener: Listener) -> None:
        super().__init__(url, options, listener)
        self.default_file = url == "duckdb"
        self._numbers = count(1)
        self._released: list[Table] = []
        self._buffer_bytes = buffer_bytes(allowance(options)[0])
        self.disk = None if options.allow_low_disk else self._beside.parent

    def location(self, schema: str) -> str:
        return f"the schema {schema} of {self._path}"

    def disk_for(self, rows: int) -> int:
        return max(rows * _WORKING_BYTES - self._buffer_bytes, rows * _STORED_BYTES * self._stores)

    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        return self._run(query)

    def stream(self, query: Query) -> Iterator[list[Record]]:
        return self._pages(SQL.page, query)

    def stream_lines(self, query: Query) -> Iterator[str]:
        return (text for ((text,),) in self._pages(SQL.page_of_lines, query))

    def _pages(self, page: Callable[..., Query], query: Query) -> Iterator[list[Record]]:
        # A connection has one open result at most, and the reader may run more meanwhile.
        table = self.table(query)
        for first in range(0, table.rows, _STREAM_ROWS):
            yield self._run(page(table=table, first=first, last=first + _STREAM_ROWS - 1))

    def columns(self, relation: Relation) -> list[Column]:
        self._run(COMMON.describe(relation=relation))
        found = self._connection.description or ()
        return [Column(name, _kind(str(type)), Code(str(type))) for name, type, *_ in found]

    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        return self._filled(SCRATCH_SCHEMA, query)

    def fixed_table(self, query: Query, size: int) -> Table:
        fits = size <= _FIXED_SHARE * self._buffer_bytes
        return self._filled(SCRATCH_SCHEMA if fits else self._overflow, query)

    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        table.rows += self.row(COMMON.insert(table=table, relation=query))[0]

    def ingest(
        self, columns: Mapping[str, Kind], batches: Iterable[Batch], into: Table | None = None
    ) -> Table:
        shape = [Column(name, kind, Code(_TYPES[kind][0])) for name, kind in columns.items()]
        table = into or self._empty(shape)
        for batch in batches:
            if len(batch[0]):
                arrays = dict(zip(columns, map(_as_array, columns.values(), batch), strict=True))
                self._connection.register("gm_batch", arrays)
                self.append(table, select_all(Table(None, "gm_batch")))
                self._connection.unregister("gm_batch")
        return table

    def user_table(self, name: str) -> Table:
        for schema, table in spellings(name):
            if found := self._run(SQL.find_table(schema=schema, name=table)):
                return Table(*found[0])
        raise InputError(
            f"There is no table or view {name!r} in {self._path}. Check {ref('url')}, and give "
            "it as SCHEMA.NAME if it is not in the schema main."
        )

    def user_query(self, sql: str) -> Query:
        sql = unterminated(sql)
        query = COMMON.verbatim(sql=Code(sql))
        try:
            statements = self._connection.extract_statements(sql)
            if [each.type for each in statements] != [duckdb.StatementType.SELECT]:
                raise UnusableQuery("it has a statement of another kind, or several")
            with self._transaction(read_only=True):
                self.columns(query)
        except duckdb.Error as error:
            raise UnusableQuery(DuckDBError(error).cause) from None
        except DuckDBError as error:
            raise UnusableQuery(error.cause) from None
        return query

    def keys(self, table: Table) -> list[Key]:
        return [Key(*row) for row in self._run(SQL.keys(schema=table.schema, name=table.name))]

    def user_rows(self, query: Query) -> list[Record]:
        with self._transaction(read_only=True):
            return self.rows(query)

    def snapshot(self, query: Query) -> Table:
        # New columns have no collation, under which two labels could count as one.
        table = self._empty(self.columns(query))
        with self._transaction(read_only=True):
            self.append(table, query)
        return table

    def file_lines(self, path: Path, *, only_numbers: bool, in_order: bool) -> Relation | None:
        # NumPy parses numbers faster than SQL can check them. In a pattern, \ cannot be escaped.
        if only_numbers or "\\" in str(path) or not str(path).isprintable():
            return None
        gzipped = path.suffix == ".gz"
        if gzipped and not _is_sound_gzip(path):
            return None
        compression = "gzip" if gzipped else "none"
        return SQL.file_lines(pattern=glob.escape(str(path)), compression=compression)

    def publish(
        self,
        schema: str,
        tables: Mapping[str, Relation],
        remove: Iterable[str] = (),
        elsewhere: Mapping[Table, Relation] = NO_TABLES,
    ) -> None:
        with self._transaction():
            self._run(SQL.create_schema(schema=self._spell_schema(schema)))
            present = self.tables_in(schema) or set()
            self._drop(schema, present.intersection(remove) - tables.keys())
            self._fill(schema, tables)
            for table, relation in elsewhere.items():
                self._fill(str(table.schema), {table.name: relation})

    def _fill(self, schema: str, tables: Mapping[str, Relation]) -> None:
        present = self.tables_in(schema) or set()
        # An index would go with its table, and a copy made by plain SQL has to stay unmarked.
        refilled = self._indexed(schema) | self.unmarked(schema)
        for name, relation in tables.items():
            table, shape = Table(schema, name), self.columns(relation)
            if name in present and self.columns(table) != shape:
                self._drop(schema, [name], "given other columns")
                refilled.discard(name)
            if name in refilled:
                self._run(SQL.empty_table(table=table))
            else:
                signature = Signature.of(table, (each.name for each in shape)).literal
                self._run(SQL.create_table(table=table, shape=shape, signature=signature))
            self._run(COMMON.insert(table=table, relation=relation))

    def is_built_on(self, table: Table) -> bool:
        return self._dependent(table) is not None

    def default_schema(self) -> str | None:
        return "main"

    def drop_schema(self, schema: str, tables: Iterable[str]) -> None:
        with self._transaction():
            self._drop(schema, (self.tables_in(schema) or set()).intersection(tables))
            stays = self.tables_in(schema) or self._run(SQL.other_objects(schema=schema))
            if not stays:
                self._run(COMMON.drop_schema(schema=Name(schema)))
        if stays:
            self.listener.note(f"{schema} stays, since it holds something that gm did not make.")

    def lock(self, schema: str) -> AbstractContextManager[object]:
        return _LOCKS[self._path.resolve(), schema]

    def shell(self, arguments: Sequence[str]) -> int:
        raise UsageError(f"psql is for PostgreSQL. Open {self._path} with DuckDB itself.")

    def _indexed(self, schema: str) -> set[str]:
        return {name for (name,) in self._run(SQL.indexed(schema=schema))}

    def _dependent(self, table: Table) -> str | None:
        if table.name in self._indexed(str(table.schema)):
            return "an index or a key"
        views = self._run(SQL.views_on(schema=table.schema, name=table.name))
        return f"the view {self.spell(Table(*views[0]))}" if views else None

    def _drop(self, schema: str, names: Iterable[str], fate: str = "dropped") -> None:
        """Drop tables, unless a user's index or view depends on one: DuckDB would not object."""
        for table in (Table(schema, name) for name in sorted(names)):
            if dependent := self._dependent(table):
                raise DatabaseError(
                    f"{self.spell(table)} has to be {fate}, and {dependent} depends on it. Drop "
                    f"that first, or use another {ref('name')}."
                )
            self._run(COMMON.drop_table(table=table))

    def _empty(self, shape: Sequence[Column]) -> Table:
        table = self._new_table()
        self._run(SQL.empty_scratch(table=table, shape=shape))
        return table

    def _filled(self, schema: str, query: Query) -> Table:
        table, temporary = self._new_table(schema), schema == SCRATCH_SCHEMA
        ((table.rows,),) = self._run(SQL.scratch(table=table, relation=query, temporary=temporary))
        return table

    def _new_table(self, schema: str = SCRATCH_SCHEMA) -> Table:
        """Name a scratch table, which is dropped once nothing refers to it."""
        while self._released:
            self._run(COMMON.drop_table(table=self._released.pop()))
        table = Table(schema, f"gm_scratch_{next(self._numbers)}")
        # Only a note is taken here: a finaliser may run in the middle of a statement.
        weakref.finalize(table, self._released.append, Table(schema, table.name))
        return table


def _kind(type: str) -> Kind:
    if type.endswith("]"):  # a list, such as TIMESTAMP[]
        return "other"
    if type in ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER"):
        return "integer"
    if type in ("FLOAT", "DOUBLE", "UBIGINT", "HUGEINT") or type.startswith("DECIMAL"):
        return "number"
    if type == "DATE" or type.startswith("TIMESTAMP"):
        return "time"
    return "text" if type == "VARCHAR" else "other"


def _is_sound_gzip(path: Path) -> bool:
    """Test the checksum, which DuckDB does not."""
    try:
        with gzip.open(path) as file:
            while file.read(1 << 20):
                pass
    except (OSError, EOFError, zlib.error):
        return False
    return True


def _as_array(kind: Kind, column: Any) -> Any:
    if kind == "text" and isinstance(column, np.ndarray):
        column = list(map(str, column.tolist()))
    return np.ascontiguousarray(column, dtype=_TYPES[kind][1])
