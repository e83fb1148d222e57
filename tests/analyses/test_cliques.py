import math
import re
from collections import Counter

import networkx as nx
import pytest
from support.references import cliques_of
from support.samples import column

import graphminer


def test_lists_match_networkx(load, case):
    graph = case.load(load)
    listed = graph.triangles(list=True)
    assert (listed.columns, list(listed)) == (["a", "b", "c"], cliques_of(case.simple, 3))
    assert list(graph.cliques(size=4, list=True)) == cliques_of(case.simple, 4)


@pytest.mark.parametrize("size", [3, 4, 6])
def test_counts_match_networkx(load, size):
    graph = nx.gnp_random_graph(30, 0.6, seed=size)
    expected = cliques_of(graph, size)
    result = load(graph.edges).cliques(size=size)
    assert result.summary["count"] == len(expected) > 0
    assert Counter(column(result, "cliques")) == Counter(n for each in expected for n in each)


def test_a_list_that_is_too_long_is_refused_with_a_close_estimate(load):
    graph = load(nx.complete_graph(60).edges)
    with pytest.raises(graphminer.InputError, match=r"34,220 triangles.*max_rows="):
        graph.triangles(list=True, max_rows=1000)
    with pytest.raises(graphminer.InputError, match="cliques of 4 nodes, on the way") as refusal:
        graph.cliques(size=30, max_rows=100_000)
    estimate = int(re.search(r"About ([\d,]+)", str(refusal.value))[1].replace(",", ""))
    assert estimate == pytest.approx(math.comb(60, 4), rel=0.05)
    assert graph.summary["results"] == []
