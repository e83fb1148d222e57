"""The processes of a chaos run. Only this process's descendants are ever seen or signalled."""

import ctypes
import importlib
import os
import pkgutil
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from graphminer.cli import main

_PR_SET_CHILD_SUBREAPER = 36
_PATIENCE_SECONDS = 60
_PRELOADED = ("analyses", "cli", "engines.postgres", "readers", "report", "store")


def prepare() -> None:
    """Adopt the detached keeper, and import now what each gm would spend most of its life on."""
    if ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0))):
        sys.exit("This system does not let a process adopt its orphans, which the script needs.")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    names = ["graphminer.api.database", "sqlalchemy.dialects.postgresql", "matplotlib.figure"]
    for name in _PRELOADED:
        package = importlib.import_module(f"graphminer.{name}")
        found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        names += [module.name for module in found]
    for name in names:
        with suppress(ImportError):  # an extra that is not installed
            importlib.import_module(name)


class Gm:
    """One gm command, in a forked process, with all that it prints in `log`."""

    def __init__(self, arguments: Sequence[str], log: Path) -> None:
        self.log = log
        self.status: int | None = None
        sys.stdout.flush()
        with log.open("wb") as file:
            self.id = os.fork()
            if self.id == 0:
                status = 1
                try:
                    signal.signal(signal.SIGINT, signal.default_int_handler)
                    os.dup2(file.fileno(), 1)
                    os.dup2(file.fileno(), 2)
                    status = main(arguments)
                finally:
                    os._exit(status)

    def has_ended(self) -> bool:
        if self.status is None:
            ended, status = os.waitpid(self.id, os.WNOHANG)
            self.status = os.waitstatus_to_exitcode(status) if ended else None
        return self.status is not None

    def find(self, victim: str) -> int | None:
        """The id of gm itself, or of its keeper, postmaster or backend, if there is one now."""
        if victim == "gm":
            return self.id
        for process_id, command in descendants().items():
            is_victim = {
                "keeper": "keeper.main" in command,
                "postmaster": "/postgres --cluster_name=" in command,
                "backend": command.startswith("postgres: ") and "[local]" in command,
            }
            if is_victim[victim]:
                return process_id
        return None


def descendants() -> dict[int, str]:
    """The command line of each, by its id, parents first."""
    children: dict[int, list[int]] = {}
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            parent = int((path / "stat").read_bytes().rpartition(b")")[2].split()[1])
            children.setdefault(parent, []).append(int(path.name))
    found = {}
    waiting = list(children.get(os.getpid(), ()))
    for process_id in waiting:
        waiting += children.get(process_id, ())
        with suppress(OSError):
            command = Path(f"/proc/{process_id}/cmdline").read_bytes()
            found[process_id] = os.fsdecode(command).replace("\0", " ")
    return found


def all_have_ended() -> bool:
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return True
    return False


def end_all() -> None:
    while not all_have_ended():
        for process_id in descendants():
            with suppress(ProcessLookupError):
                os.kill(process_id, signal.SIGKILL)
        time.sleep(0.01)


def comes_true(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.005)
    return True
