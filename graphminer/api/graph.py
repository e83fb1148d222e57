"""A graph as the library hands it out, with a method for each analysis."""

import dataclasses
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from graphminer.analyses import presentations
from graphminer.analyses.base import Analysis
from graphminer.api import cases, running, stored, stored_findings, tuning
from graphminer.api.dossiers import dossier_of_report
from graphminer.api.draw_methods import DrawMethods
from graphminer.api.explanation import Explanation
from graphminer.api.export_methods import ExportMethods
from graphminer.api.inputs import inputs_of
from graphminer.api.methods import AnalysisMethods
from graphminer.api.rerunning import Reruns
from graphminer.api.results import Report, Result
from graphminer.core.clock import Bound
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import GraphMinerError, InputError, UsageError, message_of
from graphminer.core.messages import as_dictionary, ref, spelled, spelling_as
from graphminer.core.settings import Names, Option, is_data, names_in
from graphminer.core.words import in_a_list
from graphminer.report.findings.tables import finding_table_names
from graphminer.report.folder import OutputFolder
from graphminer.report.history.cases import Case
from graphminer.report.page.files import check_page
from graphminer.report.plot_files import PlotFormat, check_plot_format
from graphminer.report.presentation import findings_of
from graphminer.report.summary import Summary, TopRows, summarise
from graphminer.store.age import Age
from graphminer.store.catalog import FINDINGS
from graphminer.store.graph import LoadedGraph, StoredGraph
from graphminer.store.results import FinishedRun

if TYPE_CHECKING:
    from graphminer.api.load_keywords import LoadKeywords
    from graphminer.api.refreshing import Changes
    from graphminer.store.load.sources import EdgeSource

_TOP = Option(5, "", at_least=0, name="top", kind=int)


class Graph(AnalysisMethods, ExportMethods, DrawMethods):
    """A loaded graph. Get one from a `Database`.

    Each analysis is a method that takes its settings by keyword, stores its tables, and returns a
    `Result`: `graph.pagerank(damping=0.9)`.
    """

    def __init__(
        self,
        loaded: LoadedGraph,
        connection: ConnectionSettings,
        load: "Callable[[EdgeSource, LoadKeywords], Graph]",
    ) -> None:
        self._loaded = loaded
        self._connection = connection
        self._load = load

    @property
    def name(self) -> str:
        return self._loaded.name

    @property
    def summary(self) -> dict[str, Any]:
        """It has name, nodes, edges, directed, weighted, self_loops, source, and more."""
        return self._loaded.summary

    @property
    def description(self) -> str:
        """This says in a few lines what the load understood."""
        return spelled(self._loaded.description)

    @property
    def location(self) -> str:
        """This says in words where its tables are."""
        return self._loaded.location

    whereabouts = location

    @property
    def age(self) -> Age:
        """This has the time when its source was `read`, and that of its `last_event`."""
        return self._loaded.age

    def names(self, nodes: Iterable[Any]) -> dict[str, str]:
        """Return the names that `nodes=` or `node_table=` gave to some nodes, by id as text."""
        return self._loaded.names(nodes)

    def filter(
        self,
        where: str | None = None,
        *,
        since: Bound | None = None,
        until: Bound | None = None,
        name: str | None = None,
        replace: bool = False,
    ) -> "Graph":
        """Make a new graph of some of the events, or of the edges if there are none.

        Args:
            where: A condition in SQL, over the columns of the table `events` or `edges`.
            since: The first time to take: a date, a number, or a span such as "30d" before the end.
            until: The first time to leave out. A bare date is taken whole.
            name: What to store it as. By default, this graph's name with `_part`.
            replace: Overwrite a stored graph of that name, which is never this one.
        """
        if where is None and since is None and until is None:
            raise UsageError(
                f"Give at least one of {ref('where')}, {ref('since')} and {ref('until')}."
            )
        return self._derived(where=where, since=since, until=until, name=name, replace=replace)

    def project(
        self,
        onto: Literal["left", "right"],
        *,
        weighting: Literal["count", "jaccard", "lift", "newman"] = "count",
        min_count: int = 1,
        max_group: int | None = None,
        name: str | None = None,
        replace: bool = False,
    ) -> "Graph":
        """Make a new graph of one side's nodes, which are linked if they share a neighbour.

        Args:
            onto: The side whose nodes stay. The sources are on the left.
            weighting: How the shared neighbours give an edge its weight.
            min_count: The fewest neighbours that two nodes must share.
            max_group: Leave out the nodes of the other side that have more neighbours than this.
            name: What to store it as. By default, this graph's name with `_left` or `_right`.
            replace: Overwrite a stored graph of that name, which is never this one.
        """
        limits = {"min_count": min_count, "max_group": max_group}
        settings = {"onto": onto, "weighting": weighting, **limits}
        return self._derived(project=settings, name=name, replace=replace)

    def _derived(self, **keywords: "Unpack[LoadKeywords]") -> "Graph":
        from graphminer.api.load_keywords import load_options  # both bring in NumPy
        from graphminer.store.load.from_graph import GraphSource

        options = load_options(keywords)
        with self._loaded.locked():
            return self._load(GraphSource(self._loaded, options), keywords)

    @spelling_as(as_dictionary)
    def analyze(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        only: Iterable[str] | None = None,
        skip: Iterable[str] = (),
        also: Iterable[str] = (),
        plots: bool = True,
        plot_format: PlotFormat = "png",
        raw_labels: bool = False,
        **settings: Mapping[str, Any],
    ) -> Report:
        """Run the usual nine and `also` others, or `only` some. With `out`, write the files there.

        Settings go by analysis: `graph.analyze("out", kcore={"k": 3})`.
        """
        analyses, skip_reasons = running.chosen_analyses(only, skip, settings, also)
        folder = self._free_folder(out, plots, plot_format, analyses)
        listener = self._loaded.engine.listener
        for reason in skip_reasons.values():
            listener.note(reason)
        for name in running.idle_names(settings, [*skip_reasons, *(a.name for a in analyses)]):
            listener.warn(
                f"{name} does not run, so its settings have no effect. Name it in {ref('also')}."
            )
        finished: list[FinishedRun] = []

        def report(failures: Mapping[str, str]) -> Report:
            with self._advising_report(finished, folder):
                findings = stored_findings.store_findings(self._loaded, finished)
                summary = summarise(self._loaded, finished, findings, skip_reasons, failures)
                return self._report(finished, summary, folder, raw_labels)

        with self._loaded.locked():
            try:
                for each in running.run_all(self._loaded, analyses, self._connection):
                    finished.append(each)
            except GraphMinerError as error:
                if finished:
                    with suppress(GraphMinerError):  # the first failure is the one to report
                        failed = analyses[len(finished)].name
                        report({failed: f"{failed}: failed. {message_of(error)}"})
                        if folder:
                            listener.note(f"The analyses that finished have their files in {out}.")
                raise
            return report({})

    def result(self, analysis: str) -> Result:
        """Reopen the stored result of an analysis, with its settings and summary, or "findings"."""
        with self._loaded.locked():
            if analysis == FINDINGS:
                return Result(stored_findings.reopened_findings(self._loaded))
            return Result(stored.stored_run(self._loaded, analysis.replace("_", "-")))

    def report(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        plots: bool = True,
        plot_format: PlotFormat = "png",
        raw_labels: bool = False,
    ) -> Report:
        """Give what `analyze` gives, from the stored results and with no mining."""
        with self._loaded.locked():
            folder = self._folder(out, plots, plot_format)
            if not (finished := stored.stored_runs(self._loaded, copy=True)):
                remedy = "Refresh" if self._loaded.entry.waiting else "Analyze"
                raise InputError(f"The graph {self.name} has no stored result. {remedy} it first.")
            if folder:
                folder.check_free((run.analysis, list(run.tables), run.details) for run in finished)
            findings = findings_of(self._loaded, finished, presentations())
            summary = summarise(self._loaded, finished, findings, {}, {})
            return self._report(finished, summary, folder, raw_labels)

    def explain(
        self,
        node: object = None,
        *,
        top: int = 5,
        finding: str | None = None,
        out: str | os.PathLike[str] | None = None,
        replace: bool = False,
    ) -> dict[str, Any]:
        """Gather what the stored results say of one node, or of one finding.

        Args:
            node: A node's label.
            top: How many of a node's neighbours to list, or of a finding's events.
            finding: In place of a node, an `id` from `findings`.
            out: Also write a page to hand on, such as "case.html".
            replace: Overwrite that file even if gm did not make it.
        """
        from graphminer.api import case_pages  # it brings in NumPy

        if (node is None) == (finding is None):
            raise UsageError(f"Give either {ref('node')} or {ref('finding')}.")
        top, path = _TOP.checked(top), None if out is None else Path(out)
        if path:
            check_page(path, replace=replace)
        with self._loaded.locked():
            if finding is not None:
                case = case_pages.FindingCase(self._loaded, str(finding))
                if path:
                    case.write(path, replace)
                return case.as_json(top)
            found = Explanation(self._loaded, node, top).as_json()
            if path:
                case_pages.write_node_page(self._loaded, found, path, replace)
            return found

    def draw_trace(self, out: str | os.PathLike[str]) -> None:
        """Write the latest `trace` as a page, such as "trace.html", with its flow drawn."""
        from graphminer.api.case_pages import write_trace_page  # it brings in NumPy

        with self._loaded.locked():
            write_trace_page(self._loaded, Path(out))

    def refresh(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        source_db: str | None = None,
        skip: Names = (),
        plots: bool = True,
        plot_format: PlotFormat = "png",
        raw_labels: bool = False,
    ) -> "Changes":
        """Read the source again, rerun the stored analyses, and store it all at once or not at all.

        Args:
            out: Also write the report to this folder.
            source_db: The URL of the source's database, in place of the one that is stored.
            skip: Analyses that are not to run. Their tables are emptied.
            plots: Whether the folder gets plots and the page.
            plot_format: "svg" or "pdf" writes each plot in that format too.
            raw_labels: In CSV, do not guard labels that look like formulas.
        """
        from graphminer.api import refreshing  # it brings in NumPy

        if not isinstance(graph := self._loaded, StoredGraph):
            raise UsageError(f"A refresh stores its results, so leave out {ref(store=False)}.")
        with refreshing.locked_with_parent(graph):
            with refreshing.refusing(graph):
                reruns = Reruns(graph, names_in(skip))
            folder = self._free_folder(out, plots, plot_format, reruns.analyses)
            changes, finished, findings = refreshing.refresh(
                graph, reruns, source_db, self._connection
            )
            if not folder:
                return changes
            with refreshing.telling_news(graph, changes), self._advising_report(finished, folder):
                summary = summarise(graph, finished, findings, {}, {})
                report = self._report(finished, summary, folder, raw_labels)
            return dataclasses.replace(changes, report=report)

    def findings(self, *, new: bool = False, all: bool = False) -> list[Case]:
        """List the odd findings, the last run's `new` ones, or `all`, even the dismissed."""
        with self._loaded.locked():
            return cases.listed_cases(self._loaded, new=new, everything=all)

    def dismiss(
        self,
        ids: str | Iterable[str],
        reason: str | None = None,
        *,
        by: str | None = None,
        undo: bool = False,
    ) -> list[Case]:
        """Hide one finding or several, until they grow clearly, and return them.

        Args:
            ids: An `id` from `findings`, or a list of them.
            reason: Why. It is needed, except to undo.
            by: Who decided. By default, the name under which you are logged in.
            undo: End the dismissal instead.
        """
        given = list(ids) if is_data(ids) else [str(ids)]
        with self._loaded.locked():
            return cases.dismiss(self._loaded, given, reason, by, undo=undo)

    def copy(self, to: str, *, name: str | None = None, replace: bool = False) -> str:
        """Copy the graph with its results and findings, and say where it went.

        Args:
            to: A database's URL, as for `connect`. The empty text means the embedded server.
            name: What to store it as there. By default, its name here.
            replace: Overwrite a graph of that name, and keep the dismissals that were made on it.
        """
        from graphminer.api.copying import copy_graph  # it brings in NumPy

        return copy_graph(self._loaded, self._connection, to, name or self.name, replace)

    def tune(self) -> list[tuning.Trial]:
        """Time the main steps under each plan and index, and store the winners for later runs."""
        with self._loaded.locked():
            return tuning.tune(self._loaded)

    def __repr__(self) -> str:
        facts = self._loaded.entry.facts
        return f"<Graph {self.name}: {facts.nodes:,} nodes, {facts.edges:,} edges>"

    def _repr_html_(self) -> str:
        from graphminer.report.page.notebook import notebook_html

        summary = self.summary | {"results": ", ".join(self.summary["results"])}
        columns = ["nodes", "edges", "directed", "weighted", "timed", "results"]
        highlight = TopRows("", columns, [[summary[name] for name in columns]])
        reading = self._loaded.entry.reading
        notes = [spelled(each) for each in reading.marked(*reading.notes, *reading.warnings)]
        return notebook_html(self.name, reading.in_words, highlight=highlight, notes=notes)

    def _folder(
        self,
        out: str | os.PathLike[str] | None,
        plots: bool,
        plot_format: PlotFormat,
        analyses: Iterable[Analysis] = (),
    ) -> OutputFolder | None:
        check_plot_format(plot_format, is_drawn=plots and out is not None)
        if out is None:
            return None
        inputs = inputs_of(self._loaded.entry, analyses)
        return OutputFolder(
            Path(out),
            presentations(),
            inputs,
            finding_table_names(self._loaded),
            plots=plots,
            plot_format=plot_format,
        )

    def _free_folder(
        self,
        out: str | os.PathLike[str] | None,
        plots: bool,
        plot_format: PlotFormat,
        analyses: Sequence[Analysis],
    ) -> OutputFolder | None:
        if folder := self._folder(out, plots, plot_format, analyses):
            folder.check_free((each.name, each.table_names(), each.as_json()) for each in analyses)
        return folder

    def _report(
        self,
        finished: list[FinishedRun],
        summary: Summary,
        folder: OutputFolder | None,
        raw_labels: bool,
    ) -> Report:
        if folder:
            given = self._loaded, finished, summary, dossier_of_report
            summary = folder.write(*given, raw_labels=raw_labels)
        else:
            summary = summary.with_names(self._loaded)
        results = {each.analysis: Result(each) for each in finished}
        return Report(results, summary, folder.path if folder else None)

    @contextmanager
    def _advising_report(
        self, finished: Sequence[FinishedRun], folder: OutputFolder | None
    ) -> Iterator[None]:
        """Say how to get the files that a failure, such as a lost connection, has prevented."""
        try:
            yield
        except GraphMinerError:
            if folder and finished:
                names = in_a_list([each.analysis for each in finished])
                command = f"`gm report {self.name} --out {shlex.quote(str(folder.path))}`"
                sequel = (
                    f"but the results are stored. To write them, run {command} on the same "
                    "database, or call Graph.report in Python"
                    if isinstance(self._loaded, StoredGraph)
                    else "and this session stores no results"
                )
                warning = f"The files of {names} could not be written, {sequel}."
                self._loaded.engine.listener.warn(warning)
            raise

    def _run(self, analysis: str, settings: dict[str, Any]) -> Result:
        analyses, _ = running.chosen_analyses([analysis], (), {analysis: settings})
        with self._loaded.locked():
            (finished,) = running.run_all(self._loaded, analyses, self._connection)
            stored_findings.renew_findings(self._loaded, finished)
        return Result(finished)
