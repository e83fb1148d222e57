"""The two stores in GM_HOME: the embedded server, and DuckDB's file that stands in for it."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.engines.base import Engine
from graphminer.engines.embedded import EmbeddedServer
from graphminer.engines.embedded.binaries import NoPostgres
from graphminer.engines.options import EngineOptions, duckdb_file, home_folder

_LOOKING = EngineOptions(store=False)


@dataclass(frozen=True)
class OtherStore:
    place: str
    flag: str  # what makes gm use it
    open: Callable[[], Engine]  # to read; it installs nothing


class _Silent(Listener):
    def warn(self, text: str) -> None:
        pass


def open_default(options: EngineOptions, listener: Listener) -> Engine:
    """The embedded server, or DuckDB if there is neither a PostgreSQL nor any data of one."""
    try:
        return _open_embedded(options, listener)
    except NoPostgres as missing:
        listener.note(
            f"{missing.cause} So gm uses DuckDB, as with --db duckdb, in {duckdb_file()}. "
            f"{missing.remedy}"
        )
    return open_duckdb(options, listener)


def open_duckdb(options: EngineOptions, listener: Listener) -> Engine:
    from graphminer.engines.duckdb import DuckDBEngine

    engine = DuckDBEngine("duckdb", options, listener)
    engine.default_file = True
    return engine


def other_store(engine: Engine) -> OtherStore | None:
    """If this engine is on one of the two stores, the other, provided that it exists."""
    if engine.embedded and os.path.lexists(duckdb_file()):
        place = f"DuckDB's file {duckdb_file()}"
        return OtherStore(place, "--db duckdb", lambda: open_duckdb(_LOOKING, _Silent()))
    if engine.default_file and EmbeddedServer.has_data(home_folder()):
        return OtherStore(f"the embedded server in {home_folder()}", "--db ''", _look_at_embedded)
    return None


def _look_at_embedded() -> Engine:
    if not EmbeddedServer.has_programs(home_folder(), _Silent()):
        raise DatabaseError("The embedded server's version of PostgreSQL is not installed.")
    return _open_embedded(_LOOKING, _Silent())


def _open_embedded(options: EngineOptions, listener: Listener) -> Engine:
    from graphminer.engines.postgres import PostgresEngine

    return PostgresEngine(None, options, listener)
