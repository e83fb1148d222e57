"""A finding's drawing, as the shapes of a small SVG."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphminer.report.drawing.layout import layout

_MOST_NODES = 80
_MOST_EDGES = 1000
_MOST_ARROWS = 20  # more heads would run together, and a flow goes rightwards anyway
_REACH = 90  # in a box from -100 to 100
_STROKES = 4


class Dot(NamedTuple):
    x: int
    y: int
    label: Any
    marked: bool


class Sketch(NamedTuple):
    dots: list[Dot]
    radius: float
    strokes: list[tuple[float, float, str]]  # a width, an opacity, and the path of such edges
    caption: str
    arrows: str  # the path of their heads


def sketch(drawing: Mapping[str, Any]) -> Sketch:
    labels, marked = drawing["nodes"], set(drawing.get("marked", ()))
    kept = sorted(range(len(labels)), key=lambda node: node not in marked)[:_MOST_NODES]
    inside = set(kept)
    edges = [edge for edge in drawing["edges"] if inside.issuperset(edge[:2])]
    points = (_placed(drawing, kept, edges, marked) * _REACH).round().astype(int).tolist()
    places = dict(zip(kept, points, strict=True))
    is_directed = drawing.get("shape") in ("cycle", "flow") and len(edges) <= _MOST_ARROWS
    arrows = "".join(_arrow(places[a], places[b]) for a, b, _ in edges if is_directed)

    edges = edges[:: len(edges) // _MOST_EDGES + 1]
    weights = [weight or 0 for _, _, weight in edges]
    # The edges of a cycle or a flow are alike, which widths from the least to the most would hide.
    least, most = 0 if arrows else min(weights, default=0), max(weights, default=0)
    paths = [""] * _STROKES
    for (one, other, _), weight in zip(edges, weights, strict=True):
        level = round((weight - least) / (most - least) * (_STROKES - 1)) if most > least else 0
        paths[level] += "M{} {}L{} {}".format(*places[one], *places[other])
    thinning = min(1.6, 8 / math.sqrt(len(edges) + 1))  # or a clique would be a blot
    partial = len(kept) < len(labels) or len(edges) < len(drawing["edges"])
    return Sketch(
        [Dot(places[at][0], places[at][1], labels[at], at in marked) for at in reversed(kept)],
        5 if len(kept) <= 25 else 3.5,
        [
            ((0.9 + 0.7 * at) * thinning, 0.5 + 0.1 * at, path)
            for at, path in enumerate(paths)
            if path
        ],
        drawing.get("caption", "Drawn in part" if partial else ""),
        arrows,
    )


def _placed(
    drawing: Mapping[str, Any], nodes: list[int], edges: list[Any], marked: set[int]
) -> NDArray[np.float64]:
    shape = drawing.get("shape")
    if shape == "flow":
        return _in_columns([drawing["columns"][node] for node in nodes])
    if shape == "cycle":
        angles = np.linspace(0, math.tau, len(nodes), endpoint=False)
        return np.column_stack([np.sin(angles), -np.cos(angles)])
    if shape == "two sets":  # the marked nodes come first
        sizes = {-0.8: len(marked), 0.8: len(nodes) - len(marked)}
        return np.array([(x, y) for x, size in sizes.items() for y in np.linspace(-1, 1, size)])
    return layout(nodes, edges)


def _in_columns(columns: list[int]) -> NDArray[np.float64]:
    """The columns lie on an arch, so that an edge that skips some does not hide behind others."""
    across = np.array(columns) * 2 / max(max(columns), 1) - 1
    down = np.zeros(len(columns))
    for column in set(columns):
        members = np.equal(columns, column)
        down[members] = np.linspace(-1, 1, members.sum() + 2)[1:-1]
    return np.column_stack([across, 0.9 * down + 0.4 * across**2 - 0.2])


def _arrow(start: list[int], end: list[int]) -> str:
    """Return the path of an arrowhead, halfway along an edge."""
    tail, head = complex(*start), complex(*end)
    along = 7 * (head - tail) / abs(head - tail)
    corners = ((tail + head) / 2 + along * turn for turn in (1, -1 + 0.8j, -1 - 0.8j))
    return "M" + "L".join(f"{corner.real:.0f} {corner.imag:.0f}" for corner in corners) + "Z"
