"""Many datasets side by side: finding their files, and comparing their figures."""

import csv
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from graphminer import readers
from graphminer.analyses import presentations
from graphminer.core.errors import InputError
from graphminer.core.new_files import Inputs, locked
from graphminer.report.batch_entry import BatchEntry
from graphminer.report.own_files import BATCH, OwnFiles, as_input_errors
from graphminer.report.page.index import index_page
from graphminer.report.plot_files import PlotFormat, plot_file_names, write_plot
from graphminer.report.plots.overlays import overlay_stem, overlays
from graphminer.report.summary import Summary


def datasets_in(path: Path) -> list[Path]:
    """List a folder's graph files and folders of parts, or else the path itself."""
    if not path.is_dir() or readers.is_parts_folder(path):
        return [path]
    files = [file for file in readers.graph_files(path) if file.name != Comparison.FILE_NAME]
    folders = (each for each in path.glob("[!._]*") if each.is_dir())
    readable = (each for each in folders if os.access(each, os.R_OK | os.X_OK))
    files = sorted([*files, *filter(readers.is_parts_folder, readable)])
    if not files:
        raise InputError(f"There is no graph file directly in the folder {path}.")
    return files


def priors_beside(dataset: Path) -> Path | None:
    """Find NAME.priors.csv, if it lies beside the dataset NAME."""
    names = (readers.stem(str(dataset)), dataset.stem)
    files = (dataset.parent / f"{name}.priors.csv" for name in names)
    return next((file for file in files if file.is_file()), None)


class Comparison:
    """A batch's table, overlays and page. Making one checks that its files can be written."""

    FILE_NAME = "comparison.csv"
    PAGE_NAME = "index.html"

    def __init__(
        self,
        folder: Path,
        datasets: Iterable[Path],
        *,
        plots: bool,
        plot_format: PlotFormat,
        raw_labels: bool,
    ) -> None:
        self._inputs = Inputs(datasets)
        self.folder = folder
        self.entries: list[BatchEntry] = []
        self._plots, self._plot_format, self._raw_labels = plots, plot_format, raw_labels
        stems = [overlay_stem(name) for name, each in presentations().items() if each.chart()]
        with as_input_errors(folder):
            folder.mkdir(parents=True, exist_ok=True)
            with locked(folder):
                OwnFiles(folder, self._inputs).check_free(
                    [self.FILE_NAME, *(self._drawn_names(stems) if plots else [])]
                )

    def free_name(self, name: str) -> str:
        """Return a name, and so an output folder, that no earlier dataset has."""
        taken = {entry.name for entry in self.entries}
        names = (name if number == 1 else f"{name}_{number}" for number in count(1))
        return next(each for each in names if each not in taken)

    def add(self, name: str, file: Path, outcome: Summary | str) -> None:
        """Add a dataset's summary or failure, and write the file in case the batch is cut off."""
        self.entries.append(BatchEntry(name, file, outcome, presentations()))
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["graph", *self.entries[0].figures, "file", "status"])
        writer.writerows(map(_record, self.entries))
        with self._claiming([self.FILE_NAME]) as files, files.writing(self.FILE_NAME) as table:
            table.write(text.getvalue().encode(errors="backslashreplace"))

    def write_page(self) -> Path | None:
        """Write the overlays and the page. They are left to the end, since each dataset counts."""
        if not (self._plots and self.entries):
            return None
        found, plot_format = list(overlays(self.entries, presentations())), self._plot_format
        with self._claiming(self._drawn_names([each.stem for each in found])) as files:
            for each in found:
                write_plot(files, each.stem, each.drawn(), plot_format, raw_labels=self._raw_labels)
            with files.writing(self.PAGE_NAME) as file:
                file.write(index_page(self.entries, found, self.folder, plot_format))
        return self.folder / self.PAGE_NAME

    def _drawn_names(self, stems: Sequence[str]) -> list[str]:
        names = (name for stem in stems for name in plot_file_names(stem, self._plot_format))
        return [self.PAGE_NAME, *names]

    @contextmanager
    def _claiming(self, names: Sequence[str]) -> Iterator[OwnFiles]:
        with as_input_errors(self.folder), locked(self.folder):
            files = OwnFiles(self.folder, self._inputs)
            files.check_free(names)
            # An earlier batch's page and overlays would no longer agree with the table.
            earlier = {name for name, maker in files.makers.items() if maker == BATCH}
            files.remove(earlier - {self.FILE_NAME})
            with files.claiming(files.graph, dict.fromkeys(names, BATCH)):
                yield files


def _record(entry: BatchEntry) -> list[Any]:
    # No cell starts with the user's own text, which a spreadsheet might run as a formula.
    status = "ok" if entry.failure is None else f"failed: {entry.failure}"
    return [entry.name, *entry.figures.values(), entry.file.absolute(), status]
