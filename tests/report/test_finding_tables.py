"""The stored tables of findings, their CSV files, and the wide table's columns."""

import csv
import json
import re
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from support.planted import AMOUNT, ledger

import graphminer
from graphminer.core.queries import COMMON, Code
from scripts.planting import START

ROOT = Path(__file__).parents[2]
TABLES = ["findings", "finding_nodes", "finding_events"]
SIZES = [130, *range(25, 1, -1)]
# A second pattern of c0, and one in which that flagged node is only a payer.
MORE = ("z", "c0", 2 * AMOUNT, START), ("c0", "shop", AMOUNT, START)


def sql(db, text):
    return db._engine.rows(COMMON.verbatim(sql=Code(text)))


def in_summary(summary):
    findings = sorted(summary["findings"] + summary["further_findings"], key=lambda x: x["rank"])
    return [
        (
            *(each[key] for key in ("rank", "kind", "analysis", "odd", "surprise")),
            each in summary["findings"],
            each["merged_into"],
            ", ".join(each["also"]) or None,
            each["pattern"],
            each["text"],
            each["id"],
        )
        for each in findings
    ]


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def check_agreement(graph, folder):
    summary, stored = json.loads((folder / "summary.json").read_bytes()), graph.result("findings")
    assert list(stored) == in_summary(summary)
    assert [row["text"] for row in read(folder / "findings.csv")] == [row.text for row in stored]
    for table, column in ("finding_nodes", "node"), ("finding_events", "event"):
        written = [(int(row["finding"]), row[column]) for row in read(folder / f"{table}.csv")]
        assert written == [(row.finding, row[column]) for row in stored.rows(table)]


def test_the_tables_have_every_node_and_event_and_follow_each_run(db, load, planted, tmp_path):
    graph, folder = load(ledger(SIZES, *MORE)), tmp_path / "out"
    graph.analyze(folder, only=["degree", "components", "anomalies"], plots=False, **planted)
    check_agreement(graph, folder)
    stored = graph.result("findings")
    assert list(stored.tables) == TABLES
    (first,) = (row for row in stored if row.pattern == 1)
    assert first.listed
    nodes = Counter(row[2:] for row in stored.rows("finding_nodes") if row[0] == first.finding)
    assert nodes == {("collector", 1, True): 1, ("payer", 2, False): 130}
    events = list(stored.rows("finding_events"))
    assert len(events) == sum(SIZES) + len(MORE)
    (repeat,) = (row for row in stored if "from z" in row.text)
    assert repeat.merged_into == first.finding and not repeat.listed
    (shop,) = (row for row in stored if row.text.startswith("shop"))
    assert not shop.merged_into
    assert (shop.finding, "c0", "payer", 2, False) in stored.rows("finding_nodes")

    graph.analyze(folder, only=["degree"], plots=False)
    check_agreement(graph, folder)
    assert list(graph.result("findings").rows("finding_events")) == events

    graph.anomalies(patterns=False)
    assert "planted" not in {row.kind for row in graph.result("findings")}
    assert not list(graph.result("findings").rows("finding_events"))
    # The folder still tells of the earlier run, whose patterns are gone.
    report = graph.analyze(folder, only=["components"], plots=False)
    assert len(read(folder / "findings.csv")) == len(in_summary(report.summary))
    assert "c0" in {row["node"] for row in read(folder / "finding_nodes.csv")}
    graph.report(folder, plots=False)
    check_agreement(graph, folder)

    graph = db.load(ROOT / "data" / "demo.csv", name=graph.name, replace=True)
    assert not any(sql(db, f"SELECT * FROM gm_{graph.name}.{table}") for table in TABLES)
    with pytest.raises(graphminer.InputError, match="no stored findings"):
        graph.result("findings")
    report = graph.analyze(only=["degree"])
    assert list(graph.result("findings")) == in_summary(report.summary) != []
    assert list(graph.result("findings").tables) == TABLES[:2]
    db.drop(graph.name)
    assert db._engine.tables_in(f"gm_{graph.name}") is None


def test_the_join_in_the_docs_gives_the_users_own_rows(db, load, planted):
    graph = load(ledger([3, 2]))
    schema, own = f"gm_{graph.name}", f"{db._engine.default_schema()}.transfers"
    columns = "event AS transfer_id, source, target, amount, time"
    sql(db, f"CREATE TABLE {own} AS SELECT {columns} FROM {schema}.events")
    try:
        db.load_table(own, name="bank").analyze(only=["anomalies"], **planted)
        page = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
        (join,) = re.findall(r"```sql\n(.*?);\n```", page, re.S)
        join = join.replace("JOIN transfers", f"JOIN {own}")  # gm's session has no search path
        found = [(row[0], *row[2:5]) for row in sql(db, join)]
        assert found == [
            (case + 1, f"p{case}_{payer}", f"c{case}", AMOUNT)
            for case, size in enumerate([3, 2])
            for payer in range(size)
        ]
    finally:
        sql(db, f"DROP TABLE {own}")
        db.drop("bank")


def test_a_users_table_of_the_same_name_is_left_alone(db, load, heard):
    graph = load("a b;b c")
    table = f"gm_{graph.name}.findings"
    with pytest.raises(graphminer.InputError, match="kept for a stored graph"):
        graph.export(into=table)
    sql(db, f"CREATE TABLE {table} AS SELECT 7 AS mine")
    try:
        assert graph.analyze(only=["degree", "anomalies"]).findings
        assert any(f"{table} was not made by gm" in each for each in heard.warnings)
        assert "finding" in graph.to_arrow(findings=True).column_names
        db.drop(graph.name)
        assert sql(db, f"SELECT * FROM {table}") == [(7,)]
    finally:
        sql(db, f"DROP TABLE {table}")
        sql(db, f"DROP SCHEMA gm_{graph.name}")


def test_a_session_that_stores_nothing_leaves_the_stored_findings(load, planted):
    graph = load(ledger([3, 2]))
    graph.analyze(only=["anomalies"], **planted)
    before = list(graph.result("findings"))
    with graphminer.connect(store=False) as session:
        borrowed = session.graph(graph.name)
        borrowed.anomalies(patterns=False)
        assert "planted" not in {row.kind for row in borrowed.result("findings")}
    assert list(graph.result("findings")) == before


@pytest.mark.parametrize(
    "label",
    [
        int,
        lambda n: n / 4,
        lambda n: Decimal(n) / 4,
        lambda n: date(2020, 1, 1) + timedelta(n),
        lambda n: f"='{n}\"; é\\",
    ],
)
def test_labels_of_any_type_join_to_the_nodes(db, label):
    edges = [*nx.barabasi_albert_graph(300, 2, seed=1).edges, *combinations(range(200, 220), 2)]
    rows = [(label(one), label(other)) for one, other in edges]
    graph = db.load_edges(rows, name="labelled", replace=True, undirected=True, unweighted=True)
    graph.analyze(only=["kcore"])
    core = {row.node for row in graph.result("kcore") if row.core == 19}
    assert len(core) == 20
    assert {row.node for row in graph.result("findings").rows("finding_nodes")} == core
    db.drop("labelled")


def test_the_wide_table_has_flags_and_findings_only_if_asked(load, planted, tmp_path):
    graph = load(ledger(SIZES, *MORE))
    assert graph.to_arrow(findings=True)["flags"].null_count == graph.summary["nodes"]
    graph.anomalies(**planted["anomalies"])
    plain, unstored = graph.to_arrow().column_names, graph.to_arrow(findings=True)
    graph.analyze(only=["anomalies"], **planted)
    wide = graph.to_arrow(findings=True)
    assert graph.to_arrow().column_names == plain and wide == unstored
    added = ["flags", "flag_surprise", "findings", "finding", "finding_kind", "finding_surprise"]
    assert wide.column_names == plain + added
    rows = {row["node"]: [row[name] for name in added] for row in wide.to_pylist()}
    assert "planted" in rows["c0"][0].split(", ")
    assert rows["c0"][1:] == [1130, 1, 1, "planted", 1130]
    assert rows["c24"] == ["planted", 1002, 1, 25, "planted", 1002]
    assert rows["p14_0"] == [None] * 6

    graph.export(tmp_path / "top.csv", findings=True, top=2, by="finding_surprise")
    assert [row["node"] for row in read(tmp_path / "top.csv")] == ["c0", "c1"]
    graph.export(tmp_path / "top.graphml", findings=True, sources=["c14"])
    assert nx.read_graphml(tmp_path / "top.graphml").nodes["c14"]["finding_kind"] == "planted"
    with pytest.raises(graphminer.UsageError, match="finding_events"):
        graph.export(tmp_path / "events.csv", findings=True, events=True)


def test_an_unlisted_finding_explains_its_nodes(load, planted):
    graph = load(ledger(SIZES))
    graph.analyze(only=["anomalies"], **planted)
    assert [each["kind"] for each in graph.explain("c0")["findings"]] == ["planted"]
    assert [each["kind"] for each in graph.explain("c24", top=0)["findings"]] == ["planted"]
    assert [len(graph.explain("p24_0", top=top)["findings"]) for top in (0, 1)] == [0, 1]


def test_routine_has_its_own_heading_and_can_be_listed(load, planted, tmp_path):
    from graphminer.cli.findings import paragraphs

    rows = [(key, a.replace("tenant", "<b>"), *rest) for key, a, *rest in ledger(SIZES)]
    graph = load(rows)
    report = graph.analyze(tmp_path / "out", only=["anomalies"], **planted)
    (rent,) = graph.result("anomalies").top(1, "routine")
    assert rent == ("regular", "<b>", "landlord", 12)
    assert len(read(tmp_path / "out" / "routine.csv")) == len(
        list(report["anomalies"].rows("routine"))
    )
    lines = paragraphs(report.findings, {}, report._model.further_findings)
    printed = " ".join(" ".join(lines).split())
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for text, tenant in (printed, "<b>"), (page, "&lt;b&gt;"):
        _, routine = text.split("What was set aside as routine")
        assert f"such as {tenant} → landlord" in routine and "routine.csv" in routine
        assert "15 planted" in text
