"""gm as a guest on a production server: replication, dumps, triggers, policies and locks."""

import random
import subprocess
import threading
import time

import pytest

import graphminer
from graphminer.engines.embedded.binaries import find_binaries
from scripts.planting import START, market

pytestmark = pytest.mark.processes

EDGES = "source,target\n1,2\n2,3\n3,1\n3,4\n"
LINKS = "CREATE TABLE links AS SELECT 1 AS source, 2 AS target, text 'mine' AS tenant;"


def test_a_publication_of_all_tables_stops_the_first_store_alone(site, write, heard, start_gm):
    site.as_admin("CREATE PUBLICATION everything FOR ALL TABLES")
    path = write(EDGES)
    with graphminer.connect(site.url()) as db:
        for attempt in lambda: db.load(path), lambda: db.generate("random", nodes=5, edges=4):
            with pytest.raises(graphminer.DatabaseError) as caught:
                attempt()
            for flag in "--no-store", "--source-db", "--allow-publication":
                assert flag in caught.value.with_flags
    site.until_alone()
    assert site.schemas() == []

    allowed = start_gm("load", path, "--name", "e", "--db", site.url(), "--allow-publication")
    assert allowed.wait() == 0
    with graphminer.connect(site.url(), listener=heard) as db:
        db.graph("e").degree()
        db.load(path, name="f")
    assert len([each for each in heard.warnings if "everything is FOR ALL TABLES" in each]) == 1


def test_a_publication_of_some_tables_is_no_concern(site, write, heard):
    site.sql(LINKS)
    site.as_admin("CREATE PUBLICATION few FOR TABLE links")
    with graphminer.connect(site.url(), listener=heard) as db:
        db.load(write(EDGES))
    assert heard.warnings == []


@pytest.mark.parametrize("elsewhere", [False, True])
def test_row_level_security_is_announced(site, heard, elsewhere):
    site.sql(f"""{LINKS} INSERT INTO links VALUES (2, 3, 'theirs');
        CREATE VIEW seen AS SELECT * FROM links; CREATE TABLE open AS TABLE links;
        ALTER TABLE links ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY""")
    where = {"source_db": site.url() if elsewhere else None}
    with graphminer.connect(site.url(), store=False, listener=heard) as db:
        with pytest.raises(graphminer.InputError, match=r"no rows.*Row-level security"):
            db.load_table("links", **where)
        site.sql("CREATE POLICY own ON links USING (tenant = 'mine')")
        db.load_table("open", **where)
        assert heard.warnings == []
        graphs = [db.load_table(name, **where) for name in ("links", "seen")]
        graphs.append(db.load_query("SELECT source, target FROM links", **where))
    assert [graph.summary["edges"] for graph in graphs] == [1, 1, 1]
    assert ["Row-level security" in each for each in heard.warnings] == [True] * 3


@pytest.mark.parametrize("elsewhere", [False, True])
def test_gm_says_when_it_waits_for_a_lock(site, start_gm, elsewhere):
    site.sql(LINKS)
    route = ["--source-db", site.url(), "--db", "duckdb"] if elsewhere else ["--db", site.url()]
    with site.connection() as other, other.cursor() as cursor:
        cursor.execute("BEGIN; LOCK links")
        process = start_gm("load", "--table", "links", "--no-store", *route)
        said = process.stderr.readline()
        assert f"process {other.info.backend_pid} to let go of " in said
        assert "links" in said
        cursor.execute("COMMIT")
    assert process.wait(60) == 0


def test_dumps_that_leave_out_the_scratch_schemas_run_beside_gm(site, own, write):
    program = find_binaries() / "pg_dump"
    if not program.exists():
        pytest.skip("these programs lack pg_dump")
    graph = own.load(write(EDGES), name="e")
    graph.analyze(only=["pagerank", "components"])
    command = [program, "-N", "gm__scratch_*", site.url()]
    dumps, done = [], threading.Event()

    def dump():
        while not done.is_set():
            dumps.append(subprocess.run(command, capture_output=True, text=True))
            time.sleep(0.02)

    (thread := threading.Thread(target=dump)).start()
    try:
        graph.analyze(only=["pagerank", "components"])
    finally:
        done.set()
        thread.join()
    assert {(each.returncode, "gm_e.pagerank" in each.stdout) for each in dumps} == {(0, True)}


@pytest.mark.parametrize("store", [True, False])
def test_an_audit_trigger_finds_its_table(site, write, heard, store):
    site.as_admin("""CREATE TABLE ddl_log (tag text); GRANT ALL ON ddl_log TO public;
        CREATE FUNCTION log_ddl() RETURNS event_trigger LANGUAGE plpgsql
            AS $$ BEGIN INSERT INTO ddl_log VALUES (tg_tag); END $$;
        CREATE EVENT TRIGGER log_ddl ON ddl_command_end EXECUTE FUNCTION log_ddl()""")
    with graphminer.connect(site.url(), store=store, listener=heard) as db:
        for _ in range(2):
            graph = db.load_query("VALUES (1, 2), (2, 3), (3, 1), (3, 4)", name="e", replace=True)
            assert graph.triangles().summary["count"] == 1
            assert graph.local_community(sources=[1]).summary
        if store:
            db.drop("e")
    assert site.schemas() == []
    assert site.sql("SELECT count(*) > 0 FROM ddl_log") == [(True,)]
    assert len([note for note in heard.notes if "log_ddl" in note]) == 1


def test_an_event_trigger_leaves_an_extensions_types_in_reach(site, own):
    if not site.sql("SELECT 1 FROM pg_available_extensions WHERE name = 'hstore'"):
        pytest.skip("this server lacks the contrib modules")
    site.as_admin("""CREATE SCHEMA ext; GRANT USAGE ON SCHEMA ext TO public;
        CREATE EXTENSION citext SCHEMA ext; CREATE EXTENSION hstore SCHEMA ext;
        CREATE FUNCTION idle() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
        CREATE EVENT TRIGGER idle ON ddl_command_end EXECUTE FUNCTION idle()""")
    site.sql("""CREATE TABLE links AS SELECT ext.citext 'a' AS source, ext.citext 'b' AS target;
        CREATE TABLE people AS SELECT ext.citext 'A' AS id, ext.hstore 'k=>v' AS tags""")
    assert own.load_table("links", node_table="people").summary["nodes"] == 2


def test_a_drop_leaves_a_schema_that_holds_anything_of_the_users(site, own, write):
    own.load(write(EDGES), name="e")
    site.sql("CREATE FUNCTION gm_e.mine() RETURNS int LANGUAGE sql AS 'SELECT 7'")
    own.drop("e")
    assert own.graphs() == []
    assert site.sql("SELECT gm_e.mine()") == [(7,)]


def test_an_empty_schema_is_not_adopted(site, own, write):
    site.sql("CREATE SCHEMA gm_e")
    with pytest.raises(graphminer.InputError, match="left alone"):
        own.load(write(EDGES), name="e", replace=True)
    assert own.load(write(EDGES, "e.csv")).name == "e_2"


def test_a_table_is_not_scratch_by_its_name(site, write):
    with graphminer.connect(site.url()) as db:
        db.load(write(EDGES), name="e")
        (scratch,) = (name for name in site.schemas() if name.startswith("gm__"))
        site.sql(f"CREATE TABLE {scratch}.gm_scratch_mine AS SELECT 7 AS kept")
    assert site.sql(f"TABLE {scratch}.gm_scratch_mine") == [(7,)]


def test_little_memory_among_many_workers(site, write):
    with graphminer.connect(site.url(), memory="16MB", workers=64) as db:
        assert db.load(write(EDGES)).summary["edges"] == 4


@pytest.fixture
def encoded(site):
    """Makes a second database for the site's role, and gives its name and URL."""
    name = f"{site.database}_encoded"

    def create(encoding):
        ((version,),) = site.sql("SHOW server_version_num")
        site.as_admin(
            f"CREATE DATABASE {name} OWNER {site.role} TEMPLATE template0 ENCODING '{encoding}' "
            f"LOCALE 'C' {'LOCALE_PROVIDER libc' if int(version) >= 150000 else ''}"
        )
        return name, site.url().replace(site.database, name)

    yield create
    site.as_admin(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def test_gms_own_statements_fit_any_encoding(encoded, write):
    with graphminer.connect(encoded("WIN1251")[1]) as db:
        graph = db.load(write(EDGES))
        assert len(list(graph.triangles(method="spectral"))) == 4
        assert graph.anomalies(eigenvalue=True).summary


def test_findings_fit_an_encoding_that_lacks_their_signs(encoded, write):
    ring = [f"é{n},é{(n + 1) % 4},90000,{START + n}" for n in range(4)]
    rows = [",".join(map(str, each)) for each in market(random.Random(0), 300, 1500)]
    with graphminer.connect(encoded("LATIN1")[1]) as db:
        graph = db.load(write("\n".join(["source,target,weight,time", *rows, *ring])))
        graph.analyze(only=["anomalies"])
        assert any("é0 -> é1" in row.text for row in graph.result("findings"))


def test_text_that_is_not_utf8_has_a_remedy_that_works(site, encoded):
    name, url = encoded("SQL_ASCII")
    site.sql(r"CREATE TABLE t AS SELECT E'Zo\xeb' AS source, text 'b' AS target", dbname=name)
    with graphminer.connect(url) as db:
        with pytest.raises(graphminer.DatabaseError, match="convert_from") as caught:
            db.load_table("t")
        remedy = str(caught.value).partition("as in ")[2].rstrip(".").replace("COLUMN", "source")
        graph = db.load_query(f"SELECT {remedy} AS source, target FROM t")
        assert [row.node for row in graph.degree()] == ["Zoë", "b"]
