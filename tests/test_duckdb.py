"""What is DuckDB's alone. `GM_TEST_DB=duckdb` runs the shared suite on it."""

import signal
import subprocess
import sys

import duckdb
import networkx as nx
import pytest
from support.samples import column

import graphminer


@pytest.fixture
def file(tmp_path):
    return tmp_path / "gm_kite.duckdb"


@pytest.fixture
def url(file):
    return f"duckdb:///{file}"


def sql(file, text):
    with duckdb.connect(file) as connection:
        return connection.execute(text).fetchall()


def gm(*arguments):
    command = [sys.executable, "-m", "graphminer", *map(str, arguments)]
    return subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_all_nine_outlive_the_session_in_a_file_named_like_the_schema(url, file, write, tmp_path):
    kite = nx.krackhardt_kite_graph()
    edges = write("".join(f"{a} {b}\n" for a, b in kite.edges), "kite.txt")
    with graphminer.connect(url) as db:
        graph = db.load(edges, undirected=True)
        report = graph.analyze(tmp_path / "out", plots=False, belief={"priors": write("0 0.1\n")})
        assert len(report.results) == 9
        assert column(report["kcore"], "core") == nx.core_number(kite)
        table = report["pagerank"].table
    expected = nx.pagerank(kite, tol=1e-12, max_iter=500)
    assert dict(sql(file, f"FROM {table}")) == pytest.approx(expected, abs=1e-6)
    with graphminer.connect(url) as db:
        db.drop("kite")
    assert sql(file, "SHOW ALL TABLES") == []


@pytest.mark.parametrize("name", ["My Edges", '"My Edges"', 'main."my edges"'])
def test_a_users_table_is_only_read(url, file, name):
    sql(file, 'CREATE TABLE "My Edges" ("From" text COLLATE NOCASE, "select" text COLLATE NOCASE)')
    sql(file, """INSERT INTO "My Edges" VALUES ('a', 'A'), ('A', 'b')""")
    before = file.read_bytes()
    with graphminer.connect(url, store=False) as db:
        graph = db.load_table(name, source="From", target="select")
        assert column(graph.degree(), "degree") == {"A": 2, "a": 1, "b": 1}
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    "query", ["DROP TABLE t", "SELECT 1, 2; DROP TABLE t", "SELECT nextval('s'), 2 AS b", "SELECT"]
)
def test_a_query_cannot_write(url, file, query):
    sql(file, "CREATE TABLE t (a int); CREATE SEQUENCE s")
    with graphminer.connect(url) as db, pytest.raises(graphminer.GraphMinerError):
        db.load_query(query, source=1, target=2)
    assert sql(file, "SELECT nextval('s'), (SELECT count(*) FROM t)") == [(1, 0)]


def test_a_users_table_in_the_place_of_a_result_is_left_alone(url, file, write):
    with graphminer.connect(url) as db:
        graph = db.load(write("a b\n"), name="pair")
        graph.pagerank()
        sql(file, "CREATE OR REPLACE TABLE gm_pair.pagerank AS SELECT 'mine'")
        with pytest.raises(graphminer.InputError, match="left alone"):
            graph.pagerank()
        db.drop("pair")
    assert sql(file, "FROM gm_pair.pagerank") == [("mine",)]


def test_a_locked_file_gets_a_plain_message(url):
    # A second session of this process must not loosen the first one's lock.
    with graphminer.connect(url):
        graphminer.connect(url).close()
        other = gm("list", "--db", url)
        _, said = other.communicate(timeout=60)
    assert other.returncode == 1
    assert "in use by another process" in said


@pytest.mark.parametrize("name", ["edges.csv", "edges.db"])
def test_another_kind_of_file_is_refused_untouched(write, name):
    path = write("a,b\n1,2\n", name)
    with pytest.raises(graphminer.DatabaseError, match="DuckDB"):
        graphminer.connect(f"duckdb:///{path}")
    assert path.read_text() == "a,b\n1,2\n"


def test_an_interrupt_cancels_the_statement(url):
    endless = "SELECT max(hash(range)) AS source, 1 AS target FROM range(1000000000000)"
    with gm("load", "--query", endless, "--db", url, "--show-sql") as process:
        next(line for line in process.stderr if "READ ONLY" in line)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
