"""Allows for what a database does with gm's tables: publications and event triggers."""

from contextlib import nullcontext
from functools import cached_property

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.core.queries import COMMON, Query, SqlFile, Table
from graphminer.engines.postgres.connections import Connections

SQL = SqlFile("engines/postgres/storing")


class Host:
    def __init__(
        self, connections: Connections, allow_publication: bool, listener: Listener
    ) -> None:
        self._connections = connections
        self._allow_publication = allow_publication
        self._listener = listener
        self._has_warned = False

    def check_publications(self) -> None:
        """Stop or warn, since a subscriber that lacks one table applies no change to any."""
        if self._has_warned or not (found := self._connections.rows(SQL.publications())):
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
        self._listener.warn(f"{risk} --no-store or --source-db would avoid that.")

    @cached_property
    def has_event_triggers(self) -> bool:
        if found := self._connections.rows(SQL.event_triggers()):
            self._listener.note(
                f"The event trigger {found[0][0]} may fire for each table that gm makes or drops, "
                "which can be hundreds of times. --source-db URL --db duckdb only reads."
            )
        return bool(found)

    def define(self, query: Query) -> None:
        """Run DDL. An event trigger finds its own tables on the user's search path."""
        with self._connections.on_users_path() if self.has_event_triggers else nullcontext():
            self._connections.run(query)

    def drop(self, table: Table) -> None:
        self.define(COMMON.drop_table(table=table))
