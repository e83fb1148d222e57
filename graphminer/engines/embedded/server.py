"""Join the embedded server, starting it if need be, and leave it again."""

import errno
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from graphminer.core.errors import DatabaseError, message_of
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.engines.embedded.binaries import (
    OLDEST_VERSION,
    NoPostgres,
    Programs,
    installed_programs,
    server_programs,
)
from graphminer.engines.embedded.keeper.area import DATABASE, PORT, USER, Area
from graphminer.engines.embedded.keeper.leftovers import clear_leftovers
from graphminer.engines.embedded.keeper.lock import HAS_LOCKS, Lock
from graphminer.engines.embedded.settings import MEGABYTE, server_settings
from graphminer.engines.embedded.waiting import acquire, await_server

_REMEDY = f"Set GM_HOME to another folder, or name a server with {ref('url')}."
_MAKE_ROOM = "Free some space there, and run gm again; stored graphs and results are whole."
# Two WAL files. The server stops dead if it cannot make one.
_LEAST_ROOM = 32 * MEGABYTE
_RUN_KEEPER = "import sys; sys.path.append(sys.argv.pop(1)); from keeper.main import main; main()"

# Given outright, so that libpq does not take them from the user's PG* variables.
_FIXED_CONNECT_ARGS = {
    "port": PORT,
    "user": USER,
    "dbname": DATABASE,
    "hostaddr": "",
    "options": "",
    "client_encoding": "UTF8",
    "sslmode": "disable",
    "sslrootcert": "",
    "gssencmode": "disable",
    "channel_binding": "disable",
    "require_auth": "",
    "requirepeer": "",
    "target_session_attrs": "any",
}
# No keyword switches off the first, and libpq 16 knows no keyword for the second.
_HIDDEN_VARIABLES = ("PGSERVICE", "PGSSLNEGOTIATION")
_environment_lock = threading.Lock()


class EmbeddedServer:
    """One use of the server whose data is under `home`. It stops when its last use ends.

    `connect_args` holds libpq's keywords for it. `NoPostgres` is raised only if no server can run
    here at all, or if there are neither programs nor data.
    """

    def __init__(self, home: Path, listener: Listener) -> None:
        if not _is_supported():
            raise NoPostgres(
                "The embedded server needs Linux or macOS.",
                f"To use PostgreSQL, name a server with {ref('url')}.",
            )
        self._listener = listener
        self._area = _area_in(home)
        self.data_folder = self._area.data
        self._process_id = os.getpid()
        self._programs: Programs | None = None
        with self._explaining_os_errors():
            self._check_owner()
            # Before anything is written. A server that is running can be joined without them.
            if not self._area.pid_file.exists():
                self.programs()
            self._make_private_area()
            self._use = self._join()
        self.connect_args = {"host": str(self._area.socket_folder.resolve()), **_FIXED_CONNECT_ARGS}

    @staticmethod
    def has_data(home: Path) -> bool:
        return os.path.lexists(_area_in(home).data)

    @staticmethod
    def has_programs(home: Path, listener: Listener) -> bool:
        """Tell whether the server could start with nothing more installed."""
        try:
            version = _data_version(_area_in(home))
        except OSError:
            return False
        return _is_supported() and installed_programs(version, listener) is not None

    def programs(self) -> Programs:
        """Return the programs that fit the data, which another gm may have just created."""
        version = _data_version(self._area)
        if self._programs is None or version not in (None, self._programs.version):
            try:
                self._programs = server_programs(version, self._listener)
            except NoPostgres as missing:
                if version is None:
                    raise
                raise DatabaseError(
                    f"{self._area.data} holds data of PostgreSQL {version}, and is left as it is. "
                    f"{message_of(missing)} Until then, {ref(url='duckdb')} works without those "
                    "graphs."
                ) from missing
        return self._programs

    @contextmanager
    def connecting(self) -> Iterator[None]:
        """Connect inside this. It hides the PG* variables that `connect_args` cannot overrule."""
        with _environment_lock:
            names = [name for name in _HIDDEN_VARIABLES if name in os.environ]
            hidden = {name: os.environ.pop(name) for name in names}
            try:
                yield
            finally:
                os.environ.update(hidden)

    def close(self) -> None:
        """End this use. If it is the last, return when the server has stopped."""
        # A forked child shares its parent's lock, and must not release it.
        if self._use.closed or os.getpid() != self._process_id:
            return
        # If the folder was deleted there is no lock to wait on, but the keeper still acts.
        with self._use, self._explaining_os_errors(), suppress(FileNotFoundError):
            self._leave()
            # All that a client sees of a server that died of this is a lost connection.
            if shutil.disk_usage(self._area.folder).free < _LEAST_ROOM:
                self._listener.warn(
                    f"The disk that holds {self._area.folder} is full, or nearly. {_MAKE_ROOM}"
                )

    @contextmanager
    def _explaining_os_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            remedy = _MAKE_ROOM if error.errno in (errno.ENOSPC, errno.EDQUOT) else _REMEDY
            raise DatabaseError(
                f"The embedded server cannot use {error.filename or self._area.folder}: "
                f"{error.strerror or error}. {remedy}"
            ) from error

    def _leave(self) -> None:
        with Lock(self._area.gate_lock) as gate:
            acquire(gate, self._listener)
            self._use.release()
            if not self._has_other_users():
                with Lock(self._area.keeper_lock) as keeper:
                    acquire(keeper, self._listener)
                    # The keeper has done this, unless it was killed.
                    clear_leftovers(self._area)

    def _check_owner(self) -> None:
        folder = self._area.folder
        if folder.exists() and (owner := folder.stat().st_uid) != os.geteuid():
            raise DatabaseError(f"{folder} belongs to another user (uid {owner}). {_REMEDY}")

    def _make_private_area(self) -> None:
        folder = self._area.folder
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        self._check_owner()  # again, since another user may have just made it
        # This folder is all that keeps other users out, and a copy may have lost its mode.
        if folder.stat().st_mode & 0o077:
            folder.chmod(0o700)

    def _join(self) -> Lock:
        with Lock(self._area.gate_lock) as gate, ExitStack() as on_failure:
            acquire(gate, self._listener)
            use = on_failure.enter_context(Lock(self._area.users_lock))
            # A keeper that is stopping its server holds this lock until it has finished.
            acquire(use, self._listener, shared=True)
            if not await_server(self._area, self._listener):
                self._start()
            on_failure.pop_all()
            return use

    def _start(self, *, is_retry: bool = False) -> None:
        programs = self.programs()
        if not self._area.data.exists():
            self._listener.note(
                f"Creating the embedded database in {self._area.folder}, "
                f"with PostgreSQL {programs.version} from {programs.folder}."
            )
        with self._launch_keeper(programs) as complaints:
            if not await_server(self._area, self._listener):
                lines = complaints.read().decode(errors="replace").strip().splitlines()
                cause = lines[-1].rstrip(".") if lines else "it was killed"
                # After a crash, recovery may trip once over a dropped unlogged table's file.
                if cause.endswith("File exists") and not is_retry:
                    self._start(is_retry=True)
                    return
                if "No space left" in cause or "quota exceeded" in cause:
                    raise DatabaseError(
                        f"The embedded server did not start: the disk that holds "
                        f"{self._area.folder} is full. {_MAKE_ROOM}"
                    )
                raise DatabaseError(
                    f"The embedded server did not start: {cause}. "
                    f"See {self._area.log}, or name another server with {ref('url')}."
                )

    def _launch_keeper(self, programs: Programs) -> IO[bytes]:
        """Start the keeper, and return the pipe on which it says why it failed."""
        folder, version = programs
        settings = [f"--{name}={value}" for name, value in server_settings(version).items()]
        python = [sys.executable, "-I", "-S", "-c", _RUN_KEEPER, str(Path(__file__).parent)]
        # Taken here and handed over, so that the keeper never exists without it.
        with Lock(self._area.keeper_lock) as keeper:
            acquire(keeper, self._listener)
            clear_leftovers(self._area)
            launcher = subprocess.Popen(
                [*python, self._area.folder, folder, str(version), *settings],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                pass_fds=[keeper.fileno()],
                cwd="/",
                umask=0o077,
                start_new_session=True,
            )
        launcher.wait()
        assert launcher.stderr
        return launcher.stderr

    def _has_other_users(self) -> bool:
        # Users hold the lock shared. The keeper holds it exclusively, once they have all gone.
        with Lock(self._area.users_lock) as users:
            return not users.try_acquire() and users.try_acquire(shared=True)


def _is_supported() -> bool:
    return HAS_LOCKS and hasattr(os, "fork") and hasattr(os, "geteuid")


def _area_in(home: Path) -> Area:
    return Area(home.resolve() / "gm-server")


def _data_version(area: Area) -> int | None:
    """Return the major version of PostgreSQL that made the data, or None if there is no data."""
    if not os.path.lexists(area.data):
        return None
    file = area.data / "PG_VERSION"
    text = file.read_text("latin-1").strip()
    if not text.isdecimal() or int(text) < OLDEST_VERSION:
        raise DatabaseError(
            f"{file} names no PostgreSQL that gm can run, so the data is left as it is. "
            "Restore it from a backup, or set GM_HOME to another folder."
        )
    return int(text)
