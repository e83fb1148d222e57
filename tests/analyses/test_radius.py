import networkx as nx
import numpy as np
import pytest
from support.references import assert_exact, hop_statistics
from support.samples import column


def test_small_graphs_are_exact(load, case):
    assert_exact(case.load(load).radius(), case.simple)


def test_known_radii(load):
    assert [radius for _, radius in load("a b;b c;d e").radius()] == [2, 1, 2, 1, 1]


def test_exact_in_several_batches(load):
    graph = nx.gnm_random_graph(2300, 4000, seed=1)
    assert_exact(load(graph.edges, nodes=graph).radius(exact=True), graph)


@pytest.mark.parametrize("seed", range(3))
def test_sketches_come_close(load, seed):
    graph = nx.gnm_random_graph(1500, 2200, seed=seed)
    radii, pairs, diameter, average = hop_statistics(graph)
    result = load(graph.edges, nodes=graph).radius(seed=seed)

    assert not result.summary["exact"] and result.summary["converged"]
    assert result.summary["effective_diameter"] == pytest.approx(diameter, rel=0.08)
    assert result.summary["average_distance"] == pytest.approx(average, rel=0.05)
    assert np.mean([abs(radius - radii[node]) for node, radius in result]) < 0.5
    found = [row.pairs for row in result.rows("hop_plot")]
    assert (found[0], found[-1]) == (pairs[0], pairs[-1])


@pytest.mark.parametrize("nodes", [40, 1200])
def test_the_hop_limit_gives_lower_bounds_and_warns(load, heard, nodes):
    result = load(nx.path_graph(nodes).edges).radius(max_hops=5)
    assert result.summary["converged"] is False
    assert result.summary["effective_diameter"] == 5
    assert {radius for _, radius in result} == {5}
    assert "--max-hops" in heard.warnings[0]


def test_a_limit_equal_to_the_diameter_is_enough(load):
    assert load(nx.path_graph(6).edges).radius(max_hops=5).summary["converged"]


@pytest.mark.parametrize("limit", [75, 256])
@pytest.mark.slow
def test_strides_agree_with_single_hops(load, monkeypatch, limit):
    graph = load(nx.convert_node_labels_to_integers(nx.grid_2d_graph(90, 12)).edges)
    single = graph.radius(max_hops=limit)
    radii, pairs = column(single, "radius"), dict(single.rows("hop_plot"))
    monkeypatch.setattr("graphminer.analyses.radius.strides._LEAST_NODES", 0)
    strided = graph.radius(max_hops=limit)

    found = dict(strided.rows("hop_plot"))
    assert found != pairs
    assert [found[hop] for hop in (24, 26, 48, 60, 72)] == [pairs[h] for h in (24, 26, 48, 60, 72)]
    assert max(abs(radius - radii[node]) for node, radius in strided) < 4
    for key in "effective_diameter", "average_distance", "converged":
        assert strided.summary[key] == pytest.approx(single.summary[key], rel=0.005)
