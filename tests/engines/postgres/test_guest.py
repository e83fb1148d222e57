"""How gm behaves on a server that is not its own."""

import pytest

import graphminer

TRIANGLE = "a b\nb c\nc a\n"
SCHEMAS = "SELECT nspname FROM pg_namespace WHERE nspname LIKE 'gm%' ORDER BY 1"


def test_an_ordinary_role_runs_everything_and_leaves_only_the_graph(site, write):
    with graphminer.connect(site.url()) as db:
        db.load(write(TRIANGLE), name="t").analyze()
    assert site.sql("SELECT node, triangles FROM gm_t.triangles ORDER BY 1") == [
        (n, 1) for n in "abc"
    ]
    assert site.sql(SCHEMAS) == [("gm_t",)]
    with graphminer.connect(site.url()) as db:
        db.drop("t")
    assert site.sql(SCHEMAS) == []


def test_a_missing_grant_is_named_and_no_store_is_the_way_round(site):
    reader = f"{site.role}_reader"
    site.as_admin(f"CREATE ROLE {reader} LOGIN")
    site.sql("CREATE TABLE links AS SELECT 1 AS source, 2 AS target")
    with graphminer.connect(site.url(reader), store=False) as db:
        with pytest.raises(graphminer.DatabaseError, match="GRANT SELECT"):
            db.load_table("links")
        site.sql(f"GRANT SELECT ON links TO {reader}")
        assert db.load_table("links").analyze()["components"].summary["largest"] == 2
    with (
        graphminer.connect(site.url(reader)) as db,
        pytest.raises(graphminer.DatabaseError, match=r"GRANT CREATE ON DATABASE.*store=False"),
    ):
        db.load_table("links")


@pytest.mark.parametrize("password", ["hunter2", "hun@ter2", "hun@ter2/x"])
def test_an_unreachable_server_is_named_without_the_password(tmp_path, password):
    with pytest.raises(graphminer.GraphMinerError) as caught:
        graphminer.connect(f"postgresql://me:{password}@/db?host={tmp_path}")
    assert "ter2" not in str(caught.value)
    assert str(tmp_path) in str(caught.value) or "percent-encoded" in str(caught.value)


def test_what_gm_did_not_make_is_left_alone(site, own, write):
    site.sql("CREATE SCHEMA gm_mine; CREATE TABLE gm_mine.nodes AS SELECT 42")
    assert own.load(write(TRIANGLE, "mine.txt")).name == "mine_2"
    with pytest.raises(graphminer.InputError, match="left alone"):
        own.load(write(TRIANGLE), name="mine", replace=True)
    with pytest.raises(graphminer.InputError, match="no stored graph"):
        own.drop("mine")

    site.sql("CREATE TABLE gm_mine_2.pagerank AS SELECT 43")
    with pytest.raises(graphminer.InputError, match="not made by gm"):
        own.graph("mine_2").pagerank()
    own.drop("mine_2")
    assert site.sql("SELECT * FROM gm_mine.nodes, gm_mine_2.pagerank") == [(42, 43)]


def test_a_view_on_a_result_survives_a_new_run_and_stops_a_drop(site, own, write):
    graph = own.load(write("a b\n"), name="t")
    graph.pagerank()
    site.sql("CREATE VIEW best AS SELECT max(pagerank) FROM gm_t.pagerank")
    graph.pagerank(damping=0)
    assert site.sql("SELECT * FROM best") == [(0.5,)]
    with pytest.raises(graphminer.DatabaseError, match=r"view public\.best depends"):
        own.drop("t")
    assert own.graph("t").summary["results"] == ["pagerank"]


def test_a_newer_format_is_refused_untouched(site, own, write):
    own.load(write(TRIANGLE), name="t")
    site.sql("UPDATE gm_t._graphminer SET value = '99' WHERE key = 'format'")
    for attempt in (
        lambda: own.drop("t"),
        lambda: own.load(write("a b\n"), name="t", replace=True),
    ):
        with pytest.raises(graphminer.InputError, match="format 99"):
            attempt()
    assert site.sql("SELECT count(*) FROM gm_t.edges") == [(3,)]


def test_derived_forms_are_kept_and_rebuilt_when_a_crash_has_emptied_them(site, write):
    identity = "SELECT 'gm_t._adjacency_blocks'::regclass::oid"
    with graphminer.connect(site.url()) as db:
        db.load(write(TRIANGLE), name="t").eigen()
    first = site.sql(identity)
    with graphminer.connect(site.url()) as db:
        db.graph("t").eigen()
    assert site.sql(identity) == first
    site.sql("TRUNCATE gm_t._adjacency_blocks")
    with graphminer.connect(site.url()) as db:
        assert db.graph("t").eigen().summary["values"] == pytest.approx([2, -1, -1])
