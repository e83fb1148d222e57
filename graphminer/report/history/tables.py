"""A history as it is stored, and the sightings that feed it: see sql/report/history.sql."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.queries import Record, SqlFile, Table
from graphminer.report.findings import Finding, from_json, subject_of
from graphminer.report.findings.tables import table_of_texts
from graphminer.report.history.cases import Action, CaseDecision, History, Status, TrackedCase
from graphminer.report.history.matching import Episode, Extent, Sighting
from graphminer.store.catalog import DISMISSALS, FINDING_EVENTS, FINDING_NODES, FINDINGS, HISTORY
from graphminer.store.graph import LoadedGraph
from graphminer.store.workspace import Kind

SQL = SqlFile("report/history")
_OF_A_CASE: dict[str, Kind] = {
    **dict.fromkeys(
        ["id", "status", "first_seen", "last_seen", "remark", "kind", "analysis"], "text"
    ),
    "surprise": "number",
    **dict.fromkeys(["nodes", "evidence", "text"], "text"),
}
_IN_EVIDENCE = ("rank", "episodes", "subject")
_OF_A_DECISION: dict[str, Kind] = dict.fromkeys(
    ["id", "action", "decided_by", "decided_at", "reason", "evidence"], "text"
)


def read_history(graph: LoadedGraph) -> History:
    history, present = History(), graph.table_names()

    def rows(name: str, columns: Iterable[str]) -> list[Record]:
        query = SQL.stored(table=graph.table(name), columns=columns) if name in present else None
        return graph.tables.rows(query) if query else []

    try:
        history.tracked = {id: _tracked(*row) for id, *row in rows(HISTORY, _OF_A_CASE)}
        decisions = (_decision(*row) for row in rows(DISMISSALS, _OF_A_DECISION))
        history.decisions = sorted(decisions, key=lambda each: each.at)
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"The tables {HISTORY} and {DISMISSALS} of {graph.name} are not as gm writes them, so "
            "they are left alone. Restore them from a backup, or drop them to start afresh."
        ) from None
    return history


def _tracked(
    status: Status, first_seen: str, last_seen: str, remark: str | None, *sighting: Any
) -> TrackedCase:
    kind, analysis, surprise, nodes, evidence, text = sighting
    rest = _from_evidence(evidence)
    seen = Sighting(kind, analysis, surprise, json.loads(nodes), text, **rest)
    return TrackedCase(status, first_seen, last_seen, seen, remark)


def _decision(
    id: str, action: Action, by: str, at: str, reason: str, evidence: str
) -> CaseDecision:
    return CaseDecision(id, action, by, at, reason, **_from_evidence(evidence))


def _from_evidence(text: str) -> dict[str, Any]:
    evidence: dict[str, Any] = json.loads(text)
    return evidence | {"extent": Extent(**evidence["extent"])}


def _as_evidence(extent: Extent, **others: object) -> str:
    return json.dumps({"extent": extent._asdict(), **others})


def history_tables(graph: LoadedGraph, history: History) -> dict[str, Table]:
    rows = [
        (
            *(id, status, first_seen, last_seen, remark or "", seen.kind, seen.analysis),
            math.inf if seen.surprise is None else seen.surprise,
            json.dumps(seen.nodes, ensure_ascii=False),
            _as_evidence(seen.extent, **{name: getattr(seen, name) for name in _IN_EVIDENCE}),
            seen.text,
        )
        for id, (status, first_seen, last_seen, seen, remark) in history.tracked.items()
    ]
    labels = (node for each in history.tracked.values() for node in each.sighting.nodes)
    cases = SQL.cases(cases=table_of_texts(graph, _OF_A_CASE, rows, labels))
    decisions = [(*row, _as_evidence(extent)) for *row, extent in history.decisions]
    return {
        HISTORY: graph.tables.table(cases),
        DISMISSALS: graph.tables.table_of(_OF_A_DECISION, decisions),
    }


def sightings(
    graph: LoadedGraph, ranked: Sequence[Finding], tables: Mapping[str, Table]
) -> list[Sighting]:
    """Describe each case among the findings, which have been ranked and put into `tables`."""
    events, by_rank = tables.get(FINDING_EVENTS), {each.rank: each for each in ranked}
    subjects: defaultdict[int | None, set[str]] = defaultdict(set)
    episodes: defaultdict[int | None, list[Episode]] = defaultdict(list)
    for each in ranked:
        if each.precedence or each.surprise is not None:  # the nodes of others are mere examples
            subjects[each.merged_into or each.rank].update(map(str, subject_of(each)))
        if each.period:
            episodes[each.merged_into or each.rank].append(
                (each.period[0], each.period[1], each.kind)
            )

    log_end, found = graph.entry.events.last if graph.entry.events else None, []
    sizes = SQL.sizes(findings=tables[FINDINGS], nodes=tables[FINDING_NODES], events=events)
    for rank, members, count, amount in sorted(graph.tables.rows(sizes)):
        each, subject = by_rank[rank], sorted(subjects[rank])
        last = max((last for _, last, _ in episodes[rank]), default=None)
        extent = Extent(members if subject else 0, count, amount, each.surprise or 0, last, log_end)
        shown = each.kind, each.analysis, each.surprise, list(each.nodes), each.text
        found.append(Sighting(*shown, rank, subject, extent, sorted(episodes[rank])))
    return found


def with_ids(graph: LoadedGraph, findings: Iterable[Finding]) -> list[Finding]:
    """Give findings the ids that the records of the runs have for them."""
    records = (each for run in graph.entry.results.values() for each in run.findings or ())
    ids = {identity(each): each.id for each in map(from_json, records)}
    return [replace(each, id=ids.get(identity(each))) for each in findings]


def identity(finding: Finding) -> tuple[object, ...]:
    """This tells a finding from the others of one state of the graph."""
    return finding.kind, finding.text, *finding.nodes
