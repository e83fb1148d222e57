"""A private database file, for scratch tables that are too large for memory.

DuckDB compresses a table in a file, and can forget its blocks where it would have to spill those
of a temporary one. The user's own file is not used, since it would never shrink again.
"""

import glob
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Code, Name, Query, SqlFile

SQL = SqlFile("engines/duckdb")
_PROCESS = secrets.token_hex(4)  # a process id would repeat, in a container


@contextmanager
def attached(run: Callable[[Query], object], beside: Path) -> Iterator[str]:
    """Yield the name of a new, empty database, and remove its file afterwards."""
    name = f"gm_{_PROCESS}_{secrets.token_hex(4)}"
    path = f"{beside}.tmp-{name}".replace("'", "''")  # DuckDB 1.4 binds no value in ATTACH
    try:
        run(SQL.attach(file=Code(f"'{path}'"), name=Name(name)))
        yield name
    finally:
        with suppress(DatabaseError):
            run(SQL.detach(name=Name(name)))
        for file in _files(beside, name):
            file.unlink(missing_ok=True)


def clear_leftovers(beside: Path) -> None:
    """Remove what a killed gm has left. Call it only while no other process can open `beside`."""
    for file in _files(beside, "gm_" + "[0-9a-f]" * 8 + "_" + "[0-9a-f]" * 8):
        if _PROCESS not in file.name:
            with suppress(OSError):
                file.unlink()


def _files(beside: Path, name: str) -> list[Path]:
    """List a database's file and its logs."""
    start = f"{glob.escape(beside.name)}.tmp-{name}"
    return [*beside.parent.glob(start), *beside.parent.glob(f"{start}.wal*")]
