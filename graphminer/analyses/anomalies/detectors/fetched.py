"""Stored patterns, fetched together: see sql/analyses/anomalies/detectors/fetched.sql."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from graphminer.core.queries import SqlFile, Table
from graphminer.report.findings import MOST_NODES
from graphminer.report.view import RunView

SQL = SqlFile("analyses/anomalies/detectors/fetched")
MOST_EVENTS = 500  # of one pattern: more than a sentence or a drawing can use, beside the totals


class Member(NamedTuple):
    """A row of the table of patterns. `peers` counts the members that share its place."""

    pattern: int
    kind: str
    id: int
    label: Any
    role: str
    place: int
    peers: int
    observed: float
    expected: float
    surprise: float
    is_flagged: bool  # by this pattern; false in the run of an earlier gm


class Event(NamedTuple):
    """A row of a pattern's evidence, by label."""

    event: Any
    source: Any
    target: Any
    amount: float | None
    time: float


class PatternEvents(NamedTuple):
    """A pattern's first events in order of time, and the totals of all its events."""

    events: Sequence[Event] = ()
    total_events: int = 0
    total_amount: float | None = None
    last_time: float | None = None

    @property
    def period(self) -> list[float] | None:
        return None if self.last_time is None else [self.events[0].time, self.last_time]


class FetchedPatterns:
    """The `limit` most surprising of some kinds. Each part is fetched once, when first needed."""

    def __init__(self, view: RunView, kinds: Sequence[str], limit: int) -> None:
        self._view, self._graph = view, view.graph
        tables = {"patterns": view.table("patterns"), "nodes": view.graph.nodes}
        self.table = view.graph.table(SQL.members(kinds=kinds, limit=limit, **tables))

    def members(self) -> list[list[Member]]:
        """Return each pattern's members in order of place, from the most surprising pattern."""
        flags = self._view.has("pattern_flags") and self._view.table("pattern_flags")
        query = SQL.first_members(members=self.table, flags=flags, max_peers=MOST_NODES)
        members = map(Member._make, self._graph.rows(query))
        return [list(group) for _, group in groupby(members, key=lambda each: each.pattern)]

    @cached_property
    def edges(self) -> Table:
        """These are the edges at each pattern's first member, so that the graph is read once."""
        return self._graph.table(SQL.edges_at_firsts(edges=self._graph.edges, members=self.table))

    @cached_property
    def evidence(self) -> dict[int, PatternEvents]:
        if not self._view.has("pattern_events"):
            return {}
        events = self._view.table("pattern_events")
        rows = self._graph.rows(SQL.evidence(events=events, members=self.table, limit=MOST_EVENTS))
        found = {}
        for pattern, group in groupby(rows, key=lambda row: row[0]):
            own = list(group)
            found[pattern] = PatternEvents([Event(*row[4:]) for row in own], *own[0][1:4])
        return found
