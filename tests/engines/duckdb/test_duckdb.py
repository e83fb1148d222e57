"""What is DuckDB's alone. `GM_TEST_DB=duckdb` runs the shared suite on it."""

import resource
import signal
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import duckdb
import networkx as nx
import pyarrow.parquet
import pytest
from support.samples import column

import graphminer
from graphminer.core.queries import Table
from graphminer.engines.duckdb.engine import SQL as DUCKDB_SQL
from graphminer.engines.duckdb.engine import DuckDBEngine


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


def test_export_replaces_its_own_table_and_no_users_look_alike(url, file):
    sql(file, "CREATE TABLE mine (node int, CHECK (TRUE)); INSERT INTO mine VALUES (7)")
    with graphminer.connect(url) as db:
        graph = db.load_edges([(1, 2)])
        for _ in range(2):
            graph.export(into="scores", replace=True)
        with pytest.raises(graphminer.InputError, match="not made by gm"):
            graph.export(into="mine", replace=True)
    assert (sql(file, "FROM mine"), sql(file, "FROM scores")) == ([(7,)], [(1,), (2,)])


@pytest.mark.parametrize("ending", ["csv", "parquet", "graphml"])
def test_an_export_in_pieces_equals_the_whole(url, tmp_path, monkeypatch, ending):
    with graphminer.connect(url) as db:
        graph = db.load_edges(nx.les_miserables_graph())
        graph.degree()
        graph.export(whole := tmp_path / f"whole.{ending}")
        monkeypatch.setattr("graphminer.export.subgraph._PIECE_ROWS", 10)
        graph.export(pieces := tmp_path / f"pieces.{ending}")
    read = pyarrow.parquet.read_table if ending == "parquet" else Path.read_bytes
    assert read(pieces) == read(whole)


def test_a_hubs_edges_are_exported_in_even_pieces(url, tmp_path, monkeypatch):
    monkeypatch.setattr("graphminer.export.subgraph._PIECE_ROWS", 10)
    sizes, stream = [], DuckDBEngine.stream

    def noted(engine, query):
        batches = list(stream(engine, query))
        sizes.append(sum(map(len, batches)))
        return batches

    with graphminer.connect(url) as db:
        graph = db.load_edges(nx.star_graph(300))
        monkeypatch.setattr(DuckDBEngine, "stream", noted)
        graph.export(tmp_path / "star.graphml")
    assert max(sizes) <= 20 and sum(sizes) == 301 + 300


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


@pytest.mark.parametrize("schema", ["gm_pair", '"GM_Pair"'])
def test_a_users_empty_schema_is_not_adopted(url, file, write, schema):
    sql(file, f"CREATE SCHEMA {schema}")
    edges = write("a b\n", "pair.txt")
    with graphminer.connect(url) as db:
        with pytest.raises(graphminer.InputError, match="left alone"):
            db.load(edges, name="pair", replace=True)
        with pytest.raises(graphminer.InputError, match="no stored graph"):
            db.drop("pair")
        assert db.load(edges).name == "pair_2"
    sql(file, f"DROP SCHEMA {schema}")


@pytest.mark.parametrize(
    ("made", "used"),
    [
        ("TABLE gm_pair.mine AS SELECT 1", "FROM gm_pair.mine"),
        ("VIEW gm_pair.degree AS SELECT 1", "FROM gm_pair.degree"),
        ("MACRO gm_pair.mine() AS 1", "SELECT gm_pair.mine()"),
        ("SEQUENCE gm_pair.mine", "SELECT nextval('gm_pair.mine')"),
        ("TYPE gm_pair.mine AS int", "SELECT CAST('1' AS gm_pair.mine)"),
    ],
)
def test_what_a_user_made_outlives_a_new_load_and_a_drop(url, file, write, made, used):
    with graphminer.connect(url) as db:
        db.load(write("a b\n"), name="pair")
        sql(file, f"CREATE {made}")
        db.load(write("a c\n"), name="pair", replace=True)
        db.drop("pair")
        assert db.graphs() == []
    assert sql(file, used) == [(1,)]


@pytest.mark.parametrize(
    ("made", "named"),
    [
        ("INDEX mine ON gm_pair.degree (node)", "an index"),
        ("VIEW mine AS FROM gm_pair.degree", "main.mine"),
        ('VIEW "x AS y" ("a AS b") AS SELECT (SELECT 1 FROM "GM_pair".Degree LIMIT 1)', "x AS y"),
        ("VIEW gm_pair.mine AS WITH d AS (FROM degree) FROM d", "gm_pair.mine"),
    ],
)
def test_a_view_or_an_index_stops_the_dropping_of_its_table(url, file, write, made, named):
    with graphminer.connect(url) as db:
        graph = db.load(write("a b\n"), name="pair")
        graph.degree()
        sql(file, f"CREATE {made}")
        graph.degree()
        with pytest.raises(graphminer.DatabaseError, match=f"{named}.* depends on it"):
            db.load(write("1 2\n2 3\n"), name="pair", replace=True)
        with pytest.raises(graphminer.DatabaseError, match="depends on it"):
            db.drop("pair")
        assert db.graph("pair").summary["nodes"] == 2
    assert len(sql(file, "FROM gm_pair.degree")) == 2


def test_a_schema_named_temp_is_not_taken_for_scratch(url, file):
    sql(file, "CREATE SCHEMA temp; CREATE TABLE gm_kite.temp.gm_scratch_1 AS SELECT 1 a, 2 b")
    with graphminer.connect(url) as db:
        graph = db.load_table("temp.gm_scratch_1", source="a", target="b")
        assert column(graph.degree(), "degree") == {1: 1, 2: 1}
    assert sql(file, "FROM gm_kite.temp.gm_scratch_1") == [(1, 2)]


def test_views_and_indexes_stay_while_the_columns_do(url, file, write):
    with graphminer.connect(url) as db:
        db.load(write("a b\n"), name="pair").degree()
        sql(file, "CREATE UNIQUE INDEX mine ON gm_pair.nodes (id)")
        sql(file, "CREATE VIEW labels AS SELECT node FROM gm_pair.nodes")
        sql(file, "CREATE TABLE degree (a int); CREATE VIEW other AS FROM degree, gm_pair.edges")
        db.load(write("a b\nb c\n"), name="pair", replace=True)
        with pytest.raises(graphminer.DatabaseError, match="depends on it"):
            db.load(write("1 2\n"), name="pair", replace=True)
    assert sql(file, "FROM labels ORDER BY node") == [("a",), ("b",), ("c",)]
    assert sql(file, "SELECT index_name FROM duckdb_indexes()") == [("mine",)]


def test_a_new_file_is_one_that_the_oldest_duckdb_opens(url, file, write):
    with graphminer.connect(url) as db:
        db.load(write("a b\n")).degree()
    version = "SELECT tags['storage_version'] FROM duckdb_databases() WHERE path IS NOT NULL"
    assert sql(file, version) == [("v1.4.0+",)]


def test_no_store_spills_elsewhere_than_beside_the_file(url, file):
    sql(file, "CREATE TABLE t (a int)")
    # As in a read-only folder, which root could write to all the same.
    file.with_name(f"{file.name}.tmp").write_text("in the way")
    with graphminer.connect(url, store=False, memory="32MB", workers=1) as db:
        engine = db._engine
        table = engine.table(engine.user_query("SELECT hash(range) AS n FROM range(8000000)"))
        # Another session shares the database, and must not take its spill away.
        graphminer.connect(url, store=False, memory="32MB", workers=1).close()
        assert engine.rows(engine.user_query("FROM duckdb_temporary_files()"))
        assert engine.row(engine.user_query(f"SELECT count(n) FROM {engine.spell(table)}"))[0]


def test_a_copy_made_by_plain_sql_stays_gms_own(url, file, write):
    with graphminer.connect(url) as db:
        db.load(write("a b\n"), name="pair").degree()
        sql(file, "CREATE SCHEMA gm_copy")
        for name in "nodes", "edges", "degree", "_graphminer":
            sql(file, f"CREATE TABLE gm_copy.{name} AS FROM gm_pair.{name}")
        db.graph("copy").pagerank()
        assert column(db.graph("copy").degree(), "degree") == {"a": 1, "b": 1}
        db.drop("copy")
    assert sql(file, "FROM duckdb_schemas() WHERE schema_name = 'gm_copy'") == []


def test_a_second_session_leaves_the_limits_of_the_first(url):
    with graphminer.connect(url, memory="200MB", workers=1) as db:
        graphminer.connect(url, store=False).close()
        limits = "SELECT current_setting('memory_limit'), current_setting('threads')"
        assert db._engine.row(db._engine.user_query(limits)) == ("150.0 MiB", 1)


def in_units(limits):
    ((memory, threads),) = limits
    amount, unit = memory.split()
    return {unit: float(amount), "threads": threads}


@pytest.mark.parametrize("own", ["", "SET memory_limit = '200MB'; SET threads = 1"])
def test_the_users_own_connection_keeps_its_limits(url, file, heard, own):
    limits = "SELECT memory_limit, current_setting('threads') FROM pragma_database_size()"
    with duckdb.connect(file) as mine:
        mine.execute(own)
        before = mine.execute(limits).fetchall()
        with graphminer.connect(url, memory="1GB", workers=3, listener=heard):
            assert mine.execute(limits).fetchall() == (before if own else [("724.0 MiB", 3)])
        # DuckDB 1.4 can be given its default back only as it shows it, to a tenth of a unit.
        assert in_units(mine.execute(limits).fetchall()) == pytest.approx(
            in_units(before), abs=0.11
        )
    assert len(heard.warnings) == (2 if own else 0)


def test_the_users_own_settings_change_no_answer(url, file):
    settings = {
        "default_order": "desc",
        "default_null_order": "nulls_first",
        "default_collation": "nocase",
        "integer_division": "true",
        "preserve_insertion_order": "false",
    }
    with duckdb.connect(file) as mine:
        for name, value in settings.items():
            mine.execute(f"SET GLOBAL {name} = '{value}'")
        with graphminer.connect(url) as db:
            found = db.load_edges([("a", "b"), ("A", "c")]).components()
            assert list(found) == [("A", "A"), ("a", "a"), ("b", "a"), ("c", "A")]
        assert mine.execute("SELECT unnest([1, 2]) ORDER BY 1").fetchall() == [(2,), (1,)]


@pytest.mark.parametrize(
    ("memory", "buffers", "bits"),
    [("200MB", "150.0 MiB", 12), ("600MB", "300.0 MiB", 12), ("4GB", "3.0 GiB", 20)],
)
def test_buffers_and_arrays_leave_room_for_the_process(url, memory, buffers, bits):
    with graphminer.connect(url, memory=memory, workers=2) as db:
        assert db._engine.row(DUCKDB_SQL.setting(name="memory_limit")) == (buffers,)
        assert array_bits_for(db._engine, Table("information_schema", "schemata")) == bits


def test_arrays_are_no_wider_than_a_statements_tables_call_for(url):
    with graphminer.connect(url, memory="4GB", workers=2) as db:
        for rows, bits in (10, 12), (40_000, 17), (2_000, 12):
            table = db._engine.ingest({"id": "integer"}, [[range(rows)]])
            assert array_bits_for(db._engine, table) == bits


def array_bits_for(engine, table):
    engine.columns(table)
    return engine.row(DUCKDB_SQL.setting(name="perfect_ht_threshold"))[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("memory", "remedy"), [("16MB", "Raise --memory"), ("1TB", "Lower --memory")]
)
def test_the_remedy_for_a_lack_of_memory_fits_its_cause(memory, remedy):
    query = "SELECT len(list(range)) AS source, 1 AS target FROM range(10000000000)"
    command = [sys.executable, "-m", "graphminer", "degree", "--query", query, "--no-store"]
    done = subprocess.run(
        [*command, "--db", "duckdb", "--memory", memory, "--workers", "1"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)),
        capture_output=True,
        text=True,
    )
    assert remedy in done.stderr


def test_a_session_that_is_never_closed_ends_quietly(url):
    script = f"import graphminer; db = graphminer.connect({url!r})"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_zoned_times_are_fetched_with_no_pytz(file, url, monkeypatch):
    monkeypatch.setitem(sys.modules, "pytz", None)
    sql(
        file,
        """CREATE TABLE people AS
        SELECT 1 AS id, TIMESTAMPTZ '2024-05-06 09:00:00.25+02' AS seen, [seen] AS visits""",
    )
    moment = datetime(2024, 5, 6, 7, 0, 0, 250_000, UTC)
    with graphminer.connect(url) as db:
        graph = db.load_edges([(1, 2)], node_table="people")
        assert graph.to_arrow()["seen"].to_pylist() == [moment, None]
        assert graph.explain(1)["attributes"]["seen"] == moment
