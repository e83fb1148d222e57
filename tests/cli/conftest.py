import subprocess
import sys
from typing import NamedTuple

import pytest

import graphminer.api.database
from graphminer.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def call(capfd):
    def call_gm(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capfd.readouterr())

    return call_gm


@pytest.fixture
def gm(db, call):
    """Runs gm in this process, on the real database."""
    return call


@pytest.fixture
def offline(call, monkeypatch):
    """Runs a gm that must end before it opens a database."""
    monkeypatch.setattr(
        graphminer.api.database, "open_engine", lambda *_: pytest.fail("it connected")
    )
    return call


@pytest.fixture
def start(db, on_postgres, tmp_path, monkeypatch):
    """Starts gm as a process of its own."""
    if not on_postgres:  # this process holds the usual file
        monkeypatch.setenv("GM_HOME", str(tmp_path / "home"))
    started = []

    def start_gm(*arguments, **keywords):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [sys.executable, "-m", "graphminer", *map(str, arguments)]
        started.append(subprocess.Popen(command, **pipes | keywords))
        return started[-1]

    yield start_gm
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def kite(write):
    """A triangle with a tail."""
    return write("a b\nb c\nc a\nc d\n", "kite.txt")
