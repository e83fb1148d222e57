"""A table or a query of the user's, whichever database holds it."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from graphminer.core.errors import DatabaseError, InputError, message_of
from graphminer.core.messages import ref
from graphminer.core.queries import Relation, Table
from graphminer.engines.base import Column, Engine
from graphminer.engines.readable import ReadableDatabase
from graphminer.readers import BadValue, Declared, Roles, Sample, SampledColumn, sample_of, shown
from graphminer.store.catalog import Origin

if TYPE_CHECKING:
    from graphminer.engines.source_db import ForeignColumn

# A statement that was slow to fail is not tried again for each column.
_MOST_SECONDS_TO_RETRY = 3


@dataclass(frozen=True)
class ListedNodes:
    """A list of nodes in the engine. Its columns are node, place, attribute0, attribute1, ..."""

    title: str
    rows: Relation
    count: int
    id_name: str
    names: list[str]  # the attributes'
    are_whole_texts: bool = False  # whether the ids are texts such as 7.0
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


def needs_row_numbers(roles: Roles) -> bool:
    key = roles.details.get("event")
    has_key = key and key.declared.key_columns == 1
    return roles.is_sequence or (roles.may_have_events and not has_key)


def attribute_columns(count: int) -> list[str]:
    return [f"attribute{index}" for index in range(count)]


class UserTable(ABC):
    """It is only ever read. `kind` is table or query, and `text` is its name or its SQL."""

    def __init__(self, database: ReadableDatabase, kind: str, text: str) -> None:
        self.database = database
        self.kind = kind
        self.relation: Relation
        if kind == "query":
            self.relation = database.user_query(text)
            self.text, self.title, self.stem = text, "the query", "query"
        else:
            self.relation = database.user_table(text)
            self.text = database.spell(self.relation)
            self.title, self.stem = f"table {self.text}", self.relation.name
        self.warnings: list[str] = []  # what sampling it has shown
        self._unreadable: dict[int, DatabaseError] = {}

    def origin(self) -> Origin:
        return Origin(self.kind, self.text)

    def locator(self) -> dict[str, Any]:
        return {self.kind: self.text}

    @cached_property
    def sample(self) -> Sample:
        names = [column.name for column in self._columns]
        readable, rows = self._readable_rows()
        if self.database.hides_rows(self.relation):
            self.warnings.append(
                f"Row-level security applies to {self.title}, so the graph has only the rows that "
                "this role may see."
            )
        keys = self.database.keys(self.relation) if isinstance(self.relation, Table) else []
        primary = [key.column for key in keys if key.refers_to is None]
        foreign = {key.column: key for key in keys if key.refers_to}
        declared = [
            Declared(
                is_time=column.is_time,
                is_quantity=column.is_quantity,
                is_number=self._holds_numbers(index),
                key_columns=len(primary) if name in primary else 0,
                refers_to=foreign[name].refers_to if name in foreign else None,
                refers_to_own=foreign[name].refers_to_own if name in foreign else None,
                is_readable=index in readable,
                id_type=self._id_type(index),
            )
            for index, (name, column) in enumerate(zip(names, self._columns, strict=True))
        ]
        cells = (dict(zip(readable, row, strict=True)) for row in rows)
        rows = [[row.get(index, "") for index in range(len(names))] for row in cells]
        return sample_of(self.title, names, rows, declared)

    def check_readable(self, columns: Iterable[SampledColumn]) -> None:
        for column in columns:
            if column.index in self._unreadable:
                raise self._unreadable[column.index]

    def _readable_rows(self) -> tuple[list[int], list[list[str]]]:
        """Return the columns that this role may read, and their first rows."""
        indexes = list(range(len(self._columns)))
        started = time.monotonic()
        try:
            return indexes, self._first_rows(indexes)
        except DatabaseError:
            if time.monotonic() - started > _MOST_SECONDS_TO_RETRY:
                raise
            for index in indexes:
                try:
                    self._first_rows([index])
                except DatabaseError as cause:
                    self._unreadable[index] = cause
            if len(self._unreadable) in (0, len(indexes)):
                raise
        names = ", ".join(shown(self._columns[index].name) for index in self._unreadable)
        first = next(iter(self._unreadable.values()))
        self.warnings.append(f"Not used, since it cannot be read: {names}. {message_of(first)}")
        readable = [index for index in indexes if index not in self._unreadable]
        return readable, self._first_rows(readable)

    @abstractmethod
    def copy_edges(self, engine: Engine, roles: Roles, condition: str | None) -> Relation:
        """Copy the rows that meet any condition, with their ends and their measures as numbers.

        Any of these follow: `undirected`, `place`, `roles.details`, and the kept columns as
        attribute0, attribute1, ... A missing value is NULL. A measure that cannot be read goes to
        `_give_up`.
        """

    @abstractmethod
    def copy_nodes(self, engine: Engine, node: int, attributes: Sequence[int]) -> ListedNodes:
        """Copy some columns of the table as a list of nodes."""

    @abstractmethod
    def cells(self, engine: Engine) -> Iterator[list[str]]:
        """Yield every row as texts, with an array as JSON."""

    @cached_property
    @abstractmethod
    def _columns(self) -> Sequence[Column | ForeignColumn]: ...

    @abstractmethod
    def _first_rows(self, indexes: Sequence[int]) -> list[list[str]]:
        """Return some rows of these columns, as texts."""

    @abstractmethod
    def _holds_numbers(self, index: int) -> bool:
        """Return whether a column has a type of number. Its first rows have been read."""

    @abstractmethod
    def _id_type(self, index: int) -> str | None:
        """Return a column's `Declared.id_type`. Its first rows have been read."""

    def _give_up(self, roles: Roles, role: str, texts: Sequence[str], bad: BadValue) -> None:
        """Leave out a measure that nobody asked for. Otherwise raise."""
        problem = f"the {role} {shown(texts[bad.index])} {bad.problem}"
        if roles.is_needed(role):
            raise InputError(
                f"In {self.title}, in the column {roles.measures[role].title}, {problem}. Convert "
                f"it with {ref('query')}, or choose another column with {ref(role)}."
            ) from None
        roles.leave_out(role, problem)
