"""Creates, refills and drops a graph's stored tables, and spares what users have built on them."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import COMMON, Name, Relation, SqlFile, Table
from graphminer.engines.base import Engine
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.failures import PostgresError
from graphminer.engines.postgres.host import Host

STORING_SQL = SqlFile("engines/postgres/storing")
SCRATCH_SQL = SqlFile("engines/postgres/scratch")


class Publisher:
    def __init__(self, engine: Engine, connections: Connections, host: Host) -> None:
        self._engine = engine
        self._connections = connections
        self._run = connections.rows
        self._host = host

    def publish(self, schema: str, tables: Mapping[str, Relation], remove: Collection[str]) -> None:
        engine = self._engine
        present = engine.tables_in(schema)
        refilled = []
        with self._connections.transaction():
            if present is None:
                self._host.define(STORING_SQL.create_schema(schema=Name(schema), mark=None))
            for name in remove:
                self.drop(Table(schema, name))
            for name, relation in tables.items():
                table = Table(schema, name)
                exists = name in (present or ()) and name not in remove
                if exists and engine.columns(table) == engine.columns(relation):
                    self._check_attachments(table, dropping=False)
                    # This keeps users' views, grants and indexes, and blocks no reader.
                    self._run(STORING_SQL.refill(table=table, relation=relation))
                    refilled.append(table)
                else:
                    if exists:
                        self.drop(table)
                    self._create(table, relation)
        for table in refilled:
            with suppress(PostgresError):  # all is stored, and autovacuum will see to it
                self._run(STORING_SQL.vacuum(table=table))

    def drop(self, table: Table) -> None:
        self._check_attachments(table, dropping=True)
        self._host.drop(table)

    def _create(self, table: Table, relation: Relation) -> None:
        # DDL may run on the user's search path, where gm's own query must not.
        shape = self._engine.columns(relation) if self._host.has_event_triggers else None
        self._host.define(STORING_SQL.create_table(table=table, relation=relation, shape=shape))
        if shape:
            self._run(COMMON.insert(table=table, relation=relation))
        self._run(SCRATCH_SQL.analyze(table=table))

    def _check_attachments(self, table: Table, *, dropping: bool) -> None:
        name = self._engine.spell(table)
        if found := self._run(STORING_SQL.attachments(table=name, dropping=dropping)):
            raise DatabaseError(
                f"{name} has to be {'dropped' if dropping else 'refilled'}, and the "
                f"{found[0][0]} depends on it. Drop that first, or use another --name."
            )
