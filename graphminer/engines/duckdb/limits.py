"""DuckDB's limits on memory and threads, which all of a process's connections to a file share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import duckdb

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.core.queries import Code, Query, Record, SqlFile
from graphminer.engines.machine import usable_cores, usable_memory
from graphminer.engines.options import EngineOptions

SQL = SqlFile("engines/duckdb")
# DuckDB's limit counts its buffers, and neither its other memory nor Python's.
_BUFFERS_SHARE = 0.75
_PROCESS_BYTES = 300 * 2**20  # Python, the libraries' code, and what allocators hold back
_LEAST_BUFFERS = 150 * 2**20  # with less, joins of a million rows fail
# A sum for each of a range of ids can be an array, which needs no hashing. Each thread has its
# own, outside the buffers. The range has so many bits at least, which is DuckDB's default, and
# at most, above which the array is no faster.
_LEAST_ARRAY_BITS, _MOST_ARRAY_BITS = 12, 20
_ARRAY_BYTES_PER_ID = 128
_ARRAY_SLOTS_PER_ROW = 2  # since a statement often reads both ends of each edge


@dataclass
class _Shared:
    sessions: int = 0
    set_by_gm: dict[str, str] = field(default_factory=dict)


_FILES: dict[Path, _Shared] = {}


@contextmanager
def limited(
    run: Callable[[Query], list[Record]], file: Path, options: EngineOptions, listener: Listener
) -> Iterator[None]:
    """Set the limits until gm's last session on the file ends. One that the user set stays."""

    def current(name: str) -> str:
        return str(run(SQL.setting(name=name))[0][0])

    def change(name: str, value: str) -> None:
        run(SQL.set_limit(name=Code(name), value=Code(f"'{value}'")))

    shared = _FILES.setdefault(file.resolve(), _Shared())
    memory, threads = allowance(options)
    wanted = {
        "memory_limit": (f"{buffer_bytes(memory) // 2**20}MiB", options.memory),
        "threads": (str(threads), options.workers),
    }
    shared.sessions += 1
    try:
        for name, (value, is_asked) in wanted.items():
            if (found := current(name)) not in (_defaults()[name], shared.set_by_gm.get(name)):
                if is_asked:
                    listener.warn(f"Your own connection has set {name} to {found}, and that stays.")
            elif is_asked or found != shared.set_by_gm.get(name):
                change(name, value)
                shared.set_by_gm[name] = current(name)
        yield
    finally:
        shared.sessions -= 1
        while shared.set_by_gm and not (shared.sessions or sys.is_finalizing()):
            name, value = shared.set_by_gm.popitem()
            with suppress(DatabaseError):
                if current(name) == value:
                    change(name, _defaults()[name])  # in DuckDB 1.4, RESET alone has no effect
                    run(SQL.reset_limit(name=Code(name)))


def buffer_bytes(memory: int) -> int:
    return min(int(memory * _BUFFERS_SHARE), max(memory - _PROCESS_BYTES, _LEAST_BUFFERS))


def most_array_bits(options: EngineOptions) -> int:
    """Return the bits of the widest range of ids whose arrays fit beside the buffers."""
    memory, threads = allowance(options)
    spare = max(0, memory - buffer_bytes(memory) - _PROCESS_BYTES)
    bits = (spare // threads // _ARRAY_BYTES_PER_ID).bit_length() - 1
    return min(max(bits, _LEAST_ARRAY_BITS), _MOST_ARRAY_BITS)


def array_bits(rows: int, most: int) -> int:
    """Return the bits of the widest range worth an array: each slot costs time, used or not."""
    return min(max((rows * _ARRAY_SLOTS_PER_ROW).bit_length(), _LEAST_ARRAY_BITS), most)


def allowance(options: EngineOptions) -> tuple[int, int]:
    """Return the bytes and the threads that the process may use."""
    return options.memory or usable_memory() // 2, options.workers or usable_cores()


@cache
def _defaults() -> dict[str, str]:
    with duckdb.connect() as fresh:
        return {
            name: str(fresh.execute("SELECT current_setting(?)", [name]).fetchall()[0][0])
            for name in ("memory_limit", "threads")
        }
