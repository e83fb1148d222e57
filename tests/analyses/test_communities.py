from collections import Counter

import networkx as nx
import pytest
from support.samples import column, groups, smallest_of_each


def test_each_node_ends_where_most_of_its_weight_is(load, case):
    result = case.load(load).communities()
    labels = column(result, "community")
    assert result.summary["converged"]
    assert labels == smallest_of_each(groups(labels))
    assert result.summary["count"] == len(groups(labels))
    modularity = nx.community.modularity(case.simple, groups(labels))
    assert result.summary["modularity"] == pytest.approx(modularity)
    for node, links in case.simple.adj.items():
        votes = Counter()
        for other, link in links.items():
            votes[labels[other]] += link["weight"]
        assert votes[labels[node]] == max(votes.values(), default=0)


def test_fixed_rounds_follow_ldbc(load, case):
    arcs = [(a, b) for a, b in case.walk.edges if a != b]
    labels = {node: node for node in case.nodes}
    for _ in range(3):
        votes = {node: Counter() for node in labels}
        for a, b in arcs:
            votes[a][labels[b]] += 1
            votes[b][labels[a]] += 1
        labels = {n: max(sorted(v), key=v.get, default=labels[n]) for n, v in votes.items()}
    assert column(case.load(load).communities(iterations=3), "community") == labels


def test_two_sides_do_not_swap_for_ever(load):
    result = load(nx.complete_bipartite_graph(1, 30).edges).communities()
    assert (result.summary["converged"], result.summary["count"]) == (True, 1)


def test_planted_communities_are_found(load):
    planted = nx.planted_partition_graph(5, 40, 0.6, 0.005, seed=1)
    graph, expected = load(planted.edges), planted.graph["partition"]
    assert column(graph.communities(), "community") == smallest_of_each(expected)
    local = graph.local_community(sources=45)
    assert {node for node, _ in local} == expected[1]
