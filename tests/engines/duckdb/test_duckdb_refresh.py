"""A refresh of a DuckDB file, with other threads and processes about, and day after day."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import duckdb
import pytest
from support.bank import COUNTS, PATIENCE, Bank, Storing, about


@pytest.fixture
def file(tmp_path):
    return tmp_path / "graphs.duckdb"


@pytest.fixture
def bank(file, tmp_path):
    return Bank(f"duckdb:///{file}", tmp_path)


def counts(file):
    with duckdb.connect(file) as connection:
        return connection.execute(COUNTS).fetchone()


def beside_a_refresh(bank, work):
    """Starts `work` when a refresh has read all that it will, and gives the results of both."""
    has_opened, started = Event(), []

    def announced(graph):
        has_opened.set()
        return work(graph)

    def start():
        started.append(threads.submit(bank.in_a_session, announced))
        assert has_opened.wait(PATIENCE)

    with ThreadPoolExecutor() as threads:
        return bank.refresh(Storing(before=start)), started[0].result()


def test_of_two_threads_that_refresh_only_one_reports_a_new_case(bank):
    first, second = beside_a_refresh(bank, lambda graph: graph.refresh())
    (new,) = about(bank.new_ring, first.new)
    assert (first.rows.added, second.rows.added, second.new) == (4, 0, [])
    (kept,) = about(bank.new_ring, bank.cases())
    assert (kept.id, kept.first_seen, kept.status) == (new.id, new.first_seen, "open")


def test_a_dismissal_during_a_refresh_loses_neither(bank):
    changes, _ = beside_a_refresh(bank, lambda graph: graph.dismiss(bank.old_case.id, "Known"))
    (new,) = about(bank.new_ring, changes.new)
    statuses = {case.id: case.status for case in bank.cases()}
    assert (statuses[bank.old_case.id], statuses[new.id]) == ("dismissed", "new")


def test_a_reader_sees_no_part_of_a_refresh(file, bank):
    old, meanwhile = counts(file), []
    bank.refresh(Storing(after_a_table=lambda: meanwhile.append(counts(file))))
    assert set(meanwhile) == {old}
    assert all(before != after for before, after in zip(old, counts(file), strict=True))


@pytest.mark.processes
def test_a_second_process_is_turned_away_and_does_no_harm(bank):
    command, runs = [sys.executable, "-m", "graphminer", "refresh", "bank", "--db", bank.url], []

    def intrude():
        runs.append(subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE))

    changes = bank.refresh(Storing(before=intrude))
    assert runs[0].returncode != 0
    assert "is in use by another process" in runs[0].stderr
    (new,) = about(bank.new_ring, changes.new)
    assert about(bank.new_ring, bank.cases()) == [new]


@pytest.mark.slow
def test_the_file_stops_growing(file, bank):
    sizes = []
    for _ in range(12):
        bank.refresh()
        sizes.append(file.stat().st_size)
    assert max(sizes[6:]) < 1.2 * max(sizes[:6])
