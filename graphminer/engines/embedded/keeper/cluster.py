"""Create the data folder: whole and on disk, or not at all."""

import os
import shutil
from pathlib import Path

from .account import spawn
from .area import USER, Area
from .lock import Lock
from .log import ServerLog


def create_cluster(area: Area, binaries: Path, version: int, server_lock: Lock) -> None:
    shutil.rmtree(area.unfinished_data, ignore_errors=True)
    command = [
        str(binaries / "initdb"),
        f"--pgdata={area.unfinished_data}",
        f"--username={USER}",
        "--encoding=UTF8",
        "--locale=C",
        # Only the owner can reach the socket.
        "--auth-local=trust",
        "--auth-host=reject",
        "--no-instructions",
    ]
    if version >= 18:
        # With checksums, the first read of a loaded table writes all of it to the WAL.
        command.append("--no-data-checksums")
    log = ServerLog(area.log)
    with spawn(command, server_lock) as initdb:
        log.record(initdb)
    if initdb.returncode != 0:
        raise ChildProcessError(log.cause_of_failure(initdb))
    area.unfinished_data.rename(area.data)
    # initdb has synced the files; this does the names that lead to them.
    _sync(area.folder)
    _sync(area.folder.parent)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
