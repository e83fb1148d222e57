"""Warns when a statement on PostgreSQL waits for another session's lock."""

from collections.abc import Callable, Sequence

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.core.queries import Query, Record, SqlFile

SQL = SqlFile("engines/postgres/session")
# How long a statement runs before gm checks why, and between checks.
PATIENCE_SECONDS = 1.5


class LockWaits:
    """`ask` runs a query on a connection of its own, since a waiting one can tell nothing."""

    def __init__(self, ask: Callable[[Query], Sequence[Record]], listener: Listener) -> None:
        self._ask = ask
        self._listener = listener
        self._can_ask = True
        self._last: Sequence[Record] = ()

    def check(self, processes: Sequence[int]) -> None:
        if not self._can_ask:
            return
        try:
            found = list(map(tuple, self._ask(SQL.blockers(processes=processes))))
        except DatabaseError:  # the role may have no connection to spare
            self._can_ask = False
            return
        for blocker, table in found if found != self._last else ():
            self._listener.warn(
                f"Waiting for server process {blocker} to let go of {table or 'a row'}."
            )
        self._last = found
