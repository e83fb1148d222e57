"""Use the embedded server, and look at its processes."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import psycopg2

from graphminer.core.events import Listener
from graphminer.engines.embedded import EmbeddedServer

# Prints the answer to a query, then uses the server until its standard input closes.
CLIENT = """
import pathlib, subprocess, sys
from graphminer.engines.embedded import EmbeddedServer
from graphminer.core.events import Listener
server = EmbeddedServer(pathlib.Path(sys.argv[1]), Listener())
target = " ".join(f"{key}='{server.connect_args[key]}'" for key in ("host", "user", "dbname"))
subprocess.run([server.programs().folder / "psql", "-XAtc", "SELECT 42", target], check=True)
sys.stdin.read()
server.close()
"""


def use(home: Path) -> closing[EmbeddedServer]:
    return closing(EmbeddedServer(home, Listener()))


def ask(server: EmbeddedServer, sql: str) -> Any:
    arguments: dict[str, Any] = server.connect_args
    with closing(psycopg2.connect(**arguments)) as connection, connection.cursor() as cursor:
        connection.autocommit = True
        cursor.execute(sql)
        return cursor.fetchall()[0][0] if cursor.description else None


@contextmanager
def client(home: Path, *python: str | Path, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    command = [*(python or [sys.executable]), "-c", CLIENT, home]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options) as run:
        assert run.stdout and run.stdout.readline() == b"42\n"
        yield run


def postmaster(home: Path) -> int:
    return int((home / "gm-server/data/postmaster.pid").read_text().split()[0])


def status(process_id: int, field: str) -> str:
    lines = Path(f"/proc/{process_id}/status").read_text().splitlines()
    return next(line.split()[1] for line in lines if line.startswith(f"{field}:"))


def is_running(process_id: int) -> bool:
    with suppress(FileNotFoundError, ProcessLookupError):
        return status(process_id, "State") not in "ZX"
    return False


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def snapshot(folder: Path) -> dict[Path, tuple[int, ...]]:
    statuses = {path: path.lstat() for path in [folder, *folder.rglob("*")]}
    return {path: (each.st_size, each.st_ctime_ns) for path, each in statuses.items()}


def has_stopped(home: Path) -> bool:
    traces = ("data/postmaster.pid", "socket")
    return not any(os.path.lexists(home / "gm-server" / trace) for trace in traces)
