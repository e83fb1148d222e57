from collections import Counter

import networkx as nx
import pytest
from support.samples import column


def test_degrees_match_networkx(load, case):
    result = case.load(load).degree()
    arcs = case.walk.copy()
    arcs.remove_edges_from(list(nx.selfloop_edges(arcs)))
    total = dict(arcs.degree if case.directed else arcs.out_degree)
    expected = {"in": dict(arcs.in_degree), "out": dict(arcs.out_degree), "total": total}

    assert column(result, "in_degree") == expected["in"]
    assert column(result, "out_degree") == expected["out"]
    assert column(result, "degree") == total
    assert result.summary["max_degree"] == max(total.values())
    assert list(result.rows("degree_distribution")) == [
        (kind, degree, count)
        for kind, degrees in expected.items()
        for degree, count in sorted(Counter(degrees.values()).items())
    ]


def test_a_self_loop_is_no_neighbour(load):
    assert column(load("a a;a b;b a").degree(), "degree") == {"a": 1, "b": 1}


def test_weights_in_and_out(load, case):
    arcs = case.walk.copy()
    arcs.remove_edges_from(list(nx.selfloop_edges(arcs)))
    graph = case.load(load)
    for row in graph.degree(weighted=True):
        arriving, leaving = (x(row.node, "weight") for x in (arcs.in_degree, arcs.out_degree))
        total = arriving + leaving if case.directed else leaving
        assert row[4:] == pytest.approx((arriving, leaving, total))
    assert graph.degree().columns == ["node", "in_degree", "out_degree", "degree"]
