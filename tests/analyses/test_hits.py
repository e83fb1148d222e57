import networkx as nx
import numpy as np


def test_hits_matches_the_singular_vectors(load, case):
    matrix = nx.to_numpy_array(case.walk, case.nodes)
    left, values, _ = np.linalg.svd(matrix)
    top = left[:, values > values[0] * (1 - 1e-9)]
    hubs = top @ top.sum(axis=0)  # what equal scores lead to
    authorities = matrix.T @ hubs
    result = case.load(load).hits()
    assert result.summary["converged"]
    assert abs([row.hub for row in result] - hubs / hubs.sum()).sum() < 1e-6
    assert abs([row.authority for row in result] - authorities / authorities.sum()).sum() < 1e-6


def test_hits_with_no_weight_anywhere(load):
    assert list(load("a b 0").hits()) == [("a", 0.5, 0.5), ("b", 0.5, 0.5)]


def test_hits_says_when_it_stops_early(load, heard):
    assert (
        not load(nx.path_graph(30).edges, undirected=True)
        .hits(max_iterations=2)
        .summary["converged"]
    )
    assert "--max-iterations" in heard.warnings[0]
