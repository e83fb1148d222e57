"""A graph as the library hands it out, with a method for each analysis."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

from graphminer.analyses import declared, presentations
from graphminer.analyses.base import Analysis
from graphminer.api import running, tuning
from graphminer.api.methods import AnalysisMethods
from graphminer.api.results import Report, Result
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import GraphMinerError
from graphminer.report.folder import OutputFolder
from graphminer.report.presentation import findings_of
from graphminer.report.summary import summarise
from graphminer.store.graph import LoadedGraph
from graphminer.store.results import FinishedRun


class Graph(AnalysisMethods):
    """A loaded graph. Get one from a `Database`.

    Each analysis is a method that takes its settings by keyword, stores its tables, and returns a
    `Result`: `graph.pagerank(damping=0.9)`.
    """

    def __init__(self, loaded: LoadedGraph, connection: ConnectionSettings) -> None:
        self._loaded = loaded
        self._connection = connection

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
        return self._loaded.description

    @property
    def location(self) -> str:
        """This says in words where its tables are."""
        return self._loaded.location

    whereabouts = location

    def names(self, nodes: Iterable[Any]) -> dict[str, str]:
        """Return the names that `nodes=` or `node_table=` gave to some nodes, by id as text."""
        return self._loaded.names(nodes)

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
        folder = None if out is None else OutputFolder(Path(out), presentations(), plots=plots)
        if folder:
            folder.check_free((each.name, each.table_names(), each.as_json()) for each in analyses)
        listener = self._loaded.engine.listener
        for reason in skip_reasons:
            listener.note(reason)
        for name in running.idle_names(settings, analyses, skip_reasons):
            listener.warn(f"{name} does not run, so its settings have no effect. Name it in also=.")
        finished: list[FinishedRun] = []

        def report(notices: list[str]) -> dict[str, Any]:
            # A lone analysis with no folder is wanted for its table, and soon.
            wanted = finished if folder or len(finished) > 1 else []
            findings = findings_of(self._loaded, wanted, presentations())
            summary = summarise(self._loaded, finished, notices, findings)
            if not folder:
                return summary
            return folder.write(self._loaded, finished, summary, raw_labels=raw_labels)

        with self._loaded.locked():
            try:
                for each in running.run_all(self._loaded, analyses, self._connection):
                    finished.append(each)
            except GraphMinerError as error:
                if folder and finished:
                    failure = f"{analyses[len(finished)].name}: failed. {error.with_flags}"
                    with suppress(GraphMinerError):  # the first failure is the one to report
                        report([*skip_reasons, failure])
                        listener.note(f"The analyses that finished have their files in {out}.")
                raise
            summary = report(skip_reasons)
        results = {each.analysis: Result(each) for each in finished}
        return Report(results, summary, folder.path if folder else None)

    def tune(self) -> list[tuning.Trial]:
        """Time the main steps under each plan and index, and store the winners for later runs."""
        with self._loaded.locked():
            return tuning.tune(self._loaded)

    def __repr__(self) -> str:
        facts = self._loaded.entry.facts
        return f"<Graph {self.name}: {facts.nodes:,} nodes, {facts.edges:,} edges>"

    def _run(self, analysis: str, arguments: dict[str, Any]) -> Result:
        settings: dict[str, Any] = {analysis: {k: v for k, v in arguments.items() if k != "self"}}
        return self.analyze(only=[analysis], **settings)[analysis]


def _with_checked_keywords(kind: type[Analysis], method: Callable[..., Result]) -> Any:
    @wraps(method)
    def checked(self: Graph, **settings: Any) -> Result:
        kind.check_names(settings)  # a UsageError names the nearest, where a TypeError would not
        return method(self, **settings)

    return checked


for _kind in declared().values():
    if _method := getattr(Graph, _kind.name.replace("-", "_"), None):  # none before make generate
        setattr(Graph, _method.__name__, _with_checked_keywords(_kind, _method))
