"""The files of one plot: a PNG for the pages, a vector file if one is asked for, and its data."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, get_args

from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.report.csv_files import csv_bytes
from graphminer.report.own_files import OwnFiles

if TYPE_CHECKING:
    from graphminer.report.drawing.canvas import Canvas

PlotFormat = Literal["png", "svg", "pdf"]
PLOT_FORMATS = get_args(PlotFormat)


def check_plot_format(plot_format: str, *, is_drawn: bool) -> None:
    if plot_format not in PLOT_FORMATS:
        raise UsageError(f"{ref('plot_format')} must be png, svg or pdf, not {plot_format!r}.")
    if plot_format != "png" and not is_drawn:
        raise UsageError(
            f"{ref('plot_format')} has no effect, since plots are drawn only with {ref('out')} "
            f"and without {ref(plots=False)}."
        )


def plot_file_names(stem: str, plot_format: PlotFormat) -> list[str]:
    return [f"{stem}.{ending}" for ending in dict.fromkeys(("png", plot_format, "csv"))]


def write_plot(
    files: OwnFiles, stem: str, canvas: Canvas, plot_format: PlotFormat, *, raw_labels: bool
) -> None:
    for name in plot_file_names(stem, plot_format):
        with files.writing(name) as file:
            if (ending := name.rpartition(".")[2]) == "csv":
                file.write(csv_bytes(canvas.data(), raw_labels=raw_labels))
            else:
                canvas.save(file, ending)
