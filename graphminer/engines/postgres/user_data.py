"""The user's own tables and queries: read on the user's search path, and never written."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakSet

from graphminer.core.errors import InputError
from graphminer.core.queries import COMMON, Code, Query, Relation, SqlFile, Table
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.failures import Refusal
from graphminer.engines.postgres.server import Server

SQL = SqlFile("engines/postgres/reading")


class UserData:
    def __init__(self, server: Server, connections: Connections) -> None:
        self._spell = server.spell
        self._connections = connections
        self._run = connections.run
        self._given: WeakSet[Relation] = WeakSet()

    def __contains__(self, relation: Relation) -> bool:
        return relation in self._given

    def table(self, name: str) -> Table:
        # As SQL reads it, or else letter for letter: both My Edges and "My Edges" are found.
        schema, dot, rest = name.partition(".")
        exact = [Table(schema, rest)] if dot else []
        for spelling in name, *map(self._spell, [*exact, Table(None, name)]):
            try:
                with self._connections.transaction(as_user=True):
                    found = self._run(SQL.find_table(name=spelling)).rows
            except Refusal as refusal:
                if refusal.code not in ("42601", "42602", "0A000"):  # anything but a bad name
                    raise
            else:
                if found:
                    self._given.add(table := Table(*found[0]))
                    return table
        raise InputError(
            f"There is no table or view {name!r} in this database. Check --db, and give it as "
            "SCHEMA.NAME if it is not on the search path."
        )

    def query(self, sql: str) -> Query:
        sql = sql.strip().rstrip("; \t\r\n")
        self._given.add(query := COMMON.verbatim(sql=Code(sql)))
        try:
            with self.reading():
                self._run(SQL.check_query(sql=f"SELECT * FROM (\n{sql}\n) AS checked LIMIT 0"))
        except Refusal as refusal:
            if refusal.code == "42501" or not refusal.code.startswith(("42", "0A", "22", "3F")):
                raise
            raise InputError(
                f"The query cannot be used: {refusal.cause}. It must be a single SELECT."
            ) from None
        return query

    def hides_rows(self, relation: Relation) -> bool:
        try:
            with self.reading():
                self._run(SQL.row_security_off())
                self._connections.run(COMMON.no_rows(relation=relation))
        except Refusal as refusal:
            return refusal.code == "42501"
        return False

    @contextmanager
    def reading(self) -> Iterator[None]:
        """A transaction that can write to temporary tables alone."""
        try:
            with self._connections.transaction(as_user=True):
                # Older servers let a read-only transaction change large objects.
                before = self._run(SQL.large_object_writes()).rows
                yield
                if self._run(SQL.large_object_writes()).rows != before:
                    raise InputError("The query may only read, and it changes a large object.")
        except Refusal as refusal:
            if refusal.code == "25006":
                raise InputError(f"The query may only read: {refusal.cause}.") from None
            raise
