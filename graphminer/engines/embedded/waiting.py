"""Wait for a lock or for the server, and say so when it takes long."""

import socket
import struct
import time
from collections.abc import Iterator
from typing import Literal

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.engines.embedded.keeper.area import DATABASE, SOCKET_NAME, USER, Area
from graphminer.engines.embedded.keeper.lock import Lock, is_locked

_POLL_SECONDS = 0.002
_SLOW_POLL_SECONDS = 0.05
_QUIET_SECONDS = 3
_UNREACHABLE_SECONDS = 10
_STATUS_LINE = 7  # of postmaster.pid
# From PostgreSQL's wire protocol.
_PROTOCOL_3 = 3 << 16
_CANNOT_CONNECT_NOW = b"C57P03\0"
_TERMINATE = b"X\0\0\0\4"


def acquire(lock: Lock, listener: Listener, *, shared: bool = False) -> None:
    pauses = _pauses(listener)
    while not lock.try_acquire(shared=shared):
        next(pauses)


def await_server(area: Area, listener: Listener) -> bool:
    """Wait until the server is ready (true) or has no keeper (false). Recovery has no limit."""
    deadline = time.monotonic() + _UNREACHABLE_SECONDS
    pauses = _pauses(listener)
    while is_locked(area.keeper_lock):
        state = _probe(area)
        if state == "ready":
            return True
        if state == "busy":
            deadline = time.monotonic() + _UNREACHABLE_SECONDS
        elif time.monotonic() > deadline:
            raise DatabaseError(
                f"The embedded server does not answer in {area.socket_folder.resolve()}. "
                "End the other gm commands that use it, and try again."
            )
        next(pauses)
    return False


def _probe(area: Area) -> Literal["ready", "busy", "unreachable"]:
    """Try to connect, without a driver. A busy server is starting, recovering or stopping."""
    # The file comes first because each refused connection costs a process and a line of the log.
    if area.read_pid_file()[_STATUS_LINE:] != ["ready"]:
        return "busy"
    # The file alone would not do: it says "ready" after a kill, and while a crash is repaired.
    parameters = f"user\0{USER}\0database\0{DATABASE}\0\0".encode()
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(5)
            connection.connect(str(area.socket_folder.resolve() / SOCKET_NAME))
            connection.sendall(struct.pack("!ii", 8 + len(parameters), _PROTOCOL_3) + parameters)
            reply = connection.recv(4096)
            if reply.startswith(b"R"):
                connection.sendall(_TERMINATE)
    except OSError:
        return "unreachable"
    if not reply:
        return "unreachable"
    # Any other error, such as too many connections, is for the driver to report.
    return "busy" if _CANNOT_CONNECT_NOW in reply else "ready"


def _pauses(listener: Listener) -> Iterator[None]:
    """Sleep a moment at each step, and give a note once the wait is long."""
    quiet_until = time.monotonic() + _QUIET_SECONDS
    while time.monotonic() < quiet_until:
        time.sleep(_POLL_SECONDS)
        yield
    listener.note("Waiting for the embedded server to start, recover or stop.")
    while True:
        time.sleep(_SLOW_POLL_SECONDS)
        yield
