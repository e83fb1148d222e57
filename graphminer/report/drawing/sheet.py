"""One analysis's picture: a heading, panels side by side, and a legend beneath them."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from graphminer.report.drawing.canvas import LEFT, RIGHT, TOP, Canvas
from graphminer.report.drawing.panel import Panel
from graphminer.report.view import RunView

T = TypeVar("T")

# In inches
_PANEL_WIDTHS = {1: 6.7, 2: 4.4, 3: 3.7}
_HEIGHT = 5.4


class Sheet(Canvas):
    def __init__(self, title: str, run: RunView) -> None:
        super().__init__(title, f"{run.graph_name} · {run.headline}")
        self.converged, self.nodes, self.summary = run.converged, run.nodes, run.summary

    def panels(self, count: int) -> list[Panel]:
        """Lay the sheet out, with up to three panels."""
        each = _PANEL_WIDTHS[count]
        notice = "" if self.converged else "Not converged"
        self.lay_out(count * (LEFT + each) + RIGHT, _HEIGHT, notice)
        return [self.add_panel(LEFT + index * (LEFT + each), TOP, each) for index in range(count)]

    def panel(self) -> Panel:
        return self.panels(1)[0]

    def panels_for(self, items: Collection[T]) -> Iterator[tuple[Panel, T]]:
        return zip(self.panels(len(items)), items, strict=True)

    def finish(self) -> None:
        """Add a legend of the marks that have names."""
        lines = [line for axes in self.figure.axes for line in axes.lines]
        named = {str(line.get_label()): line for line in sorted(lines, key=lambda x: x.zorder)}
        if entries := {name: line for name, line in named.items() if not name.startswith("_")}:
            self.add_legend(
                list(entries.values()),
                list(entries),
                loc="lower center",
                ncols=len(entries),
                handlelength=1.5,
                handletextpad=0.3,
                columnspacing=1.0,
            )
