"""An output folder: a CSV file for each result table, the plots, the page and summary.json."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from graphminer.core.messages import as_key, spelled
from graphminer.core.new_files import Inputs, locked
from graphminer.core.queries import Table
from graphminer.report import summary_file
from graphminer.report.csv_files import FORMULA_WARNING, write_csv
from graphminer.report.evidence import Dossier
from graphminer.report.findings.tables import finding_tables
from graphminer.report.own_files import BATCH, OwnFiles, as_input_errors
from graphminer.report.plot_files import PlotFormat, plot_file_names, write_plot
from graphminer.report.presentation import Details, Presentations
from graphminer.report.summary import Section, Summary, TopRows
from graphminer.report.view import RunView
from graphminer.store.graph import LoadedGraph
from graphminer.store.reopening import readers_of
from graphminer.store.results import FinishedRun, TableReader

PAGE = "report.html"
_SUMMARY = "summary.json"
# Fetches what the page embeds, given the tables of the summary's findings.
Gather = Callable[[LoadedGraph, Summary, Mapping[str, Table]], Dossier]


class OutputFolder:
    def __init__(
        self,
        path: Path,
        presentations: Presentations,
        inputs: Inputs,
        shared_tables: Sequence[str],
        *,
        plots: bool,
        plot_format: PlotFormat,
    ) -> None:
        self.path = path
        self._inputs = inputs
        self._presentations = presentations
        self._plots = plots
        self._plot_format = plot_format
        # These files speak of every analysis, so any run outdates them.
        self._shared_names = [_SUMMARY, PAGE] if plots else [_SUMMARY]
        self._shared_names += [f"{name}.csv" for name in shared_tables]

    def check_free(self, planned: Iterable[tuple[str, Sequence[str], Details]]) -> None:
        """Make the folder, and raise if a file of these analyses could not be written there."""
        names = [name for each in planned for name in self._file_names(*each)]
        with as_input_errors(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            with locked(self.path):
                OwnFiles(self.path, self._inputs).check_free([*self._shared_names, *names])

    def write(
        self,
        graph: LoadedGraph,
        finished: Sequence[FinishedRun],
        summary: Summary,
        gather: Gather,
        *,
        raw_labels: bool,
    ) -> Summary:
        """Write the files beside earlier ones of this graph, and return the summary of them all."""
        makers: dict[str, str | None] = dict.fromkeys(self._shared_names)
        for each in finished:
            names = self._file_names(each.analysis, list(each.tables), each.details)
            makers |= dict.fromkeys(names, each.analysis)
        entry = graph.entry
        identity = {
            "loaded": entry.loaded,
            "origin": asdict(entry.origin),
            "rules": entry.reading.rules,
        }

        with as_input_errors(self.path), locked(self.path):
            files = OwnFiles(self.path, self._inputs)
            files.check_free(makers)
            files.remove(_stale(files, identity, makers))
            with files.claiming(identity, makers):
                guarded = [
                    each.analysis
                    for each in finished
                    if _write_tables(files, each.tables, raw_labels)
                ]
                for name in guarded:
                    summary.analysis_warnings[name].append(spelled(FORMULA_WARNING, as_key))
                for each in finished:
                    view = RunView(graph, each)
                    section = summary.sections[each.analysis]
                    summary.sections[each.analysis] = self._with_rows(section, view)
                    if self._plots:
                        self._write_plots(files, graph, view, raw_labels)
                if earlier := summary_file.read_earlier(self.path / _SUMMARY, summary):
                    summary = summary.after(earlier, list(self._presentations))
                findings = _tables_of_findings(graph, finished, summary)
                if _write_tables(files, findings, raw_labels) or guarded:
                    graph.engine.listener.warn(FORMULA_WARNING)
                summary = summary.with_names(graph)
                if self._plots:
                    graph.engine.listener.progress("output", PAGE)
                    tables = {name: reader.table for name, reader in findings.items()}
                    self._write_page(files, summary, gather(graph, summary, tables))
                with files.writing(_SUMMARY) as file:
                    file.write(summary_file.as_json(summary_file.content_of(summary)))
        return summary

    def _with_rows(self, section: Section, view: RunView) -> Section:
        """Add the rows that a later run's page needs, when the tables may be gone."""
        finished, displayed = view.finished, view.finished.record.displayed
        chart = self._presentations[finished.analysis].chart()
        return replace(
            section,
            top=TopRows.of(finished, finished.main_table),
            displayed=TopRows.of(finished, displayed) if displayed else None,
            chart=[(float(x), float(y)) for x, y in chart.points(view)] if chart else [],
        )

    def _file_names(self, analysis: str, tables: Sequence[str], details: Details) -> list[str]:
        plots = self._presentations[analysis].plots(details) if self._plots else []
        drawn = (name for plot in plots for name in plot_file_names(plot.stem, self._plot_format))
        return [*(f"{table}.csv" for table in tables), *drawn]

    def _write_plots(
        self, files: OwnFiles, graph: LoadedGraph, view: RunView, raw_labels: bool
    ) -> None:
        for plot in self._presentations[view.finished.analysis].plots(view.finished.details):
            graph.engine.listener.progress("output", plot.file_name)
            sheet = plot.drawn(view, plot.fetch(view))
            write_plot(files, plot.stem, sheet, self._plot_format, raw_labels=raw_labels)

    def _write_page(self, files: OwnFiles, summary: Summary, dossier: Dossier) -> None:
        from graphminer.report.page.report import report_page  # it brings in NumPy

        sections = {name: _with_files(each, name, files) for name, each in summary.sections.items()}
        with files.writing(PAGE) as file:
            whole = replace(summary, sections=sections)
            file.write(report_page(whole, self._presentations, dossier))


def _with_files(section: Section, analysis: str, files: OwnFiles) -> Section:
    """Add an analysis's plots and CSV files, which an earlier run may have made."""
    own = [name for name, maker in files.makers.items() if maker == analysis]
    images = {name: (files.folder / name).read_bytes() for name in own if name.endswith(".png")}
    tables = [name for name in own if name.endswith(".csv") and not name.startswith("plots/")]
    return replace(section, csv_files=tables, images=images)


def _stale(files: OwnFiles, identity: dict[str, Any], makers: dict[str, str | None]) -> list[str]:
    """Name the files to remove: another graph's, and those that a repeated run does not renew."""
    same_origin = files.graph.get("origin") == identity["origin"]
    same_load = files.graph.get("loaded") == identity["loaded"]
    same_rules = files.graph.get("rules", 1) == identity["rules"]
    if not (same_origin and (same_load or (same_rules and identity["origin"]["fingerprint"]))):
        return [name for name, by in files.makers.items() if by != BATCH]
    repeated = set(makers.values())
    return [name for name, by in files.makers.items() if by in repeated and name not in makers]


def _tables_of_findings(
    graph: LoadedGraph, finished: Sequence[FinishedRun], summary: Summary
) -> dict[str, TableReader]:
    """Make tables of the folder's own findings, which need not be the graph's latest."""
    fresh, records = {each.analysis for each in finished}, graph.entry.results.values()
    stored = {(each.get("pattern"), each["text"]) for run in records for each in run.findings or ()}
    are_stored = all(
        each.analysis in fresh or (each.pattern, each.text) in stored
        for each in summary.all_findings
        if each.pattern
    )
    findings = summary.findings, summary.further_findings
    return readers_of(graph, finding_tables(graph, *findings, of_stored_patterns=are_stored))


def _write_tables(files: OwnFiles, tables: Mapping[str, TableReader], raw_labels: bool) -> bool:
    """Write CSV files, and say whether a label was given an apostrophe."""
    guarded = False
    for name, table in tables.items():
        table.engine.listener.progress("output", f"{name}.csv")
        with files.writing(f"{name}.csv") as file:
            guarded |= write_csv(table.engine, [table.in_order], file, raw_labels=raw_labels)
    return guarded
