import networkx as nx
from support.samples import column


def test_egonets_match_networkx(load, case):
    graph, centre = case.load(load), case.nodes[3]
    whole = case.walk if case.directed else case.simple
    for hops in 1, 2:
        members = nx.ego_graph(case.simple, centre, hops)
        expected = [
            (*((a, b) if case.directed else sorted((a, b))), weight)
            for a, b, weight in whole.subgraph(members).edges(data="weight")
            if a != b
        ]
        result = graph.egonet(sources=centre, hops=hops)
        assert list(result) == sorted(expected)
        reach = nx.shortest_path_length(members, centre)
        assert column(result, "hops", "egonet_nodes") == reach
