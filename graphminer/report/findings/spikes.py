"""Counts that stand far above those of the values around them."""

import math
from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

MOST_SPIKES = 3
_COMMON_SHARE = 1 / 5
_LEAST_COUNT = 10
_WINDOW = 5
_OVER_TREND = 5
_OVER_NEAREST = 3  # so that the top of a smooth hill, or the start of a slope, is no spike
_LEAST_UNLIKELINESS = 14  # minus the logarithm of a chance of about one in a million


class Spike(NamedTuple):
    value: int
    items: int
    expected: float
    surprise: float

    @property
    def prediction(self) -> str:
        return "under 1" if self.expected < 1 else f"about {self.expected:,.0f}"


def is_common(nodes: int, side: int) -> bool:
    """Tell whether a spike has so much of a graph's side that it is the rule there."""
    return nodes >= _COMMON_SHARE * side


def spikes(counts: Mapping[int, int], least: int, stride: int = 1) -> list[Spike]:
    """Find spikes, the most surprising first, among values that are `stride` apart.

    Values below `least`, which must exceed `stride`, are common.
    """
    found, steps = [], range(stride, stride * _WINDOW + 1, stride)
    for value, count in counts.items():
        if value < least or count < _LEAST_COUNT:
            continue
        below = [counts.get(value - step, 0) for step in steps if step < value]
        above = [counts.get(value + step, 0) for step in steps]
        low, high = sorted([median(below), median(above)])
        trend = max(high, 0.5)
        if count < max(_OVER_TREND * trend, _OVER_NEAREST * max(below[:2] + above[:2])):
            continue
        # Chernoff's bound on a Poisson count.
        if (unlikeliness := count * math.log(count / trend) - count + trend) >= _LEAST_UNLIKELINESS:
            surprise = (unlikeliness - math.log(len(counts))) / math.log(10)
            found.append(Spike(value, count, math.sqrt(low * high) or high / 2, surprise))
    return sorted(found, key=lambda spike: (spike.surprise, spike), reverse=True)
