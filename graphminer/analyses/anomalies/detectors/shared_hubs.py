"""Hubs that share neighbours: see sql/analyses/anomalies/detectors/shared_hubs.sql."""

import math
from collections import Counter
from itertools import accumulate, permutations
from typing import NamedTuple

from graphminer.analyses.sides import TwoSides
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/shared_hubs")
_HUB_TIMES_MEDIAN = 3  # of its side's degrees, so that an ordinary account is no hub of its devices
_MAX_HUBS_OF_A_NODE = 8  # keeps the pairs within four times the edges
_PAIRS_PER_SEED = 50
# Groups are formed at each of these similarities, since a stray link may join a group to others.
_MIN_COSINES = 0, 1 / 8, 1 / 4


class Pair(NamedTuple):
    first: int  # the lower id
    second: int
    side: int
    shared: int
    cosine: float


class Side(NamedTuple):
    """What chance gives on the side of a group's hubs."""

    min_degree: int
    hubs: int
    same_end: float  # the chance that two links from this side lead to the same node

    def surprise(self, hubs: int, links: float, repeats: int) -> float:
        """Judge how many of a group's links lead to a node that another of them reaches.

        It is Chernoff's bound on a Poisson count, times the ways to choose the hubs.
        """
        expected = links * links * (1 - 1 / hubs) / 2 * self.same_end
        if repeats <= expected:
            return -math.inf
        unlikeliness = repeats * math.log(repeats / expected) - repeats + expected
        return unlikeliness / math.log(10) - math.log10(math.comb(self.hubs, hubs))


def seeds(
    graph: GraphTables, sides: TwoSides, arcs: Query, degrees: Table, min_degree: int, blocks: range
) -> tuple[Table, dict[int, Side]]:
    """Return the best groups of hubs, as sets with the numbers of `blocks`, and their sides."""
    both = [_side(own, other, min_degree) for own, other in permutations(sides.degrees)]
    least = [side.min_degree for side in both]
    spokes = graph.table(
        SQL.spokes(arcs=arcs, sides=sides.nodes, min_degrees=least, max_hubs=_MAX_HUBS_OF_A_NODE)
    )
    pairs = list(
        map(Pair._make, graph.rows(SQL.pairs(spokes=spokes, limit=_PAIRS_PER_SEED * len(blocks))))
    )
    promise: dict[tuple[int, ...], float] = {}
    for min_cosine in _MIN_COSINES:
        promise |= _groups([pair for pair in pairs if pair.cosine >= min_cosine])
    best = dict(zip(blocks, sorted(promise, key=lambda hubs: (-promise[hubs], hubs)), strict=False))
    rows = [(block, hub) for block, group in best.items() for hub in group]
    hubs = graph.table_of({"block": "integer", "id": "integer"}, rows)
    side_of = {pair.first: both[pair.side] for pair in pairs}
    return (
        graph.table(SQL.seeds(hubs=hubs, degrees=degrees)),
        {block: side_of[group[0]] for block, group in best.items()},
    )


def _side(own: Counter[int], other: Counter[int], min_degree: int) -> Side:
    least = max(min_degree, _HUB_TIMES_MEDIAN * _median(own))
    links = sum(degree * nodes for degree, nodes in other.items())
    wedges = sum(degree * (degree - 1) * nodes for degree, nodes in other.items())
    hubs = sum(nodes for degree, nodes in own.items() if degree >= least)
    return Side(least, hubs, wedges / links**2)


def _groups(pairs: list[Pair]) -> dict[tuple[int, ...], float]:
    """Join the pairs by single linkage. A group's promise is the sum of its pairs'."""
    group_of: dict[int, list[int]] = {}
    for first, second, *_ in pairs:
        small, large = sorted((group_of.setdefault(hub, [hub]) for hub in (first, second)), key=len)
        if small is not large:
            large += small
            group_of |= dict.fromkeys(small, large)
    promise: dict[int, float] = {}
    for pair in pairs:
        leader = group_of[pair.first][0]
        promise[leader] = promise.get(leader, 0) + pair.shared * pair.cosine
    return {tuple(sorted(group_of[leader])): total for leader, total in promise.items()}


def _median(counts: Counter[int]) -> int:
    so_far = zip(counts, accumulate(counts.values()), strict=True)
    half = counts.total() / 2
    return next(degree for degree, nodes in so_far if nodes >= half)
