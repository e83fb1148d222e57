import random
from collections import Counter

import networkx as nx
import pytest

from graphminer.iterate import contract


def _labelling(graph, groups):
    ids = {node: id for id, node in graph.rows(graph.nodes)}
    rows = [(ids[node], group) for node, group in groups.items()]
    return graph.table_of({"id": "integer", "label": "integer"}, rows)


def _edges(graph):
    label = dict(graph.rows(graph.nodes))
    return {(label[a], label[b]): weight for a, b, weight, *_ in graph.rows(graph.edges)}


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned)])
def test_weights_add_up_between_and_within_labels(load, seed, undirected):
    chance = random.Random(seed)
    pairs = [*nx.gnm_random_graph(30, 90, seed=seed, directed=not undirected).edges, (4, 4)]
    edges = [(a, b, chance.randint(1, 9)) for a, b in pairs]
    graph = load(edges, nodes=range(30), weight=3, undirected=undirected)._loaded.tables
    groups = {node: chance.choice([-5, 7, 10**12, 3]) for node in range(28)}

    small, members = contract(graph, _labelling(graph, groups))

    expected = Counter()
    for a, b, weight in edges:
        if a in groups and b in groups:
            ends = groups[a], groups[b]
            expected[tuple(sorted(ends)) if undirected else ends] += weight
    assert _edges(small) == expected
    loops = sum(a == b for a, b in expected)
    assert (small.facts.nodes, small.facts.self_loops) == (4, loops)
    assert small.facts.edges == len(expected) - loops
    old, new = dict(graph.rows(graph.nodes)), dict(small.rows(small.nodes))
    assert {old[id]: new[parent] for id, parent in graph.rows(members)} == groups


def test_contracting_twice_keeps_modularity(load):
    karate = nx.Graph(nx.karate_club_graph().edges)
    graph = load(karate.edges, undirected=True)._loaded.tables
    pairs, _ = contract(graph, _labelling(graph, {node: node // 2 for node in karate}))
    sides, _ = contract(pairs, _labelling(pairs, {pair: pair // 9 for pair in range(17)}))
    coarse = nx.Graph((a, b, {"weight": weight}) for (a, b), weight in _edges(sides).items())
    expected = nx.community.modularity(karate, [range(18), range(18, 34)])
    assert nx.community.modularity(coarse, [{0}, {1}]) == pytest.approx(expected)
