"""Cuts a feature's values into bins, and gives each bin the terms that the model weighs."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = NDArray[Any]  # floats with NaN for NULL, or objects for a category
_RAREST = 0.001  # no rank counts as more extreme than this, which a sample could not tell
# The quantiles at which bins end. They crowd towards both ends, where the bad nodes tend to be.
_QUANTILES = 1 / (1 + np.exp(np.linspace(-1, 1, 47) * math.log(_RAREST)))
_NOISE = 1e-9  # means that differ by less are equal, but for the order in which they were summed
_UNIT_RANGE = math.sqrt(12)  # gives a rank from 0 to 1 a variance of 1
MOST_CATEGORIES, FEWEST_OF_A_CATEGORY = 50, 5


@dataclass(frozen=True)
class Bins:
    """They end at `edges`, or are the `categories`. One more, the last, has all other values."""

    edges: list[float]
    categories: list[str] | None
    terms: dict[str, NDArray[np.float64]]  # each term's value in each bin
    usual: Any  # the median, or the commonest category

    def of(self, values: Values) -> NDArray[np.intp]:
        if self.categories is None:
            found = np.searchsorted(self.edges, values)
            return np.where(np.isnan(values), len(self.edges) + 1, found)
        numbers = {category: number for number, category in enumerate(self.categories)}
        return np.array([numbers.get(each, len(numbers)) for each in values], np.intp)

    @property
    def count(self) -> int:
        return len(self.edges) + 2 if self.categories is None else len(self.categories) + 1

    @property
    def usual_bin(self) -> int:
        return int(self.of(np.array([self.usual], float if self.categories is None else object))[0])


def bins_for(values: Values, is_drawn: NDArray[np.bool_]) -> Bins:
    """Ranks are among the nodes that are drawn, which stand for the graph."""
    return _categories(values, is_drawn) if values.dtype == object else _ranks(values[is_drawn])


def _ranks(values: Values) -> Bins:
    """A value enters as its rank and the logarithms of both tails, so that no unit matters."""
    present = np.sort(values[~np.isnan(values)])
    if not len(present):
        return Bins([], None, {}, math.nan)
    edges = np.unique(present[(_QUANTILES * len(present)).astype(int)])
    edges = edges + np.abs(edges) * _NOISE
    edges = edges[edges < present[-1]]
    ends = np.r_[0, np.searchsorted(present, edges, "right"), len(present)] / len(present)
    ranks = np.r_[(ends[:-1] + ends[1:]) / 2, 0.5]
    terms = {
        "rank": ranks * _UNIT_RANGE,
        "high": -np.log(np.maximum(1 - ranks, _RAREST)),
        "low": -np.log(np.maximum(ranks, _RAREST)),
    }
    if len(present) < len(values):
        terms["missing"] = _indicator(len(ranks), -1)
    return Bins(edges.tolist(), None, terms, float(present[len(present) // 2]))


def _categories(values: Values, is_drawn: NDArray[np.bool_]) -> Bins:
    counts = Counter(each for each in values if each is not None)
    commonest = sorted(counts, key=lambda each: (-counts[each], each))[:MOST_CATEGORIES]
    categories = [each for each in commonest if counts[each] >= FEWEST_OF_A_CATEGORY]
    terms = {f"is {x}": _indicator(len(categories) + 1, at) for at, x in enumerate(categories)}
    ((usual, _),) = Counter(values[is_drawn]).most_common(1)
    return Bins([], categories, terms, usual)


def _indicator(bins: int, at: int) -> NDArray[np.float64]:
    term = np.zeros(bins)
    term[at] = _UNIT_RANGE
    return term
