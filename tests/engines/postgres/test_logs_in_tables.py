"""A log in a user's table, in the engine's own database or in another."""

import random
import sqlite3
from contextlib import closing
from datetime import date
from decimal import Decimal

import duckdb
import pytest

import graphminer
from scripts.planting import market
from scripts.planting_flows import FlowPlanter

LOG = """
CREATE TABLE transfers (
    transfer_id bigint PRIMARY KEY, payer text, payee text, amount numeric(9, 2), currency text,
    status text, sent timestamp, nanos bigint
);
INSERT INTO transfers VALUES
    (11, 'a', 'b', 10.5, 'EUR', 'settled', '2025-03-01 10:00', 1700000000000000100),
    (12, 'b', 'a', 10.5, 'EUR', 'settled', '2025-03-01 10:00', 1700000000000000001),
    (13, 'b', NULL, -1, 'GBP', 'failed', NULL, NULL),
    (14, 'b', 'c', NULL, 'GBP', 'pending', '2025-06-01 10:00', 1700000000000000101);
CREATE VIEW keyless AS SELECT payer, payee, status, sent FROM transfers;
"""


@pytest.fixture(params=["postgres", "duckdb", "from postgres", "from sqlite"])
def load_log(request, tmp_path, heard):
    url, source = f"duckdb:///{tmp_path}/own.duckdb", None
    if request.param.endswith("postgres"):
        site = request.getfixturevalue("site")
        site.sql(LOG)
        url, source = (site.url(), None) if request.param == "postgres" else (url, site.url())
    elif request.param == "duckdb":
        with duckdb.connect(tmp_path / "own.duckdb") as connection:
            connection.execute(LOG)
    else:
        with closing(sqlite3.connect(tmp_path / "other.db")) as connection:
            connection.executescript(LOG)
        source = f"sqlite:///{tmp_path}/other.db"
    with graphminer.connect(url, listener=heard) as db:
        yield lambda table="transfers", **keywords: db.load_table(
            table, source_db=source, **{"time": "sent"} | keywords
        )


def events(graph):
    return [tuple(row.values()) for row in graph.to_arrow("events").to_pylist()]


def test_a_table_gives_its_key_its_columns_and_the_rows_that_are_asked_for(load_log, heard):
    settled = load_log(where="transfers.status = 'settled'", keep="status")
    assert events(settled) == [
        (11, "a", "b", 10.5, 1740823200, "settled"),
        (12, "b", "a", 10.5, 1740823200, "settled"),
    ]
    assert settled.summary["directed"]  # as the whole table is
    assert heard.warnings == []

    exact = load_log(where="payee IS NOT NULL", time="nanos")
    assert [row.event for row in exact.trace(sources="a")] == [11, 14]
    assert "currency has several values" in heard.warnings[0]

    assert [row[0] for row in events(load_log("keyless", where="status = 'pending'"))] == [4]
    assert [row[0] for row in events(load_log("keyless", skip_bad_lines=True, since="1d"))] == [4]
    with pytest.raises(graphminer.InputError, match="No row has a time from 2025-05-31"):
        load_log(where="status = 'settled'", since="1d")
    with pytest.raises(graphminer.InputError, match=r"cannot be used.*The columns are transfer_id"):
        load_log(where="state = 'settled'")


def test_kept_columns_keep_their_types_and_a_condition_sees_the_users_own(site, own):
    site.sql("""CREATE TYPE state AS ENUM ('new', 'done');
        CREATE TABLE log (id uuid PRIMARY KEY, src int, dst bigint, day date, fee numeric, s state);
        INSERT INTO log VALUES
            (gen_random_uuid(), 1, 2, '2025-03-01', 0.10, 'done'),
            (gen_random_uuid(), 2, 3, '2025-03-02', 0.20, 'new')""")
    graph = own.load_table("log", keep="day,fee,s", where="s > 'new'")
    ((key, *_, day, fee, state),) = site.sql("SELECT * FROM gm_log_part.events")
    assert (day, fee, state) == (date(2025, 3, 1), Decimal("0.10"), "done")
    assert graph.trace(event=key).summary["events"] == 1


def test_evidence_has_the_type_of_the_key(site, own):
    chance = random.Random(0)
    planter = FlowPlanter(chance, market(chance, 600, 3000))
    planter.ring(3, 200), planter.burst(30), planter.light_edges(6)
    planter.gather(5, 20), planter.wake_up(3, 30)
    site.sql(f"""CREATE TABLE keyed AS SELECT gen_random_uuid() AS id, *
        FROM (VALUES {", ".join(str(tuple(each)) for each in planter.log)})
            AS log (source, target, amount, time);
        ALTER TABLE keyed ADD PRIMARY KEY (id)""")
    own.load_table("keyed").analyze(only=["anomalies"])
    kinds = site.sql("""SELECT DISTINCT kind FROM gm_keyed.findings
        JOIN gm_keyed.finding_events USING (finding) JOIN keyed ON keyed.id = event""")
    assert {kind for (kind,) in kinds} >= {"ring", "burst", "light-edges", "gather", "wake-up"}


def test_a_condition_can_only_read(site, own, write):
    site.sql(LOG + "CREATE SEQUENCE counter")
    path, condition = write("a b\n"), "nextval('counter') > 0"
    graph = own.load(path)
    for attempt in (
        lambda: own.load_table("transfers", where=condition),
        lambda: own.load(path, where=condition),
        lambda: graph.filter(condition),
    ):
        with pytest.raises(graphminer.InputError, match="may only read"):
            attempt()
    assert site.sql("SELECT is_called FROM counter") == [(False,)]


def test_a_trace_indexes_stored_events_and_the_index_goes_with_them(site, own, write):
    path = write("source,target,time\na,b,1\n")
    indexes = "SELECT count(*) FROM pg_indexes WHERE schemaname = 'gm_log' AND tablename = 'events'"
    graph = own.load(path, name="log")
    with graphminer.connect(site.url(), store=False) as guest:
        assert guest.graph("log").filter(since=1).trace(sources="a").summary["events"] == 1
        guest.graph("log").trace(sources="a")
    assert site.sql(indexes) == [(0,)]
    graph.trace(sources="a")
    assert site.sql(indexes) == [(1,)]
    site.sql("GRANT SELECT ON gm_log.events TO public")
    own.load(write("source,target,time\n1,2,1\n"), name="log", replace=True).trace(sources=1)
    site.sql("CREATE INDEX mine ON gm_log.events (amount)")
    with pytest.raises(graphminer.DatabaseError, match="mine depends on it"):
        own.drop("log")
    site.sql("DROP INDEX gm_log.mine")
    own.drop("log")
    assert site.sql(indexes) == [(0,)]


def test_a_label_that_is_too_long_for_an_index_is_traced(own, write):
    label = "".join(f"{number * 2654435761 % 2**32:x}" for number in range(1100))
    graph = own.load(write(f"source,target,time\na,{label},1\n{label},b,2\n"))
    assert graph.trace(sources="a").summary["events"] == 2


def test_odd_values_of_a_key_and_a_kept_time_do_no_harm(site, own, tmp_path):
    site.sql("CREATE TABLE odd AS SELECT 1 src, 2 dst, timestamp 'infinity' ts, point(1, 2) id")
    site.sql("INSERT INTO odd VALUES (2, 3, '2025-03-01', point(3, 4))")
    with graphminer.connect(f"duckdb:///{tmp_path}/own.duckdb") as other:
        for graph in (
            own.load_table("odd"),
            other.load_table("odd", source_db=site.url(), keep="ts"),
        ):
            assert [row[4] for row in events(graph)] == [1740787200, None]
