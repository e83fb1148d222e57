"""A refresh gives what a fresh load would, or changes nothing."""

import random

import pytest
from support.daily import DAY, HEAD, START, paid, sql

import graphminer
from graphminer.api.rereading import LEAST_SHARE_KEPT
from graphminer.store.catalog import HISTORY_TABLES
from scripts.planting import market


def contents(db, name):
    """Every table's rows, with floats rounded, since sums may be taken in another order."""
    graph = db.graph(name)._loaded
    return {
        table: sorted(
            (
                tuple(f"{x:.6g}" if isinstance(x, float) else x for x in row)
                for row in sql(db, f"SELECT * FROM gm_{name}.{table}")
            ),
            key=repr,
        )
        for table in graph.table_names()
    }


@pytest.mark.parametrize("seed", range(6))
def test_a_refresh_equals_a_fresh_load(db, daily, seed):
    chance, table = random.Random(seed), f"{db._engine.default_schema()}.{daily.name}_rows"
    rows = {key: (a, b, round(x, 2), t) for key, (a, b, x, t) in enumerate(market(chance, 40, 150))}
    keywords = [{}, {"since": "200d"}, {"where": "amount > 20", "weight": "amount"}][seed % 3]
    analyses = {"only": ["degree", "pagerank", "kcore", "anomalies"], "pagerank": {"damping": 0.7}}

    def fill():
        values = ", ".join(str((key, *row)) for key, row in rows.items())
        sql(db, f"DELETE FROM {table}")
        sql(db, f"INSERT INTO {table} VALUES {values}")

    columns = "id int PRIMARY KEY, source int, target int, amount float8, time float8"
    sql(db, f"CREATE TABLE {table} ({columns})")
    fill()
    graph = db.load_table(table, name=daily.name, **keywords)
    graph.analyze(**analyses)
    times = sorted(row[3] for row in rows.values())
    # A late row, one at a tied time, and one that moves the log's end. One is lost, one changed.
    for key, time in enumerate([times[0] - DAY, chance.choice(times), times[-1] + 30 * DAY], 500):
        rows[key] = (chance.randrange(45), chance.randrange(45), 70.5, time)
    lost, changed = chance.sample(range(150), 2)
    del rows[lost]
    rows[changed] = (*rows[changed][:2], 999.0, rows[changed][3])
    fill()

    changes = graph.refresh()
    fresh = db.load_table(table, name=f"{daily.name}_fresh", **keywords)
    fresh.analyze(**analyses)
    found, expected = contents(db, graph.name), contents(db, fresh.name)
    for tables in found, expected:  # an id comes from the run that first saw the case
        tables["findings"] = [row[:-1] for row in tables["findings"]]
        tables |= dict.fromkeys(HISTORY_TABLES)
    assert found == expected
    assert graph.summary | {"name": "", "loaded": ""} == fresh.summary | {"name": "", "loaded": ""}
    assert changes.rows.after == fresh.summary["events"]
    assert keywords or changes.rows == (150, 152, 4, 2)
    db.drop(fresh.name)
    sql(db, f"DROP TABLE {table}")


def test_each_analysis_runs_again_with_its_own_settings_and_files(db, daily, write, monkeypatch):
    graph = daily.load()
    monkeypatch.chdir(write("node,belief\na0,0.01\na1,-0.01\n", "priors.csv").parent)
    graph.belief(priors="priors.csv")
    graph.components(strong=True)
    graph.components()
    graph.trace(sources=["a0"], within="30d")
    graph.anomalies(detectors=["ring"], thresholds={"ring": {"max_length": 4}})
    graph.findings()
    before = contents(db, graph.name)
    monkeypatch.chdir("/")
    changes = graph.refresh()
    assert contents(db, graph.name) | dict.fromkeys(HISTORY_TABLES) == before | dict.fromkeys(
        HISTORY_TABLES
    )
    assert (changes.new, changes.gone, changes.nodes) == ([], [], (12, 12, 0, 0))
    assert graph.result("anomalies").settings["thresholds"]["ring.max_length"] == 4


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (f"{HEAD}\n", "no "),
        ("transfer_id,source,target,time\nT1,a,b,1700000000\n", "no longer has amount"),
        ("source,target,amount,time\na,b,1,1700000000\n", "no longer has transfer_id"),
        ("transfer_id,target,amount,time\nT1,b,1,1700000000\n", "source"),
        (f"{HEAD}\nT1,a,b,1,1700000000\nT2,a,b,1,soon\n", "soon"),
        (None, "log.csv"),
    ],
)
def test_a_source_that_is_empty_or_lacks_a_column_changes_nothing(db, daily, write, text, problem):
    graph = daily.load(nodes=write("a0\nlone\n"))
    graph.degree()
    before = contents(db, graph.name), graph.summary
    daily.path.write_text(text) if text else daily.path.unlink()
    with pytest.raises(graphminer.InputError, match=f"stays as it was.*{problem}"):
        graph.refresh()
    assert (contents(db, graph.name), db.graph(graph.name).summary) == before


@pytest.mark.parametrize("column", ["amount", "time"])
def test_a_column_that_has_lost_all_its_values_changes_nothing(db, daily, column):
    table = f"{db._engine.default_schema()}.{daily.name}_rows"
    sql(db, f"CREATE TABLE {table} AS SELECT 1 AS source, 2 AS target, 5 AS amount, 9 AS time")
    graph = db.load_table(table, name=daily.name)
    sql(db, f"UPDATE {table} SET {column} = NULL")
    with pytest.raises(graphminer.InputError, match=f"stays as it was.*{column}"):
        graph.refresh()
    assert graph.to_arrow("events").to_pylist()[0][column]
    sql(db, f"DROP TABLE {table}")


def test_a_source_that_has_lost_most_rows_gets_a_warning(daily, heard):
    graph = daily.load(*paid("c", 41))
    graph.degree()
    daily.write()
    assert graph.refresh().rows.after == LEAST_SHARE_KEPT * 82
    assert not any("It now has" in each for each in heard.warnings)
    daily.path.write_text(f"{HEAD}\nT1,a,b,1,{START}\n")
    graph.refresh()
    assert any("It now has 1 row, where it had 41" in each for each in heard.warnings)


def test_a_new_column_takes_no_role_from_an_old_one(db, daily, heard):
    head = "transfer_id,payer,payee,amount,paid_at"
    daily.path.write_text(f"{head}\nT1,a,b,1,2025-01-01\nT2,b,c,1,2025-01-02\n")
    graph = db.load(daily.path, name=daily.name)
    graph.degree()
    rows = "T1,a,b,1,2025-01-01,2030-01-01,x,y\nT2,b,c,1,2025-01-02,2030-01-01,y,z\n"
    daily.path.write_text(f"{head},time,source,target\n{rows}")
    assert graph.refresh().rows == (2, 2, 0, 0)
    assert graph.age.last_event == "2025-01-02T00:00:00+00:00" and not heard.warnings
    daily.path.write_text(f"{head},weight\nT1,a,b,1,2025-01-01,5\n")
    graph.refresh()
    assert "now read as" in heard.warnings[0]


def test_an_analysis_that_cannot_run_stops_it_unless_its_node_has_left(db, daily, write, heard):
    graph, priors = daily.load(("gone", "a0", 1, START)), write("node,belief\na0,0.01\n")
    graph.distances(sources=["gone"])
    graph.belief(priors=priors)
    priors.unlink()
    daily.write()
    with pytest.raises(graphminer.InputError, match=r"belief cannot run again.*skip='belief'"):
        graph.refresh()
    assert graph.refresh(skip="belief").nodes == (13, 12, 0, 1)
    assert "distances cannot run again" in heard.warnings[-1]
    assert graph.summary["results"] == sql(db, f"SELECT * FROM gm_{graph.name}.belief") == []
    daily.write(("gone", "a0", 1, START))
    graph.refresh()
    assert graph.summary["results"] == ["distances"]
    graph.belief(priors={"a0": 0.01})
    with pytest.raises(graphminer.InputError, match="data in memory"):
        graph.refresh()


def test_a_reload_empties_the_results_and_a_refresh_refills_them(db, daily):
    daily.load().kcore(k=2)
    graph, cores = daily.load(*paid("c", 3)), f"SELECT * FROM gm_{daily.name}.kcore"
    assert graph.summary["results"] == sql(db, cores) == []
    assert graph.to_arrow().column_names == ["node"]
    graph.refresh()
    assert (len(sql(db, cores)), graph.result("kcore").settings["k"]) == (16, 2)


def test_a_link_is_followed_anew_and_a_part_follows_its_whole(db, daily):
    daily.write()
    (link := daily.path.with_name("latest.csv")).symlink_to(daily.path)
    whole = db.load(link, name=daily.name)
    part = whole.filter(since="2d", name=f"{daily.name}_part")
    daily.path = daily.path.with_name("next.csv")
    daily.write(*paid("c", 3, day=20))
    link.unlink()
    link.symlink_to(daily.path)
    assert part.refresh().rows[2:] == (0, 0) and part.age == whole.age
    assert whole.refresh().rows == (41, 44, 3, 0)
    assert part.refresh().rows.after == 3
    db.drop(part.name)


def test_what_cannot_be_read_again_is_refused(db, daily):
    with pytest.raises(graphminer.InputError, match="in memory"):
        db.load_edges([(1, 2)], name=daily.name).refresh()
    with pytest.raises(graphminer.InputError, match="from memory"):
        daily.load(nodes=["a0"]).refresh()
    with pytest.raises(graphminer.UsageError, match="no table or query"):
        daily.load().refresh(source_db="sqlite:///x")


def test_an_exported_table_is_refilled_with_the_columns_that_it_had(db, daily, heard):
    graph, into = daily.load(), f"{db._engine.default_schema()}.{daily.name}_scores"
    graph.degree()
    graph.export(into=into, top=3, by="in_degree")
    graph.export(into=f"{into}_events", events=True)
    before = sql(db, f"SELECT * FROM {into}")
    graph.pagerank()
    daily.write(*paid("c", 30))
    graph.refresh()
    assert sql(db, f"SELECT * FROM {into} WHERE node = 'c'")[0][1] == 30
    assert {len(row) for row in sql(db, f"SELECT * FROM {into}")} == {len(before[0])}
    assert sql(db, f"SELECT count(*) FROM {into}_events") == [(71,)]

    # What cannot be given now is left empty, under the same columns.
    graph.export(into=f"{into}_all")
    graph.export(into=f"{into}_near", sources=["c"])
    daily.write()
    graph.refresh(skip="degree")
    assert sql(db, f"SELECT * FROM {into}") == sql(db, f"SELECT * FROM {into}_near") == []
    assert sql(db, f"SELECT count(degree), count(pagerank) FROM {into}_all") == [(0, 12)]
    daily.write(*paid("c", 30))
    graph.refresh()

    # A table that has become the user's, or another graph's, is left alone.
    sql(db, f"ALTER TABLE {into}_events ADD COLUMN mine int")
    db.load_edges([(1, 2)], name=f"{daily.name}_other").export(into=into, replace=True)
    daily.write()
    graph.refresh()
    assert sql(db, f"SELECT count(*) FROM {into}_events") == [(71,)]
    assert sorted(sql(db, f"SELECT * FROM {into}")) == [(1,), (2,)]
    assert any("no longer as gm made it" in each for each in heard.warnings)
    db.drop(f"{daily.name}_other")
    for table in into, f"{into}_events", f"{into}_all", f"{into}_near":
        sql(db, f"DROP TABLE {table}")
    graph.refresh()
    assert graph._loaded.entry.exports == {}
