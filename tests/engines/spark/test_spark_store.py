"""The warehouse, the user's own data, and sessions beside each other."""

import os
import subprocess
import sys
import threading
import time
import weakref

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import graphminer
from graphminer.core.queries import select_all

URL = "spark:local[2]"


def gm(*arguments, **keywords):
    command = [sys.executable, "-m", "graphminer", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **keywords)


def degrees(graph):
    return {row.node: row.degree for row in graph.degree()}


def test_graphs_and_results_outlive_a_quiet_tidy_process(db, write, tmp_path):
    here, warehouse = tmp_path / "here", tmp_path / "ware house[1]"
    here.mkdir()
    edges = write("a b\nb c\n", "path.txt")
    run = gm("degree", edges, "--db", URL, "--warehouse", warehouse, "--format", "csv", cwd=here)
    assert (run.returncode, run.stdout.split()[1]) == (0, "a,0,1,1")
    assert not any(word in run.stderr for word in ("WARN", "Warning", "log4j", "Picked up"))
    assert not any(here.iterdir())
    assert os.listdir(warehouse) == ["gm_path"]  # noqa: PTH208
    assert pq.read_table(warehouse / "gm_path" / "degree").num_rows == 3

    with graphminer.connect(URL, warehouse=warehouse) as later:
        (graph,) = later.graphs()
        assert (graph.summary["nodes"], graph.summary["results"]) == (3, ["degree"])
        later.drop("path")
    assert not any(warehouse.iterdir())


def test_a_catalogue_and_a_hadoop_address_serve_too(db, write, tmp_path):
    for warehouse in "catalog:spark_catalog", tmp_path.as_uri() + "/warehouse":
        with graphminer.connect(URL, warehouse=warehouse) as first:
            first.load(write("a b\n"), name="kept")
            first.load(write("a b\nb c\n"), name="kept", replace=True)
        with graphminer.connect(URL, warehouse=warehouse) as second:
            assert degrees(second.graph("kept")) == {"a": 1, "b": 2, "c": 1}
            second.drop("kept")
            assert second.graphs() == []


@pytest.mark.parametrize(
    "labels",
    [
        [-(2**63), 0, 2**53 + 1, 2**63 - 1],
        sorted(
            "007 7 null \\N Z a é 😀 \uffee {{7*7}} ';DROP `x` ${env:HOME} :p0 100% =1+1".split()  # noqa: SIM905
        ),
    ],
)
def test_labels_come_back_as_given_and_in_order(db, write, labels):
    path = write("".join(f"{labels[-1]}\t{label}\n" for label in labels[:-1]))
    graph = db.load(path, name="labels", replace=True, header=False)
    assert list(graph.components()) == [(label, labels[0]) for label in labels]


def test_tables_and_queries_are_only_read(db, tmp_path):
    pq.write_table(pa.table({"source": ["a", "A"], "target": ["b", "b"]}), tmp_path / "calls")
    table = f"parquet.`{tmp_path}/calls`"
    assert db.load_table(table).name == "calls"
    query = f"SELECT source COLLATE UTF8_LCASE AS source, target FROM {table};"
    assert degrees(db.load_query(query)) == {"A": 1, "a": 1, "b": 2}
    with pytest.raises(graphminer.InputError, match="single SELECT"):
        db.load_query("CREATE SCHEMA made_by_mistake")
    with pytest.raises(graphminer.InputError, match="no table or view"):
        db.load_table("missing")


def test_no_store_leaves_nothing(db, write, tmp_path, as_if_large):
    with graphminer.connect(URL, store=False, warehouse=tmp_path / "warehouse") as passing:
        assert degrees(passing.load(write("1 2\n"))) == {1: 1, 2: 1}
    assert not (tmp_path / "warehouse").exists()


def test_publishing_is_all_or_nothing(db, tmp_path):
    with graphminer.connect(URL, warehouse=tmp_path) as session:
        engine = session._engine
        table = engine.ingest({"n": "integer"}, [[[1]]])
        engine.publish("gm_x", {"old": table})
        failing = select_all(engine.user_query("SELECT 1 / 0 AS n"))
        with pytest.raises(graphminer.DatabaseError, match="Division by zero"):
            engine.publish("gm_x", {"new": table, "other": failing}, remove=["old"])
        assert [each.name for each in (tmp_path / "gm_x").iterdir() if each.is_dir()] == ["old"]

        # What a process leaves if it is killed just after it has committed.
        for name in "_gm_new_new", "_gm_gone_old", "_gm_committed":
            (tmp_path / "gm_x" / name).mkdir()
        assert engine.tables_in("gm_x") == {"new"}


def test_a_second_session_waits_its_turn(db, heard):
    order = []

    def second():
        with graphminer.connect(URL, listener=heard) as other, other._engine.lock("gm_x"):
            order.append("second")

    thread = threading.Thread(target=second)
    with db._engine.lock("gm_x"):
        thread.start()
        while thread.is_alive() and not heard.notes:
            time.sleep(0.05)
        order.append("first")
    thread.join()
    assert order == ["first", "second"]


def test_a_killed_process_blocks_nobody_and_is_cleared_away(db, tmp_path):
    code = "from graphminer.engines.spark.locks import new_owner; print(new_owner())"
    owner = subprocess.check_output([sys.executable, "-c", code], text=True).strip()
    for name in f"gmlock_{owner}_gm_x", f"gmscratch_{owner}/t1":
        (tmp_path / name).mkdir(parents=True)
    for folder in list(tmp_path.rglob("*")):
        (folder / "_made_by_graphminer").touch()
    with graphminer.connect(URL, warehouse=tmp_path) as session, session._engine.lock("gm_x"):
        pass
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["e[1]*.txt", "_hidden.txt"])
def test_any_file_name_is_read(db, write, name):
    write("x y\n", "e1.txt")
    assert db.load(write("a b\nb c\n", name)).summary["nodes"] == 3


def test_the_driver_is_told_to_free_old_statements(db, monkeypatch):
    session = db._engine._session
    frame = session.do(lambda: session.spark.range(1))
    session.do(frame.count)
    handle = weakref.ref(frame._jdf)
    del frame
    monkeypatch.setattr("graphminer.engines.spark.session._COLLECT_SECONDS", 0)
    assert session.do(handle) is None


def test_a_missing_java_is_named(tmp_path):
    run = gm(
        "list", "--db", URL, "--warehouse", tmp_path, env=os.environ | {"JAVA_HOME": str(tmp_path)}
    )
    assert run.returncode == 1
    assert "needs Java 17" in run.stderr


def test_the_shapes_of_tables(db, write, heard):
    rows = "(1, 'Ann', NULL, '31.01.2024'), (2, 'Bo', 1, '01.02.2024'), (3, 'Cy', 1, NULL)"
    staff = db.load_query(f"SELECT * FROM VALUES {rows} AS t (id, name, parent_id, hired)")
    assert (degrees(staff), staff.summary["timed"]) == ({1: 2, 2: 1, 3: 1}, True)

    ratings = write("userId,movieId,rating\n1,2,4\n2,1,1\n", "ratings.csv")
    movies = write("movieId,title\n2,Heat\n", "movies.csv")
    graph = db.load(ratings, nodes=movies, weight="rating", min_weight=2)
    assert degrees(graph) == {"left:1": 1, "left:2": 0, "right:1": 0, "right:2": 1}
    assert graph.names(["right:2"]) == {"right:2": "Heat"}

    db.load_query("SELECT 'a' p, 'X' q, 'a' r, 'x' s", source="p+q", target="r+s")
    assert "'a:X' and 'a:x' differ only in case" in heard.warnings[-1]


def test_equal_numbers_bytes_and_intervals(db):
    rows = "SELECT * FROM VALUES (1L, 2.0D), (2L, 3.0D), (3L, 1.0D) AS t (source, target)"
    assert degrees(db.load_query(rows)) == {1: 2, 2: 2, 3: 2}
    rows = "SELECT X'00FF' AS source, X'61' AS target, INTERVAL '1 1' DAY TO HOUR AS took"
    found = db.load_query(rows, weight="took").distances(sources=["\\x00ff"])
    assert found.summary["max_distance"] == 25 * 3600


def test_rows_that_are_appended_after_none_are_kept(load, statements):
    graph = load("a b")._loaded.tables
    sql = statements("-- name: some\nSELECT {{ value }} AS value WHERE {{ value }} > 0;")
    table = graph.table(sql.some(value=0))
    for value in 0, 1, 0, 2, 0:
        graph.append(table, sql.some(value=value))
    assert sorted(graph.rows(select_all(table))) == [(1,), (2,)]
