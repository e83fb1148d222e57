"""What an analysis declares, is given, and gives back.

These modules are imported for `gm --help`, so they import heavy libraries only when they run.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.core.settings import Settings
from graphminer.core.words import counted
from graphminer.iterate import Space, Spread, space_for
from graphminer.store.published import Output as Output

if TYPE_CHECKING:
    from graphminer.store.catalog import Facts
    from graphminer.store.forms import Forms, Matrix
    from graphminer.store.graph import LoadedGraph
    from graphminer.store.tuning import Tuning

SQL = SqlFile("store/results")
T = TypeVar("T")
Summary = dict[str, Any]

# What an analysis is for: the headings of `gm --help`.
RANKS, PATHS, GROUPS, PATTERNS = "Rank nodes", "Follow paths", "Find groups", "Find patterns"


def convergence(converged: bool, count: int, noun: str) -> str:
    return f"{'Converged in' if converged else 'Not converged after'} {counted(count, noun)}"


@dataclass(frozen=True)
class Outcome:
    tables: dict[str, Output]
    summary: Summary
    headline: str  # the summary in a sentence
    shown: str | None = None  # the table to show people, if not the first
    rows_shown: int = 10
    obsolete: tuple[str, ...] = ()  # an earlier run's tables that would contradict these


@dataclass
class Work:
    """One run of one analysis."""

    name: str
    loaded: LoadedGraph
    tuning: Tuning
    warnings: list[str] = field(default_factory=list)
    _cache: dict[object, Any] = field(default_factory=dict, init=False)

    @property
    def graph(self) -> Forms:
        return self.loaded.forms

    @cached_property
    def space(self) -> Space:
        return space_for(self.graph, self.tuning.product)

    def spread(self, matrix: Matrix | Table, state: Table, changed: Table) -> Spread:
        way = self.tuning.frontier
        if not isinstance(matrix, Table):
            matrix = self.graph.entries(matrix, "source", way.layout)
        return Spread(self.graph, way, matrix, state, changed)

    def cached(self, compute: Callable[[Work], T]) -> T:
        """Return what `compute` gives for this run, calling it only once."""
        if compute not in self._cache:
            self._cache[compute] = compute(self)
        return cast(T, self._cache[compute])

    @property
    def plan_used(self) -> Summary:
        return {"plan": self.space.plan} if "space" in vars(self) else {}

    def row(self, query: Query) -> tuple[Any, ...]:
        return self.graph.engine.row(query)

    def rows(self, query: Query) -> list[tuple[Any, ...]]:
        return self.graph.engine.rows(query)

    def earlier(self, analysis: str) -> dict[str, Any] | None:
        """The settings and summary of the latest run of an analysis on this graph."""
        return self.loaded.entry.results.get(analysis)

    def progress(self, detail: str, fraction: float | None = None) -> None:
        self.graph.engine.listener.progress(self.name, detail, fraction)

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.name}: {text}")
        self.graph.engine.listener.warn(self.warnings[-1])

    def per_node(
        self, rows: Relation, *, labels: tuple[str, ...] = (), nodes: Table | None = None
    ) -> Query:
        """Rows by id as rows by node. `labels` names the other columns that hold ids."""
        return self.labelled(rows, ("id", *labels), nodes)

    def labelled(self, rows: Relation, labels: Sequence[str], nodes: Table | None = None) -> Query:
        """With labels for the ids in some columns, from the graph's nodes or from its directory."""
        names = [column.name for column in self.graph.engine.columns(rows)]
        names.sort(key=lambda name: name != "id")
        nodes = nodes or self.graph.nodes
        return SQL.labelled(rows=rows, nodes=nodes, names=names, labels=labels)

    def on_subgraph(self, facts: Facts, nodes: Table, edges: Table) -> Work:
        """This run, on a graph in scratch tables."""
        return replace(self, loaded=self.loaded.subgraph(facts, nodes, edges))


@dataclass(frozen=True, kw_only=True)
class Analysis(Settings, ABC):
    """The fields are its settings, and the docstring is its help."""

    name: ClassVar[str]
    position: ClassVar[int]  # in `gm analyze`
    purpose: ClassVar[str]
    blurb: ClassVar[str]  # beside its name in `gm --help`, in 20 characters at most
    example: ClassVar[str]
    by_default: ClassVar[bool] = True  # whether `gm analyze` runs it unasked
    other_tables: ClassVar[tuple[str, ...]] = ()  # beside the one of its own name

    def table_names(self) -> Sequence[str]:
        """The tables that `run` will give, so that their files can be checked beforehand."""
        return [self.name.replace("-", "_"), *self.other_tables]

    def reason_to_skip(self) -> str | None:
        """Why these settings are not enough to run, in words that name the remedy."""
        return None

    def check_inputs(self) -> None:
        """Check the files that the settings name, before the graph is loaded."""

    def check_graph(self, work: Work) -> None:
        """Check the settings against the graph, before any analysis runs."""

    @abstractmethod
    def run(self, work: Work) -> Outcome: ...
