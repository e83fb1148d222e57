"""Remembers the columns that each statement gives, so that a loop asks the server only once.

A wrong answer would go unnoticed, since INSERT casts. So statements count as the same only if they
differ in nothing that can decide a column's name or type.
"""

import re
import secrets
from collections.abc import Callable, Hashable
from dataclasses import replace
from weakref import WeakKeyDictionary

from graphminer.core.queries import Query, Table
from graphminer.core.templates import Statement, Templates
from graphminer.engines.postgres.scratch import Shape

_MOST_REMEMBERED = 2_000  # some megabytes of text, and far more than any one loop has
_AROUND_TABLE = secrets.token_hex(8)  # random, so that no user's text can be mistaken for it
# Up to nine digits make an `integer`. But digits matter in a quoted name, a slot and float(24).
_SMALL_NUMBER = re.compile(r'(".*"|\0\d+\0|float\s*\(.*?\))|\b\d{1,9}\b', re.DOTALL | re.IGNORECASE)
# The type of any other value, such as a list or a decimal, depends on what it holds.
_PLAIN_VALUES = {float, str, type(None)}


class Shapes:
    def __init__(
        self, templates: Templates, describe: Callable[[Table | Statement], Shape]
    ) -> None:
        self._templates, self._describe = templates, describe
        self._of_statements: dict[Hashable, Shape] = {}
        self._of_tables: WeakKeyDictionary[Table, Shape] = WeakKeyDictionary()

    def render(self, query: Query) -> tuple[Statement, Shape]:
        """Return a query's statement and its columns."""
        tables: dict[str, Table] = {}

        def marked(table: Table) -> str:
            tables[name := self._templates.spell(table)] = table
            return _AROUND_TABLE + name + _AROUND_TABLE

        rendered = replace(self._templates, spell=marked).render(query)
        parts = rendered.text.split(_AROUND_TABLE)
        statement = Statement("".join(parts), rendered.values)
        value_types = tuple(map(type, statement.values))
        if not _PLAIN_VALUES.issuperset(value_types):
            return statement, self._describe(statement)
        wording = _SMALL_NUMBER.sub(lambda found: found[1] or "0", _AROUND_TABLE.join(parts[::2]))
        key = wording, value_types, *(self._of_table(tables[name]) for name in parts[1::2])
        if key not in self._of_statements:
            if len(self._of_statements) >= _MOST_REMEMBERED:
                self._of_statements.clear()
            self._of_statements[key] = self._describe(statement)
        return statement, self._of_statements[key]

    def forget_tables(self) -> None:
        """Call this when a stored table may have been given other columns."""
        self._of_tables.clear()

    def _of_table(self, table: Table) -> Shape:
        if table not in self._of_tables:
            self._of_tables[table] = self._describe(table)
        return self._of_tables[table]
