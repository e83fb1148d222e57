import networkx as nx
import pytest
from support.samples import column


@pytest.mark.parametrize("hops", [False, True])
def test_distances_match_dijkstra(load, case, hops):
    graph = nx.MultiDiGraph() if case.directed else nx.MultiGraph()
    graph.add_nodes_from(case.nodes)
    for a, b, *weight in case.lines:
        graph.add_edge(a, b, weight=1 if hops or not weight else weight[0])
    sources = case.nodes[2 : 3 + hops]
    expected = dict.fromkeys(graph) | nx.multi_source_dijkstra_path_length(graph, sources)
    assert column(case.load(load).distances(sources=sources, hops=hops), "distance") == expected


def test_the_shortest_of_repeats_is_the_length(load):
    assert list(load("a b 5;a b 2").distances(sources="a")) == [("a", 0), ("b", 2)]
