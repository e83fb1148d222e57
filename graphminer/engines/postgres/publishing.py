"""Creates, refills and drops gm's stored tables, and spares what users have built on them."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import COMMON, Code, Name, Relation, SqlFile, Table
from graphminer.core.words import in_a_list
from graphminer.engines.base import Column, Engine
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.failures import PostgresError
from graphminer.engines.postgres.replication import Publications
from graphminer.engines.signatures import Signature

STORING_SQL = SqlFile("engines/postgres/storing")
SCRATCH_SQL = SqlFile("engines/postgres/scratch")
ACCESS_SQL = SqlFile("engines/postgres/access")


class _Access(NamedTuple):
    """What decides who gets a table's rows."""

    is_built_on: bool  # by a view, a grant, a policy, a publication, an index or the like
    has_defaults: bool  # whether the database may give a new table grants, or publish it
    hides_rows: bool  # even from its owner


class Publisher:
    def __init__(
        self, engine: Engine, connections: Connections, publications: Publications
    ) -> None:
        self._engine = engine
        self._connections = connections
        self._run = connections.rows
        self._publications = publications
        self._warned_of: set[str] = set()

    def publish(
        self,
        schema: str,
        tables: Mapping[str, Relation],
        remove: Collection[str],
        elsewhere: Mapping[Table, Relation],
    ) -> None:
        present = self._engine.tables_in(schema)
        kept = []
        with self._connections.transaction():
            if present is None:
                self._connections.define(STORING_SQL.create_schema(schema=Name(schema), mark=None))
            for name in (name for name in remove if name not in tables):
                self.drop(Table(schema, name))
            for name, relation in tables.items():
                table = Table(schema, name)
                if name not in (present or ()):
                    self._create(table, relation)
                elif self._replace(table, relation, is_removed=name in remove):
                    kept.append(table)
            kept += [table for table, rows in elsewhere.items() if self._replace(table, rows)]
        for table in kept:
            with suppress(PostgresError):  # all is stored, and autovacuum will see to it
                self._run(STORING_SQL.vacuum(table=table))

    def drop(self, table: Table) -> None:
        self._check_dependents(table, "dropped", dropping=True)
        self._connections.drop(table)

    def is_built_on(self, table: Table) -> bool:
        return self._access(table).is_built_on

    def _replace(self, table: Table, relation: Relation, *, is_removed: bool = False) -> bool:
        """Give a table new rows, and tell whether it stayed in place with all that hangs on it."""
        old, new = self._engine.columns(table), self._engine.columns(relation)
        access, is_anew = self._access(table), is_removed or old != new
        # Dropped columns count towards PostgreSQL's limit for good, so a plain table is made anew.
        if is_anew and not (access.is_built_on or access.has_defaults):
            self.drop(table)
            self._create(table, relation)
            return False
        self._check_dependents(table, "refilled")
        # DELETE blocks no reader, but it would pass over the rows that a policy hides.
        self._run(STORING_SQL.empty(table=table, truncate=is_anew or access.hides_rows))
        if old != new:
            self._change_columns(table, old, new)
        self._run(COMMON.insert(table=table, relation=relation))
        return True

    def _change_columns(self, table: Table, old: Sequence[Column], new: Sequence[Column]) -> None:
        """Keep the columns that both begin with, so that the new ones come in their order."""
        same = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))))
        dropped = [column.name for column in old[same:]]
        self._publications.check(table.schema or "", table.name)
        if dropped:
            self._check_dependents(table, "given other columns", dropped)
        self._connections.define(
            STORING_SQL.change_columns(
                table=table, dropped=dropped, added=new[same:], signature=_signed(table, new)
            )
        )

    def _create(self, table: Table, relation: Relation) -> None:
        self._publications.check(table.schema or "")
        shape = self._engine.columns(relation)
        # DDL may run on the user's search path, where gm's own query must not.
        is_filled_later = self._connections.has_event_triggers
        self._connections.define(
            STORING_SQL.create_table(
                table=table,
                relation=relation,
                shape=shape if is_filled_later else None,
                signature=_signed(table, shape),
            )
        )
        if is_filled_later:
            self._run(COMMON.insert(table=table, relation=relation))
        self._run(SCRATCH_SQL.analyze(table=table))
        self._warn_of_readers(table)

    def _warn_of_readers(self, table: Table) -> None:
        name, schema = self._engine.spell(table), table.schema or ""
        if schema not in self._warned_of and (found := self._run(ACCESS_SQL.readers(table=name))):
            self._warned_of.add(schema)
            self._engine.listener.warn(
                f"By the database's default privileges, {in_a_list([role for (role,) in found])} "
                f"can read every row of {name}, and of any other table that gm makes in that "
                "schema. If that is not meant, revoke it or enable row-level security."
            )

    def _access(self, table: Table) -> _Access:
        (found,) = self._run(STORING_SQL.access(table=self._engine.spell(table)))
        return _Access(*found)

    def _check_dependents(
        self, table: Table, fate: str, columns: Sequence[str] = (), *, dropping: bool = False
    ) -> None:
        name = self._engine.spell(table)
        query = STORING_SQL.dependents(table=name, dropping=dropping, columns=columns)
        if found := self._run(query):
            raise DatabaseError(
                f"{name} has to be {fate}, and the {found[0][0]} depends on it. Drop that first, "
                "or choose another name."
            )


def _signed(table: Table, shape: Sequence[Column]) -> Code:
    return Signature.of(table, (column.name for column in shape)).literal
