"""Daily refreshes do not fill the disk, though the server never lives until autovacuum's turn."""

from contextlib import closing

import psycopg2
import pytest
from support.bank import Bank

from graphminer import Listener
from graphminer.engines.embedded import EmbeddedServer

pytestmark = pytest.mark.processes

SIZES = """
SELECT count(*),
    sum(pg_total_relation_size(oid)) FILTER (WHERE relnamespace = 'gm_bank'::regnamespace),
    sum(pg_total_relation_size(oid)) FILTER (WHERE relnamespace = 'pg_catalog'::regnamespace),
    (SELECT sum(length(value)) FROM gm_bank._graphminer)
FROM pg_class
WHERE relkind = 'r'
"""


def sizes(home):
    with (
        closing(EmbeddedServer(home, Listener())) as server,
        closing(psycopg2.connect(**server.connect_args)) as connection,
        connection.cursor() as cursor,
    ):
        cursor.execute(SIZES)
        return list(map(int, cursor.fetchone()))


def test_the_tables_and_the_system_catalogues_stop_growing(home, tmp_path, monkeypatch):
    monkeypatch.setenv("GM_HOME", str(home))
    monkeypatch.delenv("GM_DB", raising=False)
    bank, measured = Bank(None, tmp_path), []
    for _ in range(2):
        for _ in range(6):
            bank.refresh()
        measured.append(sizes(home))
    (tables, *early), (later_tables, *late) = measured
    assert later_tables == tables
    assert late == pytest.approx(early, rel=0.1)
