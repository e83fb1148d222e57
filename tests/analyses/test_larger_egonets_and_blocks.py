"""A pattern that is found stays found as it grows: it never raises its own baseline."""

import random
from itertools import combinations, product

import networkx as nx
import pytest
from support.samples import MINED_SEEDS

NODES = 2000
pytestmark = pytest.mark.slow
seeded = pytest.mark.parametrize("seed", MINED_SEEDS)


def background(seed):
    """Even seeds give a clustered graph with hubs, and odd ones a uniform random graph."""
    if seed % 2:
        return nx.gnm_random_graph(NODES, 4 * NODES, seed=seed)
    return nx.powerlaw_cluster_graph(NODES, 4, 0.9, seed=seed)


def odd_findings(graph, **settings):
    report = graph.analyze(only=["degree", "anomalies"], anomalies=settings)
    findings = [each for each in report.findings if each.odd and each.analysis == "anomalies"]
    return findings, report["anomalies"]


def flagged(result, kind):
    return {row.node for row in result.rows("flags") if row.kind == kind}


@seeded
@pytest.mark.parametrize(("size", "density"), [(40, 1), (126, 1), (250, 0.7), (400, 1)])
def test_a_clique(load, seed, size, density):
    """The degrees of 126 members straddle two bins, both of which pull at the law."""
    chance, graph = random.Random(seed), background(seed)
    clique = chance.sample(range(NODES), size)
    graph.add_edges_from(pair for pair in combinations(clique, 2) if chance.random() < density)
    (first, *_), result = odd_findings(load(graph.edges, undirected=True), patterns=False)
    assert first.kind == "near-clique" and first.nodes[0] in clique
    assert len(flagged(result, "near-clique") ^ set(clique)) <= size / 5


@seeded
def test_a_star(load, seed):
    surprises = []
    for size in 150, 1000, 6000:
        graph = background(2 * seed)
        graph.add_edges_from((NODES, NODES + 1 + leaf) for leaf in range(size))
        (first, *_), _ = odd_findings(load(graph.edges, undirected=True), patterns=False)
        assert (first.kind, first.nodes) == ("near-star", [NODES])
        surprises.append(first.surprise)
    assert surprises == sorted(surprises)


@seeded
@pytest.mark.parametrize(("size", "strangers"), [(5, False), (300, False), (3000, True)])
def test_a_heavy_vicinity(load, seed, size, strangers):
    chance = random.Random(seed)
    others = range(NODES + 1, NODES + 1 + size) if strangers else chance.sample(range(NODES), size)
    edges = [(*edge, chance.lognormvariate(0, 0.5)) for edge in background(seed).edges]
    edges += [(NODES, other, chance.lognormvariate(5, 0.5)) for other in others]
    (first, *_), result = odd_findings(load(edges, undirected=True), patterns=False)
    assert (first.kind, first.nodes[0]) == ("heavy-vicinity", NODES)
    assert len(flagged(result, "heavy-vicinity")) <= 40


@seeded
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("sizes", [(10, 10), (30, 30), (100, 100), (300, 300), (400, 12)])
def test_a_dense_block(load, seed, sizes, directed):
    """The larger blocks hold most of the graph's edges. Half of the targets are new nodes."""
    chance = random.Random(seed)
    chosen = chance.sample(range(100, NODES), sizes[0] + sizes[1] // 2)
    sources, targets = chosen[: sizes[0]], [*chosen[sizes[0] :], *range(-sizes[1] // 2, 0)]
    graph = load([*background(seed).edges, *product(sources, targets)], directed=directed)
    (first, *_), result = odd_findings(graph)
    assert first.kind == "dense-block"
    assert len(flagged(result, "dense-block") ^ {*sources, *targets}) <= sum(sizes) / 10


def with_blocks(nodes, sizes):
    edges, first = list(nx.gnm_random_graph(nodes, 2 * nodes, seed=1).edges), 0
    for size in sizes:
        edges += product(range(first, first + size), range(first + size, first + 2 * size))
        first += 2 * size
    return edges


def test_a_huge_block_does_not_make_small_ones_usual(load):
    summary = load(with_blocks(NODES, [100, 9, 9, 9, 9]), directed=True).anomalies().summary
    assert (summary["patterns"]["dense-block"], summary["usual_blocks"]) == (5, 0)


@pytest.mark.parametrize(("sizes", "flags"), [([12] * 3, 72), ([100, 12], 224), ([12] * 7, 84)])
def test_several_blocks_that_hold_much_of_a_large_graph_flag_one_set_each(load, sizes, flags):
    result = load(with_blocks(12_000, sizes), directed=True).anomalies()
    assert result.summary["patterns"]["dense-block"] == len(sizes)
    assert len(flagged(result, "dense-block")) == flags
