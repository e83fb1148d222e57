"""The server's log: two files of bounded size."""

import re
import subprocess
from contextlib import suppress
from pathlib import Path

MAX_BYTES = 1 << 20
_MAX_LINE_BYTES = 8192
_FAILURE = re.compile(r"(?:FATAL|PANIC|error): +(.*)")


class ServerLog:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._first_failure = ""
        self._last_line = ""

    def record(self, process: subprocess.Popen[bytes]) -> None:
        """Copy a process's output to the log, until it and all its children have ended."""
        assert process.stdout
        with process.stdout as output:
            while line := output.readline(_MAX_LINE_BYTES):
                self.write(line)

    def write(self, line: bytes) -> None:
        self._last_line = line.decode(errors="replace").strip()
        if not self._first_failure and (failure := _FAILURE.search(self._last_line)):
            self._first_failure = failure[1]
        # On a full disk the pipe must still be drained, or the server would block.
        with suppress(OSError):
            with self._path.open("ab") as file:
                file.write(line)
                is_full = file.tell() > MAX_BYTES
            if is_full:
                self._path.replace(f"{self._path}.old")

    def cause_of_failure(self, process: subprocess.Popen[bytes]) -> str:
        if self._first_failure:
            return self._first_failure
        if process.returncode < 0:
            return f"PostgreSQL was ended by signal {-process.returncode}"
        return self._last_line
