"""The findings of the detectors, followed by OddBall's."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from graphminer.analyses.anomalies import egonet_findings, notes
from graphminer.analyses.anomalies.detectors import declared
from graphminer.analyses.anomalies.detectors.base import Member, Pattern
from graphminer.core.queries import SqlFile
from graphminer.core.words import in_a_list
from graphminer.report.findings import FEWEST_NODES, MOST_NODES, Finding
from graphminer.report.findings.shortlist import PER_KIND
from graphminer.report.view import RunView

SQL = SqlFile("analyses/anomalies/patterns")
_MAX_FETCHED = 50  # patterns of one kind, many of which may overlap


def find(view: RunView) -> Iterator[Finding]:
    counts = view.summary.get("patterns", {})
    ran = {kind: detector for kind, detector in declared().items() if kind in counts}
    found = {kind: list(_distinct(view, kind)) for kind in ran if counts[kind]}
    for kind, patterns in found.items():
        first, *others = map(ran[kind].describe, patterns[:PER_KIND])
        if more := counts[kind] - 1:
            text = f"{first.text} The table patterns has {more:,} more of this kind."
            first = replace(first, text=text, figures=first.figures | {"more": more})
        yield from (first, *others)
    rings = [{member.id for member in ring.members} for ring in found.get("ring", ())]
    yield from egonet_findings.find(view, rings)
    if (absent := [kind for kind in ran if kind not in found]) and view.nodes >= FEWEST_NODES:
        nouns = in_a_list([ran[kind].noun for kind in absent], "or")
        opening = f"No {nouns} stands out from what is usual in this graph."
        remarks = filter(None, (each.remark(view.summary) for each in ran.values()))
        text, figures = " ".join([opening, *remarks]), {"kinds": absent}
        yield Finding(kind="patterns", text=text, odd=False, figures=figures)
    if routine := view.summary.get("routine"):
        yield _routine(routine)
    yield from notes.find(view)


def _routine(routine: Mapping[str, Mapping[str, int]]) -> Finding:
    words = {key: text for each in declared().values() for key, text in each.reasons.items()}
    parts = [
        words[reason].format(count=f"{each['count']:,}", events=f"{each['events']:,}")
        for reason, each in routine.items()
    ]
    text = f"Set aside as routine: {'; '.join(parts)}. The table routine lists them."
    return Finding(kind="routine", text=text, odd=False, figures=dict(routine))


def _distinct(view: RunView, kind: str) -> Iterator[Pattern]:
    """Yield the patterns by falling surprise, and skip those that mostly repeat earlier ones."""
    detector = declared()[kind]
    tables = {"patterns": view.table("patterns"), "nodes": view.graph.nodes}
    kinds = detector.kinds or [kind]
    rows = view.graph.rows(
        SQL.first_members(kinds=kinds, max_patterns=_MAX_FETCHED, max_peers=MOST_NODES, **tables)
    )
    seen: set[int] = set()
    for _, group in groupby(map(Member._make, rows), key=lambda member: member.pattern):
        members = list(group)
        ids = {member.id for member in members}
        is_new_centre = detector.subject == "first-node" and members[0].id not in seen
        if is_new_centre or 2 * len(ids & seen) <= len(ids):
            seen |= ids
            yield Pattern(view, detector, members)
