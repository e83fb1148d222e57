"""A refresh loses nothing and mixes nothing, whatever other sessions do meanwhile."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from support.bank import COUNTS, PATIENCE, Bank, Storing, about

import graphminer


class Waiting(graphminer.Listener):
    def __init__(self):
        self.has_begun = Event()

    def note(self, text):
        if text.startswith("Waiting for another gm"):
            self.has_begun.set()


@pytest.fixture
def bank(site, tmp_path):
    return Bank(site.url(), tmp_path)


def beside_a_refresh(bank, work):
    """Starts `work` when a refresh has read all that it will, and gives the results of both."""
    waiting, started = Waiting(), []

    def start():
        started.append(threads.submit(bank.in_a_session, work, waiting))
        assert waiting.has_begun.wait(PATIENCE)

    with ThreadPoolExecutor() as threads:
        return bank.refresh(Storing(before=start)), started[0].result()


def test_of_two_refreshes_at_once_only_one_reports_a_new_case(bank):
    first, second = beside_a_refresh(bank, graphminer.Graph.refresh)
    (new,) = about(bank.new_ring, first.new)
    assert (first.rows.added, second.rows.added, second.new) == (4, 0, [])
    (kept,) = about(bank.new_ring, bank.cases())
    assert (kept.id, kept.first_seen, kept.status) == (new.id, new.first_seen, "open")


def test_a_dismissal_during_a_refresh_loses_neither(site, bank):
    changes, _ = beside_a_refresh(bank, lambda graph: graph.dismiss(bank.old_case.id, "Known"))
    (new,) = about(bank.new_ring, changes.new)
    statuses = dict(site.sql("SELECT id, status FROM gm_bank.finding_history"))
    assert (statuses[bank.old_case.id], statuses[new.id]) == ("dismissed", "new")
    assert site.sql("SELECT id, reason FROM gm_bank.dismissals") == [(bank.old_case.id, "Known")]


def test_a_reader_neither_waits_nor_sees_a_part_of_a_refresh(site, bank):
    def read():
        return site.sql(COUNTS, options=f"-c lock_timeout={PATIENCE}s")[0]

    old, meanwhile = read(), []
    bank.refresh(Storing(after_a_table=lambda: meanwhile.append(read())))
    assert set(meanwhile) == {old}
    assert all(before != after for before, after in zip(old, read(), strict=True))


@pytest.mark.parametrize("first_read", [COUNTS, "SELECT 1"], ids=["with locks", "without"])
def test_a_refresh_does_not_wait_for_a_snapshot_which_keeps_the_old_rows(site, bank, first_read):
    old = site.sql(COUNTS)
    site.sql(f"ALTER ROLE {site.role} SET lock_timeout = '{PATIENCE}s'")
    with site.connection() as reader, reader.cursor() as cursor:
        cursor.execute(f"BEGIN ISOLATION LEVEL REPEATABLE READ; {first_read}")
        bank.refresh()
        cursor.execute(COUNTS)
        assert cursor.fetchall() == old != site.sql(COUNTS)
