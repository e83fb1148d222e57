"""Which findings are about the same nodes, and so tell of one case."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from graphminer.report.findings import Finding, Subject, subject_of


class _Scope(NamedTuple):
    """The nodes that a finding names, and those that it is about."""

    position: int
    subject: Subject
    named: set[object]
    about: set[object]


def merges(findings: Sequence[Finding]) -> dict[int, list[int]]:
    """Map the position of each repeat to those of the findings that stand for it, closest first.

    Of findings with the same precedence, the earlier stands.
    """
    hosts: dict[int, list[int]] = {}
    by_node: defaultdict[object, list[_Scope]] = defaultdict(list)
    for position, finding in sorted(enumerate(findings), key=lambda pair: -pair[1].precedence):
        if not (finding.precedence and finding.nodes):
            continue
        scope = _Scope(position, finding.subject, set(finding.nodes), set(subject_of(finding)))
        related = {each.position: each for node in scope.about for each in by_node[node]}
        if same := _repeated(scope, list(related.values())):
            same.sort(key=lambda each: (-len(scope.named & each.named), each.position))
            standing = (host for each in same for host in hosts.get(each.position, [each.position]))
            hosts[position] = list(dict.fromkeys(standing))
        # A case may reach beyond the finding that stands for it, and what repeats it goes along.
        if not same or finding.subject == "flagged":
            for node in scope.about:
                by_node[node].append(scope)
    return hosts


def _repeated(scope: _Scope, related: list[_Scope]) -> list[_Scope]:
    """Of the findings whose subjects meet this one's, return those that it repeats."""
    if _names_half(scope, related) and _is_about_half(scope, related):
        return related
    if scope.subject == "group":
        # A group that contains most of another is the same group, with some nodes around it.
        groups = (each for each in related if each.subject == "group")
        return [each for each in groups if 2 * len(scope.named & each.named) > len(each.named)]
    if scope.subject == "flagged":
        # One half is enough, but not with a group, which may hold any node by the way.
        others = [each for each in related if each.subject != "group"]
        return others if _names_half(scope, others) or _is_about_half(scope, others) else []
    cases = [each for each in related if each.subject == "flagged"]
    return cases if _names_half(scope, cases) else []


def _names_half(scope: _Scope, others: list[_Scope]) -> bool:
    return _covers_half(scope.named, (each.named for each in others))


def _is_about_half(scope: _Scope, others: list[_Scope]) -> bool:
    return _covers_half(scope.about, (each.about for each in others))


def _covers_half(nodes: set[object], others: Iterable[set[object]]) -> bool:
    return 2 * len({node for each in others for node in nodes & each}) >= len(nodes)
