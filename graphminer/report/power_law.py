"""A power law fitted to a histogram's tail, after Clauset, Shalizi and Newman (2009).

The exponent has the greatest likelihood, and the cut-off the least Kolmogorov-Smirnov distance.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Verdict = Literal["fits", "near", "short", "light", "poor"]

_LEAST_TAIL = 50
_LEAST_BINS = 4
_MOST_CUTOFFS = 200
_STEEPEST = 20.0
# Lilliefors's 5% point for an exponential of fitted rate, which a power law's logarithm is.
_NOISE = 1.09
_NEAR = 0.05
# How many times its cut-off a tail must reach. A looser fit needs a longer run.
_SPAN, _SPAN_IF_NEAR = 10, 30
_LEAST_ADVANTAGE = 2
_ZETA_TERMS = 12


class Bin(NamedTuple):
    low: float
    high: float
    mean: float
    mean_log: float
    items: int


@dataclass(frozen=True)
class Fit:
    exponent: float
    cutoff: float
    largest: float
    tail: int  # how many values are at the cut-off or above
    total: int
    distance: float
    advantage: float  # over an exponential tail: Vuong's ratio, in standard deviations
    discrete: bool
    least_span: float

    @property
    def noise(self) -> float:
        """This is the distance that a true power law's sample seldom exceeds."""
        return _NOISE / math.sqrt(self.tail)

    @property
    def verdict(self) -> Verdict:
        span, strict = self.largest / self.cutoff, self.distance <= self.noise
        if not strict and self.distance > _NEAR:
            return "poor"
        if span < max(self.least_span, _SPAN if strict else _SPAN_IF_NEAR):
            return "short"
        if self.advantage < _LEAST_ADVANTAGE:
            return "light"
        return "fits" if strict else "near"

    @property
    def holds(self) -> bool:
        return self.verdict in ("fits", "near")

    def at_least(self, value: float) -> float:
        """Return how many values the law puts at this one or above."""
        return self.tail * float(_survival(self.exponent, self.cutoff, value, self.discrete))

    def at(self, value: float) -> float:
        """Return how many values a discrete law puts at just this one."""
        return self.at_least(value) - self.at_least(value + 1)


def fit_counts(counts: Iterable[Sequence[int]], least_span: float = _SPAN) -> Fit | None:
    """Fit pairs of a whole number and how often it occurs. Zeros are left out."""
    bins = [Bin(value, value, value, math.log(value), count) for value, count in counts if value]
    return fit_bins(bins, discrete=True, least_span=least_span)


def fit_bins(bins: Iterable[Bin], *, discrete: bool, least_span: float = _SPAN) -> Fit | None:
    """Fit a histogram. Return None if it has too few values, or too few different ones."""
    table = np.array(sorted(bins), dtype=float).reshape(-1, len(Bin._fields))
    low, high, mean, mean_log, items = table.T
    tails = _from_the_top(items)
    usable = min(int(np.count_nonzero(tails >= _LEAST_TAIL)), len(table) - _LEAST_BINS + 1)
    if usable < 1:
        return None
    starts = np.arange(usable)
    if usable > _MOST_CUTOFFS:
        starts = np.unique(np.geomspace(1, usable, _MOST_CUTOFFS).round().astype(int)) - 1
    logs = (_from_the_top(items * mean_log) / tails)[starts]
    exponents = _exponents(low[starts], logs, discrete)

    def distance(start: int, exponent: float) -> float:
        # The greatest gap is just before a bin or just after one.
        ends = np.concatenate([low[start:], high[start:] + discrete])
        seen = np.concatenate([tails[start:], (tails - items)[start:]]) / tails[start]
        return float(np.abs(_survival(exponent, low[start], ends, discrete) - seen).max())

    least, start, exponent = min(
        (distance(start, exponent), start, exponent)
        for start, exponent in zip(starts.tolist(), exponents.tolist(), strict=True)
    )
    advantage = _advantage(exponent, low[start], mean[start:], items[start:], discrete)
    number = int if discrete else float
    return Fit(
        exponent=exponent,
        cutoff=number(low[start]),
        largest=number(high[-1]),
        tail=int(tails[start]),
        total=int(tails[0]),
        distance=least,
        advantage=advantage,
        discrete=discrete,
        least_span=least_span,
    )


def _from_the_top(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]


def _exponents(cutoffs: Floats, mean_logs: Floats, discrete: bool) -> Floats:
    if not discrete:
        return 1 + 1 / (mean_logs - np.log(cutoffs))
    # The likelihood is concave, so its slope can be bisected, for all cut-offs at once.
    low, high, step = np.full_like(cutoffs, 1.001), np.full_like(cutoffs, _STEEPEST), 1e-5
    for _ in range(24):
        middle = (low + high) / 2
        fall = np.log(_zeta(middle - step, cutoffs) / _zeta(middle + step, cutoffs)) / (2 * step)
        rising = fall > mean_logs
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return (low + high) / 2


def _zeta(power: Any, start: Any) -> Any:
    """Sum Hurwitz's Σ (start + k)^-power: the first terms, and the rest by Euler-Maclaurin."""
    end = start + float(_ZETA_TERMS)
    third = power * (power + 1) * (power + 2) / (720 * end**3)
    rest = end**-power * (end / (power - 1) + 0.5 + power / (12 * end) - third)
    return rest + sum((start + float(k)) ** -power for k in range(_ZETA_TERMS))


def _survival(exponent: float, cutoff: float, values: Any, discrete: bool) -> Any:
    if discrete:
        return _zeta(exponent, values) / _zeta(exponent, cutoff)
    return (values / cutoff) ** (1 - exponent)


def _advantage(
    exponent: float, cutoff: float, values: Floats, items: Floats, discrete: bool
) -> float:
    excess = np.average(values - cutoff, weights=items)
    if discrete:
        law = -exponent * np.log(values) - math.log(_zeta(exponent, cutoff))
        rival = -math.log1p(excess) - (values - cutoff) * math.log1p(1 / excess)
    else:
        law = math.log((exponent - 1) / cutoff) - exponent * np.log(values / cutoff)
        rival = -math.log(excess) - (values - cutoff) / excess
    gain = np.average(law - rival, weights=items)
    variance = np.average((law - rival - gain) ** 2, weights=items)
    return float(gain * math.sqrt(items.sum() / variance)) if variance else 0.0
