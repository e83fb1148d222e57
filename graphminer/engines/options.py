"""How much of a database gm may use, and where its own data lives."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import UsageError

_UNITS = {"M": 2**20, "G": 2**30, "T": 2**40}
_LEAST_MEMORY = 16 * 2**20


@dataclass(frozen=True)
class EngineOptions:
    """None leaves the choice to the engine."""

    workers: int | None = None
    memory: int | None = None  # bytes, for all workers together
    store: bool = True
    warehouse: str | None = None
    allow_publication: bool = False
    allow_low_disk: bool = False
    arrays: bool = True  # whether PostgreSQL may run the fast versions of the algorithms

    @classmethod
    def of(cls, settings: ConnectionSettings, *, store: bool) -> Self:
        return cls(
            settings.workers,
            parse_memory(settings.memory) if settings.memory else None,
            store,
            settings.warehouse or None,
            settings.allow_publication,
            settings.allow_low_disk,
            arrays=settings.plan != "join",
        )


def parse_memory(text: str, name: str = "memory") -> int:
    """Return the bytes in a size such as `512MB` or `1.5 GB`."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?) *([MGT])I?B?", text.strip().upper())
    size = int(float(match[1]) * _UNITS[match[2]]) if match else 0
    if size < _LEAST_MEMORY:
        raise UsageError(f"{name} must be a size from 16MB up, such as 512MB or 4GB, not {text!r}.")
    return size


def user_folder() -> Path:
    """Return gm's folder among the user's data, whatever GM_HOME says."""
    import platformdirs

    return platformdirs.user_data_path("graphminer")


def home_folder() -> Path:
    chosen = os.environ.get("GM_HOME")
    return Path(chosen).expanduser() if chosen else user_folder()


def duckdb_file() -> Path:
    return home_folder() / "graphs.duckdb"
