"""Shapes on which graph tools tend to hang or fail. The large ones also share work out."""

import random
from itertools import pairwise

import networkx as nx
import pytest
from support.samples import column

import graphminer

LARGE = 100_000


def test_one_self_loop_and_nothing_else(load, write, planned):
    report = load("a a", into=planned).analyze(
        belief={"priors": write("a,0.5\n")}, anomalies={"eigenvalue": True}
    )
    assert {name: list(result) for name, result in report.results.items()} == {
        "degree": [("a", 0, 0, 0)],
        "pagerank": [("a", 1.0)],
        "components": [("a", "a")],
        "radius": [("a", 0)],
        "eigen": [(1, 0.0, 0.0)],
        "belief": [("a", 0.5, 0.5)],
        "triangles": [("a", 0, 0.0)],
        "kcore": [("a", 0, None)],
        "anomalies": [("a", 0, 0, 0.0, 0.0, None, 0.0)],
    }
    assert report["radius"].summary["effective_diameter"] == 0
    assert not report.summary["warnings"]


@pytest.mark.slow
def test_a_long_shuffled_path(load, write):
    nodes = list(range(LARGE))
    random.Random(1).shuffle(nodes)
    graph = load(pairwise(nodes))

    components = graph.components().summary
    assert components["count"] == 1 and components["iterations"] <= 40
    cores = graph.kcore().summary
    assert cores["max_core"] == 1 and cores["iterations"] < 200
    result = graph.belief(priors=write(f"{nodes[0]},0.1\n"), homophily=0.01)
    beliefs = column(result, "belief")
    assert result.summary["converged"]
    assert all(beliefs[near] > beliefs[far] > 0 for near, far in pairwise(nodes[:50]))


@pytest.mark.slow
def test_a_large_star_with_its_hub_in_the_middle(load):
    hub = LARGE // 2
    graph = load([(hub, leaf) for leaf in range(LARGE + 1) if leaf != hub], undirected=True)
    assert graph.triangles().summary["count"] == 0
    egonets = {row.node: row for row in graph.anomalies(eigenvalue=True)}
    assert (egonets[hub].edges, egonets[0].edges) == (LARGE, 1)
    assert egonets[hub].eigenvalue == pytest.approx(LARGE**0.5)


@pytest.mark.slow
def test_results_do_not_depend_on_the_plan_or_the_workers(load, write):
    edges = nx.powerlaw_cluster_graph(5200, 3, 0.4, seed=2).edges
    lines = [(a, b, 1 + (a + b) % 5) for a, b in edges]
    settings = {"belief": {"priors": write("0,0.1\n9,-0.1\n")}, "eigen": {"count": 1}}

    def tables(**keywords):
        with graphminer.connect(**keywords) as db:
            results = load(lines, into=db).analyze(**settings).results
            return {
                name: [value for row in result for value in row if isinstance(value, int | float)]
                for name, result in results.items()
            }

    alone = tables(workers=1)
    for other in tables(workers=3), tables(workers=3, plan="join"):
        for name, values in alone.items():
            assert other[name] == pytest.approx(values, rel=1e-7, abs=1e-9), name
