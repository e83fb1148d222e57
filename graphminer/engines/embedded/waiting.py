"""Wait for a lock or for the server, and say so when it takes long."""

import time
from collections.abc import Iterator

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.engines.embedded.keeper.area import Area
from graphminer.engines.embedded.keeper.lock import Lock, is_held
from graphminer.engines.embedded.probe import State, probe

_POLL_SECONDS = 0.002
_SLOW_POLL_SECONDS = 0.05
_QUIET_SECONDS = 3
_UNREACHABLE_SECONDS = 10


def acquire(lock: Lock, listener: Listener, *, shared: bool = False) -> None:
    pauses = _pauses(listener)
    while not lock.try_acquire(shared=shared):
        next(pauses)


def await_server(area: Area, listener: Listener) -> bool:
    """True once the server is ready, false once it has no keeper. Recovery has no time limit."""
    deadline = time.monotonic() + _UNREACHABLE_SECONDS
    pauses = _pauses(listener)
    while is_held(area.keeper_lock):
        state = probe(area)
        if state is State.READY:
            return True
        if state is State.BUSY:
            deadline = time.monotonic() + _UNREACHABLE_SECONDS
        elif time.monotonic() > deadline:
            raise DatabaseError(
                f"The embedded server does not answer in {area.socket_folder.resolve()}. "
                "End the other gm commands that use it, and try again."
            )
        next(pauses)
    return False


def _pauses(listener: Listener) -> Iterator[None]:
    """Each step sleeps a moment."""
    quiet_until = time.monotonic() + _QUIET_SECONDS
    while time.monotonic() < quiet_until:
        time.sleep(_POLL_SECONDS)
        yield
    listener.note("Waiting for the embedded server to start, recover or stop.")
    while True:
        time.sleep(_SLOW_POLL_SECONDS)
        yield
