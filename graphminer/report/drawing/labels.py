"""Makes any text fit to be drawn, and finds room for labels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from graphminer.report.drawing.style import DPI, FONT

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font
    from matplotlib.transforms import Bbox

Offset = tuple[float, float]

_MOST_CHARACTERS = 200
# In pixels
_PADDING = 5
_DISTANCES = (12, 26, 44, 66, 92, 125)
_COST_OF_HIDING = 12  # one mark, against a longer leader

_ANGLES = [turn * math.pi / 8 for turn in range(16)]


def width(text: str, size: float) -> float:
    """Measure a text in pixels."""
    font = _font()
    font.set_size(size, DPI)
    font.set_text(text)
    return font.get_width_height()[0] / 64


def fitted(text: str, size: float, pixels: float) -> str:
    """Cut text to a width, with an escape such as \\u4e2d for what the font cannot show."""
    font = _font()
    pieces = [
        sign if sign.isprintable() and font.get_char_index(ord(sign)) else ascii(sign)[1:-1]
        for sign in text[:_MOST_CHARACTERS]
    ]
    ending = "…" if len(text) > _MOST_CHARACTERS else ""
    while (needed := width(shown := "".join(pieces) + ending, size)) > pixels:
        pieces, ending = pieces[: int(len(pieces) * pixels / needed)], "…"
    return shown


def arranged(
    points: NDArray[np.float64],
    sizes: Sequence[Offset],
    marks: NDArray[np.float64],
    frame: Bbox,
    radii: NDArray[np.float64] | float = 6,
) -> list[Offset | None]:
    """Return each point's offset to its label's centre, or None where there is no room.

    A label stays in the frame, and covers no other label nor any labelled point. Among such places
    it takes one that is near, hides few marks, and has a leader that runs under no label.
    """
    reach = np.reshape(radii, (-1, 1))
    taken = list(map(tuple, np.hstack([points - reach, points + reach])))
    obstacles = marks[np.isfinite(marks).all(axis=1)]
    offsets: list[Offset | None] = []
    for point, size in zip(points, sizes, strict=True):
        half = np.array(size) / 2 + _PADDING
        best, least = None, math.inf
        for distance, angle in product(_DISTANCES, _ANGLES):
            if distance >= least:
                break
            heading = np.array([math.cos(angle), math.sin(angle)])
            offset = heading * (distance + half)
            low, high = point + offset - half, point + offset + half
            outside = (low < frame.min).any() or (high > frame.max).any()
            if outside or any(_overlap((*low, *high), other) for other in taken):
                continue
            leader = np.linspace(point, point + offset, 12)
            hidden = _within(obstacles, (*low, *high))
            hidden += sum(_within(leader, label) for label in taken[len(points) :])
            if (cost := distance + _COST_OF_HIDING * hidden) < least:
                best, least = offset, cost
        offsets.append(None if best is None else (best[0], best[1]))
        if best is not None:
            taken.append((*(point + best - half), *(point + best + half)))
            obstacles = np.vstack([obstacles, np.linspace(point, point + best, 12)])
    return offsets


def _overlap(one: Sequence[float], other: Sequence[float]) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _within(points: NDArray[np.float64], box: Sequence[float]) -> int:
    xs, ys = points.T
    return int(np.count_nonzero((xs > box[0]) & (ys > box[1]) & (xs < box[2]) & (ys < box[3])))


def _font() -> FT2Font:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    return get_font(findfont(FontProperties(family=[FONT])))
