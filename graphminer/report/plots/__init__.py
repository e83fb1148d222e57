"""All that an analysis's `plots.py` needs. Only drawing a plot brings in matplotlib."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from graphminer.report.drawing.panel import Panel as Panel
from graphminer.report.drawing.sheet import Sheet as Sheet
from graphminer.report.view import Cell as Cell
from graphminer.report.view import RunView as RunView

Data = TypeVar("Data")


@dataclass(frozen=True)
class Plot(Generic[Data]):
    """`fetch` gets a few aggregates from the database, and `draw` runs no SQL."""

    name: str
    title: str
    fetch: Callable[[RunView], Data]
    draw: Callable[[Sheet, Data], None]
    reading: str = ""  # how to read it, shown under it in the report
    suits: Callable[[Mapping[str, Any]], bool] = lambda details: True

    @property
    def stem(self) -> str:
        return f"plots/{self.name}"

    @property
    def file_name(self) -> str:
        return f"{self.stem}.png"

    def drawn(self, view: RunView, data: Data) -> Sheet:
        sheet = Sheet(self.title, view)
        self.draw(sheet, data)
        sheet.finish()
        return sheet
