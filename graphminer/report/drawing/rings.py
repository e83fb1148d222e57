"""Points on concentric rings, with the links among them."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from numpy.typing import NDArray

from graphminer.report.drawing.marks import Mark
from graphminer.report.drawing.panel import Panel
from graphminer.report.drawing.style import FAINT, GREY, lettering

_MOST_COLORS = 6
_MOST_GUIDES = 12
_SMOOTHING_STEPS = 12


def draw_rings(
    panel: Panel, levels: Sequence[int], links: Sequence[tuple[int, int]], name: str, note: str
) -> None:
    """Draw a ring for each level, the highest innermost. A link is two positions in `levels`."""
    random = np.random.default_rng(0)
    ends = np.array(links, dtype=np.int64).reshape(-1, 2)
    distinct, ring = np.unique(levels, return_inverse=True)
    radii = 1 - np.arange(len(distinct)) / (len(distinct) - 1 + max(0.6, len(distinct) / 6))
    blur = min(0.25 / len(distinct), 0.05) * random.uniform(-1, 1, len(ring)) * (len(ring) > 100)
    places = (radii[ring] + blur) * np.exp(1j * _angles(len(ring), ends, random))
    points = np.column_stack([places.real, places.imag])
    placed = enumerate(zip(levels, points, strict=True))
    panel.record("node", [Mark(f"{name} {level}", x, y, node=at) for at, (level, (x, y)) in placed])
    panel.record_edges("edge", links)
    panel.record("note", [Mark(label=note)])

    axes = panel.axes
    axes.set_axis_off()
    axes.set_position((0.12, 0.08, 0.76, 0.72))
    axes.set(xlim=(-1.08, 1.08), ylim=(-1.08, 1.08))
    axes.figure.text(0.031, 0.835, note, **lettering(9))
    if len(distinct) <= _MOST_GUIDES:
        turn = np.linspace(0, 2 * np.pi, 120)
        for radius in radii:
            axes.plot(radius * np.cos(turn), radius * np.sin(turn), color=FAINT, lw=0.7, zorder=0)
    alpha = float(np.clip(5 / np.sqrt(len(ends) + 1), 0.08, 0.7))
    axes.add_collection(LineCollection(list(points[ends]), colors=GREY, lw=0.6, alpha=alpha))

    size = float(np.clip(10 - 2.1 * np.log10(len(ring)), 3.4, 9))
    bands = np.array_split(distinct, min(len(distinct), _MOST_COLORS))
    for band, shade in zip(bands, np.linspace(0.02, 0.85, len(bands))[::-1], strict=True):
        span = f"{band[0]:,}" if len(band) == 1 else f"{band[0]:,}–{band[-1]:,}"
        look = {"color": colormaps["viridis"](shade), "marker": "o", "ms": size, "mew": 0}
        members = points[np.isin(levels, band)]
        axes.plot(*members.T, ls="none", label=f"{name} {span}", zorder=3 - shade, **look)


def _angles(
    count: int, ends: NDArray[np.int64], random: np.random.Generator
) -> NDArray[np.float64]:
    """Spread points evenly, with linked ones near: each drifts to its neighbours' mean."""
    sources, targets = np.concatenate([ends, ends[:, ::-1]]).T
    degrees = np.bincount(sources, minlength=count)
    headings = np.exp(2j * np.pi * random.random(count))
    for _ in range(_SMOOTHING_STEPS if len(ends) else 0):
        totals = headings.copy()
        np.add.at(totals, sources, headings[targets])
        headings = totals / (degrees + 1)
        headings -= np.average(headings, weights=degrees)
    angles = 2 * np.pi * random.random(count)
    linked = np.flatnonzero(degrees)
    order = linked[np.argsort(np.angle(headings[linked]), kind="stable")]
    angles[order] = np.pi / 2 + np.linspace(0, 2 * np.pi, len(order), endpoint=False)
    return angles
