"""A graph's events as the detectors share them: see sql/analyses/anomalies/log.sql."""

from typing import NamedTuple

from graphminer.analyses.anomalies.detectors.base import sample_step
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.clock import DAY, PER_SECOND
from graphminer.core.queries import Query, Table

SQL = SqlFile("analyses/anomalies/log")
_YEAR = 365 * DAY  # in a longer log, what people call quick or lasting no longer grows with it
LASTING = 1 / 4  # of the time scale: in a log of a quarter, three monthly payments are regular
_MAX_TIMES_USUAL = 4.0  # invoices and payouts vary, but seldom by more
_MIN_CUSTOMERS = 20  # regular partners of a service: a household has fewer
REASONS = {"regular": "pairs that deal regularly"}


class EventLog(NamedTuple):
    events: Table  # event, source, target, amount, time, copies and is_regular
    start: float
    span: float  # this and the next two are in the log's own unit
    time_scale: float  # the span, up to a year
    resolution: float  # the usual step between times, if they are so coarse that most tie, or 0
    day: float | None  # its length, if the times are dates

    @property
    def routine(self) -> dict[str, Query]:
        """A detector that leaves out the regular events gives this, and has `REASONS`."""
        return {"regular": SQL.regular(log=self.events)}


def read_log(run: Run) -> EventLog | None:
    """Return None unless there are events between nodes at several times. Use `run.cached`."""
    graph, facts = run.graph, run.event_facts
    if not facts or facts.first == facts.last:
        return None
    run.progress("reading the log")
    stored = run.events("anomalies").table
    key = next(column for column in graph.columns(stored) if column.name == "event")
    events = graph.table(SQL.distinct_events(events=stored, key=key, nodes=graph.nodes))
    every = sample_step(graph.facts.edges)
    start, end, times, sampled = graph.row(SQL.extent(events=events, every=every))
    if start == end:
        return None
    span, unit = end - start, facts.clock.unit
    time_scale = min(span, float(_YEAR * PER_SECOND[unit])) if unit else span
    pairs = graph.table(SQL.regular_pairs(events=events, min_stretch=LASTING * time_scale))
    marked = SQL.log(events=events, regular_pairs=pairs, max_times_usual=_MAX_TIMES_USUAL)
    day = float(DAY * PER_SECOND[unit]) if unit else None
    resolution = span / times if 2 * times <= sampled else 0.0
    return EventLog(graph.table(marked), start, span, time_scale, resolution, day)


def services(run: Run) -> Query | None:
    """Select the shops, employers and exchanges of a log of payments."""
    if run.event_facts and run.event_facts.has_amounts and (log := run.cached(read_log)):
        return SQL.services(log=log.events, min_partners=_MIN_CUSTOMERS)
    return None
