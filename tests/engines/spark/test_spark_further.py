"""The further analyses, and their plots' queries, on Spark beside DuckDB."""

import random
from datetime import date
from pathlib import Path

import networkx as nx
import pytest
from support.planted import AMOUNT, ledger

import graphminer
from graphminer.analyses import presentations
from graphminer.report.view import RunView
from scripts.planting import Planter, market
from scripts.planting import write as write_log
from scripts.planting_flows import FlowPlanter

pytest.importorskip("duckdb")

LINES = "a b 2;b c 1;c a 3;a d 1;b d 2;d c 1;d e 4;a b 1;c c 2;x y 1;y x 5"
FROM = {"sources": ["a"]}
WIDEST = Path(__file__).parents[3] / "data" / "programs" / "widest.toml"


def outcome(graph, name, settings):
    result = graph.analyze(only=[name], **{name: settings})[name]
    for plot in presentations()[name].plots(result._finished.details):
        plot.fetch(RunView(graph._loaded, result._finished))
    if name == "eigen":  # each engine has its own random start
        return [len(list(result.rows(table))) for table in result.tables]
    return [value for table in result.tables for row in result.rows(table) for value in row]


def test_spark_agrees_with_duckdb(db, load, write, tmp_path):
    timed = (f"{line} {time}" for time, line in enumerate(LINES.split(";")))
    edges = ";".join(["source target weight time", *timed])
    cases = {
        "rwr": {"seeds": write("a 3\nx 1\n"), "max_iterations": 2, "reverse": True},
        "hits": {"max_iterations": 1},
        "distances": FROM,
        "path": FROM | {"targets": "e"},
        "trace": FROM | {"within": 3, "min_share": 0.5, "stop_at": "d", "max_hops": 2},
        "similar": FROM,
        "betweenness": {},
        "closeness": {},
        "degree": {"weighted": True},
        "components": {"strong": True},
        "communities": {"iterations": 1},
        "local-community": FROM | {"epsilon": 0.05},
        "egonet": FROM,
        "triangles": {"list": True},
        "cliques": {"list": True},
        "cycles": {},
        "eigen": {"matrix": "laplacian", "count": 2, "max_iterations": 2},
        "belief": {"priors": write("a red\nx blue\n"), "max_iterations": 1},
        "evolve": {"steps": 1},
        "gimv": FROM | {"program": WIDEST, "max_iterations": 2},
    }
    with graphminer.connect(f"duckdb:///{tmp_path / 'beside.duckdb'}") as duckdb:
        graphs = load(edges), load(edges, into=duckdb)
        for name, settings in cases.items():
            found, expected = (outcome(graph, name, settings) for graph in graphs)
            assert found == [pytest.approx(x) if isinstance(x, float) else x for x in expected], (
                name
            )


def test_cuts(load):
    result = load("a b;b c;c a;c d;d e;d f;x y").cuts()
    assert list(result) == [("c", 2, 2), ("d", 2, 3)]
    bridges = [("c", "d", 3), ("d", "e", 1), ("d", "f", 1), ("x", "y", 1)]
    assert list(result.rows("bridges")) == bridges


def test_order(load):
    result = load("a b;b c;a c;c d;d c;d e").order()
    levels = [("a", 0, None), ("b", 1, None), ("c", 2, "c"), ("d", 2, "c"), ("e", 3, None)]
    assert list(result) == levels
    assert result.headline == "4 levels and 1 cycle: {c, d}."


def test_patterns_are_the_same_as_on_duckdb(db, tmp_path):
    chance = random.Random(0)
    planter = FlowPlanter(chance, market(chance, 600, 3000))
    planter.ring(3, 200), planter.burst(30), planter.block(16, 10), planter.light_edges(6)
    planter.gather(5, 20), planter.chain(3, 20), planter.wake_up(3, 30)
    log = write_log(planter.log, tmp_path / "log.csv")
    with graphminer.connect(f"duckdb:///{tmp_path / 'beside.duckdb'}") as duckdb:
        found, expected = (each.load(log).analyze(only=["anomalies"]) for each in (db, duckdb))
        assert all(found["anomalies"].summary["patterns"].values())
        assert [each.text for each in found.findings] == [each.text for each in expected.findings]
        assert [tuple(row) for row in found["anomalies"].rows("flags")] == [
            (node, kind, pytest.approx(surprise))
            for node, kind, surprise in expected["anomalies"].rows("flags")
        ]


def test_two_sides_and_a_large_heavy_vicinity_are_judged_as_on_duckdb(db, tmp_path):
    edges = [(f"a{each}", f"d{each}.{own}", 1 + own) for each in range(300) for own in range(3)]
    edges += [(f"f{each}", f"farm{used % 3}", 2) for each in range(25) for used in (each, each + 1)]
    edges += [(f"k{each}", "kiosk", 900) for each in range(80)]
    edges += [(f"a{each}", "d0.0", 1) for each in range(1, 3)]

    def odd(database):
        report = database.load_edges(edges).analyze(only=["degree", "components", "anomalies"])
        return [(each.kind, each.nodes) for each in report.findings if each.odd]

    with graphminer.connect(f"duckdb:///{tmp_path}/sides.duckdb") as reference:
        expected = odd(reference)
    assert {"dense-block", "heavy-vicinity"} <= {kind for kind, _ in expected}
    assert odd(db) == expected


def test_repeats_floods_dust_and_duplicates_are_the_same_as_on_duckdb(db, tmp_path):
    chance = random.Random(0)
    planter = Planter(chance, market(chance, 600, 3000))
    planter.burst(3, repeats=100), planter.ring(4, 200, laps=3)
    for size in [300, *[5] * 22]:
        planter.light_edges(size)
    log = write_log(planter.log + planter.log[:9], tmp_path / "log.csv")
    settings = {
        "only": ["degree", "anomalies"],
        "anomalies": {"detectors": "ring,burst,light-edges"},
    }
    with graphminer.connect(f"duckdb:///{tmp_path / 'beside.duckdb'}") as duckdb:
        found, expected = (
            each.load(log, replace=True).analyze(**settings) for each in (db, duckdb)
        )
        assert {each.kind for each in found.findings} >= {"ring", "burst", "dust", "duplicates"}
        assert [each.text for each in found.findings] == [each.text for each in expected.findings]


def test_a_network_goes_in_and_out(db, tmp_path):
    network = nx.DiGraph([("a", "b", {"weight": 2.5, "kind": "x"}), ("b", "c", {"weight": 1.0})])
    network.add_node("lone", age=3, born=date(2000, 1, 2))
    graph = db.load_edges(network)
    graph.degree()
    assert nx.utils.graphs_equal(graph.to_networkx(), network)
    assert graph.explain("b")["scores"]["degree"] == {"value": 2, "rank": 1, "of": 4}
    assert set(nx.read_gexf(graph.export(tmp_path / "a.gexf", sources="a", top=2))) == {"a", "b"}


def test_drawing(load, monkeypatch):
    graph = load("a b;b c;c a;c d;d e;e f;f d")
    assert "among these nodes" in graph.draw(sources="a").notes[-1]
    graph.communities(iterations=2)
    monkeypatch.setattr("graphminer.export.drawn.MOST_NODES", 5)
    assert "Each mark is a community" in graph.draw().notes[1]


def test_leiden(load):
    result = load("a b;b c;c a;c d;d e;e f;f d").communities(max_iterations=1)
    assert [community for _, community in result] == list("aaaddd")


def test_a_log_is_filtered_and_followed_in_time(db):
    rows = "(1, 'a', 'b', 5, 'ok'), (2, 'b', 'a', 6, 'ok'), "
    rows += "(3, 'b', 'c', 7, 'no'), (4, 'b', 'c', 8, 'ok')"
    query = f"SELECT * FROM VALUES {rows} AS log (time, source, target, amount, status)"
    graph = db.load_query(query, where="status LIKE 'o%'", keep="status", name="log", replace=True)
    assert [row.event for row in graph.path(sources="a", targets="c", in_order=True)] == [
        None,
        1,
        4,
    ]
    assert list(graph.cycles(in_order=True, max_length=2)) == [(2, 1, "a", "b")]
    part = graph.filter("amount > 5 AND status = 'ok'", until=4)
    assert part.explain("b")["links"]["out"][0]["total"] == 6


def test_stored_findings_agree_with_duckdb(db, load, planted, tmp_path):
    rows = ledger([12, 3, 2], ("z", "c0", 2 * AMOUNT, 1_700_000_000))
    found = []
    with graphminer.connect(f"duckdb:///{tmp_path}/graphs.duckdb") as duck:
        for session in db, duck:
            graph = load(rows, into=session)
            graph.analyze(only=["anomalies"], **planted)
            graph.degree()
            stored = graph.result("findings")
            wide = graph.to_arrow(findings=True).select(["node", "flags", "findings", "finding"])
            others = [list(stored.rows(table)) for table in ("finding_nodes", "finding_events")]
            found.append([[(*row[:4], *row[5:]) for row in stored], *others, wide.to_pylist()])
    assert found[0] == found[1] and all(found[0])
