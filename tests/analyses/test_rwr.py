import networkx as nx
import pytest
from support.samples import column


def test_rwr_matches_networkx(load, case):
    sources = case.nodes[:3]
    start = dict.fromkeys(sources, 1)
    expected = nx.pagerank(case.walk, personalization=start, tol=1e-14, max_iter=2000)
    found = column(case.load(load).rwr(sources=sources), "rwr")
    assert sum(abs(found[node] - expected[node]) for node in expected) < 1e-6


@pytest.mark.parametrize(
    ("undirected", "source", "damping", "expected"),
    [
        (False, "a", 0.85, [0.540541, 0.459459]),
        (False, "b", 0.85, [0, 1]),
        (True, "a", 0.99, [0.502513, 0.497487]),
    ],
)
def test_known_restarts(load, planned, undirected, source, damping, expected):
    result = load("a b", undirected=undirected, into=planned).rwr(sources=source, damping=damping)
    assert [score for _, score in result] == pytest.approx(expected, abs=1e-6)


def test_a_walk_from_the_end_of_a_long_path_does_not_underflow(load):
    graph = load(nx.path_graph(400).edges)
    result = graph.rwr(sources=0, damping=0.01, tolerance=1e-300, max_iterations=200)
    assert sum(score for _, score in result) == pytest.approx(1)
