"""gm is interrupted, killed or cut off, or has company."""

import signal
from contextlib import suppress

import pytest

import graphminer

pytestmark = pytest.mark.processes

TRIANGLE = "a b\nb c\nc a\n"
ENDLESS = "SELECT 1 AS source, 2 AS target FROM pg_sleep(600)"


class Tripwire(graphminer.Listener):
    """Does something after a given number of statements."""

    def __init__(self, after=None, action=None):
        self.count, self.after, self.action = 0, after, action

    def statement(self, *_):
        self.count += 1
        if self.count == self.after:
            self.action()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_ends_the_running_statement(site, write, start_gm, number):
    with graphminer.connect(site.url()) as db:
        db.load(write(TRIANGLE), name="t").degree()
    # As on a server that someone else has set up.
    url = site.url() + "&options=-c%20client_connection_check_interval%3D0"
    gm = start_gm("load", "--query", ENDLESS, "--name", "t", "--replace", "--db", url)
    site.until(
        "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep' "
        "AND datname = current_database() AND application_name = 'graphminer'"
    )
    gm.send_signal(number)
    assert gm.wait(30) == (130 if number == signal.SIGINT else -number)
    site.until_alone()
    assert site.sql("SELECT sum(degree) FROM gm_t.degree") == [(6,)]


def test_a_kill_in_the_middle_of_storing_loses_nothing(site, own, write, start_gm):
    own.load(write(TRIANGLE), name="t").degree()
    before = site.schemas()
    with site.connection() as reader, reader.cursor() as cursor:
        cursor.execute("BEGIN; SELECT * FROM gm_t.degree")
        gm = start_gm("load", write("x y\n"), "--name", "t", "--replace", "--db", site.url())
        assert any("to let go of gm_t.degree" in line for line in gm.stderr)
        gm.kill()
        assert site.sql("SELECT count(*) FROM gm_t.nodes JOIN gm_t.degree USING (node)") == [(3,)]
    assert len(site.schemas()) == len(before) + 1
    site.until(
        "SELECT 1 FROM pg_locks JOIN pg_database ON oid = database "
        "WHERE locktype = 'advisory' AND datname = current_database() HAVING count(*) = 1"
    )
    own.drop("t")
    assert site.schemas() == before[:1]


@pytest.mark.parametrize("fault", ["interrupt", "cut"])
def test_a_fault_at_any_stage_leaves_one_whole_graph(site, write, fault):
    def trip():
        if fault == "interrupt":
            raise KeyboardInterrupt
        site.sql(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
            "WHERE datname = current_database() AND application_name = 'graphminer'"
        )

    def run(listener, edges):
        with graphminer.connect(site.url(), listener=listener) as db:
            db.load_query(f"SELECT 0, generate_series(1, {edges})", name="t", replace=True).degree()

    run(None, 1)
    run(counted := Tripwire(), 1)
    for after in range(3 if fault == "cut" else 9, counted.count, 17):
        with suppress(KeyboardInterrupt, graphminer.DatabaseError):
            run(Tripwire(after, trip), after)
        site.until_alone()
        catalog = dict(site.sql("SELECT key, value::json FROM gm_t._graphminer"))
        edges = catalog["facts"]["edges"]
        rows = {"nodes": edges + 1, "edges": edges, "degree": edges + 1}
        has_degrees = bool(site.sql("TABLE gm_t.degree"))
        assert has_degrees == ("degree" in catalog["results"]) != ("degree" in catalog["emptied"])
        for table in rows.keys() & catalog["tables"]:
            assert site.sql(f"SELECT count(*) FROM gm_t.{table}") == [(rows[table],)]
    run(None, 1)
    assert site.schemas() == ["gm_t"]


def test_a_reader_sees_the_old_rows_or_the_new(site, write):
    seen = set()

    class Reader(graphminer.Listener):
        cursor = None

        def statement(self, *_):
            if self.cursor:
                self.cursor.execute("SELECT count(*), max(pagerank) FROM gm_t.pagerank")
                seen.add(self.cursor.fetchone())

    with graphminer.connect(site.url(), listener=(reader := Reader())) as db:
        graph = db.load(write("a b\n"), name="t")
        best = graph.pagerank().top(1)[0].pagerank
        with site.connection() as connection:
            reader.cursor = connection.cursor()
            graph.pagerank(damping=0)
            reader.cursor = None
    assert seen == {(2, best), (2, 0.5)}


@pytest.mark.slow
def test_processes_on_one_graph_and_on_another(site, write, start_gm):
    one, other = write(TRIANGLE, "one.txt"), write("x y\n", "other.txt")
    running = [
        start_gm("degree", path, "--format", "csv", "--db", site.url())
        for path in (one, one, other)
    ]
    assert [len(gm.communicate()[0].splitlines()) for gm in running] == [4, 4, 3]
    assert site.schemas() == ["gm_one", "gm_other"]


@pytest.mark.parametrize("store", [True, False])
def test_a_drop_waits_for_an_analysis(site, own, write, start_gm, store):
    own.load(write(TRIANGLE), name="t")
    dropping = []

    class Dropper(graphminer.Listener):
        def progress(self, *_):
            if not dropping:
                dropping.append(start_gm("drop", "t", "--db", site.url()))
                assert "Waiting for another gm" in dropping[0].stderr.readline()

    with graphminer.connect(site.url(), store=store, listener=Dropper()) as db:
        assert db.graph("t").triangles().summary["count"] == 1
    assert dropping[0].wait(30) == 0
    assert "gm_t" not in site.schemas()


def test_a_result_never_shows_the_rows_of_another(site, own, write):
    graph = own.load(write(TRIANGLE), name="t")
    ranks = graph.pagerank()
    begun = ranks.rows()
    assert next(begun).node == "a"
    with graphminer.connect(site.url()) as other:
        other.graph("t").pagerank(damping=0.5)
        other.load(write("x y\n"), name="t", replace=True).pagerank()
        assert [row.node for row in graph.degree()] == ["x", "y"]
        other.drop("t")
    assert [row.node for row in ranks] == ["a", "b", "c"]
    assert [row.node for row in begun] == ["b", "c"]


def test_no_store_follows_a_reload(site, own, write):
    own.load(write(TRIANGLE), name="t")
    with graphminer.connect(site.url(), store=False) as db:
        graph = db.graph("t")
        graph.pagerank()
        own.load(write("x y\ny x\n"), name="t", replace=True)
        assert [row.pagerank for row in graph.pagerank()] == pytest.approx([0.5, 0.5])


def test_a_lost_connection_names_the_command_that_writes_the_files(site, write, tmp_path):
    warnings, out = [], tmp_path / "my results"

    class Cutter(graphminer.Listener):
        def finished(self, *_):
            site.sql(
                "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity "
                "WHERE datname = current_database() AND application_name = 'graphminer'"
            )

        def warn(self, text):
            warnings.append(text)

    with graphminer.connect(site.url(), listener=Cutter()) as db:
        graph = db.load(write(TRIANGLE), name="t")
        with pytest.raises(graphminer.DatabaseError, match="was lost"):
            graph.analyze(out, only="degree,pagerank", plots=False)
    (warning,) = warnings
    assert "files of degree could not" in warning and f"`gm report t --out '{out}'`" in warning
    with graphminer.connect(site.url()) as db:
        db.graph("t").report(out, plots=False)
    assert len((out / "degree.csv").read_text().splitlines()) == 4
