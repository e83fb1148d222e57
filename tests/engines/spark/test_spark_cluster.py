"""Executors in processes of their own, on loopback."""

import networkx as nx
import numpy as np
import pytest
from support.samples import column, smallest_of_each

import graphminer

SHAPE = nx.disjoint_union(nx.star_graph(300), nx.gnm_random_graph(200, 1500, seed=1))


@pytest.fixture(scope="module")
def db(gm_home):
    with graphminer.connect("spark:local-cluster[2,1,1024]") as database:
        yield database


def test_pagerank_and_components(load, as_if_large):
    graph = load(SHAPE.edges, undirected=True)
    expected = smallest_of_each(nx.connected_components(SHAPE))
    assert column(graph.components(), "component") == expected

    ranks = np.full(len(SHAPE), 1 / len(SHAPE)) @ np.linalg.matrix_power(nx.google_matrix(SHAPE), 3)
    assert [row.pagerank for row in graph.pagerank(iterations=3)] == pytest.approx(ranks)
