import math

import networkx as nx
import pytest

import graphminer
from graphminer.store.hubs import PAIRS_ALWAYS_ALLOWED


def test_similarity_matches_networkx(load, case):
    graph, sources = case.simple, case.nodes[:4]
    pairs = [
        (one, other)
        for one in sources
        for other in graph
        if one != other and nx.common_neighbors(graph, one, other)
    ]
    scores = zip(
        nx.jaccard_coefficient(graph, pairs), nx.adamic_adar_index(graph, pairs), strict=True
    )
    expected = {
        (one, other): pytest.approx((len(nx.common_neighbors(graph, one, other)), jaccard, adamic))
        for (one, other, jaccard), (_, _, adamic) in scores
    }
    rows = list(case.load(load).similar(sources=sources))
    assert {row[:2]: row[2:] for row in rows} == expected
    order = [(row.source, -row.jaccard) for row in rows]
    assert order == sorted(order)


def test_known_values(load):
    rows = list(load("a b;b c;a c;c d").similar(sources="a"))
    assert [row.node for row in rows] == ["d", "b", "c"]
    assert [row.jaccard for row in rows] == pytest.approx([1 / 2, 1 / 3, 1 / 4])
    assert [row.adamic_adar for row in rows] == pytest.approx([0.910239, 0.910239, 1.442695])


def test_on_two_sides_the_look_alikes_are_on_the_same_side(load):
    result = load("ann tea;ann pot;bob tea;bob pot;bob jam;cy oil").similar(sources="tea")
    assert [row[1:3] for row in result] == [("pot", 2), ("jam", 1)]


def test_a_node_with_no_look_alike(load):
    result = load("a b").similar(sources="a")
    assert (list(result), result.summary["nodes"]) == ([], 0)


def best_of_each(graph, count, max_group=None):
    near = {
        node: {other for other in graph[node] if graph.degree[other] <= (max_group or len(graph))}
        for node in graph
    }
    rows = []
    for node in sorted(graph):
        scores = [
            (len(shared) / len(near[node] | near[other]), len(shared), other)
            for other in sorted(graph)
            if other != node and (shared := near[node] & near[other])
        ]
        scores.sort(key=lambda score: (-score[0], -score[1]))
        rows += [(node, other, common, jaccard) for jaccard, common, other in scores[:count]]
    return rows


@pytest.mark.parametrize("max_group", [None, 5])
def test_the_best_for_every_node(load, case, max_group, monkeypatch):
    monkeypatch.setattr("graphminer.analyses.similar.PATHS_IN_A_BATCH", 1)
    result = case.load(load).similar(all=True, per_node=3, max_group=max_group)
    assert result.columns == ["source", "node", "common", "jaccard", "adamic_adar"]
    assert [row[:4] for row in result] == best_of_each(case.simple, 3, max_group)


def test_every_node_gets_the_rows_that_it_would_get_alone(load):
    graph = load(nx.karate_club_graph().edges)
    everyone = [row for row in graph.similar(all=True) if row.source == 5]
    assert len(everyone) == 10
    alone = list(graph.similar(sources=5, per_node=10))
    assert [row[:4] for row in everyone] == [row[:4] for row in alone]


def test_a_hub_is_named_and_can_be_left_out(load, heard):
    leaves = math.isqrt(2 * PAIRS_ALWAYS_ALLOWED) + 2
    graph = load([*(("hub", f"n{leaf}") for leaf in range(leaves)), ("a", "n1"), ("a", "n2")])
    with pytest.raises(graphminer.InputError, match=r"'hub' has 6,326.*max_group=2 or less"):
        graph.similar(all=True)
    result = graph.similar(all=True, max_group=2)
    assert {row[:2] for row in result} == {("n1", "n2"), ("n2", "n1"), ("a", "hub"), ("hub", "a")}
    assert "leaves out 1 group of over 2 members" in heard.warnings[-1]


def test_it_starts_from_some_nodes_or_from_all(load):
    graph = load("a b;b c")
    with pytest.raises(graphminer.UsageError, match="not both"):
        graph.similar(sources="a", all=True)
    with pytest.raises(graphminer.UsageError, match="or all=True"):
        graph.similar()
