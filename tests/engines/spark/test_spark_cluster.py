"""A standalone master and two workers, in processes of their own on loopback."""

import socket
import sys
from pathlib import Path
from subprocess import PIPE, Popen

import networkx as nx
import numpy as np
import pytest
from support.daily import paid, usual
from support.samples import column

import graphminer

SCRIPT = Path(__file__).parents[3] / "scripts" / "with_spark.sh"


@pytest.fixture(scope="module")
def cluster():
    """The master's address, and the workers' folder. It lasts until its input is closed."""
    command = [SCRIPT, sys.executable, "sh", "-c", 'echo "$GM_DB $GM_TEST_CLUSTER"; cat']
    with Popen(command, stdin=PIPE, stdout=PIPE, text=True) as script:
        url, folder = script.stdout.readline().strip().split(" ", 1)
        yield url, Path(folder)


@pytest.fixture
def db(cluster, monkeypatch):
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    with graphminer.connect(cluster[0]) as database:
        yield database


def test_a_log_is_traced_refreshed_and_ranked(cluster, daily, request):
    graph = daily.load(*paid("b", 2))
    assert [row.target for row in graph.trace(sources="b_0")] == ["b"]

    daily.write(*(rows := [*paid("b", 2), ("b", "c", 5, 1_800_000_000)]))
    graph.refresh()
    assert [row.target for row in graph.result("trace")] == ["b", "c"]

    request.getfixturevalue("as_if_large")
    shape = nx.MultiDiGraph(row[:2] for row in [*usual(), *rows])
    ranks = np.linalg.matrix_power(nx.google_matrix(shape), 2).mean(axis=0)
    expected = dict(zip(shape, ranks, strict=True))
    assert column(graph.pagerank(iterations=2), "pagerank") == pytest.approx(expected)

    logs = cluster[1].glob("worker*/work/*/*/stderr")
    assert len({log.parents[2] for log in logs if "Finished task" in log.read_text("utf-8")}) == 2


def test_a_wait_for_executors_is_explained(cluster, monkeypatch):
    class Impatient(graphminer.Listener):
        def warn(self, text):
            raise TimeoutError(text)

    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setattr("graphminer.engines.spark.session._PATIENCE_SECONDS", 0.1)
    with pytest.raises(TimeoutError, match=r"no executor .* 3,072 MB"):
        graphminer.connect(cluster[0], memory="3GB", listener=Impatient())  # no worker has that


def test_a_master_that_is_down_is_named():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(graphminer.DatabaseError, match="No Spark master answers"):
            graphminer.connect(f"spark://127.0.0.1:{deaf.getsockname()[1]}")
