"""Install conda-forge's PostgreSQL in the user's data folder, once for all of their GM_HOMEs.

A conda environment has its own path written into it, so it cannot be built aside and renamed.
Instead, a mark stands beside it until it is whole.
"""

import os
import re
import shlex
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.engines.embedded.keeper.lock import HAS_LOCKS, Lock
from graphminer.engines.options import user_folder

_INSTALLERS = ("micromamba", "mamba", "conda")
_OWN = "made_by_graphminer"  # a file in each finished install


class InstallFailed(DatabaseError):
    """The message is a whole sentence, with no remedy."""


def finished_installs() -> list[Path]:
    """List the folders of programs that gm has installed, newest version first."""
    try:
        versions = [int(path.name) for path in _folder().iterdir() if path.name.isdecimal()]
    except OSError:
        return []
    return [_prefix(each) / "bin" for each in sorted(versions, reverse=True) if _is_finished(each)]


def command_by_hand(version: int) -> str:
    create = shlex.join(_command(Path(_installer() or _INSTALLERS[0]).name, version))
    if _mark(version).exists():  # an install was cut short, and its mark would hide the new one
        return f"{shlex.join(['rm', '-rf', str(_prefix(version)), str(_mark(version))])}; {create}"
    return create


def install(version: int, listener: Listener) -> Path | None:
    """Install a version, and return its programs' folder, or None if there is no installer."""
    installer = _installer()
    if not (installer and HAS_LOCKS):
        return None
    try:
        _folder().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _folder().mkdir(exist_ok=True)
        with Lock(_folder() / "install.lock") as lock:
            if not lock.try_acquire():
                listener.note("Waiting for another gm to install PostgreSQL.")
                lock.acquire()
            if not _is_finished(version):
                _create(installer, version, lock, listener)
    except OSError as error:
        raise InstallFailed(
            f"PostgreSQL {version} could not be installed in {_prefix(version)}: "
            f"{error.strerror or error}."
        ) from error
    return _prefix(version) / "bin"


def _create(installer: str, version: int, lock: Lock, listener: Listener) -> None:
    name, prefix, log = Path(installer).name, _prefix(version), _folder() / "install.log"
    if os.path.lexists(prefix) and not (_mark(version).exists() or (prefix / _OWN).exists()):
        raise InstallFailed(
            f"PostgreSQL {version} cannot be installed in {prefix}, since gm did not make that "
            "folder and leaves it alone."
        )
    listener.note(
        f"Installing PostgreSQL {version} from conda-forge in {prefix}, with {name}. "
        "This is done once."
    )
    _mark(version).touch()
    if os.path.lexists(prefix):
        shutil.rmtree(prefix)
    with log.open("wb") as output:
        status = subprocess.call(
            _command(installer, version),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            # If gm is killed, the next one must wait for an installer that lives on.
            pass_fds=[lock.fileno()],
        )
    if status != 0:
        shutil.rmtree(prefix, ignore_errors=True)
        if not os.path.lexists(prefix):
            _mark(version).unlink()
        raise InstallFailed(
            f"{name} could not install PostgreSQL {version} from conda-forge; {log} says why."
        )
    (prefix / _OWN).touch()
    _mark(version).unlink()


def _command(installer: str, version: int) -> list[str]:
    place = ["--prefix", str(_prefix(version))]
    channel = ["--override-channels", "--channel", "conda-forge"]
    return [installer, "create", "--yes", *place, *channel, f"postgresql={version}"]


def _installer() -> str | None:
    return next(filter(None, map(shutil.which, _INSTALLERS)), None)


def _is_finished(version: int) -> bool:
    # In this order, since the mark is made before the program and removed after it.
    is_there = os.access(_prefix(version) / "bin/postgres", os.X_OK)
    return is_there and not _mark(version).exists() and not _has_moved(version)


def _has_moved(version: int) -> bool:
    """Detect a moved install, whose server would look for its time zones in the old place."""
    with suppress(OSError):
        program = (_prefix(version) / "bin/pg_config").read_bytes()
        if built_for := re.search(rb"'--prefix=(.*?)' '--", program):
            return not os.access(built_for[1], os.F_OK)
    return False


def _folder() -> Path:
    return user_folder() / "postgresql"


def _prefix(version: int) -> Path:
    return _folder() / str(version)


def _mark(version: int) -> Path:
    return _folder() / f"{version}.unfinished"
