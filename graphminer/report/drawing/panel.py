"""One pair of axes, and the few kinds of mark that the plots are made of."""

from __future__ import annotations

import math
import textwrap
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import compress, zip_longest
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from graphminer.report.drawing import labels
from graphminer.report.drawing.marks import Layer, Mark
from graphminer.report.drawing.scales import Scale
from graphminer.report.drawing.style import (
    DENSITIES,
    DPI,
    FAINT,
    GREY,
    INK,
    MARKERS,
    SERIES_LOOKS,
    SILVER,
    Look,
    lettering,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

Points = Sequence[tuple[Any, ...]]  # each starts with x and y
Joining = Literal["line", "steps", "dots"]

_LABEL_SIZE = 8.5
_LABEL_PIXELS = 150
_MEAN_DIGITS = 12  # beyond these, a mean of logarithms has only rounding errors
_MARKER_SPACING = 0.14  # along a line, as a share of the frame
_FEW_POINTS = 12  # on a line, so that each has room for a marker
# What lies over what. The legend follows the same order.
_CLOUD, _LINES, _DOTS, _LABELS = 2, 3, 4, 5


class Panel:
    """Either `say` why there is nothing to draw, or set the `frame` and then add marks.

    Every method also keeps what it draws in `layers`, from which the plot's CSV file is written.
    """

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.layers: list[Layer] = []
        self.scales: Sequence[Scale] = ()

    def say(self, words: str) -> None:
        self.record("note", [Mark(label=words)])
        self.axes.set_axis_off()
        text = textwrap.fill(words, int(self.axes.bbox.width / 12))
        self.axes.text(0.45, 0.5, text, ha="center", va="center", **lettering(12, GREY))

    def frame(self, x: Scale, y: Scale) -> None:
        self._x, self._y = self.scales = x, y
        axes = self.axes
        axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high), facecolor="white", axisbelow=True)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(GREY)
        axes.tick_params(length=0, pad=5, grid_color=FAINT, grid_linewidth=0.7)
        axes.grid(True)
        for axis, scale, most in (axes.xaxis, x, int(axes.bbox.width / 70)), (axes.yaxis, y, 7):
            ticks = scale.ticks(most)
            axis.set_ticks(list(ticks), list(ticks.values()), **lettering(9, GREY))
            axis.set_label_text(scale.label, **lettering(10))
        # Fixed places spare matplotlib from measuring every tick label again.
        widest = max((labels.width(text, 9) for text in ticks.values()), default=0)
        axes.xaxis.set_label_coords(0.5, -0.085)
        axes.yaxis.set_label_coords(-(widest + 16) / axes.bbox.width, 0.5)
        axes.set_title("", y=1)

    def note(self, text: str) -> None:
        """Write a remark above the frame."""
        self.record("note", [Mark(label=text)])
        self.axes.text(0, 1.03, text, transform=self.axes.transAxes, **lettering(9))

    def corner(self, text: str) -> None:
        """Write a remark at the upper right, which a falling distribution leaves empty."""
        self.record("note", [Mark(label=text.replace("\n", ", "))])
        look: dict[str, Any] = lettering(9) | {"ha": "right", "va": "top", "zorder": _LABELS}
        self.axes.text(0.99, 0.98, text, transform=self.axes.transAxes, **look)

    def dots(
        self,
        points: Points,
        color: str,
        name: str | None = None,
        marker: str | None = None,
        *,
        in_legend: bool = True,
    ) -> None:
        self._record_points("dots", points, name)
        self._dots(points, color, name if in_legend else None, marker)

    def line(self, points: Points, color: str, name: str | None = None) -> None:
        self._record_points("line", points, name)
        self._plot(points, name, _LINES, color=color, lw=1.6)

    def overline(self, points: Points, color: str, name: str, dashes: str = "-") -> None:
        """Draw a line that dots do not hide."""
        self._record_points("line", points, name)
        self._plot(points, name, _DOTS + 0.5, color=color, lw=1.3, ls=dashes)

    def stems(self, points: Points, color: str, base: float | None = None) -> None:
        """Draw dots on stalks, which rise from `base` or else from the bottom of the frame."""
        xs, ys = self._placed(points).T
        bottom = self._y.low if base is None else self._y.place(base)
        self.axes.vlines(xs, bottom, ys, color=color, lw=2 if len(points) <= 40 else 0.7, alpha=0.5)
        self._record_points("stems", points, None)
        self._dots(points, color, None, None)

    def spans(self, rows: Sequence[tuple[str, float, float]], color: str) -> None:
        """Draw a named range on each line, from the top. The frame's y runs over the lines."""
        self.axes.set_yticks([])
        for y, (name, low, high) in enumerate(reversed(rows)):
            self._record_points("line", [(low, y), (high, y)], name)
            self._plot([(low, y), (high, y)], None, _LINES, color=color, lw=4, marker="|", ms=7)
            text = labels.fitted(name, _LABEL_SIZE, self.axes.bbox.width - 10)
            box = {"fc": "white", "ec": "none", "pad": 0.5, "alpha": 0.8}
            look: dict[str, Any] = lettering(_LABEL_SIZE, INK) | {"va": "center", "bbox": box}
            self.axes.text(0.01, y + 0.42, text, transform=self.axes.get_yaxis_transform(), **look)

    def cloud(self, cells: Points) -> None:
        """Draw points that each stand for some nodes: the more, the darker."""
        leasts = [least for least, _, _ in DENSITIES]
        size = 7 if len(cells) <= 40 else 3.6
        for index, (_, name, color) in enumerate(DENSITIES):
            if some := [cell for cell in cells if bisect_right(leasts, cell[2]) - 1 == index]:
                marks = [Mark(name, _rounded(x), _rounded(y), nodes) for x, y, nodes, *_ in some]
                self.record("dots", marks)
                layer = _CLOUD + index / 10
                self._plot(some, name, layer, color=color, marker="o", ms=size, mew=0, ls="none")

    def curve(
        self, function: Callable[[Any], Any], color: str, name: str, dashes: str = "-"
    ) -> None:
        """Draw a function, which takes an array, across the whole frame."""
        xs = np.array([self._x.value(x) for x in np.linspace(self._x.low, self._x.high, 100)])
        with np.errstate(all="ignore"):  # what is out of range leaves a gap
            points = list(zip(xs, function(xs), strict=True))
        placed = map(all, np.isfinite(self._placed(points)))
        self._record_points("line", list(compress(points, placed)), name)
        self._plot(points, name, _LINES, color=color, lw=1.1, ls=dashes)

    def upright(self, x: float, name: str) -> None:
        self.record("vertical", [Mark(name, x)])
        self.axes.axvline(self._x.place(x), color=GREY, lw=1.1, ls="--", label=name)

    def write(self, x: float, y: float, text: str, *, below: bool) -> None:
        """Write text just above or below a point."""
        self.record("label", [Mark(x=x, y=y, label=text)])
        self._annotate(self._placed([(x, y)])[0], (0, -16 if below else 16), text)

    def series(
        self, points: Points, look: Look, name: str, caveat: str, joining: Joining
    ) -> Line2D:
        """Draw one of several datasets. Its markers are hollow, so that they hide no other's."""
        self.record(joining, [Mark(name, x, y, label=caveat) for x, y in points])
        style = {"color": look.color, "lw": 1.3, "ls": (0, look.dashes)} | _joined(joining)
        if joining != "dots" and len(points) > _FEW_POINTS:
            # Each starts at another offset, or lines that run together would stack their markers.
            style["markevery"] = self._spaced(points, SERIES_LOOKS.index(look) / len(SERIES_LOOKS))
        return self._plot(points, None, _DOTS, marker=look.marker, ms=6, mfc="none", **style)

    def backdrop(self, points: Points, joining: Joining) -> None:
        """Draw faintly a dataset that another panel names and records."""
        marker = "." if joining == "dots" or len(points) == 1 else ""
        self._plot(points, None, _CLOUD, color=SILVER, lw=0.8, marker=marker, **_joined(joining))

    def network(
        self,
        names: Sequence[str],
        kinds: Sequence[str],
        edges: Sequence[tuple[int, int]],
        note: str,
        *,
        arrows: bool = False,
        sizes: Sequence[float] = (),
        weights: Sequence[float] = (),
    ) -> None:
        """Draw a small graph in place of a frame. `draw_network` explains the arguments."""
        from graphminer.report.drawing.network import draw_network

        nodes = enumerate(zip_longest(kinds, sizes, names))
        self.record("node", [Mark(a, size=size, label=b, node=at) for at, (a, size, b) in nodes])
        self.record_edges("arrow" if arrows else "edge", edges, weights)
        self.record("note", [Mark(label=note)] if note else [])
        draw_network(self, names, kinds, edges, note, arrows=arrows, sizes=sizes, weights=weights)

    def record(self, kind: str, marks: Sequence[Mark]) -> None:
        """Keep marks for the CSV file. Code that draws on `axes` itself must call this."""
        if marks:
            self.layers.append(Layer(kind, marks))

    def record_edges(
        self, kind: str, edges: Sequence[tuple[int, int]], weights: Sequence[float] = ()
    ) -> None:
        pairs = zip_longest(edges, weights)
        self.record(kind, [Mark(size=size, source=ends[0], target=ends[1]) for ends, size in pairs])

    def name_points(self, points: Points) -> None:
        """Call out a user's labels, which are cut to fit.

        Each point is x, y, a label and a colour, and then perhaps how many nodes are just there.
        """
        marks, callouts = [], []
        for x, y, label, color, *rest in points:
            nodes = rest[0] if rest else None
            others = f" +{nodes - 1:,}" if nodes and nodes > 1 else ""
            marks.append(Mark(x=x, y=y, size=nodes, label=label))
            text = labels.fitted(label, _LABEL_SIZE, _LABEL_PIXELS) + others
            callouts.append((x, y, text, color))
        self.record("label", marks)
        self._call_out(callouts)

    def call_out(self, callouts: Sequence[tuple[float, float, str, str]]) -> None:
        """Mark points, each x, y, text and colour, and label them where there is room."""
        self.record("label", [Mark(x=x, y=y, label=text) for x, y, text, _ in callouts])
        self._call_out(callouts)

    def _call_out(self, callouts: Sequence[tuple[float, float, str, str]]) -> None:
        if not callouts:
            return
        to_pixels = self.axes.transData.transform
        marks = to_pixels(np.vstack([np.asarray(line.get_xydata()) for line in self.axes.lines]))
        places = self._placed(callouts)
        sizes = [
            (labels.width(text, _LABEL_SIZE), _LABEL_SIZE * DPI / 72) for *_, text, _ in callouts
        ]
        offsets = labels.arranged(to_pixels(places), sizes, marks, self.axes.bbox)
        for (x, y, text, color), place, offset in zip(callouts, places, offsets, strict=True):
            marker = MARKERS.get(color, "o")
            self._plot([(x, y)], None, _LABELS + 1, color=color, marker=marker, ms=7, mec="white")
            if offset:
                ends = self.axes.transData.inverted().transform(to_pixels(place) + offset)
                self.axes.plot(*np.array([place, ends]).T, color=color, lw=0.8, zorder=_DOTS)
                box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": color, "lw": 0.8}
                self._annotate(place, offset, text, bbox=box)

    def _annotate(self, place: Any, offset: tuple[float, float], text: str, **look: Any) -> None:
        pixels = self.axes.transData.transform(place) + offset
        x, y = self.axes.transAxes.inverted().transform(pixels)
        look |= lettering(_LABEL_SIZE, INK) | {"ha": "center", "va": "center", "zorder": _LABELS}
        self.axes.text(x, y, text, transform=self.axes.transAxes, **look)

    def _dots(self, points: Points, color: str, name: str | None, marker: str | None) -> None:
        size = min(max(7.5 - math.log10(len(points)) * 1.5, 3.5), 6.5)  # the more, the smaller
        marker = marker or MARKERS.get(color, "o")
        self._plot(points, name, _DOTS, color=color, marker=marker, ms=size, mew=0, ls="none")

    def _spaced(self, points: Points, offset: float) -> list[int]:
        """Choose points at even distances along a line, and the last, however short the line."""
        x, y = self.scales
        steps = np.diff(self._placed(points), axis=0) / (x.high - x.low, y.high - y.low)
        stretches = np.cumsum([0, *np.hypot(*steps.T)]) / _MARKER_SPACING + offset
        return [*map(int, np.flatnonzero(np.diff(np.floor(stretches)))), len(points) - 1]

    def _record_points(self, kind: str, points: Points, name: str | None) -> None:
        self.record(kind, [Mark(name, x, y) for x, y, *_ in points])

    def _plot(self, points: Points, name: str | None, layer: float, **look: Any) -> Line2D:
        return self.axes.plot(*self._placed(points).T, label=name, zorder=layer, **look)[0]

    def _placed(self, points: Points) -> NDArray[np.float64]:
        places = [(self._x.place(point[0]), self._y.place(point[1])) for point in points]
        return np.array(places, dtype=float)


def _rounded(mean: float) -> float:
    return float(f"{mean:.{_MEAN_DIGITS}g}")


def _joined(joining: Joining) -> dict[str, Any]:
    # The share at or above a value holds back to the value before it.
    steps = {"drawstyle": "steps-pre"} if joining == "steps" else {}
    return {"ls": "none"} if joining == "dots" else steps
