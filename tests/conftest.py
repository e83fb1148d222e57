"""Fixtures on real databases. `GM_TEST_DB` runs the suite on another server or engine."""

import itertools
import os
import signal
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from textwrap import dedent

import pytest

import graphminer
from graphminer.core.queries import SqlFile
from graphminer.store.catalog import read_entry

QUICK_SEEDS = 3

# A shell's background job ignores SIGINT, and would pass that on to each gm that a test interrupts.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """Leaves a property's later seeds to `make test-slow`."""
    for item in items:
        seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
        if isinstance(seed, int) and seed >= QUICK_SEEDS:
            item.add_marker(pytest.mark.slow)


class Heard(graphminer.Listener):
    def __init__(self):
        self.notes, self.warnings = [], []

    def note(self, text):
        self.notes.append(text)

    def warn(self, text):
        self.warnings.append(text)


@pytest.fixture(scope="session", autouse=True)
def gm_home(tmp_path_factory):
    """Keeps every test, and every gm that it starts, away from the user's own data."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        for name in os.environ:
            if name.startswith("GM_") and not name.startswith(("GM_TEST_", "GM_PG_BIN")):
                patch.delenv(name)
        patch.setenv("GM_HOME", str(home))
        if url := os.environ.get("GM_TEST_DB"):
            patch.setenv("GM_DB", url)
        yield home


@pytest.fixture(scope="session")
def on_postgres():
    return os.environ.get("GM_TEST_DB", "postgres").startswith("postgres")


@pytest.fixture
def postgres_only(on_postgres):
    if not on_postgres:
        pytest.skip("this is about PostgreSQL")


@pytest.fixture(scope="session")
def _listener():
    return Heard()


@pytest.fixture
def heard(_listener):
    """The notes and warnings that `db` has given in this test."""
    _listener.notes.clear()
    _listener.warnings.clear()
    return _listener


@pytest.fixture(scope="session")
def db(gm_home, _listener):
    """A session that also keeps the embedded server running for the commands under test."""
    with graphminer.connect(listener=_listener) as database:
        yield database


@pytest.fixture(scope="session")
def session(db, _listener):
    """Gives one lasting session for each plan and number of workers."""
    with ExitStack() as stack:
        yield cache(
            lambda plan, workers=None: stack.enter_context(
                graphminer.connect(plan=plan, workers=workers, listener=_listener)
            )
        )


@pytest.fixture
def write(tmp_path):
    """Writes text to a new file, and gives its path."""
    numbers = itertools.count(1)

    def write_file(text, name=None):
        path = tmp_path / (name or f"file{next(numbers)}.txt")
        path.write_text(text, encoding="utf-8")
        return path

    return write_file


@pytest.fixture
def statements(tmp_path):
    """Makes a file of named statements from text."""
    numbers = itertools.count(1)

    def sql_file(text):
        path = tmp_path / f"statements{next(numbers)}.sql"
        path.write_text(dedent(text).lstrip(), encoding="utf-8")
        return SqlFile(str(path.with_suffix("")))

    return sql_file


@pytest.fixture
def load(db, write, request, monkeypatch, on_postgres):
    """Loads edges given as tuples, or as text in which `;` also ends a line."""
    names = []
    if partitioned := on_postgres and request.node.get_closest_marker("partitioned"):
        monkeypatch.setattr("graphminer.store.partitions.LEAST_TO_PARTITION", 0)

    def load_edges(edges, *, nodes=None, into=db, **keywords):
        if not isinstance(edges, str):
            edges = ";".join(" ".join(map(str, edge)) for edge in edges)
        if nodes is not None:
            keywords["nodes"] = write("".join(f"{node}\n" for node in nodes))
        if partitioned:
            into = request.getfixturevalue("session")(into._settings.plan, workers=3)
        names.append(f"test_{os.getpid()}_{len(names)}")
        path = write(edges.replace(";", "\n") + "\n")
        if read_entry(into._engine, names[-1]):  # its history would outlive a reload
            into.drop(names[-1])
        return into.load(path, name=names[-1], replace=True, **keywords)

    return load_edges


@pytest.fixture
def planted(monkeypatch):
    """Adds the detector of support/planted.py, and gives the settings that run it alone."""
    from support.planted import DETECTORS, Planted

    monkeypatch.setitem(DETECTORS, Planted.kind, Planted)
    return {"anomalies": {"detectors": [Planted.kind]}}


@pytest.fixture(scope="session")
def graphs():
    """The folder of public graphs that `GM_TEST_GRAPHS` names."""
    if not (folder := os.environ.get("GM_TEST_GRAPHS")):
        pytest.skip("GM_TEST_GRAPHS does not name a folder of public graphs")
    return Path(folder)


@pytest.fixture
def daily(db, tmp_path):
    """A log in a file, to load and to change."""
    from support.daily import DailyLog

    log = DailyLog(db, tmp_path)
    yield log
    if read_entry(db._engine, log.name):
        db.drop(log.name)
