import networkx as nx
import pytest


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
