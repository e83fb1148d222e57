"""A throwaway PostgreSQL server with the default settings, on a private socket."""

import os
import pwd
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from graphminer.engines.embedded.binaries import find_binaries

from .measuring import BenchError


@contextmanager
def stock_server() -> Iterator[tuple[str, Path]]:
    """Gives the server's URL and its postmaster.pid."""
    with tempfile.TemporaryDirectory(prefix="gm-stock-") as name:
        folder = Path(name)
        programs = _system_programs()
        owner: dict[str, Any] = {}
        if os.geteuid() == 0:  # PostgreSQL does not run as root
            nobody = pwd.getpwnam("nobody")
            owner = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            programs = programs or _reachable_copy(folder)
        programs = programs or find_binaries()

        def call(program: str, *arguments: str) -> None:
            command = [programs / program, "-D", "data", *arguments]
            environment = {"PATH": os.defpath, "LC_ALL": "C"}
            done = subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, text=True, **owner
            )
            if done.returncode:
                raise BenchError(f"The stock server's {program} failed: {done.stderr.strip()}")

        call("initdb", "--username=bench", "--auth=trust", "--encoding=UTF8", "--no-sync")
        pid_file = folder / "data" / "postmaster.pid"
        try:
            call("pg_ctl", "-l", "log", "-o", f"-c listen_addresses= -p 5432 -k {folder}", "start")
            yield f"postgresql://bench@/postgres?host={folder}&port=5432", pid_file
        finally:
            if pid_file.exists():
                call("pg_ctl", "-m", "immediate", "stop")


def _system_programs() -> Path | None:
    if debian := list(Path("/usr/lib/postgresql").glob("*/bin/initdb")):
        return max(debian, key=lambda path: float(path.parts[-3])).parent
    return Path(found).resolve().parent if (found := shutil.which("initdb")) else None


def _reachable_copy(folder: Path) -> Path:
    """The embedded server's programs may lie in a folder that only root can enter."""
    installed = find_binaries().parent
    package = installed.parent
    # The programs find their libraries by relative paths, some of them beside the package.
    for part in (installed, *package.parent.glob(f"{package.name}.libs")):
        shutil.copytree(part, folder / part.relative_to(package.parent))
    return folder / package.name / installed.name / "bin"
