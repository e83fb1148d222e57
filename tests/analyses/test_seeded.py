import pytest

import graphminer


@pytest.mark.parametrize("method", ["rwr", "distances", "egonet", "local_community"])
def test_an_unknown_node_is_named(load, method):
    graph = load("7 8;8 9")
    with pytest.raises(graphminer.InputError, match="no node '007'"):
        getattr(graph, method)(sources=[7, "007"])
    with pytest.raises(graphminer.UsageError, match="sources="):
        getattr(graph, method)()


@pytest.mark.parametrize("undirected", [False, True])
def test_reverse_is_the_graph_with_its_edges_turned(load, undirected):
    edges = [("a", "b", 2), ("b", "c", 1), ("a", "c", 7), ("c", "d", 3), ("b", "b", 1)]
    graph = load(edges, undirected=undirected)
    turned = load([(b, a, weight) for a, b, weight in edges], undirected=undirected)
    start = {"sources": "d"}
    for name, settings in {"pagerank": {}, "rwr": start, "distances": start}.items():
        getattr(graph, name)(**settings)  # the forward matrix is cached by now
        found = dict(getattr(graph, name)(reverse=True, **settings))
        assert found == pytest.approx(dict(getattr(turned, name)(**settings)))
