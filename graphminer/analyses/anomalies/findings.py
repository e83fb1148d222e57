"""The findings of the detectors, followed by OddBall's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from graphminer.analyses.anomalies import data_findings, egonet_findings
from graphminer.analyses.anomalies.detectors import declared
from graphminer.analyses.anomalies.detectors.base import Detector, Pattern
from graphminer.analyses.anomalies.detectors.fetched import FetchedPatterns
from graphminer.core.words import counted, in_a_list
from graphminer.report.findings import FEWEST_NODES, Finding
from graphminer.report.findings.groups import short
from graphminer.report.findings.shortlist import USUALLY_LISTED, shortlist
from graphminer.report.view import RunView


def find(view: RunView) -> Iterator[Finding]:
    counts = view.summary.get("patterns", {})
    ran = {kind: detector for kind, detector in declared().items() if kind in counts}
    found = {kind: _patterns(view, detector) for kind, detector in ran.items() if counts[kind]}
    rings = [{member.id for member in ring.members} for ring in found.get("ring", ())]
    of_egonets = egonet_findings.find(view, rings)
    described = _described([each for own in found.values() for each in own], of_egonets)
    for kind, patterns in found.items():
        first, *others = (described[each.first.pattern] for each in patterns)
        if more := counts[kind] - len(patterns):
            text = f"{first.text} The table patterns has {more:,} weaker ones that get no finding."
            first = replace(first, text=text, figures=first.figures | {"more": more})
        yield from (first, *others)
    yield from of_egonets
    if (absent := [kind for kind in ran if kind not in found]) and view.nodes >= FEWEST_NODES:
        nouns = in_a_list([ran[kind].noun for kind in absent], "or")
        opening = f"No {nouns} stands out from what is usual in this graph."
        remarks = filter(None, (each.remark(view.summary) for each in ran.values()))
        text, figures = " ".join([opening, *remarks]), {"kinds": absent}
        yield Finding(kind="patterns", text=text, odd=False, figures=figures)
    if routine := view.summary.get("routine"):
        yield _routine(view, routine)
    yield from data_findings.find(view)


def _routine(view: RunView, routine: Mapping[str, Mapping[str, int]]) -> Finding:
    """Its figures have each reason's words, with its largest row as an example."""
    words = {key: text for each in declared().values() for key, text in each.reasons.items()}
    table = view.finished.tables["routine"]
    largest = {reason: nodes for reason, *nodes, _ in table.top_of_each(1)}
    figures: dict[str, Any] = {}
    for reason, each in sorted(routine.items(), key=lambda pair: -pair[1]["events"]):
        example = [short(node) for node in largest[reason] if node is not None]
        rows = counted(each["count"], "pair" if example[1:] else "node")
        sizes = f"{counted(each['events'], 'event')} of {rows}, such as {' → '.join(example)}"
        figures[reason] = {**each, "text": f"{words[reason]} ({sizes})"}
    parts = "; ".join(each["text"] for each in figures.values())
    text = f"Set aside as routine: {parts}. The table routine lists them."
    return Finding(kind="routine", text=text, odd=False, figures=figures)


def _patterns(view: RunView, detector: type[Detector]) -> list[Pattern]:
    """Fetch a detector's patterns by falling surprise. The first few will probably be listed."""
    fetched = FetchedPatterns(view, detector.kinds or [detector.kind], detector.max_findings)
    return [
        Pattern(view, detector, members, fetched, is_drawn=members[0].pattern <= USUALLY_LISTED)
        for members in fetched.members()
    ]


def _described(patterns: Sequence[Pattern], others: Sequence[Finding]) -> dict[int, Finding]:
    """Word each pattern, and draw those that are listed once they are merged with the `others`."""
    findings = {each.first.pattern: each.detector.describe(each) for each in patterns}
    listed = {each.pattern for each in shortlist([*findings.values(), *others])[0]}
    for each in patterns:
        if each.first.pattern in listed and not each.is_drawn:
            findings[each.first.pattern] = each.detector.describe(replace(each, is_drawn=True))
    return findings
