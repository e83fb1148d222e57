"""A read-only connection to a source database."""

import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from threading import Timer
from typing import Any, NamedTuple

import sqlalchemy
from sqlalchemy.exc import SQLAlchemyError

from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.queries import COMMON, Code, Name, Query, Record, Relation, SqlFile, Table
from graphminer.core.templates import Templates
from graphminer.engines.lock_waits import PATIENCE_SECONDS, LockWaits
from graphminer.engines.readable import (
    Key,
    ReadableDatabase,
    UnusableQuery,
    spellings,
    unterminated,
)
from graphminer.engines.source_db.address import Address

READING_SQL = SqlFile("engines/postgres/reading")
SQL = SqlFile("engines/source_db")
SESSION_SQL = SqlFile("engines/postgres/session")
_BATCH_ROWS = 50_000
_HAVE_READ_ONLY = ("postgresql", "mysql", "mariadb", "oracle")
_HAVE_LIMIT = ("postgresql", "mysql", "mariadb", "sqlite", "duckdb")
# By PostgreSQL's numbers of types. The driver would pad char(n), write money by the locale, and
# count an interval's years otherwise than the server does. A cidr may equal an inet.
_CONVERSIONS = {1042: "text", 650: "inet", 790: "money", 1186: "seconds"}
_TIMES = (1082, 1114, 1184)


class ForeignColumn(NamedTuple):
    name: str
    conversion: str | None = None  # see `select` in sql/engines/source_db.sql
    is_time: bool = False

    @property
    def is_quantity(self) -> bool:
        return self.conversion in ("money", "seconds")


class ForeignDatabase(ReadableDatabase):
    """Each read has a transaction of its own, which is rolled back, so that none stays idle."""

    def __init__(self, address: Address, listener: Listener) -> None:
        self.shown, self.storable_url = address.shown, address.storable
        self._address = address
        self._listener = listener
        self._templates = Templates("source_db", self.quote, self.spell)
        self._is_postgres = address.backend == "postgresql"
        self._lock_waits = LockWaits(self._observe, listener)
        try:
            self._connection = address.engine.connect()
        except (SQLAlchemyError, ValueError, TypeError) as error:
            raise DatabaseError(
                f"Cannot connect to {self.shown}: {address.cause(error)}. Check "
                f"{ref('source_db')}, and that the server is running."
            ) from None

    def close(self) -> None:
        with suppress(SQLAlchemyError):
            self._connection.close()

    def quote(self, name: str) -> str:
        quote = self._address.engine.dialect.identifier_preparer.quote
        # SQLAlchemy doubles % for some drivers, which leave it so in a statement with no values.
        return quote(name).replace("%%", "%") if "%%" in quote("%") else quote(name)

    def user_table(self, name: str) -> Table:
        """Look the name up as written, and then in lower case."""
        with self._reading():
            inspector = sqlalchemy.inspect(self._connection)
            for schema, table in spellings(name) + spellings(name.lower()):
                # SQLite takes an unknown schema for an error.
                with suppress(sqlalchemy.exc.OperationalError):
                    if inspector.has_table(table, schema):
                        return Table(schema, table)
            inspector.get_table_names()  # raises if the database itself is at fault
        raise InputError(
            f"There is no table or view {name!r} in {self.shown}. Check {ref('source_db')}, and "
            "give it as SCHEMA.NAME if it is not in the default schema."
        )

    def user_query(self, sql: str) -> Query:
        """Try the text as a subquery, which can be nothing but a SELECT."""
        sql = unterminated(sql)
        query = COMMON.verbatim(sql=Code(sql))
        with self._reading():
            try:
                # Its driver would run a second statement, which could end the transaction.
                if ";" in sql and self._is_postgres:
                    checked = f"SELECT * FROM (\n{sql}\n) checked"
                    self._run(READING_SQL.check_query(sql=checked))
                self._select(query, (), limit=0).close()
            except SQLAlchemyError as error:
                raise UnusableQuery(self._address.cause(error)) from None
        return query

    def columns(self, relation: Relation) -> list[ForeignColumn]:
        """List the columns. On PostgreSQL, that works for a role that may select only some."""
        with self._reading():
            if self._is_postgres and isinstance(relation, Table):
                described = READING_SQL.table_columns(table=self.spell(relation))
                return [_typed(row.attname, row.type) for row in self._run(described)]
            with self._select(relation, (), limit=0) as result:
                if self._is_postgres:
                    return [_typed(*each[:2]) for each in result.cursor.description]
                return list(map(ForeignColumn, result.keys()))

    def first_rows(
        self, relation: Relation, columns: Sequence[ForeignColumn], count: int
    ) -> Sequence[Any]:
        """Fetch the first rows of `columns`, or of all columns if it is empty."""
        limit = count if self._address.backend in _HAVE_LIMIT else None
        with self._reading(), self._select(relation, columns, limit) as result:
            return result.fetchmany(count)

    def hides_rows(self, relation: Relation) -> bool:
        if self._is_postgres:
            with self._reading():
                try:
                    self._run(READING_SQL.row_security_off())
                    self._run(COMMON.no_rows(relation=relation))
                except sqlalchemy.exc.ProgrammingError:
                    return True
        return False

    def keys(self, table: Table) -> list[Key]:
        """Return no keys where the dialect cannot tell, as some cannot for a view."""
        with self._reading():
            inspector, names = sqlalchemy.inspect(self._connection), (table.name, table.schema)
            try:
                primary = inspector.get_pk_constraint(*names)["constrained_columns"]
                foreign = inspector.get_foreign_keys(*names)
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

    def stream(self, relation: Relation, columns: Sequence[ForeignColumn]) -> Generator[list[Any]]:
        """Yield batches of columns, by a server-side cursor if the driver has one."""
        with self._reading(), self._select(relation, columns, limit=None) as result:
            while rows := result.fetchmany(_BATCH_ROWS):
                yield list(zip(*rows, strict=True))

    def _select(
        self, relation: Relation, columns: Sequence[ForeignColumn], limit: int | None
    ) -> sqlalchemy.CursorResult[Any]:
        named = [(Name(column.name), column.conversion) for column in columns]
        query = SQL.select(relation=relation, columns=named, limit=limit)
        return self._run(query, stream_results=limit is None)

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
    def _reading(self) -> Iterator[None]:
        watch = None
        try:
            if self._address.backend in _HAVE_READ_ONLY:
                self._run(SQL.read_only())
            if self._is_postgres:
                self._run(SESSION_SQL.source_settings())
                for name, value in self._address.timeouts.items():
                    self._run(SESSION_SQL.set_timeout(name=name, value=value, local=True))
                if not self._address.names_client:
                    self._run(SESSION_SQL.name_client(local=True))
                process = self._run(SESSION_SQL.backend()).scalar()
                watch = Timer(PATIENCE_SECONDS, self._lock_waits.check, [[process]])
                watch.daemon = True
                watch.start()
            yield
        # A driver raises the last two at a value that Python has no room for.
        except (SQLAlchemyError, ValueError, OverflowError) as error:
            raise DatabaseError(
                f"Cannot read from {self.shown}: {self._address.cause(error)}. Check "
                f"{ref('source_db')} and the right to SELECT there; a query may only read."
            ) from None
        finally:
            if watch:
                watch.cancel()
            with suppress(SQLAlchemyError):
                self._connection.rollback()

    def _observe(self, query: Query) -> list[Record]:
        with suppress(SQLAlchemyError), self._address.engine.connect() as other:
            return list(map(tuple, other.exec_driver_sql(self._templates.render(query).text)))
        return []


def _typed(name: str, type: Any) -> ForeignColumn:
    return ForeignColumn(name, _CONVERSIONS.get(type), type in _TIMES)
