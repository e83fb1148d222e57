"""A small graph, with its labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from numpy.typing import NDArray

from graphminer.report.drawing import labels
from graphminer.report.drawing.layout import layout
from graphminer.report.drawing.panel import Panel
from graphminer.report.drawing.style import (
    BLUE,
    DPI,
    GREEN,
    GREY,
    INK,
    MARKERS,
    ORANGE,
    PURPLE,
    lettering,
)

_COLORS = (ORANGE, BLUE, GREEN, PURPLE)
_FEW_NODES = 20  # these have room for labels of twice the width
# In points
_LABEL_SIZE = 7.5
_WIDEST_DISC = 30
_WIDEST_LINE = 7
# In pixels, which are the axes' units here
_LABEL_WIDTH = 100
_MARGINS = (45, 22)
_APART = 58
_RADIUS = 7
_HEAD = np.array([0, -9 + 3j, -9 - 3j])


def draw_network(
    panel: Panel,
    names: Sequence[str],
    kinds: Sequence[str],
    edges: Sequence[tuple[int, int]],
    note: str,
    *,
    arrows: bool = False,
    sizes: Sequence[float] = (),
    weights: Sequence[float] = (),
) -> None:
    """Draw nodes that each have a name and one of four kinds at most.

    An edge is two positions in `names`. `sizes` give the discs' areas, and `weights` the widths.
    """
    axes = panel.axes
    axes.set_axis_off()
    axes.set_position((0.03, 0.07, 0.94, 0.75))
    box = axes.bbox
    axes.set(xlim=(box.x0, box.x1), ylim=(box.y0, box.y1))
    axes.figure.text(0.031, 0.835, note, **lettering(9))
    low, high = box.get_points()
    points = _spread(layout(range(len(names)), edges), low + _MARGINS, high - _MARGINS)

    ends = points[np.array(edges, dtype=np.int64).reshape(-1, 2)]
    alpha = float(np.clip(6 / np.sqrt(len(edges) + 1), 0.15, 0.8))
    widths = [0.4 + _WIDEST_LINE * weight / max(weights) for weight in weights] or 0.7
    axes.add_collection(LineCollection(list(ends), colors=GREY, lw=widths, alpha=alpha, zorder=1))
    heads = _heads(ends if arrows else ends[:0])
    axes.add_collection(PolyCollection(list(heads), fc=GREY, lw=0, alpha=max(alpha, 0.6), zorder=2))
    shares = np.array(sizes) / max(sizes) if sizes else np.zeros(len(names))
    diameters = np.maximum(_WIDEST_DISC * np.sqrt(shares), 8)
    for kind, color in zip(dict.fromkeys(kinds), _COLORS, strict=False):
        chosen = np.array(kinds) == kind
        xs, ys = points[chosen].T
        marker = MARKERS.get(color, "o")
        axes.scatter(xs, ys, s=diameters[chosen] ** 2, c=color, marker=marker, ec="white", zorder=5)
        axes.plot([], [], ls="none", marker=marker, ms=8, color=color, mec="white", label=kind)
    room = _LABEL_WIDTH * (2 if len(names) <= _FEW_NODES else 1)
    texts = [labels.fitted(name, _LABEL_SIZE, room) for name in names]
    boxes = [(labels.width(text, _LABEL_SIZE), _LABEL_SIZE * DPI / 72) for text in texts]
    offsets = labels.arranged(points, boxes, heads.reshape(-1, 2)[1::3], box, diameters * DPI / 144)
    backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": GREY, "lw": 0.4}
    look: dict[str, Any] = lettering(_LABEL_SIZE) | {"ha": "center", "va": "center"}
    for point, text, offset in zip(points, texts, offsets, strict=True):
        if offset:
            place = point + offset
            axes.plot(*np.array([point, place]).T, color=INK, lw=0.7, ls=":", zorder=3)
            axes.text(place[0], place[1], text, zorder=6, bbox=backing, **look)


def _spread(
    points: NDArray[np.float64], low: NDArray[np.float64], high: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Stretch points over a box, and push crowded ones apart to leave room for labels."""
    reach = np.maximum(np.abs(points).max(axis=0), 0.3)
    points = low + (points / reach + 1) / 2 * (high - low)
    for _ in range(40):
        gaps = points[:, None] - points
        lengths = np.maximum(np.linalg.norm(gaps, axis=2, keepdims=True), 1e-6)
        pushes = gaps / lengths * np.maximum(_APART - lengths, 0) / 3
        points = np.clip(points + pushes.sum(axis=1), low, high)
    return np.asarray(points, dtype=np.float64)


def _heads(ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return an arrowhead for each edge, which touches its target's rim."""
    sources, targets = (ends @ np.array([1, 1j])).T
    headings = np.exp(1j * np.angle(targets - sources))
    corners = targets[:, None] + headings[:, None] * (_HEAD - _RADIUS)
    triangles: NDArray[np.float64] = np.stack([corners.real, corners.imag], axis=2)
    return triangles
