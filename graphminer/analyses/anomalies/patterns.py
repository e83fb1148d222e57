"""Gathers what the detectors found into tables: see sql/analyses/anomalies/patterns.sql."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graphminer.analyses.anomalies.detectors import declared
from graphminer.analyses.anomalies.detectors.base import Found
from graphminer.analyses.base import ResultTable, Run, SqlFile
from graphminer.core.queries import Table

SQL = SqlFile("analyses/anomalies/patterns")


class Patterns(NamedTuple):
    members: Table
    tables: dict[str, ResultTable]
    summary: dict[str, Any]


def gather(run: Run, found: Mapping[str, Found]) -> Patterns:
    graph = run.graph
    members, counts = graph.table(SQL.no_members()), dict.fromkeys(found, 0)
    summary: dict[str, Any] = {"patterns": counts}
    for kind, detector in declared().items():
        own = found.get(kind, Found([]))
        summary |= {**detector.empty_summary, **own.summary}
        for query in own.members:
            typed = SQL.typed(detector=kind, has_kinds=bool(detector.kinds), found=query)
            graph.append(members, typed)
    if members.rows:
        counts |= dict(graph.rows(SQL.counts(members=members)))
    numbers = graph.table(SQL.numbers(members=members))
    numbered = run.labelled(SQL.patterns(members=members, numbers=numbers), "node")
    flagged = run.labelled(SQL.pattern_flags(members=members, numbers=numbers), "node")
    tables = {
        "patterns": ResultTable(numbered, ("pattern", "place", "node")),
        "pattern_flags": ResultTable(flagged, ("pattern", "node")),
    }
    if run.event_facts:
        tables["pattern_events"] = _evidence(run, found, numbers)
        tables["routine"], summary["routine"] = _routine(run, found)
    return Patterns(members, tables, summary)


def _evidence(run: Run, found: Mapping[str, Found], numbers: Table) -> ResultTable:
    graph, events = run.graph, run.events("anomalies").table
    evidence = graph.table(SQL.no_evidence(events=events))
    for kind, each in found.items():
        for query in each.evidence:
            graph.append(evidence, SQL.evidence(detector=kind, evidence=query, numbers=numbers))
    rows = SQL.pattern_events(evidence=evidence, events=events, nodes=graph.nodes)
    return ResultTable(rows, ("pattern", "time", "event"))


def _routine(run: Run, found: Mapping[str, Found]) -> tuple[ResultTable, dict[str, Any]]:
    """Detectors that share a reason set the same aside, so it is listed once."""
    graph = run.graph
    routine = graph.table(SQL.no_routine())
    by_reason = {key: query for each in found.values() for key, query in each.routine.items()}
    for reason, query in by_reason.items():
        graph.append(routine, SQL.routine(reason=reason, routine=query))
    counts = {
        reason: {"count": count, "events": int(events)}
        for reason, count, events in graph.rows(SQL.routine_counts(routine=routine))
    }
    listed = run.labelled(routine, "node", "partner")
    return ResultTable(listed, ("reason", "node", "partner"), ("-events",), "reason"), counts
