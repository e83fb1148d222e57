"""Each feature, against NetworkX and plain Python."""

import math
import random
from datetime import date
from statistics import fmean, pstdev

import networkx as nx
import pandas as pd
import pytest
from support.logs import as_text, random_log
from support.samples import column

from graphminer.analyses.features import columns


def by_node(result):
    return {row.node: dict(row) for row in result}


def mean(values):
    values = [each for each in values if each is not None]
    return fmean(values) if values else None


def check_means(rows, simple, names):
    for name in names:
        for own, derived in (name, "neighbor_mean"), (f"neighbor_mean_{name}", "two_hop_mean"):
            expected = {node: mean(rows[other][own] for other in simple[node]) for node in rows}
            found = {node: row[f"{derived}_{name}"] for node, row in rows.items()}
            assert found == pytest.approx(expected), (derived, name)


def test_the_structure_matches_networkx_and_the_other_analyses(load, case):
    graph = case.load(load)
    result, simple = graph.features(), case.simple
    rows = by_node(result)
    assert column(result, "clustering") == pytest.approx(nx.clustering(simple))
    assert column(result, "core") == nx.core_number(simple)
    assert column(result, "degree") == column(graph.degree(), "degree")
    assert column(result, "pagerank") == pytest.approx(column(graph.pagerank(), "pagerank"))
    own = [name for name in result.columns[1:] if "_mean_" not in name]
    assert len(result.columns) == 1 + 3 * len(own)
    check_means(rows, simple, own)


@pytest.mark.parametrize("seed", range(3))
def test_a_logs_activity_is_that_of_its_events(load, seed):
    events = random_log(seed)
    rows = by_node(load(as_text(events), directed=True).features())
    arcs = {(each.source, each.target) for each in events if each.source != each.target}
    for node, row in rows.items():
        sent = [each for each in events if each.source == node]
        own = [*sent, *(each for each in events if each.target == node)]
        amounts, times = [each.amount for each in own], [each.time for each in own]
        out, into = {b for a, b in arcs if a == node}, {a for a, b in arcs if b == node}
        expected = {
            "out_share": len(out) / (len(out) + len(into)),
            "reciprocity": len(out & into) / len(out | into),
            "events": len(own),
            "active_time": max(times) - min(times),
            "event_rate": len(own) / (max(times) - min(times) + 12 / 1000),
            "total_amount": sum(amounts),
            "mean_amount": fmean(amounts),
            "max_amount": max(amounts),
            "amount_spread": pstdev(map(math.log1p, amounts)),
            "sent_share": sum(each.amount for each in sent) / sum(amounts),
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected)


def test_no_feature_changes_with_the_calendar_or_the_ids(load):
    events = random_log(1)
    start = [each._replace(time=1_700_000_000 + 3600 * each.time) for each in events]
    names = dict(zip("abcdefg", "gfedcba", strict=True))
    moved = [
        each._replace(source=names[each.source], target=names[each.target], time=each.time + 10**8)
        for each in start
    ]
    one, other = (by_node(load(as_text(log)).features()) for log in (start, moved))
    for node, row in one.items():
        assert other[names[node]] | {"node": 0} == pytest.approx(row | {"node": 0}, rel=1e-5)


def test_attributes_are_numbers_or_categories_but_never_ids_or_times(db, heard, monkeypatch):
    chance, cycle = random.Random(1), nx.cycle_graph(12)
    nodes = pd.DataFrame(
        {
            "node": range(12),
            "degree": [None, math.inf, 1e300, *range(9)],
            'a "b" %s': [True, False] * 6,
            "country": ["x'y", "z", None] * 4,
            "name": ["Ann", "Bo"] * 6,
            "email": [f"{n}@x" for n in range(12)],
            "customer_id": range(12),
            "opened": [date(2020, 1, 1)] * 12,
            "joined": ["2020-01-01", "2021-01-01"] * 6,
            "seen": [1_700_000_000 + chance.randrange(10**6) for _ in range(12)],
            "balance": [10.0**n for n in range(12)],
            "source": range(12),
        }
    )
    monkeypatch.setattr(columns, "MOST_ATTRIBUTES", 4)
    graph = db.load_edges(list(cycle.edges), nodes=nodes, name="with_attributes", replace=True)
    result = graph.features()
    own = [name for name in result.columns if "_mean_" not in name]
    assert own[-4:] == ["degree_2", 'a "b" %s', "country", "balance"]
    rows = by_node(result)
    assert [rows[node]["degree_2"] for node in range(5)] == [None, None, None, 0, 1]
    assert [rows[node]["country"] for node in range(3)] == ["x'y", "z", None]
    check_means(rows, cycle, ["degree_2", 'a "b" %s'])
    assert "email (mostly unique)" in heard.notes[-1] and "source (one too many)" in heard.notes[-1]
    db.drop(graph.name)


def test_serial_numbers_and_compact_dates_are_no_features(db):
    count = columns.FEWEST_SERIAL_NUMBERS
    values = {
        "serial": lambda x: 5000 + x,
        "born": lambda x: 19800101 + 10000 * (x % 9),
        "closed": lambda x: x % 2 * (1_700_000_000 + x),
        "age": lambda x: 20 + x // 2,
        "visits_per_year": lambda x: x * x,
        "none": lambda x: 0,
    }
    nodes = {x: {name: value(x) for name, value in values.items()} for x in range(count)}
    graph = db.load_edges(list(nx.cycle_graph(count).edges), nodes=nodes, name="with_serials")
    assert values.keys() & {*graph.features().columns} == {"age", "visits_per_year", "none"}
    db.drop(graph.name)


def test_stored_results_are_used_only_where_they_fit(load, db, monkeypatch):
    graph, seen = load("a b;b c;c a;c d;d e"), []
    expected = by_node(load("a b;b c;c a;c d;d e").features())
    graph.pagerank(damping=0.5)
    graph.triangles(method="spectral", eigenvalues=1)
    assert by_node(graph.features()) == {x: pytest.approx(row) for x, row in expected.items()}

    graph = load("a b;b c;c a;c d;d e")
    graph.analyze(only=["pagerank", "kcore", "triangles"])
    monkeypatch.setattr(db._engine.listener, "progress", lambda _, detail, *__: seen.append(detail))
    assert by_node(graph.features()) == {x: pytest.approx(row) for x, row in expected.items()}
    assert not any(each.startswith(("step", "round")) for each in seen)
