"""A refresh, a reload and a copy, on a server where others have built on gm's tables."""

import pytest
from support.daily import DailyLog, paid, usual

import graphminer

PASSWORD = "s3cr3t-w0rd"


@pytest.fixture
def reader(site):
    site.as_admin(f"CREATE ROLE {site.role}_reader LOGIN")
    return f"{site.role}_reader"


@pytest.fixture
def local(tmp_path):
    with graphminer.connect(f"duckdb:///{tmp_path}/mine.duckdb") as database:
        yield database


def add(site, rows):
    site.sql("""CREATE TABLE IF NOT EXISTS transfers (
        id serial PRIMARY KEY, source text, target text, amount float8, time bigint)""")
    values = ", ".join(map(str, rows))
    site.sql(f"INSERT INTO transfers (source, target, amount, time) VALUES {values}")


def test_views_grants_and_policies_stay(site, own, reader):
    add(site, usual())
    graph = own.load_table("transfers", name="g")
    graph.analyze(only=["degree", "cliques"], cliques={"size": 3, "list": True})
    graph.export(into="scores")
    tables = (
        "gm_g.nodes",
        "gm_g.events",
        "gm_g.degree",
        "gm_g.findings",
        "gm_g.clique_list",
        "scores",
    )
    for number, table in enumerate(tables):
        site.sql(f"CREATE VIEW v{number} AS TABLE {table}; GRANT SELECT ON {table} TO {reader}")
    site.sql(f"""GRANT USAGE ON SCHEMA gm_g TO {reader};
        ALTER TABLE gm_g.degree ENABLE ROW LEVEL SECURITY;
        CREATE POLICY few ON gm_g.degree USING (node = 'c')""")

    def counts():
        seen = [site.sql(f"SELECT count(*) FROM {x}", user=reader)[0][0] for x in tables]
        return seen[:3], site.sql("SELECT (SELECT count(*) FROM v2), (SELECT count(*) FROM v5)")[0]

    add(site, paid("c", 3))
    graph.refresh()
    assert counts() == ([16, 44, 1], (16, 16))
    add(site, paid("d", 1))
    own.load_table("transfers", name="g", replace=True)
    assert counts() == ([18, 45, 0], (0, 16))
    graph.refresh()
    graph.cliques(size=4)  # which leaves no list
    assert counts() == ([18, 45, 1], (18, 18))

    before = graph.summary
    site.sql("""ALTER TABLE transfers ALTER source TYPE int USING length(source),
        ALTER target TYPE int USING length(target)""")
    with pytest.raises(graphminer.DatabaseError, match=r"view public\.v\d"):
        graph.refresh()
    assert (own.graph("g").summary, counts()) == (before, ([18, 45, 1], (18, 18)))


def test_dismissals_that_a_policy_hides_from_gm_are_not_lost(site, own, planted):
    add(site, [*usual(), *paid("b", 8)])
    graph = own.load_table("transfers", name="g")
    graph.analyze(only=["anomalies"], **planted)
    graph.dismiss(graph.findings()[0].id, "known", by="ann")
    site.sql("""ALTER TABLE gm_g.dismissals ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY mine ON gm_g.dismissals USING (decided_by = current_user)""")
    with pytest.raises(graphminer.DatabaseError, match="without losing rows"):
        graph.refresh()
    site.sql("ALTER TABLE gm_g.dismissals NO FORCE ROW LEVEL SECURITY")
    assert graph.refresh().new == graph.findings() == []


@pytest.mark.parametrize(
    ("url", "is_stored"),
    [
        (lambda url: url.replace("@", f":{PASSWORD}@", 1), True),
        (lambda url: f"{url}&password={PASSWORD}&sslmode=disable", True),
        (lambda url: f"{url}&options=-c%20app.key%3D{PASSWORD}", False),
    ],
)
def test_no_password_is_stored(site, local, tmp_path, url, is_stored):
    add(site, usual())
    graph = local.load_table("transfers", source_db=url(site.url()))
    assert PASSWORD not in repr(graph._loaded.entry)
    add(site, paid("c", 3))
    if not is_stored:
        with pytest.raises(graphminer.InputError, match="Give that with source_db"):
            graph.refresh()
    assert graph.refresh(source_db=None if is_stored else url(site.url())).rows == (41, 44, 3, 0)
    assert PASSWORD not in repr(graph._loaded.entry)


def test_a_copy_has_everything_and_keeps_what_the_team_decided(site, own, local, tmp_path, planted):
    log = DailyLog(local, tmp_path)
    mine = log.load(*paid("b", 8), *paid("c", 6), *paid("d", 5))
    mine.analyze(only=["degree", "anomalies"], **planted)
    b, c, d = mine.findings()
    mine.dismiss(d.id, "mine")
    mine.copy(site.url(), name="g")
    theirs = own.graph("g")
    assert theirs.summary == mine.summary | {"name": "g"} and theirs.age == mine.age
    assert theirs.findings(all=True) == mine.findings(all=True)
    for table in "nodes", "edges", "events":
        assert theirs.to_arrow(table) == mine.to_arrow(table)
    with pytest.raises(graphminer.InputError, match="already stored"):
        mine.copy(site.url(), name="g")

    theirs.dismiss([b.id, c.id], "theirs")
    theirs.export(into="scores")
    site.sql("CREATE VIEW v AS TABLE gm_g.degree")
    mine.dismiss(d.id, undo=True)
    log.write(*paid("b", 9), *paid("c", 20), *paid("d", 5))
    mine.refresh()
    mine.copy(site.url(), name="g", replace=True)
    found = {each.id: each.status for each in theirs.findings(all=True)}
    assert found == {b.id: "dismissed", c.id: "back", d.id: "open"}
    counts = site.sql("SELECT (SELECT count(*) FROM v), (SELECT count(*) FROM scores)")
    assert counts == [(mine.summary["nodes"],) * 2]
    assert theirs.refresh().new == []


def test_a_copy_finds_dismissed_cases_under_other_ids(site, own, local, tmp_path, planted):
    for database, day in (own, 1), (local, 0.999):
        log = DailyLog(database, tmp_path)
        log.name = "g"
        graph = log.load(*paid("b", 8, day), *paid("c" if day == 1 else "d", 6))
        graph.analyze(only=["anomalies"], **planted)
    b, c = own.graph("g").findings()
    own.graph("g").dismiss([b.id, c.id], "theirs")
    graph.copy(site.url(), replace=True)
    found = [
        (each.nodes[0], each.status, each.reason) for each in own.graph("g").findings(all=True)
    ]
    assert found == [("b", "dismissed", "theirs"), ("d", "new", None), ("c", "gone", "theirs")]
    assert graph.findings()[0].id != b.id


def test_a_copy_never_reads_a_namesake_of_its_table(site, own, local):
    add(site, usual())
    graph = own.load_table("transfers")
    graph.copy(local._settings.url)
    with pytest.raises(graphminer.InputError, match="Give that with source_db"):
        local.graph("transfers").refresh()
    assert local.graph("transfers").refresh(source_db=site.url()).rows.after == 41
    with pytest.raises(graphminer.UsageError, match="in that database already"):
        graph.copy(site.url())
    graph.copy(site.url().replace("postgresql:", "postgres:"), replace=True)
    assert graph.refresh().rows.after == 41
    graph.copy(site.url(), name="twin")
    assert own.graph("twin").refresh().rows == (41, 41, 0, 0)
