"""Run one whole process, and measure its time, its memory and its server's memory."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

_PROGRAMS = Path(__file__).resolve().parent / "programs"
_LEAST_PAUSE = 0.1
_PAUSE_PER_SAMPLING_TIME = 100

Command = Sequence[str | Path]


class BenchError(Exception):
    """A contender failed, or an input is unusable."""


class Skipped(BenchError):
    """A contender is not available here."""


@dataclass
class Run:
    seconds: float
    driver_bytes: int
    server_bytes: int
    output: str
    messages: list[tuple[float, str]]  # standard error, with the seconds since the start
    cpu_seconds: float = 0  # without any server's
    # Filled in by whoever knows the program.
    out: Path = Path()
    stages: dict[str, float] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)

    def time_of(self, opening: str) -> float:
        """When the first message with this opening came."""
        for moment, line in self.messages:
            if line.startswith(opening):
                return moment
        raise BenchError(f"it printed no line that starts with {opening!r}")


def program(name: str, *arguments: str | Path) -> Command:
    return [sys.executable, _PROGRAMS / f"{name}.py", *arguments]


def measure(
    command: Command, variables: Mapping[str, str] | None = None, pid_file: Path | None = None
) -> Run:
    """`pid_file` is the server's postmaster.pid, which need not exist yet."""
    # The user's own GM_ variables and gm_params.toml must not shape the figures. An installed
    # package has its bytecode, so each contender may write its own.
    environment = {
        key: value
        for key, value in os.environ.items()
        if key == "GM_PG_BIN" or not key.startswith(("GM_", "PYTHONDONTWRITEBYTECODE"))
    }
    with tempfile.TemporaryDirectory() as name, _Sampler(pid_file) as sampler:
        output, usage = Path(name, "output"), Path(name, "usage")
        with (
            output.open("w") as sink,
            subprocess.Popen(
                [sys.executable, "-IS", _PROGRAMS / "timed.py", usage, *command],
                stdin=subprocess.DEVNULL,
                stdout=sink,
                stderr=subprocess.PIPE,
                env=environment | dict(variables or {}),
                cwd=name,
                text=True,
                process_group=0,
            ) as process,
        ):
            try:
                lines = [(time.time(), line.strip()) for line in process.stderr or ()]
            except BaseException:
                os.killpg(process.pid, signal.SIGTERM)
                process.wait()
                raise
        if process.returncode:
            last = " ".join(line for _, line in lines[-2:])
            raise BenchError(last or f"exit status {process.returncode}")
        started, seconds, cpu_seconds, peak = json.loads(usage.read_text())
        messages = [(moment - started, line) for moment, line in lines]
        return Run(seconds, peak, sampler.peak, output.read_text(), messages, cpu_seconds)


class _Sampler(threading.Thread):
    def __init__(self, pid_file: Path | None) -> None:
        super().__init__(daemon=True)
        self.peak = 0
        self._pid_file = pid_file
        self._finished = threading.Event()

    def __enter__(self) -> "_Sampler":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self.join()

    def run(self) -> None:
        pause = _LEAST_PAUSE
        while self._pid_file and not self._finished.wait(pause):
            started = time.thread_time()
            self.peak = max(self.peak, _server_bytes(self._pid_file))
            # A sample walks the page tables, so a large server is sampled less often.
            pause = max(_LEAST_PAUSE, (time.thread_time() - started) * _PAUSE_PER_SAMPLING_TIME)


def _server_bytes(pid_file: Path) -> int:
    try:
        postmaster = psutil.Process(int(pid_file.read_text().partition("\n")[0]))
        processes = [postmaster, *postmaster.children()]
    except (OSError, ValueError, psutil.Error):
        return 0  # starting or stopping
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.uss)  # only Linux has the first
    return total
