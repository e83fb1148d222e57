"""Creates, refills and drops a graph's stored tables, and spares what users have built on them."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import COMMON, Name, Relation, SqlFile, Table
from graphminer.engines.base import Engine
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.failures import PostgresError

STORING_SQL = SqlFile("engines/postgres/storing")
SCRATCH_SQL = SqlFile("engines/postgres/scratch")


class Publisher:
    def __init__(self, engine: Engine, connections: Connections, allow_publication: bool) -> None:
        self._engine = engine
        self._connections = connections
        self._run = connections.rows
        self._allow_publication = allow_publication
        self._has_warned = False

    def check_publications(self) -> None:
        """Stop or warn, since a subscriber that lacks one table applies no change to any."""
        if self._has_warned or not (found := self._run(STORING_SQL.publications())):
            return
        name, has_stored = found[0]
        risk = (
            f"The publication {name} is FOR ALL TABLES, so it takes gm's tables too, and a "
            "subscriber that lacks them stops replicating every table."
        )
        if not (has_stored or self._allow_publication):
            raise DatabaseError(
                f"{risk} Nothing was stored. Add --no-store, or read this database with "
                "--source-db URL --db duckdb. To store here all the same, add --allow-publication."
            )
        self._has_warned = True
        self._engine.listener.warn(f"{risk} --no-store or --source-db would avoid that.")

    def publish(self, schema: str, tables: Mapping[str, Relation], remove: Collection[str]) -> None:
        engine = self._engine
        present = engine.tables_in(schema)
        refilled = []
        with self._connections.transaction():
            if present is None:
                self._connections.define(STORING_SQL.create_schema(schema=Name(schema), mark=None))
            for name in remove:
                self.drop(Table(schema, name))
            for name, relation in tables.items():
                table = Table(schema, name)
                exists = name in (present or ()) and name not in remove
                if exists and engine.columns(table) == engine.columns(relation):
                    self._check_dependents(table, dropping=False)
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
        self._check_dependents(table, dropping=True)
        self._connections.drop(table)

    def _create(self, table: Table, relation: Relation) -> None:
        # DDL may run on the user's search path, where gm's own query must not.
        shape = self._engine.columns(relation) if self._connections.has_event_triggers else None
        self._connections.define(
            STORING_SQL.create_table(table=table, relation=relation, shape=shape)
        )
        if shape:
            self._run(COMMON.insert(table=table, relation=relation))
        self._run(SCRATCH_SQL.analyze(table=table))

    def _check_dependents(self, table: Table, *, dropping: bool) -> None:
        name = self._engine.spell(table)
        if found := self._run(STORING_SQL.dependents(table=name, dropping=dropping)):
            raise DatabaseError(
                f"{name} has to be {'dropped' if dropping else 'refilled'}, and the "
                f"{found[0][0]} depends on it. Drop that first, or use another --name."
            )
