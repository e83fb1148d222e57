"""What SQL is put together from: templates, tables, names and ranges of ids."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Record = tuple[Any, ...]  # a row, as a driver gives it


class Query:
    """The template `sql/NAME.sql` with its arguments. As an argument itself, it is a subquery."""

    def __init__(self, template: str, /, **arguments: Any) -> None:
        self.template = template
        self.arguments = arguments

    def tables(self) -> "Iterator[Table]":
        """The tables among its arguments, and among its subqueries'."""
        for value in self.arguments.values():
            if isinstance(value, Query):
                yield from value.tables()
            elif isinstance(value, Table):
                yield value


@dataclass(eq=False)
class Table:
    """A table. A scratch table lives for as long as this object does."""

    schema: str | None
    name: str
    rows: int = 0  # known for scratch tables only
    indexes: set[str] = field(default_factory=set)


Relation = Table | Query


@dataclass(frozen=True)
class Name:
    """An identifier, to be quoted."""

    text: str


@dataclass(frozen=True)
class Code:
    """SQL that goes in as it stands."""

    text: str


class Part(NamedTuple):
    """The ids from `first` to `last`: one connection's share of a statement."""

    first: int
    last: int
