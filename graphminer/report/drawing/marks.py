"""What a panel has drawn, in the data's own units. These are the rows of a plot's CSV file."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from graphminer.report.drawing.scales import Scale

_AXES = "x_axis", "y_axis", "x_scale", "y_scale"


class Mark(NamedTuple):
    series: str | None = None
    x: float | None = None
    y: float | None = None
    size: float | None = None  # the nodes at a point, or the links in an edge
    label: str | None = None
    node: int | None = None  # its number in a drawing of a graph
    source: int | None = None
    target: int | None = None


class Layer(NamedTuple):
    """Marks that were drawn together, such as the points of one line."""

    kind: str
    marks: Sequence[Mark]


# A tuple has a method `count`, so the field goes by another name.
COLUMNS = ["panel", "layer", "mark", *(x.replace("size", "count") for x in Mark._fields), *_AXES]


def rows_of(panel: int, layers: Sequence[Layer], scales: Sequence[Scale]) -> Iterator[list[Any]]:
    axes: list[str | None] = [
        *(each.label for each in scales),
        *(type(each).__name__.lower() for each in scales),
    ]
    for number, layer in enumerate(layers, start=1):
        for mark in layer.marks:
            yield [panel, number, layer.kind, *mark, *(axes or [None] * len(_AXES))]
