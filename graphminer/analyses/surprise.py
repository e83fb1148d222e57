"""Surprise: minus the decimal logarithm of how many such cases chance would give in this graph.

A value is measured against its peers as a robust z-score. Real graphs have far heavier tails than a
normal distribution, so the tail of those z-scores is taken from the graph too, as an exponential.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from statistics import NormalDist, median

from graphminer.core.queries import Query, Relation, SqlFile
from graphminer.store.workspace import Workspace

SQL = SqlFile("analyses/surprise")
LEAST_SURPRISE = 2.0  # chance gives one such case in a hundred graphs
LEAST_AMONG_PEERS = 1.0  # one in ten: a graph's own tail is a far harder test than chance
_MIN_PEERS, _ENOUGH_PEERS = 200, 500  # so that a few anomalies cannot shift a group's quantiles
_CELLS_PER_DEVIATION = 10  # the resolution of the histogram that is fetched
_GAP_DEVIATIONS = 8  # a gap this wide sets the values above it apart
_NORMAL_TAIL_SCALE = 0.4  # of the exponential that fits a normal tail, about where it is fitted
# The tail is fitted below the highest values, of which this many may be the anomalies themselves.
_SET_ASIDE, _MIN_SHARE_ASIDE, _MAX_SHARE_ASIDE = 64, 1 / 200, 1 / 16

Histogram = Counter[float]


def power_law(graph: Workspace, points: Relation, x: str, y: str) -> tuple[float, float] | None:
    """Fit y = C·x^θ, and return ln C and θ.

    It is the repeated-median line (Siegel, 1982) through the bins' medians. Bins that are full of
    anomalies cannot tilt it, unless they are half of all.
    """
    medians = graph.rows(SQL.medians(points=points, x=x, y=y))
    if not medians:
        return None
    slopes = (median((y - v) / (x - u) for u, v in medians if u != x) for x, y in medians)
    exponent = median(slopes) if len(medians) > 1 else 1.0
    return median(y - exponent * x for x, y in medians), exponent


def surprises(
    graph: Workspace,
    values: Relation,
    min_deviation: float,
    *,
    left_out: Relation | None = None,
    by_size: bool = False,
) -> Query:
    """Add `excess` over the peers' median and `surprise` to rows that have a size and a value.

    The ids in `left_out` are judged, but are no one's peers. `by_size` is for a pattern that only
    large nodes can show: see `_test_weights`.
    """
    width = min_deviation / _CELLS_PER_DEVIATION
    by_bin: dict[int, Histogram] = defaultdict(Counter)
    for bin, cell, count in graph.rows(SQL.histogram(values=values, cell=width, left_out=left_out)):
        by_bin[bin].update({cell * width: count} if count else {})

    spreads: dict[int, tuple[float, float]] = {}
    scores: Histogram = Counter()
    for bins, group in _peer_groups(by_bin):
        peers = _without_outliers(group, min_deviation)
        middle, deviation = _spread(peers, min_deviation)
        spreads |= dict.fromkeys(bins, (middle, deviation))
        for value, count in peers.items():
            scores[(value - middle) / deviation] += count

    at_median, slope = _tail(scores) if scores else (0.0, 0.0)
    weights = _test_weights(by_bin) if by_size else {}
    peers_table = graph.table_of(
        {"bin": "integer", "median": "number", "at_median": "number", "slope": "number"},
        (
            (bin, middle, at_median + math.log10(weights.get(bin, 1)), slope / spread)
            for bin, (middle, spread) in spreads.items()
        ),
    )
    return SQL.surprises(values=values, peers=peers_table)


def group_surprise(
    edges: float, volumes: tuple[float, float], total: float, nodes: int, sizes: Sequence[int]
) -> float:
    """Judge the edges between two sets, or within one, given the sums of their degrees.

    This is the G-test on whether an edge leaves the one set and enters the other, times the ways to
    choose such sets. `total` counts the edges as the volumes do: twice, if they have no direction.
    """
    one, other = volumes
    both = edges * 2 / len(sizes)  # an edge within one set has both its ends there
    table = [
        (both, one * other),
        (one - both, one * (total - other)),
        (other - both, (total - one) * other),
        (total - one - other + both, (total - one) * (total - other)),
    ]
    deviance = sum(
        seen * math.log(seen * total / margins) for seen, margins in table if seen > 0 < margins
    )
    deviance *= len(sizes) / 2 if both * total > one * other else 0
    ways = (
        math.lgamma(nodes + 1) - math.lgamma(size + 1) - math.lgamma(nodes - size + 1)
        for size in sizes
    )
    return (deviance - sum(ways)) / math.log(10)


def _test_weights(by_bin: dict[int, Histogram]) -> dict[int, float]:
    """Weight each bin's tests, so that the many small nodes do not drown out the few large ones.

    This is a weighted Bonferroni correction. Half of the false alarms that it allows are shared
    equally among the nodes, and half among the bins. A bin's share is divided by the nodes of its
    size or more, so a larger node never weighs less. The weights average at most 1.
    """
    falling = sorted(by_bin, reverse=True)
    as_large = list(accumulate(by_bin[bin].total() for bin in falling))
    return {
        bin: (1 + as_large[-1] / (len(falling) * max(nodes, 1))) / 2
        for bin, nodes in zip(falling, as_large, strict=True)
    }


def _without_outliers(values: Histogram, min_deviation: float) -> Histogram:
    """Drop a few values that lie beyond a wide gap, or a group of anomalies would hide itself."""
    count = values.total()
    middle, high = _from_top(values, count / 2, min(2 * _SET_ASIDE, count / 4))
    for low, next_up in pairwise(sorted(value for value in values if value >= high)):
        if next_up - low > low - middle + _GAP_DEVIATIONS * min_deviation:
            return Counter({value: n for value, n in values.items() if value <= low})
    return values


def _spread(values: Histogram, min_deviation: float) -> tuple[float, float]:
    """Return the median, and a deviation from a high quantile: ties often make the MAD 0."""
    count = values.total()
    above = min(max(2 * _SET_ASIDE, count / 20), count / 4)
    middle, high = _from_top(values, count / 2, above)
    deviation = (high - middle) / NormalDist().inv_cdf(1 - above / count)
    return middle, max(deviation, min_deviation)


def _peer_groups(by_bin: dict[int, Histogram]) -> Iterator[tuple[list[int], Histogram]]:
    """Join bins from the largest size down, until each group has enough nodes to outvote a few."""
    left = sum(values.total() for values in by_bin.values())
    smallest = min(by_bin, default=0)
    least = min(max(_MIN_PEERS, left / 10), _ENOUGH_PEERS)
    bins: list[int] = []
    group: Histogram = Counter()
    for bin in sorted(by_bin, reverse=True):
        bins.append(bin)
        group += by_bin[bin]
        left -= by_bin[bin].total()
        if bin == smallest or min(group.total(), left) >= least:
            yield bins, group
            bins, group = [], Counter()


def _tail(scores: Histogram) -> tuple[float, float]:
    """Return the surprise at a z-score of 0, and its slope."""
    tested = scores.total()
    aside = min(max(_SET_ASIDE, tested * _MIN_SHARE_ASIDE), tested * _MAX_SHARE_ASIDE)
    # In an exponential tail, each halving of the count takes the same step.
    steps = _from_top(scores, aside, 2 * aside, 4 * aside, 8 * aside)
    scale = max(
        median(high - low for high, low in pairwise(steps)) / math.log(2), _NORMAL_TAIL_SCALE
    )
    slope = 1 / (scale * math.log(10))
    return -math.log10(2 * aside) - slope * max(steps[1], 1.0), slope


def _from_top(values: Histogram, *places: float) -> list[float]:
    """Return the values at some places, counted from the highest."""
    falling = sorted(values, reverse=True)
    counts = list(accumulate(values[value] for value in falling))
    return [falling[bisect_left(counts, place)] for place in places]
