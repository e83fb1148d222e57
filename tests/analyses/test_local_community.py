import networkx as nx
import pytest
from support.samples import column


def test_the_local_cut_is_the_best_of_the_sweep(load, case):
    graph, seed = case.simple, max(case.simple, key=case.simple.degree)
    result = case.load(load).local_community(sources=seed, epsilon=1e-7)
    scores = column(result, "score")
    conductance = nx.conductance(graph, scores, weight="weight")
    assert result.summary["conductance"] == pytest.approx(conductance, abs=1e-9)
    assert result.summary["conductance"] == min(row.conductance for row in result.rows("sweep"))

    walk = nx.pagerank(graph, personalization={seed: 1}, tol=1e-13, max_iter=1000)
    heaviest = max(weight for *_, weight in [*case.with_loops.edges(data="weight")])
    for node, score in scores.items():
        share = score * graph.degree(node, "weight") / heaviest
        assert share == pytest.approx(walk[node], abs=1e-4)


def test_the_push_stays_in_its_region(load):
    result = load(nx.ring_of_cliques(300, 6).edges).local_community(sources=0, epsilon=1e-3)
    assert result.summary["touched"] < 40


def test_a_lone_seed_is_its_own_community(load):
    result = load("a b;c c").local_community(sources="c")
    assert ([node for node, _ in result], result.summary["conductance"]) == (["c"], None)
