import random

import networkx as nx
import pytest

from graphminer.iterate import subgraph


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned)])
def test_a_subgraph_has_the_edges_among_its_members(load, seed, undirected):
    chance = random.Random(seed)
    pairs = [*nx.gnm_random_graph(30, 90, seed=seed, directed=not undirected).edges, (4, 4)]
    edges = {(a + 1, b + 1): chance.randint(1, 9) for a, b in pairs}  # each label is then its id
    lines = [(*ends, weight) for ends, weight in edges.items()]
    graph = load(lines, nodes=range(1, 31), weight=3, undirected=undirected)._loaded.tables
    members = sorted({5, *chance.sample(range(1, 31), 18)})

    part = subgraph(graph, graph.table_of({"id": "integer"}, [[each] for each in members]))

    label = dict(part.rows(part.nodes))
    assert label == dict(enumerate(members, 1))
    expected = {ends: weight for ends, weight in edges.items() if set(ends) <= set(members)}
    assert {(label[a], label[b]): weight for a, b, weight in part.rows(part.edges)} == expected
    facts = part.facts
    assert (facts.nodes, facts.edges, facts.self_loops) == (len(members), len(expected) - 1, 1)
