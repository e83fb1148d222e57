"""Locks schemas. Spark has no locks, so each is an empty schema that is named after its owner."""

import hashlib
import os
import random
import re
import secrets
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.engines.spark.warehouse import Warehouse

_OWNED = re.compile(r"gm(?:lock|scratch)_([0-9a-f]{8})_(\d+)_[0-9a-f]{8}(?:_(\w+))?")
# Linux gives the processes outside all containers this number, on every machine.
_HOST_NAMESPACE = "pid:[4026531836]"


def new_owner() -> str:
    return f"{_machine()}_{os.getpid()}_{secrets.token_hex(4)}"


def remove_abandoned(warehouse: Warehouse) -> None:
    """Remove the locks and scratch tables of this machine's killed processes."""
    for schema in filter(_is_abandoned, warehouse.schemas()):
        with suppress(DatabaseError, OSError):  # another user's, or another gm is at it too
            warehouse.clear(schema)


class SchemaLocks:
    def __init__(self, warehouse: Warehouse, listener: Listener) -> None:
        self._warehouse, self._listener = warehouse, listener
        self._owner = new_owner()
        self.locked: set[str] = set()

    @contextmanager
    def lock(self, schema: str) -> Iterator[None]:
        marker = f"gmlock_{self._owner}_{schema}"
        try:
            self._acquire(schema, marker)
            self.locked.add(schema)
            yield
        finally:
            self.locked.discard(schema)
            with suppress(DatabaseError):
                self._warehouse.drop_schema(marker, temporary=True)

    def _acquire(self, schema: str, marker: str) -> None:
        """Lock, then look: of two that try at once, at least one sees the other and yields."""
        told = False
        while True:
            self._warehouse.create_schema(marker)
            if not (rivals := self._rivals(schema) - {marker}):
                return
            self._warehouse.drop_schema(marker, temporary=True)
            if not told:
                told = True
                self._listener.note(
                    f"Waiting for another gm that is working on {schema}. If it was killed on "
                    f"another machine, remove {min(rivals)} from the warehouse."
                )
            time.sleep(random.uniform(0.1, 1))
            while self._rivals(schema) - {marker}:
                time.sleep(1)

    def _rivals(self, schema: str) -> set[str]:
        owned = filter(None, map(_OWNED.fullmatch, self._warehouse.schemas()))
        return {each[0] for each in owned if each[3] == schema and not _is_abandoned(each[0])}


def _is_abandoned(schema: str) -> bool:
    owned = _OWNED.fullmatch(schema)
    # A lock may be from a gm that knew a machine by its host alone.
    if not owned or owned[1] not in (_machine(), _digest(_host())):
        return False
    if sys.platform == "win32":  # where no signal is harmless
        return False
    try:
        os.kill(int(owned[2]), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _machine() -> str:
    """Identify the processes that can see each other, which a host name alone does not."""
    host = _host()
    # The machine id outlasts a restart, but containers of one image may share theirs.
    lasting = _text_of("/etc/machine-id") if host.endswith(_HOST_NAMESPACE) else ""
    return _digest(host + (lasting or _text_of("/proc/sys/kernel/random/boot_id")))


def _host() -> str:
    namespace = Path("/proc/self/ns/pid")
    return f"{socket.gethostname()} {namespace.readlink() if namespace.exists() else ''}"


def _text_of(path: str) -> str:
    with suppress(OSError):
        return Path(path).read_text(encoding="ascii", errors="replace").strip()
    return ""


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]
