"""Who dealt with whom, by events or else by edges: see sql/analyses/anomalies/pairs.sql."""

from collections.abc import Mapping
from typing import NamedTuple

from graphminer.analyses.anomalies.detectors import base
from graphminer.analyses.anomalies.detectors.log import EventLog, read_log
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Name, Query, Relation
from graphminer.store.catalog import Reading
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/pairs")


class Dealings(NamedTuple):
    pairs: Relation
    events: Query
    log: EventLog | None  # None if the edges stand for the events
    repeats: int  # the events that are not the first of their pair

    def found(
        self,
        members: list[Query],
        evidence: list[Query],
        routine: Mapping[str, Query] | None = None,
        **summary: object,
    ) -> base.Found:
        """Only real events are evidence, and only a log shows routine."""
        if not self.log:
            return base.Found(members, summary)
        return base.Found(members, summary, evidence, {**self.log.routine, **(routine or {})})


def read_dealings(run: Run) -> Dealings:
    """Use `run.cached`. The edges serve if most events have no time, which the log needs."""
    graph, facts = run.graph, run.event_facts
    if facts and 2 * facts.untimed <= facts.count and (log := run.cached(read_log)):
        events = distinct_events(run, log)
        pairs = graph.table(SQL.pairs(events=events))
        count = log.events.rows // (2 if facts.mirrored and not graph.facts.directed else 1)
        return Dealings(pairs, events, log, count - pairs.rows)
    edges = SQL.edges_as_pairs(edges=graph.edges, least=least_amount(run.reading))
    return Dealings(edges, SQL.edges_as_events(edges=graph.edges), None, 0)


def distinct_events(run: Run, log: EventLog) -> Query:
    mirrored = run.event_facts and run.event_facts.mirrored
    return SQL.events(log=log.events, directed=run.graph.facts.directed, mirrored=mirrored)


def with_amounts(run: Run) -> Dealings:
    """Return the dealings, for a detector that needs the events' amounts or the edges' weights."""
    dealings = run.cached(read_dealings)
    if dealings.log and run.event_facts:
        if not run.event_facts.has_amounts:
            raise base.UnmetNeedError("amounts")
    elif not run.graph.facts.weighted:
        raise base.UnmetNeedError("weights")
    return dealings


def roles(graph: GraphTables) -> tuple[str, ...]:
    return ("target", "source") if graph.facts.directed else ("centre",)


def ends(rows: Relation, role: str) -> Query:
    return SQL.ends(rows=rows, role=role)


def in_all_roles(parts: list[Query]) -> Query:
    return SQL.in_all_roles(parts=parts)


def least_amount(reading: Reading) -> Name:
    """An edge's length is the least weight of its rows, unless the input has lengths."""
    return Name("weight" if reading.has_column_for("length") else "length")
