"""An output folder: a CSV file for each result table, the plots, the page and summary.json."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphminer.report import summary as summaries
from graphminer.report.csv_files import FORMULA_WARNING, write_csv
from graphminer.report.highlights import highlights
from graphminer.report.own_files import BATCH, OwnFiles, as_input_errors, locked
from graphminer.report.presentation import Details, Presentations
from graphminer.report.view import RunView
from graphminer.store.graph import LoadedGraph
from graphminer.store.results import FinishedRun

if TYPE_CHECKING:
    from graphminer.report.plots import Plot

PAGE = "report.html"
_SUMMARY = "summary.json"


class OutputFolder:
    def __init__(self, path: Path, presentations: Presentations, *, plots: bool) -> None:
        self.path = path
        self._presentations = presentations
        self._plots = plots
        # These files speak of every analysis, so any run outdates them.
        self._shared_names = [_SUMMARY, PAGE] if plots else [_SUMMARY]
        self._painter = ThreadPoolExecutor(1, "graphminer-plots")
        self._pictures: dict[str, Future[bytes]] = {}

    def close(self) -> None:
        self._painter.shutdown(cancel_futures=True)

    def start_drawing(self, graph: LoadedGraph, finished: FinishedRun) -> None:
        """Fetch what an analysis's plots show, and draw them while the database does other work."""
        view = RunView(graph, finished)
        for plot in self._plots_of(finished.analysis, finished.details):
            if plot.file_name not in self._pictures:
                graph.engine.listener.progress("output", plot.file_name)
                data = plot.fetch(view)
                self._pictures[plot.file_name] = self._painter.submit(plot.png, view.caption, data)

    def check_free(self, planned: Iterable[tuple[str, Sequence[str], Details]]) -> None:
        """Make the folder, and raise if a file of these analyses could not be written there."""
        names = [name for each in planned for name in self._file_names(*each)]
        with as_input_errors(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            with locked(self.path):
                OwnFiles(self.path).check_free([*self._shared_names, *names])

    def write(
        self,
        graph: LoadedGraph,
        finished: Sequence[FinishedRun],
        summary: dict[str, Any],
        *,
        raw_labels: bool,
    ) -> dict[str, Any]:
        """Write the files beside earlier ones of this graph, and return summary.json's content."""
        makers: dict[str, str | None] = dict.fromkeys(self._shared_names)
        for each in finished:
            self.start_drawing(graph, each)
            names = self._file_names(each.analysis, list(each.tables), each.details)
            makers |= dict.fromkeys(names, each.analysis)
        entry = graph.entry
        identity = {
            "loaded": entry.loaded,
            "origin": asdict(entry.origin),
            "rules": entry.reading.rules,
        }

        with as_input_errors(self.path), locked(self.path):
            files = OwnFiles(self.path)
            files.check_free(makers)
            files.remove(_stale(files, identity, makers))
            with files.claiming(identity, makers):
                if _write_tables(files, graph, finished, raw_labels):
                    graph.engine.listener.warn(FORMULA_WARNING)
                    summary = summary | {"warnings": [*summary["warnings"], FORMULA_WARNING]}
                for name, picture in self._pictures.items():
                    graph.engine.listener.progress("output", name)
                    with files.writing(name) as file:
                        file.write(picture.result())
                earlier = summaries.read(self.path / _SUMMARY)
                summary = summaries.merged(earlier, summary)
                summary = summary | {"highlights": highlights(finished, earlier)}
                summary = summaries.with_names(summary, graph)
                if self._plots:
                    self._write_page(files, graph, summary)
                with files.writing(_SUMMARY) as file:
                    file.write(summaries.as_json(summary))
        return summary

    def _file_names(self, analysis: str, tables: Sequence[str], details: Details) -> list[str]:
        plots = self._plots_of(analysis, details)
        return [*(f"{table}.csv" for table in tables), *(plot.file_name for plot in plots)]

    def _plots_of(self, analysis: str, details: Details) -> "list[Plot[Any]]":
        return self._presentations[analysis].plots(details) if self._plots else []

    def _write_page(self, files: OwnFiles, graph: LoadedGraph, summary: dict[str, Any]) -> None:
        from graphminer.report.page.report import report_page  # it brings in NumPy

        graph.engine.listener.progress("output", PAGE)
        with files.writing(PAGE) as file:
            file.write(report_page(summary, files, self._presentations))


def _stale(files: OwnFiles, identity: dict[str, Any], makers: dict[str, str | None]) -> list[str]:
    """Name the files to remove: another graph's, and those that a repeated run does not renew."""
    same_origin = files.graph.get("origin") == identity["origin"]
    same_load = files.graph.get("loaded") == identity["loaded"]
    same_rules = files.graph.get("rules", 1) == identity["rules"]
    if not (same_origin and (same_load or (same_rules and identity["origin"]["fingerprint"]))):
        return [name for name, by in files.makers.items() if by != BATCH]
    repeated = set(makers.values())
    return [name for name, by in files.makers.items() if by in repeated and name not in makers]


def _write_tables(
    files: OwnFiles, graph: LoadedGraph, finished: Sequence[FinishedRun], raw_labels: bool
) -> bool:
    """Write the CSV files, and tell whether any label was given an apostrophe."""
    guarded = False
    for each in finished:
        for name, table in each.tables.items():
            graph.engine.listener.progress("output", f"{name}.csv")
            with files.writing(f"{name}.csv") as file:
                guarded |= write_csv(table.engine, [table.in_order], file, raw_labels=raw_labels)
    return guarded
