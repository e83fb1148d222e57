import random
from collections import Counter
from itertools import pairwise, permutations

import networkx as nx
import pytest
from support.samples import column, smallest_of_each


def test_components_match_networkx(load, case):
    result = case.load(load).components()
    expected = list(nx.connected_components(case.simple))
    assert column(result, "component") == smallest_of_each(expected)
    assert list(result.rows("component_sizes")) == sorted(Counter(map(len, expected)).items())
    assert result.summary["count"] == len(expected)
    assert result.summary["largest"] == max(map(len, expected))


def test_a_node_with_no_edge_is_a_component(load):
    assert load("a b", nodes=["c"]).components().summary["count"] == 2


def test_integer_labels_are_compared_as_numbers(load):
    assert set(column(load("10 9;9 100").components(), "component").values()) == {9}


def assert_strong(result, graph):
    expected = list(nx.strongly_connected_components(graph))
    assert list(result) == sorted(smallest_of_each(expected).items())
    assert result.summary["count"] == len(expected)


def test_strong_components_match_networkx(load, case):
    result = case.load(load).components(strong=True)
    assert result.table.endswith("strong_components")
    assert_strong(result, case.walk)


@pytest.mark.parametrize("seed", range(6))
def test_strong_components_when_colouring_is_cut_short(load, monkeypatch, seed):
    monkeypatch.setattr("graphminer.analyses.components.strong.FIRST_COLOURING_ROUNDS", 1)
    graph = nx.gnm_random_graph(150, 170 + 60 * seed, seed=seed, directed=True)
    assert_strong(load(graph.edges, nodes=graph).components(strong=True), graph)


def test_a_node_has_one_row_when_colouring_is_cut_short_on_streets(load, monkeypatch):
    """Many nodes then have a label whose owner has taken another."""
    monkeypatch.setattr("graphminer.analyses.components.strong.FIRST_COLOURING_ROUNDS", 2)
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30).to_directed())
    graph.remove_edges_from(random.Random(1).sample(list(graph.edges), 1000))
    assert_strong(load(graph.edges, nodes=graph).components(strong=True), graph)


def chain_of(size, inner, count):
    blocks = [range(start, start + size) for start in range(0, size * count, size)]
    return [edge for block in blocks for edge in inner(block)] + [
        (one[-1], other[0]) for one, other in pairwise(blocks)
    ]


def cycle(nodes):
    return pairwise([*nodes, nodes[0]])


@pytest.mark.parametrize(
    "edges",
    [
        list(pairwise(range(5000))),
        list(cycle(range(5000))),
        chain_of(3, cycle, 1500),
        chain_of(8, lambda block: permutations(block, 2), 600),
    ],
    ids=["path", "cycle", "triangles", "cliques"],
)
@pytest.mark.slow
def test_long_chains_take_few_rounds(load, edges):
    labels = random.Random(1).sample(range(5000), 5000)
    graph = nx.DiGraph([(labels[a], labels[b]) for a, b in edges])
    result = load(graph.edges).components(strong=True)
    assert_strong(result, graph)
    assert result.summary["iterations"] < 150


@pytest.mark.slow
def test_labels_leap_along_a_chain_that_is_too_thick_to_bypass(load):
    labels = random.Random(1).sample(range(5000), 5000)
    graph = nx.DiGraph((labels[a], b) for a in range(5000) for b in labels[a + 1 : a + 7])
    result = load(graph.edges).components(strong=True)
    assert_strong(result, graph)
    assert result.summary["iterations"] < 600
