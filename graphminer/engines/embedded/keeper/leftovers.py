"""Clear away what remains of a server that has stopped or was killed."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from .area import Area
from .lock import is_locked

_PATIENCE_SECONDS = 30


def clear_leftovers(area: Area) -> None:
    """Kill orphans and remove their files. Needs the keeper's lock."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while is_locked(area.server_lock):
        if time.monotonic() > deadline:
            raise TimeoutError(f"a process of an earlier server still holds {area.server_lock}")
        _kill_server_processes(area)
        time.sleep(0.005)
    _remove_stale_pid_file(area)
    area.remove_socket_folder()


def _kill_server_processes(area: Area) -> None:
    # A busy backend outlives its postmaster, in a session of its own. Its title gives it away.
    name = area.cluster_name()
    for process_id, command in _commands().items():
        is_backend = command.startswith(f"postgres: {name}: ")
        is_postmaster = f"/postgres --cluster_name={name} " in command
        if is_backend or is_postmaster:
            with suppress(ProcessLookupError, PermissionError):
                os.kill(process_id, signal.SIGKILL)


def _remove_stale_pid_file(area: Area) -> None:
    # PostgreSQL would take a zombie, or any process that reuses the id, for a live server.
    # But one that was started by hand on this data is live, and keeps its file.
    if not area.pid_file.exists():
        return
    recorded = next(iter(area.read_pid_file()), "")
    command = _commands().get(int(recorded), "") if recorded.isdigit() else ""
    is_started_by_hand = "/postgres " in f"/{command} " and "--cluster_name=gm-" not in command
    if not is_started_by_hand:
        area.pid_file.unlink(missing_ok=True)


def _commands() -> dict[int, str]:
    """Return the command line of each process, by its id."""
    commands = {}
    if sys.platform == "linux":
        for path in Path("/proc").iterdir():
            if path.name.isdigit():
                with suppress(OSError):
                    arguments = (path / "cmdline").read_bytes()
                    commands[int(path.name)] = os.fsdecode(arguments).replace("\0", " ")
    else:
        listing = subprocess.check_output(["/bin/ps", "-xww", "-o", "pid=,command="])
        for line in os.fsdecode(listing).splitlines():
            process_id, _, command = line.strip().partition(" ")
            commands[int(process_id)] = command.strip()
    return commands
