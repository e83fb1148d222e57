"""One distribution of all a batch's datasets, on the same axes."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from graphminer.core.words import counted
from graphminer.report.batch_entry import BatchEntry
from graphminer.report.drawing import labels
from graphminer.report.drawing.canvas import (
    INDENT,
    LEFT,
    LEGEND_SIZE,
    PANEL_HEIGHT,
    RIGHT,
    TOP,
    Canvas,
)
from graphminer.report.drawing.style import DPI, SERIES_LOOKS, Look
from graphminer.report.own_files import OVERLAYS
from graphminer.report.plots.distribution import Distribution
from graphminer.report.presentation import Presentations
from graphminer.report.summary import Points, Section

# Each panel repeats the others' datasets in grey. More would be a blot, and cost their square.
MOST_BEHIND = 40
# In inches
_WIDTH = 6.4
_AXIS_ROOM, _LEGEND_ROW, _GAP = 0.55, 0.19, 0.3
_LEGEND_WIDTH, _LEGEND_KEY = _WIDTH - 2 * INDENT, 0.7


class Series(NamedTuple):
    name: str
    caveat: str
    points: Points
    look: Look

    @property
    def legend(self) -> str:
        ending = f" ({self.caveat})" if self.caveat else ""
        room = (_LEGEND_WIDTH - _LEGEND_KEY) * DPI - labels.width(ending, LEGEND_SIZE)
        return labels.fitted(self.name, LEGEND_SIZE, room) + ending


class Overlay(NamedTuple):
    stem: str
    distribution: Distribution
    panels: list[list[Series]]
    absent: list[str]  # the datasets that failed, or have nothing to draw

    def drawn(self) -> Canvas:
        kind, everyone = self.distribution, [each for some in self.panels for each in some]
        has_backdrop = len(self.panels) > 1 and len(everyone) <= MOST_BEHIND
        subtitle = counted(len(everyone), "dataset")
        subtitle += ", with each panel's others in grey" if has_backdrop else ""
        subtitle += f" · {len(self.absent):,} not shown" if self.absent else ""
        canvas = Canvas(kind.title, subtitle)

        widest = max(labels.width(each.legend, LEGEND_SIZE) for each in everyone) / DPI
        columns = max(int(_LEGEND_WIDTH / (widest + _LEGEND_KEY)), 1)
        rows = math.ceil(max(map(len, self.panels)) / columns)
        pitch = PANEL_HEIGHT + _AXIS_ROOM + rows * _LEGEND_ROW + _GAP
        first = TOP - _GAP / 2  # no panel has a note above it
        height = first + pitch * len(self.panels)
        canvas.lay_out(_WIDTH, height)

        xs, ys = zip(*(point for each in everyone for point in each.points), strict=True)
        x = kind.x_scale(kind.x, xs, whole=_are_whole(xs))
        y = kind.y_scale(kind.y, ys, whole=_are_whole(ys))
        for index, some in enumerate(self.panels):
            top = first + index * pitch
            panel = canvas.add_panel(LEFT, top, _WIDTH - LEFT - RIGHT)
            panel.frame(x, y)
            for other in everyone if has_backdrop else ():
                if other not in some:
                    panel.backdrop(other.points, kind.joining)
            canvas.add_legend(
                [panel.series(s.points, s.look, s.name, s.caveat, kind.joining) for s in some],
                [each.legend for each in some],
                loc="upper center",
                bbox_to_anchor=(0.5, 1 - (top + PANEL_HEIGHT + _AXIS_ROOM) / height),
                ncols=columns,
                handlelength=3.6,
                handletextpad=0.5,
                columnspacing=1.2,
            )
        return canvas


def overlay_stem(analysis: str) -> str:
    # With this ending, a pattern for the datasets' tables, such as */degree.csv, matches none.
    return f"{OVERLAYS}/{analysis}-overlay"


def overlays(entries: Sequence[BatchEntry], presentations: Presentations) -> Iterator[Overlay]:
    """Give each distribution that any dataset has. A dataset looks the same in them all."""
    done = [(entry, entry.summary.graph["nodes"]) for entry in entries if entry.summary]
    count = math.ceil(len(done) / len(SERIES_LOOKS))
    groups = [done[at * len(done) // count : (at + 1) * len(done) // count] for at in range(count)]
    for analysis, presentation in presentations.items():
        if not (kind := presentation.chart()):
            continue
        panels: list[list[Series]] = [[] for _ in groups]
        for panel, group in zip(panels, groups, strict=True):
            for (entry, nodes), look in zip(group, SERIES_LOOKS, strict=False):
                section = entry.sections.get(analysis, Section())
                if points := sorted(kind.shown(section.chart, nodes)):
                    panel.append(Series(entry.name, section.caveat, points, look))
        if shown := {each.name for panel in panels for each in panel}:
            absent = [entry.name for entry in entries if entry.name not in shown]
            yield Overlay(overlay_stem(analysis), kind, list(filter(None, panels)), absent)


def _are_whole(values: Sequence[float]) -> bool:
    return all(float(value).is_integer() for value in values)
