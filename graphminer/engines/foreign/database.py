"""One read-only session with a source database."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import sqlalchemy
from sqlalchemy.exc import SQLAlchemyError

from graphminer.engines.base import Key, spellings
from graphminer.engines.foreign.address import Address
from graphminer.engines.templates import Templates
from graphminer.errors import DatabaseError, InputError
from graphminer.events import Listener
from graphminer.queries import Code, Name, Query, Relation, Table

_BATCH_ROWS = 50_000
_HAVE_READ_ONLY = ("postgresql", "mysql", "mariadb", "oracle")
_HAVE_LIMIT = ("postgresql", "mysql", "mariadb", "sqlite", "duckdb")


class ForeignDatabase:
    """All is read in one transaction, which is never committed."""

    def __init__(self, address: Address, listener: Listener) -> None:
        self.shown = address.shown
        self._address = address
        self._listener = listener
        self._templates = Templates("foreign", self.quote, self.spell)
        try:
            self._connection = address.engine.connect()
        except (SQLAlchemyError, ValueError, TypeError) as error:
            raise DatabaseError(
                f"Cannot connect to {self.shown}: {address.cause(error)}. Check --source-db, "
                "and that the server is running."
            ) from None
        if address.backend in _HAVE_READ_ONLY:
            with self._explained():
                self._run(Query("foreign/read_only"))
                if address.backend == "postgresql" and not address.names_client:
                    self._run(Query("postgres/name_client", local=True))

    def close(self) -> None:
        with suppress(SQLAlchemyError):
            self._connection.close()

    def quote(self, name: str) -> str:
        quote = self._address.engine.dialect.identifier_preparer.quote
        # SQLAlchemy doubles % for some drivers, which leave it so in a statement with no values.
        return quote(name).replace("%%", "%") if "%%" in quote("%") else quote(name)

    def spell(self, table: Table) -> str:
        return ".".join(self.quote(word) for word in (table.schema, table.name) if word)

    def user_table(self, name: str) -> Table:
        """The table or view that `[SCHEMA.]NAME` means: as written, or else in lower case."""
        with self._explained():
            inspector = sqlalchemy.inspect(self._connection)
            for schema, table in spellings(name) + spellings(name.lower()):
                # SQLite takes an unknown schema for an error.
                with suppress(sqlalchemy.exc.OperationalError):
                    if inspector.has_table(table, schema):
                        return Table(schema, table)
            inspector.get_table_names()  # raises if the database itself is at fault
        raise InputError(
            f"There is no table or view {name!r} in {self.shown}. Check --source-db, and give it "
            "as SCHEMA.NAME if it is not in the default schema."
        )

    def user_query(self, sql: str) -> Query:
        """The user's text. It runs only as a subquery, so it can be nothing but a SELECT."""
        sql = sql.strip().rstrip("; \t\r\n")
        query = Query("engine/verbatim", sql=Code(sql))
        try:
            # Its driver would run a second statement, which could end the transaction.
            if ";" in sql and self._address.backend == "postgresql":
                self._run(Query("postgres/check_query", sql=f"SELECT * FROM (\n{sql}\n) checked"))
            self._run(Query("foreign/select", relation=query, names=(), limit=0)).close()
        except SQLAlchemyError as error:
            raise InputError(
                f"The query cannot be used: {self._address.cause(error)}. "
                "It must be a single SELECT."
            ) from None
        return query

    def first_rows(self, relation: Relation, count: int) -> tuple[list[str], Sequence[Any]]:
        """The columns' names, and some rows. Without LIMIT, the other rows are just not fetched."""
        limit = count if self._address.backend in _HAVE_LIMIT else None
        query = Query("foreign/select", relation=relation, names=(), limit=limit)
        with self._explained(), self._run(query, stream_results=not limit) as result:
            return list(result.keys()), result.fetchmany(count)

    def keys(self, table: Relation) -> list[Key]:
        """None at all where the dialect cannot tell, as some cannot for a view."""
        if not isinstance(table, Table):
            return []
        inspector = sqlalchemy.inspect(self._connection)
        try:
            primary = inspector.get_pk_constraint(table.name, table.schema)["constrained_columns"]
            foreign = inspector.get_foreign_keys(table.name, table.schema)
        except (NotImplementedError, SQLAlchemyError):
            return []
        keys = [Key(column, None, None) for column in primary]
        # SQLite repeats a reference in the letter case that it was written in.
        fold = str.lower if self._address.backend == "sqlite" else str
        for key in foreign:
            if len(key["constrained_columns"]) == 1:
                other = Table(key["referred_schema"], fold(key["referred_table"]))
                is_own = other.name == fold(table.name) and other.schema in (table.schema, None)
                own = next(iter(key["referred_columns"] or primary), None) if is_own else None
                keys.append(Key(key["constrained_columns"][0], self.spell(other), own))
        return keys

    def stream(self, relation: Relation, names: Sequence[str]) -> Generator[list[Any]]:
        """Some columns, in batches of columns, by a server-side cursor if the driver has one."""
        query = Query("foreign/select", relation=relation, names=list(map(Name, names)), limit=None)
        with self._explained(), self._run(query, stream_results=True) as result:
            while rows := result.fetchmany(_BATCH_ROWS):
                yield list(zip(*rows, strict=True))

    def _run(self, query: Query, **options: Any) -> sqlalchemy.CursorResult[Any]:
        statement = self._templates.render(query)
        started = time.perf_counter()
        if statement.values:
            text = sqlalchemy.text(statement.with_placeholders(":p{}"))
            result = self._connection.execute(text, statement.parameters)
        else:
            result = self._connection.exec_driver_sql(
                statement.text, execution_options={"no_parameters": True, **options}
            )
        self._listener.statement(statement, time.perf_counter() - started)
        return result

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except SQLAlchemyError as error:
            raise DatabaseError(
                f"Cannot read from {self.shown}: {self._address.cause(error)}. Check --source-db "
                "and the right to SELECT there; a query may only read."
            ) from None
