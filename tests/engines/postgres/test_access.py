"""gm changes no publication, policy or grant unasked, and replaces no table but its own."""

import psycopg2
import pytest

import graphminer

EDGES = [(1, 2), (2, 3), (3, 1), (3, 4)]


@pytest.fixture
def db(site, heard):
    with graphminer.connect(site.url(), listener=heard) as database:
        yield database


@pytest.fixture
def graph(db):
    graph = db.load_edges(EDGES, name="e")
    graph.degree()
    return graph


@pytest.fixture
def reader(site):
    site.as_admin(f"CREATE ROLE {site.role}_reader LOGIN")
    return f"{site.role}_reader"


def published(site):
    return site.sql("SELECT schemaname, tablename FROM pg_publication_tables ORDER BY 1, 2")


def columns(site, table):
    with site.connection() as connection, connection.cursor() as cursor:
        cursor.execute(f"TABLE {table}")
        return [column.name for column in cursor.description]


@pytest.mark.parametrize("scope", ["ALL TABLES", "TABLES IN SCHEMA public, gm_e"])
def test_no_table_enters_a_publication_unasked(site, graph, heard, scope):
    if "SCHEMA" in scope and int(site.sql("SHOW server_version_num")[0][0]) < 150000:
        pytest.skip("this server cannot publish a schema")
    site.as_admin(f"CREATE PUBLICATION feed FOR {scope}")
    before = published(site)
    for attempt in graph.pagerank, lambda: graph.export(into="scores"):
        with pytest.raises(graphminer.DatabaseError, match=r"feed is FOR .*allow_publication"):
            attempt()
    graph.degree()  # a refill adds no table
    assert (published(site), heard.warnings) == (before, [])
    with graphminer.connect(site.url(), allow_publication=True, listener=heard) as db:
        db.graph("e").export(into="scores")
    assert ("public", "scores") in published(site)
    assert "feed" in heard.warnings[0]


def test_a_published_table_keeps_its_place_and_its_columns(site, db, graph):
    graph.export(into="scores")
    site.as_admin("CREATE PUBLICATION feed FOR TABLE scores, gm_e.degree")
    before = published(site), columns(site, "scores")
    graph.export(into="scores", replace=True)
    graph.pagerank()
    with pytest.raises(graphminer.DatabaseError, match="new columns of scores"):
        graph.export(into="scores", replace=True)
    db.load_edges(EDGES, name="e", replace=True)
    graph.degree()
    graph.pagerank()
    assert (published(site), columns(site, "scores")) == before
    with graphminer.connect(site.url(), allow_publication=True) as allowed:
        allowed.graph("e").export(into="scores", replace=True)
    assert (published(site), columns(site, "scores")) == (before[0], [*before[1], "pagerank"])


def test_policies_and_grants_outlast_new_columns(site, db, graph, reader, heard):
    site.sql(f"ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO {reader}")
    for table in "scores", "closed":
        graph.export(into=table)
    (warning,) = heard.warnings
    assert f"{reader} can read every row of public.scores" in warning
    site.sql(f"""ALTER TABLE scores ENABLE ROW LEVEL SECURITY; REVOKE ALL ON closed FROM {reader};
        CREATE POLICY few ON scores USING (node = 1); CREATE INDEX ON scores (node)""")

    graph.pagerank()
    for now in graph, db.load_edges(EDGES, name="f"):  # more columns, and then fewer
        for table in "scores", "closed":
            now.export(into=table, replace=True)
            assert columns(site, table) == now.to_arrow().column_names
            assert site.sql(f"TABLE {table} ORDER BY 1") == [
                tuple(row.values()) for row in now.to_arrow().to_pylist()
            ]
        assert site.sql("SELECT node FROM scores", user=reader) == [(1,)]
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            site.sql("TABLE closed", user=reader)


@pytest.mark.parametrize(
    "dependent",
    [
        "CREATE POLICY mine ON scores USING (degree > 1)",
        "CREATE INDEX mine ON scores (degree); GRANT SELECT ON scores TO public",
        "GRANT SELECT (degree) ON scores TO public",
    ],
)
def test_a_column_that_has_to_go_takes_nothing_with_it(site, db, graph, dependent):
    graph.export(into="scores")
    site.sql(dependent)
    before = site.sql("TABLE scores")
    with pytest.raises(graphminer.DatabaseError, match="depend"):
        db.load_edges(EDGES, name="f").export(into="scores", replace=True)
    assert site.sql("TABLE scores") == before


def test_a_policy_that_binds_the_owner_hides_no_old_row_from_a_refill(site, graph):
    graph.export(into="scores")
    site.sql("""ALTER TABLE scores ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY few ON scores USING (node = 1) WITH CHECK (TRUE)""")
    graph.export(into="scores", replace=True)
    assert site.as_admin("SELECT count(*) FROM scores") == [(4,)]


def test_a_new_load_opens_nothing(site, db, graph, reader):
    site.sql(f"""GRANT USAGE ON SCHEMA gm_e TO {reader};
        GRANT SELECT ON gm_e.nodes, gm_e.degree TO {reader};
        ALTER TABLE gm_e.nodes ENABLE ROW LEVEL SECURITY;
        ALTER TABLE gm_e.degree ENABLE ROW LEVEL SECURITY;
        CREATE POLICY few ON gm_e.nodes USING (id = 1)""")
    graph = db.load_edges([("a", "b")], name="e", replace=True)
    assert site.sql("TABLE gm_e.nodes", user=reader) == [(1, "a")]
    assert [row.node for row in graph.degree()] == ["a", "b"]
    assert site.sql("TABLE gm_e.degree", user=reader) == []
    db.drop("e")
