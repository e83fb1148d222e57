"""What the report shows of one analysis. The analysis's own package declares all of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

from graphminer.report.findings import Finding
from graphminer.report.view import RunView
from graphminer.store.graph import LoadedGraph
from graphminer.store.results import FinishedRun

if TYPE_CHECKING:
    from graphminer.report.plots import Plot
    from graphminer.report.plots.distribution import Distribution

Details = Mapping[str, Any]  # a run's settings and summary together


class Figure(NamedTuple):
    """A number for the top of the page. With `column`, a batch compares graphs by it."""

    title: str
    value: Any
    column: str = ""
    share_of_nodes: bool = False
    decimals: int | None = None
    meaning: str = ""  # of a `column` whose name says too little


@dataclass(frozen=True)
class Presentation:
    """Reads a package's plots.py and findings.py, either of which may be missing.

    plots.py must have `PLOTS`, and may have `figures` and `CHART`. findings.py must have `find`.
    """

    package: str

    def plots(self, details: Details) -> list[Plot[Any]]:
        module = self._module("plots")
        return [plot for plot in module.PLOTS if plot.suits(details)] if module else []

    def figures(self, details: Details) -> list[Figure]:
        """Return all its figures. Those that `details` lacks have the value None."""
        figures = getattr(self._module("plots"), "figures", None)
        return figures(details) if figures else []

    def chart(self) -> Distribution | None:
        return getattr(self._module("plots"), "CHART", None)

    @property
    def has_findings(self) -> bool:
        return find_spec(f"{self.package}.findings") is not None

    def findings(self, view: RunView) -> list[Finding]:
        module = self._module("findings")
        found = module.find(view) if module else []
        return [replace(each, analysis=view.finished.analysis) for each in found]

    def _module(self, name: str) -> ModuleType | None:
        path = f"{self.package}.{name}"
        return import_module(path) if find_spec(path) else None


Presentations = Mapping[str, Presentation]


def findings_of(
    graph: LoadedGraph, finished: Sequence[FinishedRun], presentations: Presentations
) -> list[Finding]:
    """Return what one run's analyses show. Needs the graph's lock."""
    found = []
    for each in finished:
        graph.engine.listener.progress("findings", each.analysis)
        found += presentations[each.analysis].findings(RunView(graph, each, finished))
    return found
