"""The keeper's life: start the server, wait for its last user or its death, and clear up."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from threading import Thread

from .account import adopt, spawn
from .area import PORT, Area
from .cluster import create_cluster
from .leftovers import clear_leftovers
from .lock import Lock
from .log import ServerLog

_FAST_SHUTDOWN = signal.SIGINT
_IMMEDIATE_SHUTDOWN = signal.SIGQUIT
_SHUTDOWN_PATIENCE_SECONDS = 120


def main() -> None:
    """Run the keeper. It inherits its lock, and writes the cause of a failure to standard error."""
    folder, binaries, version, *options = sys.argv[1:]
    # The keeper may outlive the gm that launched it, so it must not be that process's child.
    if os.fork():
        os._exit(0)
    _reset_signals()
    area = Area(Path(folder))
    try:
        _supervise(area, Path(binaries), int(version), options)
    except OSError as error:
        ServerLog(area.log).write(os.fsencode(f"keeper: {error}\n"))
        sys.exit(str(error))
    # A gm is waiting for this process to end, and an orderly exit of Python takes milliseconds.
    os._exit(0)


def _reset_signals() -> None:
    """Reset the signals, or the server would inherit what the launcher ignored or blocked."""
    for number in (_FAST_SHUTDOWN, _IMMEDIATE_SHUTDOWN, signal.SIGTERM, signal.SIGCHLD):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])


def _supervise(area: Area, binaries: Path, version: int, options: list[str]) -> None:
    log = ServerLog(area.log)
    users = Lock(area.users_lock)
    try:
        server = _start(area, binaries, version, options)
        signal.signal(signal.SIGTERM, lambda *_: server.send_signal(_FAST_SHUTDOWN))
        recorder = Thread(target=log.record, args=[server], daemon=True)
        recorder.start()
        Thread(target=_stop_when_unused, args=[server, users], daemon=True).start()
        server.wait()
    finally:
        # If the area was deleted meanwhile, what is now at its path is another keeper's.
        if os.fstat(users.fileno()).st_nlink:
            clear_leftovers(area)
    recorder.join()
    if server.returncode != 0:
        raise ChildProcessError(log.cause_of_failure(server))


def _start(area: Area, binaries: Path, version: int, options: list[str]) -> subprocess.Popen[bytes]:
    with Lock(area.server_lock) as server_lock:
        server_lock.acquire()
        if not area.data.exists():
            create_cluster(area, binaries, version, server_lock)
        adopt(area.data)
        command = [
            str(binaries / "postgres"),
            f"--cluster_name={area.cluster_name()}",
            *("-D", str(area.data)),
            "--listen_addresses=",
            f"--port={PORT}",
            f'--unix_socket_directories="{area.make_socket_folder()}"',
            "--unix_socket_permissions=0700",
            *options,
        ]
        return spawn(command, server_lock)


def _stop_when_unused(server: subprocess.Popen[bytes], users: Lock) -> None:
    # Locked until the keeper exits, so that nobody joins a server that is stopping.
    users.acquire()
    server.send_signal(_FAST_SHUTDOWN)
    time.sleep(_SHUTDOWN_PATIENCE_SECONDS)
    server.send_signal(_IMMEDIATE_SHUTDOWN)
