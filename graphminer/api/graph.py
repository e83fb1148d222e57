"""A graph as the library hands it out, with a method for each analysis."""

import os
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphminer.analyses import presentations
from graphminer.analyses.base import Analysis
from graphminer.api import running, stored, stored_findings, tuning
from graphminer.api.explanation import Explanation
from graphminer.api.inputs import inputs_of
from graphminer.api.methods import AnalysisMethods
from graphminer.api.results import Report, Result
from graphminer.core.clock import Bound
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import GraphMinerError, InputError, UsageError, message_of
from graphminer.core.messages import as_dictionary, ref, spelled, spelling_as
from graphminer.core.settings import Nodes, Option, unknown
from graphminer.core.words import in_a_list
from graphminer.export.files import check_ending, write_file
from graphminer.export.subgraph import Selection, Subgraph
from graphminer.export.tables import write_table
from graphminer.report.findings.tables import finding_table_names
from graphminer.report.folder import OutputFolder
from graphminer.report.presentation import findings_of
from graphminer.report.summary import Summary, TopRows, summarise
from graphminer.store.catalog import FINDINGS
from graphminer.store.graph import LoadedGraph, StoredGraph
from graphminer.store.results import FinishedRun

if TYPE_CHECKING:
    import networkx
    import pandas
    import polars
    import pyarrow

    from graphminer.api.load_keywords import LoadKeywords
    from graphminer.store.load.sources import EdgeSource

_TABLES = ["nodes", "edges", "events"]
_TOP = Option(5, "", at_least=0, name="top", kind=int)
_ONLY_NODES_HAVE_FINDINGS = (
    f"{ref(findings=True)} adds columns to the nodes. The events behind the findings are in the "
    "table finding_events."
)


class Graph(AnalysisMethods):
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
        from graphminer.api.load_keywords import load_options  # both bring in NumPy
        from graphminer.store.load.from_graph import GraphSource

        options = load_options({"where": where, "since": since, "until": until})
        if not options.filter:
            raise UsageError(
                f"Give at least one of {ref('where')}, {ref('since')} and {ref('until')}."
            )
        with self._loaded.locked():
            source = GraphSource(self._loaded, options)
            return self._load(source, {"name": name, "replace": replace})

    @spelling_as(as_dictionary)
    def analyze(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        only: Iterable[str] | None = None,
        skip: Iterable[str] = (),
        also: Iterable[str] = (),
        plots: bool = True,
        raw_labels: bool = False,
        **settings: Mapping[str, Any],
    ) -> Report:
        """Run the usual nine and `also` others, or `only` some. With `out`, write the files there.

        Settings go by analysis: `graph.analyze("out", kcore={"k": 3})`.
        """
        analyses, skip_reasons = running.chosen_analyses(only, skip, settings, also)
        folder = self._folder(out, plots, analyses)
        if folder:
            folder.check_free((each.name, each.table_names(), each.as_json()) for each in analyses)
        listener = self._loaded.engine.listener
        for reason in skip_reasons.values():
            listener.note(reason)
        for name in running.idle_names(settings, [*skip_reasons, *(a.name for a in analyses)]):
            listener.warn(
                f"{name} does not run, so its settings have no effect. Name it in {ref('also')}."
            )
        finished: list[FinishedRun] = []

        def report(failures: Mapping[str, str]) -> Report:
            try:
                findings = stored_findings.store_findings(self._loaded, finished)
                summary = summarise(self._loaded, finished, findings, skip_reasons, failures)
                return self._report(finished, summary, folder, raw_labels)
            except GraphMinerError:
                if folder and finished:
                    listener.warn(self._unwritten(finished, folder.path))
                raise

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
        raw_labels: bool = False,
    ) -> Report:
        """Give what `analyze` gives, from the stored results and with no mining."""
        with self._loaded.locked():
            folder = self._folder(out, plots)
            if not (finished := stored.stored_runs(self._loaded, copy=True)):
                raise InputError(f"The graph {self.name} has no stored result. Analyze it first.")
            if folder:
                folder.check_free((run.analysis, list(run.tables), run.details) for run in finished)
            findings = findings_of(self._loaded, finished, presentations())
            summary = summarise(self._loaded, finished, findings, {}, {})
            return self._report(finished, summary, folder, raw_labels)

    def explain(self, node: object, *, top: int = 5) -> dict[str, Any]:
        """Gather what the stored results say of one node, with its `top` neighbours."""
        with self._loaded.locked():
            return Explanation(self._loaded, node, _TOP.checked(top)).as_json()

    def export(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        into: str | None = None,
        replace: bool = False,
        raw_labels: bool = False,
        sources: Nodes | None = None,
        hops: int | None = None,
        top: int | None = None,
        by: str | None = None,
        events: bool = False,
        findings: bool = False,
    ) -> str:
        """Write each node with its attributes and stored results, and return where they went.

        Args:
            out: A .csv or .parquet file; or a .graphml or .gexf, which has the edges too.
            into: In place of a file, a table `[SCHEMA.]NAME` beside your own.
            replace: Overwrite the file, or a table that gm made.
            raw_labels: In CSV, do not guard labels that look like formulas.
            sources: Only the nodes near these.
            hops: How near, in either direction. The default is 1.
            top: Only this many nodes, which rank highest.
            by: The column that ranks them. By default, pagerank or else their number of edges.
            events: Write the events between the nodes instead, to a .csv, a .parquet or a table.
            findings: Add each node's flags, and the findings that are about it.
        """
        selection = Selection(sources=sources, hops=hops, top=top, by=by)
        if (out is None) == (into is None):
            raise UsageError(
                f"Give either a file with {ref('out')}, or a table with {ref('into')}."
            )
        if events and findings:
            raise UsageError(_ONLY_NODES_HAVE_FINDINGS)
        if out is not None:
            check_ending(Path(out), events=events)
        with self._loaded.locked():
            part = self._part(selection, findings)
            if out is None:
                rows = part.events if events else part.nodes
                return write_table(part.engine, rows, into or "", replace=replace)
            inputs = inputs_of(self._loaded.entry, out=Path(out))
            write_file(
                part, Path(out), inputs, replace=replace, raw_labels=raw_labels, events=events
            )
            return os.fspath(out)

    def to_arrow(
        self, table: str | None = None, *, lengths: bool = False, findings: bool = False
    ) -> "pyarrow.Table":
        """Return the `nodes` with their attributes and stored results, the `edges` or the `events`.

        With `lengths`, the edges have the length that paths add up, even if no column gave it.
        With `findings`, each node has its flags, and the findings that are about it.
        """
        from graphminer.export.arrow import arrow_stream, with_id_type

        if table not in (None, *_TABLES):
            raise unknown("table", str(table), _TABLES)
        if lengths and table != "edges":
            raise UsageError('Only edges have lengths. Ask for the table "edges".')
        if findings and table not in (None, "nodes"):
            raise UsageError(_ONLY_NODES_HAVE_FINDINGS)
        with self._loaded.locked():
            whole = self._part(Selection(), findings)
            if table == "edges":
                query, ids = whole.edges(whole.edge_columns(lengths=lengths)), ["source", "target"]
            elif table == "events":
                query, ids = whole.events, ["source", "target"]
            else:
                query, ids = whole.nodes, whole.id_columns
            rows = arrow_stream(whole.engine, query).read_all()
            return with_id_type(rows, ids, self._loaded.entry.reading.id_type)

    def to_pandas(
        self, table: str | None = None, *, lengths: bool = False, findings: bool = False
    ) -> "pandas.DataFrame":
        """Return the table of `to_arrow` as a pandas frame. Integers with gaps stay integers."""
        from graphminer.export.arrow import as_pandas

        return as_pandas(lambda: self.to_arrow(table, lengths=lengths, findings=findings))

    def to_polars(
        self, table: str | None = None, *, lengths: bool = False, findings: bool = False
    ) -> "polars.DataFrame":
        """Return the table of `to_arrow` as a Polars frame."""
        from graphminer.export.arrow import as_polars

        return as_polars(lambda: self.to_arrow(table, lengths=lengths, findings=findings))

    def to_networkx(self, *, results: bool = False) -> "networkx.Graph":
        """Return a `Graph` or `DiGraph` with the attributes, and any stored `results` too."""
        from graphminer.export.networks import as_networkx

        with self._loaded.locked():
            return as_networkx(Subgraph(self._loaded, Selection(), results=results))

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

    def _part(self, selection: Selection, findings: bool) -> Subgraph:
        tables = stored_findings.tables_of_findings(self._loaded) if findings else None
        return Subgraph(self._loaded, selection, findings=tables)

    def _folder(
        self, out: str | os.PathLike[str] | None, plots: bool, analyses: Iterable[Analysis] = ()
    ) -> OutputFolder | None:
        if out is None:
            return None
        inputs = inputs_of(self._loaded.entry, analyses)
        return OutputFolder(
            Path(out), presentations(), inputs, finding_table_names(self._loaded), plots=plots
        )

    def _report(
        self,
        finished: list[FinishedRun],
        summary: Summary,
        folder: OutputFolder | None,
        raw_labels: bool,
    ) -> Report:
        if folder:
            summary = folder.write(self._loaded, finished, summary, raw_labels=raw_labels)
        else:
            summary = summary.with_names(self._loaded)
        results = {each.analysis: Result(each) for each in finished}
        return Report(results, summary, folder.path if folder else None)

    def _unwritten(self, finished: Sequence[FinishedRun], folder: Path) -> str:
        """Say how to get the files that a failure, such as a lost connection, has prevented."""
        names = in_a_list([each.analysis for each in finished])
        if not isinstance(self._loaded, StoredGraph):
            return f"The files of {names} could not be written, and this session stores no results."
        command = f"`gm report {self.name} --out {shlex.quote(str(folder))}`"
        return (
            f"The files of {names} could not be written, but the results are stored. To write "
            f"them, run {command} on the same database, or call Graph.report in Python."
        )

    def _run(self, analysis: str, settings: dict[str, Any]) -> Result:
        analyses, _ = running.chosen_analyses([analysis], (), {analysis: settings})
        with self._loaded.locked():
            (finished,) = running.run_all(self._loaded, analyses, self._connection)
            stored_findings.renew_findings(self._loaded, finished)
        return Result(finished)
