"""A graph as the library hands it out, with a method for each analysis."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec

from graphminer.analyses import declared, presentations
from graphminer.analyses.base import Analysis
from graphminer.api import running, tuning
from graphminer.api.results import Report, Result
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import GraphMinerError
from graphminer.report.folder import OutputFolder
from graphminer.report.presentation import findings_of
from graphminer.report.summary import summarise
from graphminer.store.graph import LoadedGraph
from graphminer.store.published import Finished

if TYPE_CHECKING:
    from graphminer.analyses import (
        anomalies,
        belief,
        cliques,
        communities,
        components,
        degree,
        distances,
        egonet,
        eigen,
        evolve,
        gimv,
        hits,
        kcore,
        local_community,
        pagerank,
        radius,
        rwr,
        triangles,
    )

    P = ParamSpec("P")

    def _typed(kind: Callable[P, Analysis]) -> staticmethod[P, Result]: ...


class Graph:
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
        """name, nodes, edges, directed, weighted, self_loops, duplicates, source, and more."""
        return self._loaded.summary

    @property
    def description(self) -> str:
        """What the load understood, in a few lines."""
        return self._loaded.description

    @property
    def whereabouts(self) -> str:
        """Where its tables are, in words."""
        return self._loaded.whereabouts

    def names(self, nodes: Iterable[Any]) -> dict[str, str]:
        """The names that `nodes=` or `node_table=` gave to some nodes, by their ids as text."""
        return self._loaded.names(nodes)

    def analyze(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        only: Iterable[str] | None = None,
        skip: Iterable[str] = (),
        plots: bool = True,
        raw_labels: bool = False,
        **settings: Mapping[str, Any],
    ) -> Report:
        """Run the usual nine, or `only` some. With `out`, write the files and the report there.

        Settings go by analysis: `graph.analyze("out", kcore={"k": 3})`.
        """
        analyses, excuses = running.chosen_analyses(only, skip, settings)
        folder = None if out is None else OutputFolder(Path(out), presentations(), plots=plots)
        if folder:
            folder.check_free((each.name, each.table_names(), each.as_json()) for each in analyses)
        listener = self._loaded.engine.listener
        for excuse in excuses:
            listener.note(excuse)
        for name in running.idle_names(settings, analyses):
            listener.warn(f"{name} does not run, so its settings have no effect. Name it in only=.")
        finished: list[Finished] = []

        def report(notices: list[str]) -> dict[str, Any]:
            # A lone analysis with no folder is wanted for its table, and soon.
            wanted = finished if folder or len(finished) > 1 else []
            findings = findings_of(self._loaded, wanted, presentations())
            summary = summarise(self._loaded, finished, notices, findings)
            if not folder:
                return summary
            return folder.write(self._loaded, finished, summary, raw_labels=raw_labels)

        with self._loaded.held():
            try:
                for each in running.run_all(self._loaded, analyses, self._connection):
                    finished.append(each)
            except GraphMinerError as error:
                if folder and finished:
                    with suppress(GraphMinerError):  # the first failure is the one to report
                        report(
                            [
                                *excuses,
                                f"{analyses[len(finished)].name}: failed. {error.with_flags}",
                            ]
                        )
                        listener.note(f"The analyses that finished have their files in {out}.")
                raise
            summary = report(excuses)
        results = {each.analysis: Result(each) for each in finished}
        return Report(results, summary, folder.path if folder else None)

    def tune(self) -> list[tuning.Trial]:
        """Time the main steps under each plan and index, and store the winners for later runs."""
        with self._loaded.held():
            return tuning.tune(self._loaded)

    def __repr__(self) -> str:
        facts = self._loaded.entry.facts
        return f"<Graph {self.name}: {facts.nodes:,} nodes, {facts.edges:,} edges>"

    if TYPE_CHECKING:  # for type checkers alone: the methods themselves are added below
        degree = _typed(degree.Degree)
        pagerank = _typed(pagerank.PageRank)
        components = _typed(components.Components)
        radius = _typed(radius.Radius)
        eigen = _typed(eigen.Eigen)
        belief = _typed(belief.Belief)
        triangles = _typed(triangles.Triangles)
        kcore = _typed(kcore.KCore)
        anomalies = _typed(anomalies.Anomalies)
        rwr = _typed(rwr.RandomWalkWithRestart)
        hits = _typed(hits.Hits)
        distances = _typed(distances.Distances)
        communities = _typed(communities.Communities)
        local_community = _typed(local_community.LocalCommunity)
        egonet = _typed(egonet.Egonet)
        cliques = _typed(cliques.Cliques)
        evolve = _typed(evolve.Evolve)
        gimv = _typed(gimv.Gimv)


def _add_method(kind: type[Analysis]) -> None:
    def method(self: Graph, **settings: Any) -> Result:
        return self.analyze(None, only=[kind.name], **{kind.name: settings})[kind.name]  # type: ignore[arg-type]

    name = kind.name.replace("-", "_")
    method.__name__, method.__qualname__ = name, f"Graph.{name}"
    helps = "".join(f"\n{each.name}: {each.help}" for each in kind.options())
    method.__doc__ = f"{inspect.getdoc(kind)}\n{helps}"
    own = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
    parameters = [own, *inspect.signature(kind).parameters.values()]
    method.__signature__ = inspect.Signature(parameters, return_annotation="Result")  # type: ignore[attr-defined]
    setattr(Graph, name, method)


for _kind in declared().values():
    _add_method(_kind)
