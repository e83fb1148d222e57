"""File locks. The kernel frees them when their holders die, however they die."""

import io
from pathlib import Path

# The package is imported on Windows too, to find psql and to decide on DuckDB.
try:
    import fcntl
except ImportError:
    HAS_LOCKS = False
else:
    HAS_LOCKS = True


class Lock(io.FileIO):
    """A lock that lasts until it is released, or closed by every process that inherited it."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, "a+")

    def acquire(self) -> None:
        fcntl.flock(self, fcntl.LOCK_EX)

    def try_acquire(self, *, shared: bool = False) -> bool:
        try:
            fcntl.flock(self, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def release(self) -> None:
        fcntl.flock(self, fcntl.LOCK_UN)


def is_locked(path: Path) -> bool:
    with Lock(path) as lock:
        return not lock.try_acquire()
