"""The stored format is a promise. The files `format_N.sql` are never regenerated."""

import json
from pathlib import Path

import duckdb
import networkx as nx
import pytest

import graphminer
from graphminer.readers import fingerprint
from graphminer.store.catalog import FINDING_TABLES, HISTORY_TABLES

STORE = Path(__file__).with_name("format_1.sql").read_text(encoding="utf-8")
EDGES = "source,target,weight,time\na,b,2,10\na,b,1,5\nb,c,1,20\nc,a,4,30\nc,c,1,40\nc,é,1,50\n"


@pytest.fixture(params=["postgres", "duckdb"])
def store(request, tmp_path):
    """The URL of a database that holds the graph `old`, and a way to run SQL there."""

    def in_duckdb(text):
        with duckdb.connect(tmp_path / "store.duckdb") as connection:
            return connection.execute(text).fetchall()

    if request.param == "postgres":
        site = request.getfixturevalue("site")
        url, sql = site.url(), site.sql
    else:
        url, sql = f"duckdb:///{tmp_path}/store.duckdb", in_duckdb
    sql(STORE)
    return url, sql


def contents(sql, schema):
    """Each table's columns and rows, but for derived tables."""
    tables = {}
    for table, *column in sql(
        "SELECT table_name, column_name, data_type FROM information_schema.columns "
        f"WHERE table_schema = '{schema}' ORDER BY ordinal_position"
    ):
        if table == "_graphminer" or table[0] != "_":
            tables.setdefault(table, []).append(column)
    return {
        table: (columns, sorted(sql(f"SELECT * FROM {schema}.{table}")))
        for table, columns in tables.items()
    }


def test_a_format_1_store_opens_and_matches_a_new_one(store, write):
    url, sql = store
    before = contents(sql, "gm_old")
    with graphminer.connect(url) as db:
        old, new = db.graph("old"), db.load(write(EDGES), name="new")
        new.analyze(only=old.summary["results"])
        differing = {"name": "", "source": "", "loaded": ""}
        differing |= {"events": 6, "time_unit": None}
        assert old.summary | differing == new.summary | differing
    assert contents(sql, "gm_old") == before

    fresh = contents(sql, "gm_new")
    assert fresh.keys() == {*before, "events", *FINDING_TABLES, *HISTORY_TABLES}
    for table, (columns, rows) in before.items():
        assert [name for name, _ in fresh[table][0]] == [name for name, _ in columns]
        if table == "_graphminer":
            assert dict(fresh[table][1]).keys() >= dict(rows).keys()
        else:
            assert fresh[table][1] == [pytest.approx(row, abs=1e-6) for row in rows]

    with graphminer.connect(url) as db:
        assert db.graph("old").pagerank().top(1)[0].node == "c"
        old = db.graph("old")
        assert old.to_arrow(findings=True).num_rows == old.summary["nodes"]
        old.analyze(only=["degree"])
        assert [row.text for row in old.result("findings")] == [
            each.text for each in old.report().findings
        ]
        assert db.graph("old").triangles().summary["count"] == 1
        db.drop("old")
    assert contents(sql, "gm_old") == {}


def test_a_format_2_store_opens(store):
    url, sql = store
    sql(Path(__file__).with_name("format_2.sql").read_text(encoding="utf-8"))
    with graphminer.connect(url) as db:
        graph = db.graph("two")
        assert (graph.summary["results"], graph.names("ab")) == (["components"], {"a": "Ann"})
        assert dict(graph.distances(sources=["a"])) == {"a": 0, "b": 2, "c": 2.5, "d": None}
        assert graph.filter("length > 1", name="long").summary["edges"] == 1
        db.drop("two")
    assert contents(sql, "gm_two") == {}


def test_a_format_3_store_opens(store):
    url, sql = store
    sql(Path(__file__).with_name("format_3.sql").read_text(encoding="utf-8"))
    with graphminer.connect(url) as db:
        graph = db.graph("three")
        assert [row.event for row in graph.result("trace")] == [11, 12]
        assert [row.event for row in graph.trace(sources="b", within="1d")] == [12]
        part = graph.filter("status = 'settled'", since="2025-03-02")
        assert part.to_arrow("edges").to_pylist() == [
            {"source": "b", "target": "c", "weight": 9, "time": 1740873600}
        ]
        db.drop("three")
    assert contents(sql, "gm_three") == {}


def test_an_earlier_format_has_no_events_and_says_how_to_get_them(store):
    with graphminer.connect(store[0]) as db:
        old = db.graph("old")
        for attempt in lambda: old.trace(sources="a"), lambda: old.filter(since=10):
            with pytest.raises(graphminer.InputError, match="Load it again from its file"):
                attempt()
        assert old.path(sources="a", targets="c", hops=True).warnings == []


def as_if_from(sql, path):
    """Makes `old` the graph of this file, by the fingerprint that format 1 has for it."""
    ((origin,),) = sql("SELECT value FROM gm_old._graphminer WHERE key = 'origin'")
    digest = json.loads(json.loads(origin)["fingerprint"])[0][0]
    origin = origin.replace(digest, fingerprint(str(path))).replace("/data/old.csv", str(path))
    sql(f"UPDATE gm_old._graphminer SET value = '{origin}' WHERE key = 'origin'")


def test_a_file_that_format_1_read_alike_keeps_its_results(store, write, heard):
    url, sql = store
    as_if_from(sql, path := write(EDGES, "old.csv"))
    with graphminer.connect(url, listener=heard) as db:
        for _ in range(2):
            assert db.load(path).summary["results"] == ["degree", "pagerank", "components"]
    assert heard.warnings == []
    assert sql("SELECT value FROM gm_old._graphminer WHERE key = 'format'") == [("3",)]
    assert len(sql("SELECT * FROM gm_old.events")) == 6
    assert len(sql("SELECT * FROM gm_old.pagerank")) == 4


def test_a_file_that_is_now_read_otherwise_is_loaded_again(store, write, heard):
    url, sql = store
    as_if_from(sql, path := write("id,day,payer,payee\n1,2024-01-01,x,y\n", "old.csv"))
    with graphminer.connect(url, listener=heard) as db:
        assert db.graph("old").summary["nodes"] == 4
        graph = db.load(path)
        assert (graph.name, graph.summary["nodes"], graph.summary["results"]) == ("old", 2, [])
    assert "reads the file differently" in heard.warnings[0]


def test_format_1_names_that_gm_cannot_have_given_are_the_users(store, write):
    url, sql = store
    as_if_from(sql, path := write("1 2\n", "old.csv"))
    sql(STORE.replace("gm_old", "gm_old_2023").replace("/data/old.csv", str(path)))
    with graphminer.connect(url) as db:
        assert db.load(path, undirected=True).name == "old"
        db.drop("old")
        assert db.load(path).name == "old"
        assert db.graph("old_2023").summary["nodes"] == 4


def test_a_newer_format_is_refused_untouched_and_the_rest_are_listed(store, write, heard):
    url, sql = store
    sql("""UPDATE gm_old._graphminer SET value = '99' WHERE key = 'format';
        INSERT INTO gm_old._graphminer VALUES ('novelty', 'not JSON')""")
    before = contents(sql, "gm_old")
    for storing in True, False:
        with graphminer.connect(url, store=storing) as db:
            for attempt in db.graph, db.drop:
                with pytest.raises(graphminer.InputError, match="format 99"):
                    attempt("old")
    with graphminer.connect(url, listener=heard) as db:
        for attempt in (
            lambda: db.load(write(EDGES, "old.csv")),
            lambda: db.load_query("SELECT 1, 2", name="old", replace=True),
            lambda: db.generate("random", nodes=5, edges=4, name="old", replace=True),
        ):
            with pytest.raises(graphminer.InputError, match="format 99"):
                attempt()
        db.load(write(EDGES), name="other")
        assert [graph.name for graph in db.graphs()] == ["other"]
    assert "old is stored in format 99" in heard.warnings[-1]
    assert contents(sql, "gm_old") == before


def test_format_1_results_reopen_with_their_ranking(store, tmp_path):
    with graphminer.connect(store[0]) as db:
        old = db.graph("old")
        assert old.result("pagerank").top(1)[0].node == "c"
        assert old.result("components").highlights() == [(4, 1)]
        assert set(old.report(tmp_path / "out", plots=False).results) == set(old.summary["results"])
        assert old.explain("c")["scores"]["pagerank"]["rank"] == 1
        assert old.to_arrow().column_names[-2:] == ["pagerank", "component"]


@pytest.mark.slow
def test_format_1_results_that_lack_later_tables_and_figures_are_reported(store, tmp_path):
    url, sql = store
    network = nx.disjoint_union(nx.barabasi_albert_graph(200, 2, seed=1), nx.complete_graph(12))
    with graphminer.connect(url) as db:
        graph = db.load_edges(network, name="aged")
        graph.analyze(only=["kcore", "anomalies", "communities"], anomalies={"threshold": 8})
    ((text,),) = sql("SELECT value FROM gm_aged._graphminer WHERE key = 'results'")
    later = {"size_counts", "method", "patterns", "flags", "anomaly_surprise", "community_profiles"}
    results = {
        name: {
            "tables": [table for table in record["tables"] if table not in later],
            "settings": {key: x for key, x in record["settings"].items() if key not in later},
            "summary": {key: x for key, x in record["summary"].items() if key not in later},
        }
        for name, record in json.loads(text).items()
    }
    for key, value in ("results", json.dumps(results)), ("format", 1):
        sql(f"UPDATE gm_aged._graphminer SET value = '{value}' WHERE key = '{key}'")
    with graphminer.connect(url) as db:
        assert db.graph("aged").report(tmp_path / "out").findings[0].kind == "near-clique"


def test_an_exported_table_joins_to_the_user_s_and_replaces_none_of_theirs(store):
    url, sql = store
    sql("CREATE TABLE people (id text); INSERT INTO people VALUES ('c'); CREATE SCHEMA mine")
    sql("CREATE VIEW mine.seen AS SELECT 1 AS one")
    with graphminer.connect(url) as db:
        old = db.graph("old")
        for theirs in "People", "mine.seen":
            with pytest.raises(graphminer.InputError, match="not made by gm"):
                old.export(into=theirs, replace=True)
        old.export(into="scores")
        assert old.export(into='mine."Top ""1"', top=1).startswith("mine.")
        with pytest.raises(graphminer.InputError, match="replace=True"):
            old.export(into="scores")
        old.kcore()
        old.export(into="scores", replace=True)
        db.drop("old")
    assert sql("SELECT id, core FROM people JOIN scores ON node = id") == [("c", 2)]
    assert sql('SELECT node FROM mine."Top ""1"') == [("c",)]


def test_a_copied_renamed_or_widened_export_is_the_users(store):
    url, sql = store
    with graphminer.connect(url) as db:
        for table in "scores", "moved", "widened":
            db.graph("old").export(into=table)
    sql("ALTER TABLE moved RENAME TO archive; ALTER TABLE widened ADD COLUMN rank int")
    refusals = {"archive": "not made by gm", "widened": "not those that gm gave it"}
    if url.startswith("postgres"):
        sql("""CREATE SCHEMA past; CREATE TABLE past.scores (LIKE scores INCLUDING ALL);
            INSERT INTO past.scores TABLE scores""")
        refusals["past.scores"] = "not made by gm"
    for table, refusal in refusals.items():
        before = sql(f"SELECT * FROM {table}")
        for replace in True, False:
            with graphminer.connect(url) as db, pytest.raises(graphminer.InputError, match=refusal):
                db.graph("old").export(into=table, replace=replace)
        assert sql(f"SELECT * FROM {table}") == before != []


def test_an_export_with_the_older_mark_is_replaced_unless_it_was_changed(store):
    url, sql = store
    is_postgres = url.startswith("postgres")
    for table in "scores", "widened":
        if is_postgres:
            sql(f"""CREATE TABLE {table} AS SELECT text 'a' AS node, 1 AS club, 2 AS core;
                ALTER TABLE {table} ADD CONSTRAINT made_by_graphminer CHECK (TRUE) NOT VALID,
                REPLICA IDENTITY FULL""")
        else:
            columns = "node text, club int, radius int"
            sql(f"CREATE TABLE {table} ({columns}, CHECK ('made_by_graphminer' <> ''))")
    sql("ALTER TABLE widened ADD COLUMN class text")
    if is_postgres:
        sql("CREATE TABLE history (LIKE scores INCLUDING ALL)")
    with graphminer.connect(url) as db:
        old = db.graph("old")
        for table in "widened", *["history"] * is_postgres:
            with pytest.raises(graphminer.InputError, match="left alone"):
                old.export(into=table, replace=True)
        old.export(into="scores", replace=True)
    assert sql("SELECT count(*) FROM scores") == [(4,)]


def test_a_tables_name_is_folded_as_sql_folds_it(store):
    url, sql = store
    sql('CREATE TABLE "Ärger" AS SELECT 7 AS mine')
    with graphminer.connect(url) as db:
        for _ in range(2):
            db.graph("old").export(into="ÜberSicht", replace=True)
        with pytest.raises(graphminer.InputError, match="not made by gm"):
            db.graph("old").export(into="Ärger", replace=True)
    assert sql("SELECT count(*) FROM ÜberSicht") == [(4,)]


def test_an_older_graph_can_be_copied_and_is_refreshed_after_one_more_load(store, write, tmp_path):
    url, _ = store
    with graphminer.connect(url) as db:
        old = db.graph("old")
        ranks = list(old.result("pagerank"))
        old.copy(other := f"duckdb:///{tmp_path}/other.duckdb")
        with pytest.raises(graphminer.InputError, match=r"An earlier gm .*replace=True"):
            old.refresh()
        analyses = old.summary["results"]
        new = db.load(write(EDGES), name="old", replace=True)
        new.refresh()
        assert sorted(new.summary["results"]) == sorted(analyses)
        assert list(new.result("pagerank")) == [pytest.approx(row, abs=1e-6) for row in ranks]
    with graphminer.connect(other) as db:
        assert list(db.graph("old").result("pagerank")) == ranks
