"""The memory and cores that this process may use."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_ASSUMED_MEMORY = 4 * 2**30


def usable_memory() -> int:
    """Return the bytes of RAM, or the lowest limit of this process's control groups."""
    limits = [*_cgroup_values("", "memory.max"), *_cgroup_values("memory", "memory.limit_in_bytes")]
    return min([_physical_memory(), *(int(limit) for limit in limits if limit.isdigit())])


def usable_cores() -> int:
    """Count the cores that this process may run on, or fewer under a CPU quota."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for limit in _cgroup_values("", "cpu.max"):
        quota, period = limit.split()
        if quota.isdigit():
            cores = min(cores, max(1, round(int(quota) / int(period))))
    return cores


def _physical_memory() -> int:
    if hasattr(os, "sysconf"):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if sys.platform == "win32":
        # A MEMORYSTATUSEX has 64 bytes. It starts with its own length, and RAM is its second word.
        status = (ctypes.c_uint64 * 8)(64)
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            return int(status[1])
    return _ASSUMED_MEMORY


def _cgroup_values(controller: str, filename: str) -> Iterator[str]:
    """Read a file in this process's group and each above it. Version 2 has controller ''."""
    try:
        memberships = Path("/proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for membership in memberships:
        _, controllers, path = membership.split(":", 2)
        if controllers == controller:
            group = Path(path.lstrip("/"))
            for level in (group, *group.parents):
                with suppress(OSError):
                    yield Path("/sys/fs/cgroup", controller, level, filename).read_text().strip()
