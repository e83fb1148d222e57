"""The fit agrees with igraph's, and is not fooled by light tails."""

import math
from collections import Counter

import igraph
import numpy as np
import pytest

from graphminer.report.findings.spikes import spikes
from graphminer.report.power_law import Bin, fit_bins, fit_counts

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(("seed", "exponent"), [(1, 1.8), (2, 2.3), (3, 3.0)])
def test_whole_numbers_agree_with_igraph(seed, exponent):
    random = np.random.default_rng(seed)
    values = [*random.zipf(exponent, 20_000).tolist(), *random.integers(1, 4, 2000).tolist()]
    fit = fit_counts(Counter(values).items())
    theirs = igraph.power_law_fit(values, method="discrete", p_precision=0.5)
    assert fit.holds
    assert fit.cutoff == theirs.xmin
    assert fit.exponent == pytest.approx(theirs.alpha, abs=1e-3)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_real_numbers_agree_with_igraph(seed):
    values = (1 + np.random.default_rng(seed).pareto(1.5, 3000)).tolist()
    fit = fit_bins([Bin(x, x, x, math.log(x), 1) for x in values], discrete=False)
    theirs = igraph.power_law_fit(values, xmin=fit.cutoff, p_precision=0.5)
    assert fit.verdict == "fits"
    assert fit.exponent == pytest.approx(theirs.alpha, abs=1e-3)


@pytest.mark.parametrize("mean", [0.5, 1, 2, 5, 30, 200])
@pytest.mark.parametrize("size", [100, 3000, 200_000])
def test_light_tails_have_no_law_and_no_spike(mean, size):
    random = np.random.default_rng(size)
    for values in random.poisson(mean, size), random.geometric(1 / (1 + mean), size):
        counts = Counter(values.tolist())
        fit = fit_counts(counts.items())
        assert fit is None or not fit.holds
        assert not spikes(counts, least=2)


def test_a_large_sample_that_bends_is_a_near_miss():
    counts = [(x, round(1e6 * x**-2 * math.exp(-x / 300))) for x in range(1, 400)]
    assert fit_counts(counts).verdict == "near"
