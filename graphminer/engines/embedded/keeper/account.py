"""Run PostgreSQL's programs under an account that they accept.

They refuse to run as root. So root's server runs as `nobody`, and keeps one of root's
capabilities, CAP_DAC_OVERRIDE, which lets it through private folders on the way to its programs,
data and socket. No folder has to be opened up, and the real `nobody` stays locked out.
"""

import ctypes
import os
import pwd
import signal
import subprocess
import sys
from pathlib import Path

from .lock import Lock

# From <linux/prctl.h>, <linux/securebits.h> and <linux/capability.h>.
_PR_SET_PDEATHSIG = 1
_PR_SET_SECUREBITS = 28
_PR_SET_NO_NEW_PRIVS = 38
_PR_CAP_AMBIENT = 47
_PR_CAP_AMBIENT_RAISE = 2
_SECBIT_NO_SETUID_FIXUP = 1 << 2
_CAPABILITY_VERSION_3 = 0x20080522
_CAP_DAC_OVERRIDE = 1

_CANNOT_LEAVE_ROOT = (
    "PostgreSQL refuses to run as root, and this system does not let gm run it as 'nobody' "
    "(that takes Linux, and the capabilities DAC_OVERRIDE, KILL, SETGID, SETPCAP and SETUID). "
    "Run gm as an ordinary user"
)

_libc = ctypes.CDLL(None, use_errno=True)


def spawn(command: list[str], server_lock: Lock) -> subprocess.Popen[bytes]:
    """Start a program that holds the lock, with its output in a pipe. Call before any thread."""
    # The user's PG* variables and locale must not shape the server.
    environment = {"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"}
    if libraries := os.environ.get("LD_LIBRARY_PATH"):
        environment["LD_LIBRARY_PATH"] = libraries
    try:
        return subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=environment,
            pass_fds=[server_lock.fileno()],
            preexec_fn=_prepare_child,
        )
    except subprocess.SubprocessError as error:
        raise PermissionError(_CANNOT_LEAVE_ROOT) from error


def adopt(data: Path) -> None:
    """Give a copied or restored data folder the mode and owner that PostgreSQL insists on."""
    status = data.stat()
    if status.st_mode & 0o077:
        data.chmod(0o700)
    if os.geteuid() == 0:
        nobody = pwd.getpwnam("nobody")
        if status.st_uid != nobody.pw_uid:
            # The folder itself comes last, so that an interrupted run is taken up again.
            for path in (*data.rglob("*"), data):
                os.lchown(path, nobody.pw_uid, nobody.pw_gid)


def _prepare_child() -> None:
    if os.geteuid() == 0:
        _become_nobody()
    if sys.platform == "linux":
        # A fast shutdown if the keeper is killed. Changing user clears this, so it comes last.
        _prctl(_PR_SET_PDEATHSIG, signal.SIGINT)


def _become_nobody() -> None:
    nobody = pwd.getpwnam("nobody")
    # Keeps capabilities across setuid(), and makes access() heed them, which PostgreSQL calls.
    _prctl(_PR_SET_SECUREBITS, _SECBIT_NO_SETUID_FIXUP)
    os.setgroups([])
    os.setgid(nobody.pw_gid)
    os.setuid(nobody.pw_uid)
    kept = 1 << _CAP_DAC_OVERRIDE
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0)
    effective_permitted_inheritable = (ctypes.c_uint32 * 6)(kept, kept, kept)
    _check(_libc.capset(header, effective_permitted_inheritable))
    # Only an ambient capability survives exec().
    _prctl(_PR_CAP_AMBIENT, _PR_CAP_AMBIENT_RAISE, _CAP_DAC_OVERRIDE)
    _prctl(_PR_SET_NO_NEW_PRIVS, 1)


def _prctl(option: int, first: int, second: int = 0) -> None:
    _check(_libc.prctl(option, *map(ctypes.c_ulong, (first, second, 0, 0))))


def _check(result: int) -> None:
    if result != 0:
        code = ctypes.get_errno()
        raise OSError(code, os.strerror(code))
