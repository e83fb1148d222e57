import pytest

import graphminer


@pytest.fixture(scope="session", autouse=True)
def _quick_compiler():
    """Short runs never pay back the JVM's optimising compiler."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        yield


@pytest.fixture(scope="module")
def db(gm_home, _listener):
    """For one module, since a process has one master at a time."""
    with graphminer.connect("spark:local[2]", listener=_listener) as database:
        yield database


@pytest.fixture
def as_if_large(monkeypatch):
    """Every table is written to files, and every statement is shared out."""
    monkeypatch.setattr("graphminer.engines.spark.scratch.MOST_IN_MEMORY", 0)
    monkeypatch.setattr("graphminer.engines.spark.planning.MOST_IN_ONE_TASK", -1)
