"""The `CHART` of an analysis's `plots.py`: what a batch lays over one another."""

from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import NamedTuple

from graphminer.core.queries import Record
from graphminer.report.drawing.panel import Joining
from graphminer.report.drawing.scales import Log, Scale
from graphminer.report.summary import Points
from graphminer.report.view import RunView


class Distribution(NamedTuple):
    """summary.json keeps the `points`. `shown` makes those to draw, given the number of nodes."""

    title: str
    points: Callable[[RunView], Points]
    x: str
    y: str
    x_scale: type[Scale] = Log
    y_scale: type[Scale] = Log
    joining: Joining = "steps"
    shown: Callable[[Points, int], Points] = lambda points, nodes: points


def survival(counts: Iterable[Record]) -> Points:
    """From values and their counts, give the share at or above each value but 0, highest first."""
    values, nodes = zip(*sorted(counts, reverse=True), strict=True)
    total = sum(nodes)
    return [(x, y / total) for x, y in zip(values, accumulate(nodes), strict=True) if x]
