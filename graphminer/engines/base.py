"""The engine boundary: all that gm asks of a database. An engine knows nothing of graphs."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from graphminer.core.events import Listener
from graphminer.core.queries import (
    COMMON,
    Code,
    Name,
    Partitions,
    Query,
    Record,
    Relation,
    Table,
)

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Batch = Sequence[NDArray[Any] | Sequence[Any]]

Kind = Literal["integer", "number", "text", "time", "other"]


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    type: Code  # in the engine's own words, without a length
    is_storable: bool = True  # whether a table of gm's may have a column of this type


class Key(NamedTuple):
    """A column of a table's primary key, or one that is a foreign key by itself."""

    column: str
    refers_to: str | None  # the table of a foreign key
    refers_to_own: str | None  # its column, if that table is the same


def spellings(name: str) -> list[tuple[str | None, str]]:
    """The schemas and tables that `[SCHEMA.]NAME` may mean, with or without quotes."""
    word = r'"((?:[^"]|"")+)"|`((?:[^`]|``)+)`|([^."`]+)'
    found: list[tuple[str | None, str]] = []
    if re.fullmatch(rf"(?:(?:{word})\.)?(?:{word})", name):
        *schema, table = (
            double.replace('""', '"') or back.replace("``", "`") or bare
            for double, back, bare in re.findall(word, name)
        )
        found.append((schema[0] if schema else None, table))
    return [*found, (None, name)]


class Engine(ABC):
    """A session with one database.

    PostgreSQL runs a statement whose `-- name:` says `partition by` once for each of `partitions`,
    side by side. Any other statement runs once, as do all on engines that share out their own work.
    """

    listener: Listener
    workers = 1  # how many partitions are worth running at once
    packs_vectors = False  # whether the product's block plan runs here
    recurses = True  # whether recursive queries over arrays run here
    embedded = False  # whether this is the server that gm falls back on
    default_file = False  # whether this is DuckDB's file in GM_HOME
    label_types: tuple[str, ...] = ("date", "boolean")  # what text can be cast to without loss

    @abstractmethod
    def close(self) -> None:
        """Remove all scratch tables and disconnect."""

    @abstractmethod
    def quote(self, name: str) -> str:
        """A name as this engine's SQL needs it written."""

    @abstractmethod
    def spell(self, table: Table) -> str:
        """A table's whole name, likewise."""

    @abstractmethod
    def location(self, schema: str) -> str:
        """Where a user finds a schema, in words that follow "Tables in"."""

    # Reading

    @abstractmethod
    def rows(self, query: Query, partitions: Partitions = tuple) -> list[Record]:
        """The few rows of a query."""

    def row(self, query: Query) -> Record:
        (only,) = self.rows(query)
        return only

    @abstractmethod
    def stream(self, query: Query) -> Iterator[list[Record]]:
        """Any number of rows, in batches."""

    def stream_lines(self, query: Query) -> Iterator[str]:
        """Likewise for the one text column `field1`, with a batch as one text of whole lines."""
        return ("".join(f"{line}\n" for (line,) in batch) for batch in self.stream(query))

    @abstractmethod
    def columns(self, relation: Relation) -> list[Column]: ...

    # Scratch tables

    @abstractmethod
    def table(self, query: Query, partitions: Partitions = tuple) -> Table:
        """A scratch table with the rows of a query."""

    @abstractmethod
    def append(self, table: Table, query: Query, partitions: Partitions = tuple) -> None:
        """Add the rows of a query to a scratch table."""

    @abstractmethod
    def ingest(
        self, columns: Mapping[str, Kind], batches: Iterable[Batch], into: Table | None = None
    ) -> Table:
        """Add rows from the driver to a scratch table. A batch is a sequence of columns."""

    def upsert(
        self, table: Table, changes: Table, key: Sequence[str], partitions: Partitions = tuple
    ) -> Table:
        """Update or add rows by `key`, which includes `id`. This consumes `table`."""
        names, keys = [Name(each.name) for each in self.columns(table)], list(map(Name, key))
        query = COMMON.upsert(table=table, changes=changes, names=names, key=keys)
        return self.table(query, partitions)

    def index(self, table: Table, column: str, *, hashed: bool = False) -> None:  # noqa: B027
        """Make look-ups by a column quick, if the engine has a way."""

    # The user's own data, which is only ever read

    @abstractmethod
    def user_table(self, name: str) -> Table:
        """The table or view that `[SCHEMA.]NAME` means."""

    @abstractmethod
    def user_query(self, sql: str) -> Query:
        """The user's text, once it is known to be a single query."""

    def keys(self, table: Table) -> list[Key]:
        """The keys that are declared on a user's table, if the engine has any."""
        return []

    def hides_rows(self, relation: Relation) -> bool:
        """Whether row-level security filters a user's table or query, which can be read."""
        return False

    def user_rows(self, query: Query) -> list[Record]:
        """Like `rows`, for a query on the user's data: it is not allowed to write."""
        return self.rows(query)

    def snapshot(self, query: Query) -> Table:
        """Like `table`, for a query on the user's data: it is not allowed to write."""
        return self.table(query)

    def file_lines(self, path: Path, *, only_numbers: bool) -> Relation | None:
        """A UTF-8 file's lines as the text column `line`, if the engine is the better reader.

        The path is absolute and no pattern, and ends in `.gz` just if the file is gzipped. LF,
        CRLF and CR end a line. Lines come in any order; an empty one may be NULL or left out.
        A byte that is not UTF-8 may become U+FFFD. Whatever else cannot be given as written,
        such as a gzip file that is cut off, means None or a `DatabaseError`, now or on reading.
        `only_numbers` says that the first lines have no text, which `ingest` takes fastest.

        The dialect needs the macro `matches(text, pattern)`, `split_part` and `TRY_CAST`.
        """
        return None

    # Lasting tables

    @abstractmethod
    def schemas_with(self, table: str) -> list[str]:
        """The schemas in which a table of this name can be read."""

    @abstractmethod
    def tables_in(self, schema: str) -> set[str] | None:
        """The names of a schema's tables and views; None if there is no such schema."""

    def unmarked(self, schema: str) -> set[str]:
        """The names in a schema that lack the mark of `publish`, if the engine leaves one."""
        return set()

    def check_storing(self) -> None:  # noqa: B027
        """Stop or warn if lasting tables could harm the database. `publish` does so too."""

    def adopt(self, schema: str, record: str, tables: Iterable[str]) -> None:  # noqa: B027
        """Mark the table `record` and those it lists, in a schema that was stored unmarked."""

    @abstractmethod
    def publish(
        self, schema: str, tables: Mapping[str, Relation], remove: Iterable[str] = ()
    ) -> None:
        """Create or replace some tables and remove others, durably, all or nothing."""

    @abstractmethod
    def drop_schema(self, schema: str, tables: Iterable[str]) -> None:
        """Remove these tables, and the schema if nothing else is in it."""

    @abstractmethod
    def lock(self, schema: str) -> AbstractContextManager[None]:
        """Keep other sessions of gm out of a schema. It may be taken again while held."""

    # Derived tables, which can be built again. An engine may cache them for later sessions, or not.

    def cache(self, table: Table, schema: str, name: str) -> Table:
        return table

    def cached(self, schema: str) -> dict[str, Table]:
        return {}

    def clear_cache(self, schema: str) -> None:  # noqa: B027
        pass

    @abstractmethod
    def shell(self, arguments: Sequence[str]) -> int:
        """Run the engine's own interactive client, and return its exit status."""
