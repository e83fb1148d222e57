import random

import networkx as nx
import numpy as np
import pytest
from support.references import hop_statistics

import graphminer


@pytest.mark.parametrize("seed", range(3))
def test_snapshots_match_networkx(load, seed):
    chance = random.Random(seed)
    lines = [(*chance.choices(range(time // 4 + 3), k=2), time) for time in range(0, 121, 2)]
    result = load(lines, time=3).evolve(steps=4)
    assert [row.time for row in result] == [30, 60, 90, 120]
    for row in result:
        then = nx.DiGraph([(a, b) for a, b, time in lines if time <= row.time])
        then.remove_edges_from(list(nx.selfloop_edges(then)))
        largest = max(map(len, nx.weakly_connected_components(then)))
        assert row[1:4] == (len(then), then.size(), largest)
        assert row.effective_diameter == pytest.approx(hop_statistics(then.to_undirected())[2])
    slope = np.polyfit(*np.log([row[1:3] for row in result]).T, 1)[0]
    assert result.summary["densification_exponent"] == pytest.approx(slope)
    assert result.summary["gelling_point"] == max(result, key=lambda row: row[4]).time


def test_the_last_snapshot_is_the_whole_graph(load, case):
    lines = [(a, b, time) for time, (a, b, *_) in enumerate(case.lines)]
    *_, last = load(lines, time=3, undirected=True, header=False).evolve(steps=2)
    graph = case.simple.subgraph(node for line in lines for node in line[:2])
    assert last[1:4] == (len(graph), graph.size(), max(map(len, nx.connected_components(graph))))


def test_one_moment_is_one_snapshot(load):
    result = load("a b 1600000000;b c 1600000000").evolve()
    assert [row[:4] for row in result] == [(1.6e9, 3, 2, 3)]
    assert result.summary["densification_exponent"] is None
    assert "2020-09-13" in result.headline


def test_a_graph_with_no_times_is_named(load):
    graph = load("a b")
    with pytest.raises(graphminer.InputError, match=rf"{graph.name} has no times.*time="):
        graph.evolve()


@pytest.mark.parametrize("max_hops", [2, 4])
def test_one_snapshot_that_reaches_the_hop_limit_is_not_converged(load, max_hops):
    path, star = [(n, n + 1, 1) for n in range(4)], [(n, 9, 2) for n in range(5)]
    result = load(path + star, time=3).evolve(max_hops=max_hops)
    assert result.summary["converged"] == (max_hops == 4)
