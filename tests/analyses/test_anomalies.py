import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import siegelslopes
from support.references import oddball_score

from graphminer.analyses.surprise import _test_weights


def test_egonets_and_scores_match_networkx(load, case):
    result = case.load(load).anomalies(eigenvalue=True)
    assert result.summary["converged"]
    assert ("weight_on_edges" in result.summary["fits"]) == case.weighted
    for row in result:
        egonet = nx.ego_graph(case.simple, row.node)
        assert (row.neighbors, row.edges) == (len(egonet) - 1, egonet.size())
        assert row.weight == pytest.approx(egonet.size("weight"))
        largest = np.linalg.eigvalsh(nx.to_numpy_array(egonet))[-1]
        assert row.eigenvalue == pytest.approx(largest, rel=1e-4)
        scores = [oddball_score(row, fit) for fit in result.summary["fits"].values()]
        assert row.score == pytest.approx(max(scores), abs=1e-9)


@pytest.mark.parametrize("seed", range(2))
def test_the_fit_is_scipys_repeated_median_line_through_the_bins_medians(load, seed):
    graph = nx.powerlaw_cluster_graph(300, 3, 0.7, seed=seed)
    points = np.array([(degree, nx.ego_graph(graph, node).size()) for node, degree in graph.degree])
    bins = np.array([int(degree).bit_length() for degree in points[:, 0]])
    x, y = np.transpose([np.median(np.log(points[bins == each]), axis=0) for each in set(bins)])
    line = siegelslopes(y, x)
    fit = load(graph.edges).anomalies().summary["fits"]["edges_on_neighbors"]
    assert (fit["exponent"], math.log(fit["constant"])) == pytest.approx(line[:2])


def test_the_fit_of_stars_is_the_star_line(load):
    stars = nx.disjoint_union_all([nx.star_graph(size) for size in (3, 9, 20, 70)])
    result = load(stars.edges).anomalies()
    fit = result.summary["fits"]["edges_on_neighbors"]
    assert (fit["constant"], fit["exponent"]) == pytest.approx((1, 1))
    assert {row.kind for row in result} == {None}


@pytest.mark.parametrize("seed", range(3))
def test_planted_anomalies_lead_their_kinds(load, seed):
    chance = random.Random(seed)
    graph = nx.powerlaw_cluster_graph(1500, 4, 0.9, seed=seed)
    clique, hub, heavy = range(2000, 2030), 3000, (4000, 4001)
    graph.add_edges_from(nx.complete_graph(clique).edges)
    graph.add_edges_from((hub, leaf) for leaf in range(3001, 3400))
    edges = [(a, b, chance.randint(1, 3)) for a, b in graph.edges] + [(*heavy, 500)]
    leaders = {row.kind: row.node for row in load(edges).anomalies().highlights(1)}
    assert leaders["near-clique"] in clique
    assert leaders["near-star"] == hub
    assert leaders["heavy-vicinity"] in heavy


def test_a_random_graph_has_no_anomaly(load):
    assert load(nx.gnm_random_graph(3000, 15000, seed=1).edges).anomalies().summary["kinds"] == {}


def test_extreme_weights_neither_overflow_nor_underflow(load):
    result = load("a b 1e-300;b c 1e300;c a 1;c d 0;e f 1e-300").anomalies(eigenvalue=True)
    assert all(math.isfinite(row.score) for row in result)
    assert [row.eigenvalue for row in result] == pytest.approx([1e300] * 3 + [0, 1e-300, 1e-300])


def test_a_threshold_gives_kinds_and_ranks_by_score_and_otherwise_surprise_does(load):
    chance = random.Random(1)
    edges = nx.gnm_random_graph(400, 1200, seed=1).edges
    graph = load([(*edge, chance.lognormvariate(4, 1)) for edge in edges])
    by_score = graph.anomalies(threshold=8, patterns=False)
    fit = by_score.summary["fits"]["weight_on_edges"]
    heavy = {
        row.node
        for row in by_score
        if row.score >= 8 and row.weight >= 2 * fit["constant"] * row.edges ** fit["exponent"]
    }
    assert heavy and heavy == {row.node for row in by_score if row.kind == "heavy-vicinity"}
    assert [row.score for row in by_score.top(400)] == sorted(
        (row.score for row in by_score), reverse=True
    )

    calibrated = graph.anomalies(patterns=False)
    assert calibrated.summary["kinds"] == {}
    assert [row.score for row in calibrated] == pytest.approx([row.score for row in by_score])
    ranked = [row.node for row in calibrated.top(400, "anomaly_surprise")]
    graph.anomalies(threshold=1, patterns=False)  # the earlier result keeps both its tables
    assert [row.node for row in calibrated.top(400)] == ranked


@pytest.mark.parametrize("seed", range(3))
def test_larger_nodes_tests_weigh_more_and_allow_no_more_false_alarms_in_all(seed):
    chance = random.Random(seed)
    nodes = Counter(int(math.log2(chance.paretovariate(1.2))) for _ in range(5000))
    weights = _test_weights({bin: Counter({0.0: count}) for bin, count in nodes.items()})
    assert sum(weights[bin] * count for bin, count in nodes.items()) <= nodes.total()
    rising = [weights[bin] for bin in sorted(nodes)]
    assert rising == sorted(rising) and rising[0] > 0.5 and rising[-1] > 20


@pytest.mark.parametrize("seed", range(2))
def test_the_hubs_of_a_random_graph_are_no_stars(load, seed):
    chance = random.Random(seed)
    weights = [chance.paretovariate(1.3) * 2 for _ in range(4000)]
    graph = nx.expected_degree_graph(weights, seed=seed, selfloops=False)
    assert load(graph.edges).anomalies().summary["kinds"] == {}
