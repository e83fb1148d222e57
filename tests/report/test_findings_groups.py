"""Planted groups and egonets are found and named, and random graphs raise nothing."""

import random
from itertools import combinations, product

import networkx as nx
import pytest

from graphminer.analyses import presentations
from graphminer.analyses.eigen.plots import fetch_pairs
from graphminer.report.findings.shortlist import shortlist
from graphminer.report.presentation import findings_of
from graphminer.report.view import RunView

seeded = pytest.mark.parametrize("seed", range(3))


def found(graph, result, kind=None):
    findings = findings_of(graph._loaded, [result._finished], presentations())
    return [each for each in findings if (each.kind == kind if kind else each.odd)]


def assert_drawn_truly(finding, graph):
    labels, edges = finding.drawing["nodes"], finding.drawing["edges"]
    assert len(set(labels)) == len(labels) <= 40
    drawn = {frozenset((labels[i], labels[j])) for i, j, _ in edges}
    assert drawn == set(map(frozenset, graph.subgraph(labels).edges))


@seeded
def test_a_clique_and_a_bipartite_core_are_one_spoke_each(load, seed):
    graph = nx.gnm_random_graph(600, 1500, seed=seed)
    chosen = random.Random(seed).sample(range(600), 60)
    clique, few, many = chosen[:22], chosen[22:30], chosen[30:]
    graph.add_edges_from([*combinations(clique, 2), *product(few, many)])
    loaded = load(graph.edges)
    result = loaded.eigen(count=3)

    first, second = found(loaded, result)
    assert (first.figures["shape"], set(first.nodes)) == ("near-clique", set(clique))
    assert "a clique of 22 nodes" in first.text
    assert (second.figures["shape"], set(second.nodes)) == ("bipartite-core", {*few, *many})
    assert {row.node for row in result.rows("eigenspokes") if row.side == 1} == set(few)
    for finding in first, second:
        assert finding.figures["density"] == pytest.approx(
            nx.density(graph.subgraph(finding.nodes))
        )
        assert finding.figures["conductance"] == pytest.approx(nx.conductance(graph, finding.nodes))
        assert_drawn_truly(finding, graph)
    # v2 and v3 both lie on the bipartite core, so they make a poor pair.
    pairs = fetch_pairs(RunView(loaded._loaded, result._finished))
    assert [(pair.x, pair.y, list(pair.spokes)) for pair in pairs] == [
        ("v1", "v2", [1, 2]),
        ("v1", "v3", [1, 2]),
    ]


def test_equal_cliques_share_their_vectors_and_are_told_apart(load):
    cliques = [list(range(start, start + 12)) for start in (100, 200, 300)]
    edges = [edge for clique in cliques for edge in combinations(clique, 2)]
    graph = load([*edges, *nx.path_graph(60).edges])
    assert sorted(sorted(each.nodes) for each in found(graph, graph.eigen(count=3))) == cliques


@seeded
def test_a_clique_is_one_finding(load, seed):
    graph = nx.barabasi_albert_graph(600, 3, seed=seed)
    clique = random.Random(seed).sample(range(100, 600), 45)
    graph.add_edges_from(combinations(clique, 2))
    loaded = load(graph.edges)
    (finding,) = found(loaded, loaded.anomalies(), "near-clique")
    assert set(finding.nodes) == set(clique)
    assert finding.text.startswith("A clique of 45 nodes")
    assert finding.drawing["caption"].startswith("39 of") and "more" not in finding.figures
    assert_drawn_truly(finding, graph)


@seeded
def test_stars_are_named_and_the_rest_counted(load, seed):
    graph = nx.powerlaw_cluster_graph(500, 5, 0.9, seed=seed)
    for hub in range(1000, 1004):
        graph.add_edges_from((hub, hub * 1000 + leaf) for leaf in range(hub - 920))
    loaded = load(graph.edges)
    findings = found(loaded, loaded.anomalies(threshold=6), "near-star")
    assert [each.nodes for each in findings] == [[1003], [1002], [1001]]
    assert "83 neighbours have no link among them" in findings[0].text
    assert findings[-1].text.endswith("1 more node has the kind near-star.")
    assert_drawn_truly(findings[0], graph)


@pytest.mark.parametrize(("seed", "eigenvalue"), [(0, False), (1, False), (2, True), (3, True)])
def test_a_heavy_link_and_a_heavy_vicinity_are_one_finding_each(load, seed, eigenvalue):
    chance = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(200, 8, 0.1, seed=seed)
    weights = {edge: chance.randint(1, 3) for edge in graph.edges}
    pair = [20, max(graph[20], key=lambda other: len(set(graph[20]) & set(graph[other])))]
    weights[tuple(sorted(pair))] = 5000
    weights |= {edge: 150 for edge in weights if 120 in edge}
    loaded = load([(*edge, weight) for edge, weight in weights.items()])

    findings = found(loaded, loaded.anomalies(eigenvalue=eigenvalue))
    link, vicinity = shortlist(findings)[0]
    assert link.kind == ("dominant-pair" if eigenvalue else "heavy-vicinity")
    assert sorted(link.nodes[:2]) == sorted(pair) and "weighs 5,000" in link.text
    assert sorted(link.drawing["nodes"][end] for end in link.drawing["marked"]) == sorted(pair)
    assert (vicinity.kind, vicinity.nodes[0]) == ("heavy-vicinity", 120)
    assert vicinity.figures["weight"] > 2 * vicinity.figures["expected"]
    assert_drawn_truly(vicinity, graph)


@pytest.mark.parametrize(
    ("nodes", "edges"), [(3, 2), (30, 200), (500, 300), (500, 800), (400, 3000), (120, 3500)]
)
@pytest.mark.slow
def test_a_random_graph_raises_nothing(load, nodes, edges):
    graph = load(nx.gnm_random_graph(nodes, edges, seed=nodes + edges).edges)
    eigen, anomalies = graph.eigen(count=3), graph.anomalies()
    assert not list(eigen.rows("eigenspokes"))
    findings = findings_of(graph._loaded, [eigen._finished, anomalies._finished], presentations())
    assert not any(each.odd for each in findings)
    assert findings[0].text.startswith("No neighbourhood stands out")
