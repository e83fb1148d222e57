"""A table or a query of the user's, whichever database holds it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from graphminer.engines.base import Engine, Key
from graphminer.errors import InputError
from graphminer.queries import Relation, Table
from graphminer.readers import BadValue, Declared, Roles, Sample, sample_of, shown
from graphminer.store.catalog import Origin


@dataclass(frozen=True)
class ListedNodes:
    """A list of nodes in the engine. Its columns are node, place, attribute0, attribute1, ..."""

    title: str
    rows: Relation
    count: int
    id_name: str
    names: list[str]  # the attributes'


class UserTable(ABC):
    """It is only ever read. `text` is the table's name as its database writes it, or the query."""

    def __init__(self, relation: Relation, text: str) -> None:
        self.relation = relation
        self.text = text
        self.is_table = isinstance(relation, Table)
        self.kind = "table" if self.is_table else "query"
        self.title = f"table {text}" if self.is_table else "the query"

    @property
    def stem(self) -> str:
        return self.relation.name if isinstance(self.relation, Table) else "query"

    def origin(self) -> Origin:
        return Origin(self.kind, self.text)

    @cached_property
    def sample(self) -> Sample:
        names, are_times, rows = self._first_rows()
        keys = self._keys() if self.is_table else []
        primary = [key.column for key in keys if key.refers_to is None]
        foreign = {key.column: key for key in keys if key.refers_to}
        declared = [
            Declared(
                is_time,
                len(primary) if name in primary else 0,
                *(foreign[name][1:] if name in foreign else ()),
            )
            for name, is_time in zip(names, are_times, strict=True)
        ]
        return sample_of(self.title, names, rows, declared)

    @abstractmethod
    def quote(self, name: str) -> str:
        """A name as the table's database needs it written."""

    @abstractmethod
    def copy_edges(self, engine: Engine, roles: Roles, warnings: list[str]) -> Relation:
        """source, target, the measures as numbers, and `undirected` if a column says that.

        A missing value is NULL. A measure that cannot be read goes to `_give_up`.
        """

    @abstractmethod
    def copy_nodes(self, engine: Engine, id_column: int) -> ListedNodes:
        """The table as a list of nodes."""

    @abstractmethod
    def _first_rows(self) -> tuple[list[str], list[bool], list[list[str]]]:
        """The columns' names, which of them are declared as times, and some rows as texts."""

    @abstractmethod
    def _keys(self) -> list[Key]: ...

    def _give_up(self, roles: Roles, role: str, texts: Sequence[str], bad: BadValue) -> str:
        """Leaves out a measure that nobody asked for, and returns the warning. Otherwise raises."""
        problem = f"the {role} {shown(texts[bad.index])} {bad.problem}"
        if role == "weight" or roles.was_asked_for(role):
            raise InputError(
                f"In {self.title}, in the column {roles.measures[role].title}, {problem}. Convert "
                f"it with --query, or choose another column with --{role}."
            ) from None
        return roles.leave_out(role, problem)
