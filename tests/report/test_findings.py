"""Planted anomalies are found and named, and plain graphs raise no alarm."""

import json
from dataclasses import asdict
from itertools import combinations

import igraph
import networkx as nx
import pytest

from graphminer.cli.findings import paragraphs
from graphminer.report.findings import Finding

ONLY = ["degree", "components", "triangles", "kcore"]


def of_kind(report, kind):
    return [finding for finding in report.findings if finding.kind == kind]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_planted_anomalies_are_named(load, seed):
    graph = nx.powerlaw_cluster_graph(1500, 3, 0.9, seed=seed)
    clique, spammer, leaves = range(2000, 2025), 3000, range(3001, 3300)
    graph.add_edges_from([*combinations(clique, 2), (2000, 7), (spammer, 9)])
    graph.add_edges_from((spammer, leaf) for leaf in leaves)
    firsts = range(4000, 4800, 20)
    for first in firsts:
        shape = nx.add_star if first < 4600 else nx.add_path
        shape(graph, range(first, first + 17))
    report = load(graph.edges, undirected=True).analyze(only=ONLY)

    (copies,) = of_kind(report, "component-spike")
    assert "40 components have exactly 17 nodes" in copies.text
    assert "Of them, 30 share one shape (16 edges" in copies.text
    assert copies.nodes == list(firsts)
    assert len(copies.drawing["nodes"]) == 17 and len(copies.drawing["edges"]) == 16
    assert of_kind(report, "triangle-outlier")[-1].nodes[0] == spammer
    (core,) = of_kind(report, "dense-core")
    assert core.odd and core.nodes == list(clique) and core.figures["density"] == 1
    (giant,) = of_kind(report, "giant-component")
    assert giant.figures["largest"] == len(graph) - 40 * 17
    odd = [finding.odd for finding in report.findings]
    assert odd == sorted(odd, reverse=True)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_limit_and_a_ring_of_accounts(load, seed):
    graph = nx.barabasi_albert_graph(2000, 3, seed=seed)
    ring, bots = range(3000, 3020), range(4000, 4080)
    graph.add_edges_from(combinations(ring, 2))
    graph.add_edges_from((bot, (bot * 31 + step * 47) % 2000) for bot in bots for step in range(33))
    report = load(graph.edges, undirected=True).analyze(only=["degree", "triangles"])
    spike = of_kind(report, "degree-spike")[0]
    assert spike.figures["degree"] == 33 and set(bots) <= set(spike.nodes)
    assert of_kind(report, "triangle-outlier")[0].nodes == list(ring)


def test_exponents_agree_with_igraph(load):
    graph = nx.barabasi_albert_graph(3000, 2, seed=1)
    report = load(graph.edges, undirected=True).analyze(only=["degree", "pagerank"])
    degrees, ranks = (finding.figures for finding in of_kind(report, "power-law"))
    for figures, column in (degrees, "degree"), (ranks, "pagerank"):
        values = [row[column] for row in report[column]]
        theirs = igraph.power_law_fit(values, xmin=figures["cutoff"], p_precision=0.5)
        assert figures["exponent"] == pytest.approx(theirs.alpha, abs=1e-3)


@pytest.mark.parametrize(("seed", "edges", "directed"), [(1, 1500, 0), (2, 8000, 0), (3, 6000, 1)])
def test_a_random_graph_raises_no_alarm(load, seed, edges, directed):
    graph = nx.gnm_random_graph(2000, edges, seed=seed, directed=bool(directed))
    loaded = load(graph.edges, nodes=graph, undirected=not directed)
    findings = loaded.analyze(only=[*ONLY, "pagerank"]).findings
    kinds = {finding.kind for finding in findings}
    assert "no-power-law" in kinds
    assert kinds <= {"no-power-law", "giant-component", "no-dense-core"}


def test_a_small_world_has_a_core_whiskers_and_outsiders(load):
    graph = nx.gnm_random_graph(200, 1200, seed=1)
    nx.add_path(graph, [0, *range(300, 305)])
    graph.add_edges_from((400 + pair, 500 + pair) for pair in range(10))
    report = load(graph.edges, undirected=True).analyze(only=["components", "radius"])
    (world,) = of_kind(report, "small-world")
    assert world.figures["modes"] == [1, 3]
    assert world.nodes == [304, 303, 302, 301]
    assert [world.figures[part] for part in ("core", "whiskers", "outsiders")] == [201, 4, 20]


def test_a_long_graph_is_no_small_world_and_a_bound_is_called_one(load):
    graph = load(nx.ladder_graph(20).edges, undirected=True)
    assert of_kind(graph.analyze(only=["degree", "radius"]), "no-small-world")
    report = graph.analyze(only=["degree", "radius"], radius={"max_hops": 2})
    (bound,) = of_kind(report, "diameter-bound")
    assert "at least 2.0 hops" in bound.text


def test_a_tiny_graph_gets_no_claims(load):
    assert load("a b; b c").analyze(only=[*ONLY, "pagerank", "radius"]).findings == []


def test_a_folder_keeps_each_analysis_findings(load, tmp_path):
    graph = load(nx.karate_club_graph().edges, undirected=True)
    for name in "components", "kcore", "components":
        report = graph.analyze(tmp_path / "out", only=[name], plots=False)
    assert sorted(finding.analysis for finding in report.findings) == ["components", "kcore"]
    written = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))
    assert written["findings"] == [asdict(finding) for finding in report.findings]


def test_the_terminal_wraps_and_shows_labels_as_text():
    labels = ["\x1b[2J", "[red]a", *range(200)]
    finding = Finding(kind="k", text="word " * 60, nodes=labels, analysis="degree", odd=True)
    lines = paragraphs([finding], {"0": "\x1b[1mAnn"})
    assert len(finding.nodes) == 100
    assert all(len(line) <= 100 and line.isprintable() for line in lines)
    assert "[red]a" in "".join(lines)
    assert "Ann)" in "".join(lines)


def test_two_way_streets_make_no_spike_of_an_even_total(load):
    sizes = {1: 120, 2: 130, 3: 440, 4: 100}
    degrees = [degree for degree, nodes in sizes.items() for _ in range(nodes)]
    streets = nx.havel_hakimi_graph(degrees).to_directed()
    graph = load(streets.edges, directed=True)
    assert not of_kind(graph.analyze(only=ONLY), "degree-spike")


def test_a_node_with_as_many_triangles_as_many_of_its_peers_is_no_outlier(load):
    graph = nx.gnm_random_graph(3000, 15_000, seed=1)
    for first in range(3000, 3360, 9):
        graph.add_edges_from(combinations(range(first, first + 9), 2))
    graph.add_edges_from([(3000, 1), (3000, 2)])  # it alone has the ten neighbours that it takes
    report = load(graph.edges, undirected=True).analyze(only=["degree", "triangles"])
    assert not of_kind(report, "triangle-outlier")
