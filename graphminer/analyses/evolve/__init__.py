"""How a graph grew: see sql/analyses/evolve/evolve.sql."""

import math
from dataclasses import replace
from statistics import linear_regression
from typing import NamedTuple

from graphminer.analyses.base import PATHS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.components import Components
from graphminer.analyses.radius import Radius
from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.words import counted, moment
from graphminer.iterate import subgraph
from graphminer.store.workspace import Kind

SQL = SqlFile("analyses/evolve/evolve")
_COLUMNS: dict[str, Kind] = {
    "time": "number",
    "nodes": "integer",
    "edges": "integer",
    "largest": "integer",
    "effective_diameter": "number",
}
_YEARS = range(1000, 3000)


class _Snapshot(NamedTuple):
    time: float
    nodes: int
    edges: int
    largest: int
    effective_diameter: float


class Evolve(Analysis):
    """Follow the graph's growth over time.

    Each snapshot has the edges seen up to its time, and their nodes. A densification exponent
    above 1 means that degrees rise as the graph grows. The gelling point is where the effective
    diameter peaks.
    """

    name = "evolve"
    position = 180
    purpose, blurb = PATHS, "growth over time"
    example = "gm evolve messages.csv --time sent --steps 20"
    by_default = False

    steps: int = option(
        10,
        "How many snapshots at most, evenly spaced in time.",
        at_least=1,
        at_most=1000,
        in_analyze=True,
    )
    max_hops: int = option(
        256,
        "Give up on a diameter after this many hops.",
        at_least=1,
        flag="max-hops",
        in_analyze=True,
    )

    def check_graph(self, run: Run) -> None:
        run.cached(self._times)

    def compute(self, run: Run) -> Outcome:
        snapshots: list[_Snapshot] = []
        lines_before, converged = 0, True
        for time in run.cached(self._times):
            (lines,) = run.graph.row(SQL.count(edges=run.graph.edges, time=time))
            if lines != lines_before:
                latest, complete = self._at(run, time)
                converged &= complete
            snapshots.append(latest._replace(time=time))
            lines_before = lines

        table = run.graph.table_of(_COLUMNS, snapshots)
        exponent = _densification(snapshots)
        peak = max(snapshots, key=lambda each: each.effective_diameter)
        growth = "" if exponent is None else f"edges grow as nodes^{exponent:.2f} and "
        return Outcome(
            {"evolve": ResultTable(table, order=("time",))},
            {
                "steps": len(snapshots),
                "densification_exponent": exponent,
                "gelling_point": peak.time,
                "converged": converged,
            },
            f"Over {counted(len(snapshots), 'snapshot')}, {growth}the diameter peaks "
            f"at {peak.effective_diameter:.2f} ({moment(peak.time)}).",
            rows_shown=len(snapshots),
        )

    def _times(self, run: Run) -> list[float]:
        first, last, untimed = run.graph.row(SQL.span(edges=run.graph.edges))
        if first is None:
            raise InputError(
                f"The graph {run.graph_name} has no times, and evolve needs them. Load it with "
                f"{ref('time', 'COLUMN')}."
            )
        if untimed:
            run.warn(f"The snapshots leave out {counted(untimed, 'edge')} with no time.")
        times = run.graph.rows(SQL.times(edges=run.graph.edges, most=self.steps + 1))
        if len(times) <= self.steps:
            return sorted(time for (time,) in times)
        between = [first + (last - first) * step / self.steps for step in range(1, self.steps)]
        if first in _YEARS and last in _YEARS and all(time in _YEARS for (time,) in times):
            between = [float(math.floor(time)) for time in between]
        return sorted({*between, last})

    def _at(self, run: Run, time: float) -> tuple[_Snapshot, bool]:
        """Measure the graph as it was at a time, and say whether its diameter converged."""
        graph = run.graph
        run.progress(moment(time))
        edges = graph.table(SQL.edges(edges=graph.edges, time=time))
        then = replace(run, graph=subgraph(graph, SQL.nodes(edges=edges), edges))
        facts, largest = then.graph.facts, Components().compute(then).summary["largest"]
        radius = Radius(max_hops=self.max_hops).compute(then).summary
        snapshot = _Snapshot(time, facts.nodes, facts.edges, largest, radius["effective_diameter"])
        return snapshot, radius["converged"]


def _densification(snapshots: list[_Snapshot]) -> float | None:
    """Return the least-squares slope of edges on nodes, on log-log axes."""
    sizes = sorted({(each.nodes, each.edges) for each in snapshots if each.edges})
    if len({nodes for nodes, _ in sizes}) < 2:
        return None
    xs, ys = ([math.log(size[axis]) for size in sizes] for axis in (0, 1))
    return linear_regression(xs, ys).slope
