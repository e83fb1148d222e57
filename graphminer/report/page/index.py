"""index.html: the datasets of a batch, side by side."""

from collections.abc import Sequence
from pathlib import Path

from graphminer.core.words import abridged
from graphminer.report.batch_entry import BatchEntry, legend
from graphminer.report.page.images import embedded
from graphminer.report.page.rendering import render
from graphminer.report.plot_files import PlotFormat, plot_file_names
from graphminer.report.plots.overlays import Overlay

_OVERLAY_BYTES = 600_000  # of each, so that six keep the page under 5 MB


def index_page(
    entries: Sequence[BatchEntry],
    overlays: Sequence[Overlay],
    folder: Path,
    plot_format: PlotFormat,
) -> bytes:
    """The overlays' files must be in the folder already."""
    exhibits = [
        (
            each.distribution,
            embedded((folder / f"{each.stem}.png").read_bytes(), _OVERLAY_BYTES),
            plot_file_names(each.stem, plot_format),
            abridged(each.absent) if each.absent else "",
        )
        for each in overlays
    ]
    figures = [entry.figures for entry in entries]
    columns = [name for name in figures[0] if any(row[name] is not None for row in figures)]
    return render(
        "index.html",
        entries=entries,
        failed=sum(entry.failure is not None for entry in entries),
        columns=columns,
        legend=legend(entries, columns),
        overlays=exhibits,
    )
