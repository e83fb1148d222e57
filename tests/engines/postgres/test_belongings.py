"""What users have made stays theirs, and gm's own things do not pile up."""

import gc
import os
from pathlib import Path

import pytest

import graphminer

TRIANGLE = "a b\nb c\nc a\n"
KATZ = Path(__file__).parents[3] / "data/programs/katz.toml"


def test_things_named_like_gms_are_left_alone(site, own, write):
    theirs = {
        "gm_one._graphminer": "42 AS answer",
        "gm_two._graphminer": "'colour' AS key, 'red' AS value",
        "gm__scratch_0123456789ab.gm_scratch_1": "42",
    }
    for table, row in theirs.items():
        site.sql(f"CREATE SCHEMA {table.split('.')[0]}; CREATE TABLE {table} AS SELECT {row}")
    assert own.graphs() == []
    for name in "one", "two":
        with pytest.raises(graphminer.InputError, match="left alone"):
            own.load(write(TRIANGLE), name=name, replace=True)

    graph = own.load(write(TRIANGLE), name="t")
    site.sql("CREATE TABLE gm_t._adjacency_blocks AS SELECT 42")
    assert graph.eigen().summary["values"] == pytest.approx([2, -1, -1])
    graph.degree()
    site.sql("DROP TABLE gm_t.degree; CREATE TABLE gm_t.degree AS SELECT 42")
    with pytest.raises(graphminer.InputError, match=r"gm_t\.degree was not made by gm"):
        graph.degree()
    own.load(write("a b\n"), name="t", replace=True)
    own.drop("t")
    for table in *theirs, "gm_t._adjacency_blocks", "gm_t.degree":
        assert site.sql(f"SELECT count(*) FROM {table}") == [(1,)]


def test_what_hangs_on_a_result_survives_or_stops_gm(site, own, write):
    graph = own.load(write(TRIANGLE), name="t")
    graph.pagerank()
    site.sql("CREATE VIEW best AS SELECT max(node) FROM gm_t.pagerank")
    with pytest.raises(graphminer.DatabaseError, match=r"view public\.best depends"):
        own.load(write("1 2\n"), name="t", replace=True)
    site.sql("""DROP VIEW best; CREATE UNIQUE INDEX mine ON gm_t.pagerank (node);
        CREATE TABLE extra () INHERITS (gm_t.pagerank); INSERT INTO extra VALUES ('z', 0)""")
    graph.pagerank()  # the failed load has taken its derived tables
    with pytest.raises(graphminer.DatabaseError, match=r"index gm_t\.mine depends"):
        own.drop("t")
    site.sql("""CREATE TABLE notes (node text REFERENCES gm_t.pagerank (node) ON DELETE CASCADE);
        INSERT INTO notes VALUES ('a')""")
    with pytest.raises(graphminer.DatabaseError, match=r"foreign key .* public\.notes"):
        graph.pagerank()
    assert site.sql("SELECT notes.node, extra.node FROM notes, extra") == [("a", "z")]


def test_a_program_cannot_reach_a_second_statement(site, own, write):
    site.sql("CREATE TABLE precious AS SELECT 1")
    graph = own.load(write(TRIANGLE))
    rest = 'combine2 = "1"\ncombine_all = "sum"\nassign = "value"\n'
    second = ") AS int)) AS x; DROP TABLE public.precious; --"
    for program in (
        f'init = "1{second}"\n{rest}',
        # The open comment or quote swallows all up to the parameter's text.
        f'init = "1 /*"\n{rest}[parameters]\np = "*/ {second}"',
        f'init = "length($$"\n{rest}[parameters]\np = "$$) {second}"',
    ):
        with pytest.raises(graphminer.InputError):
            graph.gimv(program=write(program))
        assert site.sql("SELECT * FROM precious") == [(1,)]
    honest = f'init = "length(p)"\n{rest}[parameters]\np = "é;\\\\\';%"'
    assert graph.gimv(program=write(honest)).top(1)[0].value == 6


def test_a_reader_runs_every_analysis_on_anothers_graph(site, own, write):
    own.load(write("a b 1 10\nb c 2 20\nc a 3 30\nc d 1 40\n"), name="t", weight=3, time=4)
    reader = f"{site.role}_reader"
    site.as_admin(f"""CREATE ROLE {reader} LOGIN; GRANT USAGE ON SCHEMA gm_t TO {reader};
        GRANT SELECT ON ALL TABLES IN SCHEMA gm_t TO {reader}""")
    stored = "SELECT count(*) FROM pg_class WHERE relpersistence <> 't'"
    before = site.sql(stored)
    settings = {name: {"sources": ["a"]} for name in ("rwr", "distances", "egonet", "trace")} | {
        "local-community": {"sources": ["a"]},
        "similar": {"sources": ["a"]},
        "path": {"sources": ["a"], "targets": ["d"]},
        "belief": {"priors": write("a,0.1\n")},
        "gimv": {"program": KATZ},
        "predict": {"known": ["a"]},
    }
    with graphminer.connect(site.url(reader), store=False) as db:
        graph = db.graph("t")
        report = graph.analyze(only=list(graphminer.analyses.declared()), **settings)
        assert all(result.top(1) for result in report.results.values())
        assert graph.components(strong=True).summary["count"] == 2
    assert site.sql(stored) == before

    for grant in "CONNECT", "CREATE":
        site.sql(f"GRANT {grant} ON DATABASE {site.database} TO {reader}")
        with (
            graphminer.connect(site.url(reader)) as db,
            pytest.raises(graphminer.DatabaseError, match=r"GRANT .*store=False"),
        ):
            db.graph("t").degree()


@pytest.mark.parametrize(
    ("analysis", "plan"), [("pagerank", "blocks"), ("pagerank", "join"), ("distances", "auto")]
)
def test_rounds_grow_neither_the_catalogue_nor_the_locks(site, write, request, analysis, plan):
    # Without the collector, what holds for a hundred rounds holds for any number.
    gc.disable()
    request.addfinalizer(gc.enable)
    sizes, rounds = [], int(os.environ.get("GM_TEST_ROUNDS", "100"))

    class Census(graphminer.Listener):
        rounds = 0

        def progress(self, name, *_):
            self.rounds += name == analysis
            if self.rounds and self.rounds % 16 == 0:
                # The newest oid also shows tables that are made and dropped again.
                sizes.extend(
                    site.sql("""SELECT count(*), max(oid::bigint), (
                        SELECT count(*) FROM pg_locks JOIN pg_stat_activity USING (pid)
                        WHERE datname = current_database() AND application_name = 'graphminer'
                    ) FROM pg_class""")
                )

    with graphminer.connect(site.url(), plan=plan, listener=Census()) as db:
        graph = db.load(write("".join(f"{n} {n + 1} {1 + n % 2}\n" for n in range(rounds))))
        if analysis == "pagerank":
            graph.pagerank(iterations=rounds)
        else:
            graph.distances(sources=["0"])
    assert len(sizes) > 4
    assert len(set(sizes[2:])) == 1, sizes
