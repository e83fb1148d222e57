"""An output folder: a CSV file for each result table, the plots, the page and summary.json."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from graphminer.analyses.base import Analysis
from graphminer.report import summary as summaries
from graphminer.report.csv_files import FORMULA_WARNING, write_csv
from graphminer.report.highlights import highlights
from graphminer.report.node_names import with_names
from graphminer.report.own_files import BATCH, OwnFiles, clear_errors, locked
from graphminer.report.plots import Source, plots_of
from graphminer.store.graph import LoadedGraph
from graphminer.store.published import Finished

PAGE = "report.html"
_SUMMARY = "summary.json"


class OutputFolder:
    """Make it before the mining, with the analyses to come: it then fails early if it must."""

    def __init__(
        self, path: Path, analyses: Sequence[Analysis] = (), *, plots: bool = False
    ) -> None:
        self.path = path
        expected = _shared_names(plots)
        for analysis in analyses:
            expected += _file_names(
                analysis.name, analysis.table_names(), analysis.as_json(), plots
            )
        with clear_errors(path):
            path.mkdir(parents=True, exist_ok=True)
            with locked(path):
                OwnFiles(path).check_free(expected)

    def write(
        self,
        graph: LoadedGraph,
        finished: Sequence[Finished],
        summary: dict[str, Any],
        *,
        plots: bool,
        raw_labels: bool,
    ) -> dict[str, Any]:
        """Write the files, beside earlier ones of this graph. Returns what summary.json holds."""
        makers: dict[str, str | None] = dict.fromkeys(_shared_names(plots))
        for each in finished:
            names = _file_names(each.analysis, list(each.tables), each.mode, plots)
            makers |= dict.fromkeys(names, each.analysis)
        entry = graph.entry
        identity = {
            "loaded": entry.loaded,
            "origin": asdict(entry.origin),
            "rules": entry.reading.rules,
        }

        with clear_errors(self.path), locked(self.path):
            files = OwnFiles(self.path)
            files.check_free(makers)
            files.remove(_stale(files, identity, makers))
            with files.claiming(identity, makers):
                if _write_tables(files, graph, finished, raw_labels):
                    graph.engine.listener.warn(FORMULA_WARNING)
                    summary = summary | {"warnings": [*summary["warnings"], FORMULA_WARNING]}
                if plots:
                    _write_plots(files, graph, finished)
                earlier = summaries.read(self.path / _SUMMARY)
                summary = summaries.merged(earlier, summary)
                summary = summary | {"highlights": highlights(finished, earlier)}
                summary = with_names(summary, graph)
                if plots:
                    _write_page(files, graph, summary)
                with files.writing(_SUMMARY) as file:
                    file.write(summaries.as_json(summary))
        return summary


def _shared_names(plots: bool) -> list[str]:
    """The files that speak of every analysis, so that any run outdates them."""
    return [_SUMMARY, PAGE] if plots else [_SUMMARY]


def _file_names(
    analysis: str, tables: Sequence[str], mode: Mapping[str, Any], plots: bool
) -> list[str]:
    pictures = [plot.file_name for plot in plots_of(analysis, mode)] if plots else []
    return [*(f"{table}.csv" for table in tables), *pictures]


def _stale(files: OwnFiles, identity: dict[str, Any], makers: dict[str, str | None]) -> list[str]:
    """All files of another graph; of this one, those that a repeated analysis does not renew."""
    same_origin = files.graph.get("origin") == identity["origin"]
    same_load = files.graph.get("loaded") == identity["loaded"]
    same_rules = files.graph.get("rules", 1) == identity["rules"]
    if not (same_origin and (same_load or (same_rules and identity["origin"]["fingerprint"]))):
        return [name for name, by in files.makers.items() if by != BATCH]
    repeated = set(makers.values())
    return [name for name, by in files.makers.items() if by in repeated and name not in makers]


def _write_tables(
    files: OwnFiles, graph: LoadedGraph, finished: Sequence[Finished], raw_labels: bool
) -> bool:
    """Says whether any label was given an apostrophe."""
    guarded = False
    for each in finished:
        for name, table in each.tables.items():
            graph.engine.listener.progress("output", f"{name}.csv")
            with files.writing(f"{name}.csv") as file:
                guarded |= write_csv(table, file, raw_labels=raw_labels)
    return guarded


def _write_plots(files: OwnFiles, graph: LoadedGraph, finished: Sequence[Finished]) -> None:
    for each in finished:
        source = Source(graph, each)
        for plot in plots_of(each.analysis, each.mode):
            graph.engine.listener.progress("output", plot.file_name)
            sheet = plot.drawn(source.caption, plot.fetch(source))
            with files.writing(plot.file_name) as file:
                sheet.save(file)


def _write_page(files: OwnFiles, graph: LoadedGraph, summary: dict[str, Any]) -> None:
    from graphminer.report.page.report import report_page  # it brings in NumPy

    graph.engine.listener.progress("output", PAGE)
    with files.writing(PAGE) as file:
        file.write(report_page(summary, files))
