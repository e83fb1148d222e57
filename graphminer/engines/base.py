"""The engine boundary: all that gm asks of a database. An engine knows nothing of graphs."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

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
)
from graphminer.engines.readable import ReadableDatabase
from graphminer.engines.signatures import Signature

if TYPE_CHECKING:
    from numpy.typing import NDArray

SYSTEM_SQL = SqlFile("engines/system_tables")
DECIMAL_DIGITS = 38  # the most that DuckDB, Spark and Arrow all take
Batch = Sequence["NDArray[Any] | Sequence[Any]"]  # columns of equal length
Kind = Literal["integer", "number", "text", "time", "other"]
NO_TABLES: Mapping[Table, Relation] = MappingProxyType({})


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    type: Code  # as the engine names it, without a length
    is_storable: bool = True  # whether a table of gm's may have a column of this type

    @property
    def is_time(self) -> bool:
        return self.kind == "time"

    @property
    def is_quantity(self) -> bool:
        return self.type.text.lower().startswith(("money", "interval"))

    @property
    def is_array(self) -> bool:
        return self.type.text.endswith("]") or self.type.text.startswith("array<")


class Engine(ReadableDatabase):
    """A session with one database.

    PostgreSQL runs a statement whose `-- name:` says `partition by` once for each of `partitions`,
    side by side. Any other statement runs once, as do all on engines that share out their own work.
    """

    listener: Listener
    workers = 1  # how many partitions are worth running at once
    is_tunable = False  # whether it has plans and indexes to choose from
    recurses = True  # whether it has recursive queries, which `--qr sql` needs
    keeps_quoted_case = False  # whether the tables "A" and "a" are two
    holds_nul = True  # whether its text may have the character NUL
    in_process = False  # whether its joins and sorts take this process's memory
    stripe_width: int | None = None  # how wide a range of ids a join looks up without hashing
    worker_memory = 0  # the bytes that a statement may hold in arrays; 0 bars the fast versions
    disk: Path | None = None  # the folder whose free space a load must check, if it is known
    embedded = False  # whether this is the server that gm falls back on
    default_file = False  # whether this is DuckDB's file in GM_HOME
    label_types: tuple[str, ...] = ("date", "boolean")  # what text can be cast to without loss

    @abstractmethod
    def close(self) -> None:
        """Remove all scratch tables and disconnect."""

    @abstractmethod
    def location(self, schema: str) -> str:
        """Say where a user finds a schema, in words that follow "Tables in"."""

    def disk_for(self, rows: int) -> int:
        """Estimate the most bytes of `disk` that it takes to merge and store pairs of integers."""
        return 0

    # Reading

    @abstractmethod
    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        """Return all rows of a query that has few."""

    def row(self, query: Query) -> Record:
        (only,) = self.rows(query)
        return only

    @abstractmethod
    def stream(self, query: Query) -> Iterator[list[Record]]:
        """Yield any number of rows, in batches that are not empty."""

    def stream_lines(self, query: Query) -> Iterator[str]:
        """Yield the text column `field1`, with each batch as one text of whole lines."""
        return ("\n".join(chain.from_iterable(batch)) + "\n" for batch in self.stream(query))

    @abstractmethod
    def columns(self, relation: Relation) -> list[Column]: ...

    # Scratch tables

    @abstractmethod
    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        """Create a scratch table with the rows of a query."""

    def fixed_table(self, query: Query, size: int) -> Table:
        """Create a scratch table that never changes. It is one of some that have `size` bytes."""
        return self.table(query)

    @abstractmethod
    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        """Add the rows of a query to a scratch table."""

    @abstractmethod
    def ingest(
        self, columns: Mapping[str, Kind], batches: Iterable[Batch], into: Table | None = None
    ) -> Table:
        """Add rows from Python to the scratch table `into`, or to a new one."""

    def row_limit_in(self, error: DatabaseError) -> str | None:
        """State the limit on a row's width, if that is what an error is about."""
        return None

    def upsert(
        self, table: Table, changes: Table, key: Sequence[str], partitions: Partitions = tuple
    ) -> Table:
        """Update or add rows by `key`, which includes `id`. This consumes `table`."""
        names, keys = [Name(each.name) for each in self.columns(table)], list(map(Name, key))
        query = COMMON.upsert(table=table, changes=changes, names=names, key=keys)
        return self.table(query, partitions)

    def index(self, table: Table, *columns: str, hashed: bool = False) -> None:
        """Index some columns, if the engine has indexes."""

    # The user's own data, which is only ever read

    def user_rows(self, query: Query) -> list[Record]:
        """Run `rows` on the user's data, with no right to write."""
        return self.rows(query)

    def snapshot(self, query: Query) -> Table:
        """Run `table` on the user's data, with no right to write."""
        return self.table(query)

    def file_lines(self, path: Path, *, only_numbers: bool, in_order: bool) -> Relation | None:
        """Return a UTF-8 file's lines as the column `line`, if the engine is the faster reader.

        The path is absolute and no pattern, and ends in `.gz` just if the file is gzipped. LF,
        CRLF and CR end a line. An empty one may be NULL or left out. Lines come in any order,
        unless `in_order` asks that a table made of them has their places from 0 as its `rowid`.
        A byte that is not UTF-8 may become U+FFFD. Whatever else cannot be given as written,
        such as a gzip file that is cut off, means None or a `DatabaseError`, now or on reading.
        `only_numbers` says that the first lines have no text, which `ingest` takes fastest.

        The dialect needs `split_part` and `TRY_CAST`.
        """
        return None

    # Stored tables

    def schemas_with(self, table: str) -> list[str]:
        """List the schemas in which a table of this name can be read."""
        return [schema for (schema,) in self.rows(SYSTEM_SQL.schemas_with(table=table))]

    def tables_in(self, schema: str) -> set[str] | None:
        """Return the names of a schema's tables and views, or None if there is no such schema."""
        rows = self.rows(SYSTEM_SQL.tables_in(schema=schema))
        return {name for (name,) in rows if name} if rows else None

    def unmarked(self, schema: str) -> set[str]:
        """Return the names in a schema that lack the mark that `publish` leaves."""
        return {name for (name,) in self.rows(SYSTEM_SQL.unmarked(schema=schema))}

    def signature(self, table: Table) -> Signature | None:
        """Return what a table's mark says, if it has one. Needs a `default_schema`."""
        found = self.rows(SYSTEM_SQL.signature(schema=table.schema, table=table.name))
        return Signature(*found[0]) if found else None

    def has_changed_columns(self, table: Table) -> bool | None:
        """Tell whether a column was added, altered or dropped, or None if that is not recorded."""
        return None

    def default_schema(self) -> str | None:
        """Name the schema of a user's tables, or None if gm puts no table among those."""
        return None

    def is_built_on(self, table: Table) -> bool:
        """Tell whether a user has put anything on a stored table: a view, a grant or the like."""
        return False

    def check_storing(self, schema: str) -> None:
        """Stop or warn if new tables there could harm the database. `publish` does so too."""

    def adopt(self, schema: str, record: str, tables: Iterable[str]) -> None:
        """Mark the table `record` and those it lists, in a schema that was stored unmarked."""

    @abstractmethod
    def publish(
        self,
        schema: str,
        tables: Mapping[str, Relation],
        remove: Iterable[str] = (),
        elsewhere: Mapping[Table, Relation] = NO_TABLES,
    ) -> None:
        """Create or replace some tables and remove others, durably, all or nothing.

        Readers see a table's old rows meanwhile, unless it is also among those to `remove`. The
        tables `elsewhere` exist already, in any schema. They need a `default_schema`.
        """

    @abstractmethod
    def drop_schema(self, schema: str, tables: Iterable[str]) -> None:
        """Remove these tables, and the schema if nothing else is in it."""

    @abstractmethod
    def lock(self, schema: str) -> AbstractContextManager[object]:
        """Keep other sessions of gm out of a schema. The lock is reentrant."""

    # Derived tables, which can be built again. An engine may cache them for later sessions, or not.

    def cache(self, table: Table, schema: str, name: str) -> Table:
        return table

    def cached(self, schema: str) -> dict[str, Table]:
        return {}

    def clear_cache(self, schema: str) -> None:
        """Drop the tables that `cache` has put in a schema."""

    @abstractmethod
    def shell(self, arguments: Sequence[str]) -> int:
        """Run the engine's own interactive client, and return its exit status."""


@contextmanager
def transaction(run: Callable[[Query], object], begin: Query) -> Iterator[None]:
    try:
        run(begin)
        yield
        run(COMMON.commit())
    except BaseException:
        with suppress(DatabaseError):
            run(COMMON.rollback())
        raise


def first_line(error: object) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")
