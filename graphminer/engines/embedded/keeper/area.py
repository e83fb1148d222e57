"""The server's private folder, and the names by which clients reach the server."""

import os
from contextlib import suppress
from pathlib import Path

USER = "gm"
DATABASE = "postgres"
PORT = "5432"  # It only names the socket's file.
SOCKET_NAME = f".s.PGSQL.{PORT}"
_MAX_SOCKET_PATH = 103  # macOS's limit; Linux has 107.


class Area:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.data = folder / "data"
        self.unfinished_data = folder / "data.new"
        self.pid_file = self.data / "postmaster.pid"
        self.log = folder / "server.log"
        self.socket_folder = folder / "socket"
        # Locked by the one gm that is joining or leaving.
        self.gate_lock = folder / "gate.lock"
        # Shared by all who use the server.
        self.users_lock = folder / "users.lock"
        # Locked for as long as the keeper lives.
        self.keeper_lock = folder / "keeper.lock"
        # Inherited by every PostgreSQL process, and so free only when all have ended.
        self.server_lock = folder / "server.lock"

    def cluster_name(self) -> str:
        """Return a name for the processes' titles that no other server on this machine has."""
        status = self.folder.stat()
        return f"gm-{status.st_dev:x}-{status.st_ino:x}"

    def read_pid_file(self) -> list[str]:
        try:
            return [line.strip() for line in self.pid_file.read_text("latin-1").splitlines()]
        except FileNotFoundError:
            return []

    def make_socket_folder(self) -> Path:
        """Make it here if the path can name a socket, or else in /tmp, with a link from here."""
        folder = self.socket_folder
        path = str(folder / SOCKET_NAME)
        # Commas and double quotes mean something in PostgreSQL's lists of hosts and folders.
        is_plain = path.isascii() and path.isprintable() and not set(path) & set(',"')
        if len(path) > _MAX_SOCKET_PATH or not is_plain:
            folder = Path(f"/tmp/gm-{os.urandom(8).hex()}")
            # The link comes first, so that the folder is on record whenever this is killed.
            self.socket_folder.symlink_to(folder)
        folder.mkdir(mode=0o700)
        return folder

    def remove_socket_folder(self) -> None:
        is_link = self.socket_folder.is_symlink()
        folder = self.socket_folder.readlink() if is_link else self.socket_folder
        with suppress(FileNotFoundError):
            # Since a reboot, another user may have taken the name in /tmp.
            if folder.lstat().st_uid == os.geteuid():
                (folder / SOCKET_NAME).unlink(missing_ok=True)
                (folder / f"{SOCKET_NAME}.lock").unlink(missing_ok=True)
                folder.rmdir()
        self.socket_folder.unlink(missing_ok=True)
