"""Edges that are already in the database."""

import uuid

import pytest

import graphminer


def test_awkward_names_load(site, own):
    site.sql("""CREATE TABLE "My Edges" ("100%" int, "select" text, "From" text);
        INSERT INTO "My Edges" VALUES (3, 'b', 'a'), (4, 'c', 'a')""")
    for name in "My Edges", '"My Edges"', "public.My Edges":
        graph = own.load_table(name, source="From", target="select", weight="100%")
        assert graph.name == "my_edges"
        assert [row.weight for row in graph.anomalies()] == [7, 3, 4]


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("integer", ["9", "10"]),
        ("numeric", ["9.5", "10.25"]),
        ("character varying", ["B", "a"]),
        ("uuid", [str(uuid.UUID(int=5)), str(uuid.UUID(int=2**100))]),
    ],
)
def test_labels_keep_their_type_and_join_back(site, own, write, kind, labels):
    site.sql(f"""CREATE TABLE links (src {kind}, dst {kind});
        INSERT INTO links VALUES ('{labels[1]}', '{labels[0]}')""")
    graph = own.load_table("links")
    assert [tuple(map(str, row)) for row in graph.components()] == [
        (each, labels[0]) for each in labels
    ]
    assert site.sql(
        "SELECT pg_typeof(node)::text FROM gm_links.components JOIN links ON src = node"
    ) == [(kind,)]
    assert [row.prior for row in graph.belief(priors=write(f"{labels[0]},1\n"))] == [1, 0]


def test_a_query_with_times_and_repeats(site, own):
    graph = own.load_query(
        """SELECT * FROM (VALUES (1, 2, 5, date '1970-01-03'), (1, 2, 2, date '1970-01-02'))
        AS calls (source, target, weight, time) WHERE 'a%' LIKE 'a%:b' IS FALSE;"""
    )
    assert site.sql(f"SELECT weight, length, time FROM gm_{graph.name}.edges") == [(7, 2, 86400)]


def test_a_table_is_read_again_each_time(site, own):
    site.sql("CREATE TABLE links AS SELECT 1 AS source, 2 AS target")
    own.load_table("links").degree()
    site.sql("INSERT INTO links VALUES (2, 3)")
    assert own.load_table("links").summary["nodes"] == 3
    assert site.sql("TABLE gm_links.degree") == []


def test_nulls_are_counted_and_the_suggested_query_works(site, own):
    site.sql("""CREATE TABLE links ("From" int, "to" int, weight real);
        INSERT INTO links VALUES (1, 2, 1), (NULL, 2, 1), (2, 3, NULL)""")
    with pytest.raises(graphminer.InputError, match="2 rows have NULL") as caught:
        own.load_table("links")
    suggestion = str(caught.value).split("load_query('")[1].removesuffix("').")
    assert own.load_query(suggestion).summary["edges"] == 1


@pytest.mark.parametrize("weight", ["-1", "'NaN'", "'Infinity'"])
def test_unusable_weights_are_counted(own, weight):
    with pytest.raises(graphminer.InputError, match=r"1 row has (a negative|an infinite or NaN)"):
        own.load_query(f"SELECT 1 AS source, 2 AS target, {weight}::float8 AS w", weight="w")


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM links RETURNING *",
        "WITH gone AS (DELETE FROM links RETURNING *) SELECT * FROM gone",
        "SELECT 1, 2) AS x; COMMIT; DELETE FROM links; SELECT * FROM (SELECT 1, 2",
        "SELECT source, erase() AS target FROM links",
        "SELECT source, nextval('numbers') AS target FROM links",
    ],
)
def test_a_query_cannot_write(site, own, query):
    site.sql("""CREATE TABLE links AS SELECT 1 AS source, 2 AS target; CREATE SEQUENCE numbers;
        CREATE FUNCTION erase() RETURNS int LANGUAGE sql AS 'DELETE FROM links RETURNING 1'""")
    with pytest.raises(graphminer.InputError):
        own.load_query(query)
    assert site.sql("SELECT count(*), nextval('numbers') FROM links") == [(1, 1)]


def test_missing_things_are_named(site, own):
    site.sql("CREATE TABLE links (a int, b int)")
    with pytest.raises(graphminer.InputError, match="no table or view 'lnks'"):
        own.load_table("lnks")
    with pytest.raises(graphminer.InputError, match="no rows"):
        own.load_table("links")
    with pytest.raises(graphminer.GraphMinerError, match="nope"):
        own.load_table("links", source="nope")
    with pytest.raises(graphminer.InputError, match='"nope" does not exist'):
        own.load_query("SELECT nope FROM links")
