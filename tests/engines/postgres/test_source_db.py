"""Edges streamed out of PostgreSQL and SQLite, into DuckDB and PostgreSQL."""

import sqlite3
import uuid
from contextlib import closing
from datetime import date
from decimal import Decimal

import pytest

import graphminer
from graphminer.cli import main
from graphminer.core.queries import Table, select_all

PASSWORD = "s3cr3t-w0rd"


@pytest.fixture(scope="module", params=["duckdb", "postgres"])
def into(request, address, tmp_path_factory):
    file = f"duckdb:///{tmp_path_factory.mktemp('target')}/graphs.duckdb"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("GM_DB", raising=False)
        database = graphminer.connect(file if request.param == "duckdb" else None)
    with database:
        yield database


@pytest.fixture(params=["postgres", "sqlite"])
def source(request, tmp_path):
    """Runs statements in a new database, and gives its URL."""
    if request.param == "postgres":
        site = request.getfixturevalue("site")
        return lambda sql: site.sql(sql) or site.url()

    def run(sql):
        with closing(sqlite3.connect(tmp_path / "my #1.db")) as connection:
            connection.executescript(sql)
        return f"sqlite:///{tmp_path}/my #1.db"

    return run


def stored(db, graph, table):
    rows = db._engine.rows(select_all(Table(f"gm_{graph.name}", table)))
    return sorted(rows)


def test_awkward_names_and_exact_labels(source, into):
    url = source("""CREATE TABLE "My Edges" ("100%" int, "a:""b" text, "From" text);
        INSERT INTO "My Edges" VALUES (3, '007', '7'), (4, 'é\t', '7')""")
    for name in "My Edges", '"My Edges"':
        graph = into.load_table(name, source_db=url, source="From", target=2, weight="100%")
        assert graph.name.startswith("my_edges")
        weights = [(row.node, row.weight) for row in graph.anomalies()]
        assert sorted(weights) == [("007", 3), ("7", 7), ("é\t", 4)]


def test_a_query_with_times(source, into):
    url = source(f"""CREATE TABLE calls (src bigint, dst bigint, weight real, time timestamp);
        INSERT INTO calls VALUES (1, {2**53 + 1}, 2, '1970-01-02 00:00:00'), (3, 1, 1, NULL)""")
    graph = into.load_query("SELECT * FROM calls WHERE 'a%' <> ':b;' ;", source_db=url)
    assert stored(into, graph, "nodes") == [(1, 1), (2, 3), (3, 2**53 + 1)]
    assert stored(into, graph, "edges") == [(1, 3, 2, 2, 86400), (2, 1, 1, 1, None)]


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("text", ["10", "9"]),
        ("numeric", [Decimal("9.5"), Decimal(2**64)]),
        ("date", [date(2024, 1, 1), date(2024, 1, 2)]),
        ("uuid", [uuid.UUID(int=5), uuid.UUID(int=2**100)]),
    ],
)
def test_labels_keep_their_type(site, into, kind, labels):
    query = f"SELECT '{labels[0]}'::{kind} AS a, '{labels[1]}'::{kind} AS b"
    graph = into.load_query(query, source_db=site.url())
    assert [label for _, label in stored(into, graph, "nodes")] == labels


def test_faults_are_counted_over_all_batches(source, into):
    url = source("""CREATE TABLE links AS
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50002)
        SELECT NULLIF(i % 50000, 1) AS "From", i AS "to", 3 - i AS debt FROM n""")
    with pytest.raises(graphminer.InputError, match="2 rows have NULL") as caught:
        into.load_table("links", source_db=url)
    query = str(caught.value).split("load_query('")[1].removesuffix("').")
    with pytest.raises(graphminer.InputError, match="49,998 rows have a negative"):
        into.load_query(query, source_db=url, weight="debt")


def test_missing_things_are_named(source, into, write):
    url = source("CREATE TABLE links (a int, b int, weight real)")
    with pytest.raises(graphminer.InputError, match=r"no table or view 'x\.lnks'"):
        into.load_table("x.lnks", source_db=url)
    with pytest.raises(graphminer.InputError, match="no rows"):
        into.load_table("links", source_db=url)
    with pytest.raises(graphminer.InputError, match="nope"):
        into.load_query("SELECT nope FROM links", source_db=url)
    assert into.load_table("links", source_db=url, nodes=write("1\n2\n")).summary["nodes"] == 2


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM links RETURNING *",
        "SELECT 1, 2) AS x; COMMIT; DELETE FROM links; COMMIT; SELECT * FROM (SELECT 1, 2",
        "SELECT source, nextval('numbers') AS target FROM links",
    ],
)
def test_a_query_cannot_write(site, into, query):
    site.sql("CREATE TABLE links AS SELECT 1 AS source, 2 AS target; CREATE SEQUENCE numbers")
    with pytest.raises(graphminer.GraphMinerError):
        into.load_query(query, source_db=site.url())
    assert site.sql("SELECT count(*), nextval('numbers') FROM links") == [(1, 1)]


def test_the_server_holds_the_cursor(site, into):
    query = "SELECT 0 AS a, count(*) AS b FROM pg_cursors"
    assert stored(into, into.load_query(query, source_db=site.url()), "nodes") == [(1, 0), (2, 1)]


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("sqlite:///missing.db", "no database file"),
        (f"mssql+pymssql://me:{PASSWORD}@/db", "needs the driver pymssql"),
        (f"nosuch://me:{PASSWORD}@/db", "knows no database"),
        (f"postgresql://me:a@{PASSWORD}@/db", "cannot be read"),
    ],
)
def test_a_bad_url_creates_nothing(tmp_path, monkeypatch, capfd, url, words):
    monkeypatch.chdir(tmp_path)
    assert main(["load", "--table", "t", "--source-db", url, "--db", "duckdb:///new.duckdb"])
    message = capfd.readouterr().err
    assert words in message and PASSWORD not in message
    assert not list(tmp_path.iterdir())


def test_the_password_appears_nowhere(site, tmp_path, capfd):
    site.sql("CREATE TABLE links AS SELECT 1 AS source, 2 AS target")
    flags = ["--table", "links", "--db", f"duckdb:///{tmp_path}/g.duckdb", "--show-sql"]
    flags += ["--no-plots", "--out", str(tmp_path / "out")]
    for url, status in [
        (site.url(f"{site.role}:{PASSWORD}"), 0),
        (f"{site.url()}&password={PASSWORD}", 0),
        (site.url(f"nobody:{PASSWORD}"), 1),
    ]:
        assert main(["degree", "--source-db", url, *flags]) == status
        assert PASSWORD not in "".join(capfd.readouterr())
        files = [path for path in tmp_path.rglob("*") if path.is_file()]
        assert not any(PASSWORD.encode() in path.read_bytes() for path in files)
