"""Answers by other routes than gm's, for the tests of more than one engine or analysis."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

from support.samples import column


def hop_statistics(graph):
    """Radii, pairs within each hop, the effective diameter and the average distance."""
    hops = shortest_path(nx.to_scipy_sparse_array(graph, weight=None), unweighted=True)
    finite = hops[np.isfinite(hops)]
    reach = np.array([(hops <= h).sum(axis=1) for h in range(int(finite.max()) + 1)])
    radii = dict(zip(graph, np.argmax(reach >= 0.9 * reach[-1], axis=0), strict=True))
    pairs = reach.sum(axis=1)
    diameter = np.interp(0.9 * pairs[-1], pairs, range(len(pairs)))
    return radii, list(pairs), diameter, finite[finite > 0].mean()


def assert_exact(result, graph):
    radii, pairs, diameter, average = hop_statistics(graph)
    assert column(result, "radius") == radii
    assert list(result.rows("hop_plot")) == list(enumerate(pairs))
    assert result.summary["effective_diameter"] == pytest.approx(diameter)
    assert result.summary["average_distance"] == pytest.approx(average)
    assert result.summary["exact"] and result.summary["converged"]


def assert_leading_pairs(result, graph, count=6, weight=None):
    matrix = nx.to_numpy_array(graph, nodelist=sorted(graph), weight=weight)
    expected = sorted(np.linalg.eigvalsh(matrix), key=lambda v: (-round(abs(v), 8), -v))[:count]
    slack = 1e-6 * abs(expected[0]) + 1e-12
    values = result.summary["values"]
    assert result.summary["converged"]
    assert values == pytest.approx(expected, abs=slack)

    vectors = np.array([row[1:] for row in result.rows("eigenvectors")])
    residuals = np.linalg.norm(matrix @ vectors - vectors * values, axis=0)
    assert residuals.max() <= slack
    assert [row.residual for row in result] == pytest.approx(residuals, abs=slack / 1000)
    assert vectors.T @ vectors == pytest.approx(np.eye(len(values)), abs=1e-5)
    assert (vectors.max(axis=0) >= -vectors.min(axis=0)).all()


def assert_beliefs(result, graph, priors):
    h = result.summary["homophily"]
    adjacency = nx.to_numpy_array(graph, nodelist=sorted(graph), weight=None)
    a, c = 4 * h * h / (1 - 4 * h * h), 2 * h / (1 - 4 * h * h)
    phi = [priors.get(node, 0) for node in sorted(graph)]
    expected = np.linalg.solve(np.diag(1 + a * adjacency.sum(axis=1)) - c * adjacency, phi)
    assert result.summary["converged"]
    assert [row.prior for row in result] == phi
    found = np.array([row.belief for row in result])
    assert np.linalg.norm(found - expected) <= 1e-6 * np.linalg.norm(expected)


def oddball_score(row, fit):
    x, y = row[fit["x"]], row[fit["y"]]
    if not x or not y:
        return 0
    fitted = fit["constant"] * x ** fit["exponent"]
    return max(y, fitted) / min(y, fitted) * math.log(abs(y - fitted) + 1)


def cliques_of(graph, size):
    return sorted(tuple(sorted(c)) for c in nx.enumerate_all_cliques(graph) if len(c) == size)
