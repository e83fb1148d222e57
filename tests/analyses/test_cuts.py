import random
from itertools import pairwise

import networkx as nx
import pytest


def piece_sizes(graph, component):
    return sorted(map(len, nx.connected_components(graph.subgraph(component))))


def assert_cuts(result, graph):
    """Check each count by removing that node or link."""
    cuts, bridges = [], []
    for node in nx.articulation_points(graph):
        sizes = piece_sizes(graph, nx.node_connected_component(graph, node) - {node})
        cuts.append((node, sum(sizes[:-1]), len(sizes)))
    for link in nx.bridges(graph):
        rest = nx.restricted_view(graph, [], [link])
        sides = (len(nx.node_connected_component(rest, end)) for end in link)
        bridges.append((*sorted(link), min(sides)))
    assert list(result) == sorted(cuts)
    assert list(result.rows("bridges")) == sorted(bridges)
    assert (result.summary["cut_nodes"], result.summary["bridges"]) == (len(cuts), len(bridges))


def shuffled(graph, seed):
    labels = random.Random(seed).sample(range(len(graph)), len(graph))
    return nx.relabel_nodes(graph, dict(zip(graph, labels, strict=True)))


def test_cuts_match_networkx(load, case):
    assert_cuts(case.load(load).cuts(), case.simple)


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned)])
def test_sparse_graphs_match_networkx(load, seed):
    """These have many cuts, deep trees, and blocks that take several rounds to join."""
    parts = [
        nx.gnm_random_graph(n, n * share // 10, seed) for n in (9, 70) for share in (9, 12, 16)
    ]
    grid = nx.grid_2d_graph(12, 12)
    grid.remove_edges_from(random.Random(seed).sample(list(grid.edges), 80))
    parts += [grid, nx.cycle_graph(40), nx.windmill_graph(4, 3), nx.barbell_graph(4, 9)]
    graph = shuffled(nx.disjoint_union_all(parts), seed)
    assert_cuts(load(graph.edges).cuts(), graph)


def test_repeats_are_one_link_and_a_self_loop_is_none(load):
    result = load("a b;a b;b c;c c").cuts()
    assert list(result) == [("b", 1, 2)]
    assert list(result.rows("bridges")) == [("a", "b", 1), ("b", "c", 1)]
    assert result.headline == "1 cut node and 2 bridges. One node cuts off up to 1 other."


@pytest.mark.parametrize("edges", ["a a", "a b;b c;c a"])
def test_a_graph_with_no_cuts(load, edges):
    result = load(edges).cuts()
    assert list(result) == list(result.rows("bridges")) == []
    assert result.headline == "0 cut nodes and 0 bridges."


@pytest.mark.slow
def test_a_long_path_takes_few_rounds(load):
    nodes = random.Random(1).sample(range(100_000), 100_000)
    result = load(pairwise(nodes)).cuts()
    expected = {node: min(at, len(nodes) - 1 - at) for at, node in enumerate(nodes[1:-1], 1)}
    assert {row.node: row.cut_off for row in result} == expected
    assert result.summary["iterations"] <= 17


@pytest.mark.slow
def test_a_large_star(load):
    hub = 50_000
    result = load([(hub, leaf) for leaf in range(2 * hub + 1) if leaf != hub]).cuts()
    assert list(result) == [(hub, 2 * hub - 1, 2 * hub)]
