"""One finished analysis, as its plots and findings query it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from graphminer.core.queries import Query, SqlFile, Table

if TYPE_CHECKING:
    from graphminer.core.queries import Record
    from graphminer.store.graph import LoadedGraph
    from graphminer.store.published import Finished

SQL = SqlFile("report/plots")
_CELLS_ACROSS = 120
_LEAST_SPAN = 1e-3  # so that rounding noise stays in one cell


class Caption(NamedTuple):
    graph: str
    headline: str
    converged: bool


class Cell(NamedTuple):
    """The nodes in one cell of a grid, at their mean position."""

    x: float
    y: float
    nodes: int


@dataclass(frozen=True)
class Source:
    graph: LoadedGraph
    finished: Finished
    run: Sequence[Finished] = ()  # all that finished in the same run

    @property
    def summary(self) -> dict[str, Any]:
        return self.finished.summary

    @property
    def nodes(self) -> int:
        return self.graph.entry.facts.nodes

    @property
    def caption(self) -> Caption:
        return Caption(self.graph.name, self.finished.headline, self.summary.get("converged", True))

    def other(self, analysis: str) -> Source | None:
        """Another analysis, if it finished in the same run."""
        others = (each for each in self.run if each.analysis == analysis)
        return next((Source(self.graph, each, self.run) for each in others), None)

    def has(self, table: str) -> bool:
        """An analysis's tables can depend on its settings."""
        return table in self.finished.tables

    def table(self, name: str) -> Table:
        return self.finished.tables[name].table

    def rows(self, query: Query) -> list[Record]:
        return self.graph.engine.rows(query)

    def whole(self, name: str) -> list[Record]:
        """Every row of a table that is an aggregate already."""
        return self.graph.engine.rows(self.finished.tables[name].in_order)

    def cells(self, query: Query) -> list[Cell]:
        """A query's points, x and y, binned on a grid."""
        points = query
        ((left, right, bottom, top),) = self.rows(SQL.extent(points=points))
        if left is None:
            return []
        rows = self.rows(
            SQL.grid(
                points=points,
                left=left,
                bottom=bottom,
                width=max(right - left, _LEAST_SPAN) / _CELLS_ACROSS,
                height=max(top - bottom, _LEAST_SPAN) / _CELLS_ACROSS,
            )
        )
        return [Cell(*row) for row in rows]

    def log_cells(self, query: Query) -> list[Cell]:
        """Like `cells`, for log-log axes. Points that have no place on those are left out."""
        logs = self.cells(SQL.logarithms(points=query))
        return [Cell(math.exp(x), math.exp(y), nodes) for x, y, nodes in logs]
