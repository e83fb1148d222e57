"""The embedded server starts, stops and recovers, with real processes."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest
from embedded_helpers import (
    ask,
    client,
    has_stopped,
    is_running,
    postmaster,
    status,
    use,
    wait_until,
)

from graphminer.core.events import Listener
from graphminer.engines.embedded import EmbeddedServer

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(sys.platform != "linux", reason="reads /proc"),
]


def test_data_outlives_a_stop(home: Path) -> None:
    with use(home) as server:
        ask(server, "CREATE TABLE kept AS SELECT 'žluť' AS word")
        expected = {"listen_addresses": "", "fsync": "on", "server_encoding": "UTF8"}
        assert {name: ask(server, f"SHOW {name}") for name in expected} == expected
        process_id = postmaster(home)
    assert not is_running(process_id) and has_stopped(home)
    server.close()
    with use(home) as server:
        assert ask(server, "TABLE kept") == "žluť"


def test_the_last_user_stops_the_server(home: Path) -> None:
    with client(home):
        first, second = EmbeddedServer(home, Listener()), EmbeddedServer(home, Listener())
        process_id = postmaster(home)
    first.close()
    first.close()
    assert ask(second, "SELECT 1") == 1 and postmaster(home) == process_id
    second.close()
    assert not is_running(process_id)


def test_users_come_and_go_at_once_from_the_first_start(tmp_path: Path) -> None:
    def visit(number: int) -> None:
        for turn in range(5):
            with use(tmp_path) as server:
                assert ask(server, "SELECT 1") == 1
            time.sleep((number + turn) % 4 * 0.03)

    (tmp_path / "gm-server/data.new/of-a-killed-initdb").mkdir(parents=True)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(visit, range(4)))
    assert has_stopped(tmp_path)


def test_a_killed_user_leaves_no_server(home: Path) -> None:
    with client(home) as user:
        keeper = int(status(postmaster(home), "PPid"))
        user.kill()
    wait_until(lambda: not is_running(keeper))
    assert has_stopped(home)


def test_a_killed_keeper_leaves_no_server(home: Path) -> None:
    with use(home):
        process_id = postmaster(home)
        os.kill(int(status(process_id, "PPid")), signal.SIGKILL)
        wait_until(lambda: not is_running(process_id))
    assert has_stopped(home)


def test_ctrl_c_does_not_reach_the_server(home: Path) -> None:
    with client(home, process_group=0, stderr=subprocess.DEVNULL) as user, use(home) as server:
        os.killpg(user.pid, signal.SIGINT)
        user.wait()
        assert ask(server, "SELECT 1") == 1


@pytest.mark.parametrize("with_keeper", [False, True])
def test_a_killed_server_recovers(home: Path, with_keeper: bool) -> None:
    spin = "SET client_connection_check_interval = 0; DO $$ BEGIN LOOP END LOOP; END $$"
    find_spinner = "SELECT max(pid) FROM pg_stat_activity WHERE query LIKE 'SET client%'"
    with ThreadPoolExecutor(1) as pool, use(home) as old:
        ask(old, "CREATE TABLE kept AS SELECT generate_series(1, 1000) AS n")
        pool.submit(ask, old, spin)
        wait_until(lambda: ask(old, find_spinner))
        backend, process_id = ask(old, find_spinner), postmaster(home)
        keeper = int(status(process_id, "PPid"))
        os.kill(keeper, signal.SIGSTOP)
        os.kill(process_id, signal.SIGKILL)
        wait_until(lambda: not is_running(process_id))
        os.kill(keeper, signal.SIGKILL if with_keeper else signal.SIGCONT)
        with use(home) as new:
            assert ask(new, "SELECT sum(n) FROM kept") == 500500
            assert not is_running(backend)
    assert has_stopped(home)


def test_a_stale_pid_file_may_name_a_live_process(home: Path) -> None:
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        (home / "gm-server/data/postmaster.pid").write_text(f"{bystander.pid}\n")
        with use(home) as server:
            assert ask(server, "SELECT 1") == 1
        assert bystander.poll() is None


def test_it_starts_after_a_crash_that_left_an_unlogged_tables_file(home):
    with use(home) as server:
        one, other = (psycopg2.connect(**server.connect_args) for _ in range(2))
        with closing(one), closing(other):
            one.cursor().execute("CREATE UNLOGGED TABLE scratch (x text)")
            other.cursor().execute("CREATE TABLE kept AS SELECT 7")
            other.commit()
            one.rollback()
            os.kill(crashed := postmaster(home), signal.SIGKILL)
        wait_until(lambda: not is_running(crashed))
    with use(home) as server:
        assert ask(server, "TABLE kept") == 7
