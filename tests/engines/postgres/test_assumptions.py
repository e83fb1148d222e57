"""Servers whose defaults are not PostgreSQL's own."""

import pytest

import graphminer
from graphminer.engines.postgres.server import Server


def test_unusual_defaults_change_nothing(site, write):
    for setting in (
        "standard_conforming_strings = off",
        "DateStyle = 'German, DMY'",
        "default_transaction_isolation = serializable",
        "quote_all_identifiers = on",
        "array_nulls = off",
        "extra_float_digits = -10",
        "client_encoding = LATIN1",
    ):
        site.sql(f"ALTER ROLE {site.role} SET {setting}")
    site.as_admin("CREATE PUBLICATION everything FOR ALL TABLES")
    labels = ["\\.", "\\N", "a\\tb", "it's;%s", "中"]
    with graphminer.connect(site.url(), allow_publication=True) as db:
        text = "source,target\n" + "".join(f"{labels[0]},{each}\n" for each in labels[1:])
        graph = db.load(write(text), name="n" * 60)
        assert [row.node for row in graph.pagerank()] == labels
        for label in labels[2:4]:
            assert graph.rwr(sources=[label]).top(1)[0].node == label
        for code in "'a\\\\b'", "'a;\\\\b'":  # one backslash, under this role's setting
            assert (
                len(db.load_query(f"SELECT {code} a, 'z' b").degree().top()[0].node)
                == len(code) - 3
            )
        dates = db.load_query("SELECT date '02.01.2020' AS source, date '03.01.2020' AS target")
        assert [str(row.node) for row in dates.degree()] == ["2020-01-02", "2020-01-03"]


def test_the_search_path_is_for_the_users_sql_alone(site):
    site.sql(f"""CREATE SCHEMA mine; ALTER ROLE {site.role} SET search_path = mine, pg_catalog;
        SET search_path = mine;
        CREATE TABLE raw AS SELECT 1 AS source, 2 AS "lateral";
        CREATE FUNCTION edges() RETURNS SETOF raw STABLE LANGUAGE sql AS 'SELECT * FROM raw';
        CREATE VIEW links AS SELECT * FROM edges();
        CREATE TABLE pg_namespace ();
        CREATE FUNCTION abs(float8) RETURNS float8 LANGUAGE sql AS 'SELECT 1 / 0.0';
        CREATE FUNCTION broken(float8, int) RETURNS float8 LANGUAGE sql AS 'SELECT 1 / 0.0';
        CREATE OPERATOR / (function = broken, leftarg = float8, rightarg = int)""")
    with graphminer.connect(site.url()) as db:
        for graph in db.load_table("links"), db.load_query("SELECT * FROM links"):
            assert [row.node for row in graph.pagerank().top()] == [2, 1]


def test_every_reserved_word_is_quoted(site):
    server = Server(site.url(), graphminer.Listener())
    words = site.sql("SELECT word FROM pg_get_keywords() WHERE catcode IN ('R', 'T')")
    assert [word for (word,) in [*words, ("line\n",)] if server.quote(word) == word] == []


def test_other_encodings_and_collations(site, write, heard):
    site.as_admin(
        f"CREATE DATABASE {site.database}_w OWNER {site.role} ENCODING WIN1252 TEMPLATE template0"
    )
    site.database += "_w"
    with graphminer.connect(site.url(), listener=heard) as db:
        assert [row.node for row in db.load(write("é a\nB a\n")).degree()] == ["B", "a", "é"]
        assert "WIN1252" in heard.warnings[0]
        with pytest.raises(graphminer.DatabaseError, match="Use a UTF8 database"):
            db.load(write("中 a\n"))


@pytest.mark.slow
def test_a_timeout_and_a_read_only_role_name_the_way_round(site):
    slow = "SELECT 1 AS source, 2 AS target FROM pg_sleep(0.7)"
    for setting, value in ("statement_timeout", "500"), ("default_transaction_read_only", "on"):
        site.as_admin(f"ALTER ROLE {site.role} RESET ALL")
        site.as_admin(f"ALTER ROLE {site.role} SET {setting} = {value}")
        with (
            pytest.raises(graphminer.DatabaseError, match=setting),
            graphminer.connect(site.url()) as db,
        ):
            db.load_query(slow)
        with graphminer.connect(f"{site.url()}&options=-c%20{setting}%3D0") as db:
            assert db.load_query(slow).summary["edges"] == 1
