"""Refuses a long load that the disk could not hold, before the time is spent."""

import shutil
from contextlib import suppress

from graphminer.core.errors import DatabaseError
from graphminer.core.messages import ref
from graphminer.engines.base import Engine

LONG_LOAD_ROWS = 1_000_000  # a shorter load takes seconds, so it may as well be tried
_COLUMN_SHARE = 0.25  # a further column costs about this share of what a row's two ends do


class DiskCheck:
    """Notes the free space now, since a load that has begun has used some of what it needs."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._free = None
        with suppress(OSError):  # the engine explains a folder that has gone
            self._free = shutil.disk_usage(engine.disk).free if engine.disk else None

    def require(self, rows: int, columns: int = 0) -> None:
        """Raise an error if so many edges, with `columns` beside their ends, would not fit."""
        if self._free is None or rows < LONG_LOAD_ROWS:
            return
        needed = self._engine.disk_for(int(rows * (1 + _COLUMN_SHARE * columns)))
        if needed > self._free:
            raise DatabaseError(
                f"Loading about {int(float(f'{rows:.2g}')):,} rows needs about "
                f"{needed / 1e9:,.2f} GB of disk, and {self._engine.disk} has "
                f"{self._free / 1e9:,.2f} GB free. Free some space, or use a database on another "
                f"disk. To try anyway, add {ref(allow_low_disk=True)}."
            )
