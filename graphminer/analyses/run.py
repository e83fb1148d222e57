"""What an analysis is given to work with."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from graphminer.core.events import Listener
from graphminer.core.messages import Reference
from graphminer.core.queries import Query, Relation, SqlFile, Table, select_all
from graphminer.core.settings import InMemory
from graphminer.iterate import Frontier, VectorSpace, space_for
from graphminer.store.catalog import EventFacts, Reading
from graphminer.store.derived import GraphTables, Matrix
from graphminer.store.events import Events
from graphminer.store.records import RunRecord
from graphminer.store.tuning import Tuning

if TYPE_CHECKING:
    from graphminer.readers import ListKind
    from graphminer.store.load.user_table import ListedNodes

SQL = SqlFile("store/results")
T = TypeVar("T")


class RepeatedRun(NamedTuple):
    """The stored run that a refresh repeats, with its tables as they still are."""

    record: RunRecord
    tables: Mapping[str, Table]


@dataclass
class Run:
    """One run of the analysis `name`. All its SQL goes through `graph`."""

    name: str
    # Refers to a setting of `name`, even while it uses another analysis, as evolve uses radius.
    setting: Callable[..., Reference]
    graph_name: str
    graph: GraphTables
    tuning: Tuning
    listener: Listener
    reading: Reading
    event_facts: EventFacts | None
    events: Callable[[str], Events]  # raises an error that names this purpose, if there are none
    earlier: Callable[[], Mapping[str, RunRecord]]  # each analysis's latest run on this graph
    read_list: Callable[[Path | InMemory | str, ListKind], ListedNodes]  # a text names a table
    stored_table: Callable[[str], Table | None]  # one of the graph's own, if it is there
    repeated: RepeatedRun | None = None
    warnings: list[str] = field(default_factory=list)
    _cache: dict[object, Any] = field(default_factory=dict, init=False)

    @cached_property
    def space(self) -> VectorSpace:
        return space_for(self.graph, self.tuning.product)

    @property
    def plan_used(self) -> dict[str, str]:
        return {"plan": self.space.plan_name} if "space" in vars(self) else {}

    def frontier(
        self,
        edges: Matrix | Table,
        state: Table,
        changed: Table | None = None,
        key: Sequence[str] = ("id",),
    ) -> Frontier:
        """Start a frontier, in which `changed` sends first, or else the whole state."""
        plan = self.tuning.frontier
        if isinstance(edges, Matrix):
            edges = self.graph.entries(edges, "source", plan.layout)
        return Frontier(self.graph, plan, edges, state, changed or state, key)

    def cached(self, compute: Callable[[Run], T]) -> T:
        """Return what `compute` gives for this run, calling it only once."""
        if compute not in self._cache:
            self._cache[compute] = compute(self)
        return cast(T, self._cache[compute])

    def progress(self, detail: str, fraction: float | None = None) -> None:
        self.listener.progress(self.name, detail, fraction)

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.name}: {text}")
        self.listener.warn(self.warnings[-1])

    def warn_of_limit(self, text: str, limit: str = "max_iterations") -> None:
        """Warn that the run stopped early, at the setting `limit`."""
        self.warn(f"{text} Raise the limit with {self.setting(limit)}.")

    def labelled(self, rows: Relation, *columns: str, nodes: Table | None = None) -> Query:
        """Put labels in place of the ids in `columns`, and in `id`, which becomes `node`."""
        names = sorted((each.name for each in self.graph.columns(rows)), key=lambda x: x != "id")
        labels = [name for name in names if name in ("id", *columns)]
        aliases = {name: f"{name}_label" for name in labels}
        given = {"nodes": nodes or self.graph.nodes, "names": names, "labels": aliases}
        query = SQL.labelled(rows=rows, **given)
        # As a subquery it runs once, which rows that lack the graph's own ids need.
        return query if "id" in names and not nodes else select_all(query)
