import pytest

import graphminer


@pytest.mark.parametrize("method", ["rwr", "distances", "egonet", "local_community"])
def test_an_unknown_node_is_named(load, method):
    graph = load("7 8;8 9")
    with pytest.raises(graphminer.InputError, match="no node '007'"):
        getattr(graph, method)(sources=[7, "007"])
    with pytest.raises(graphminer.UsageError, match="sources="):
        getattr(graph, method)()
