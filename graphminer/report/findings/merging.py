"""Which findings are about the same nodes, and so tell of one case."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from graphminer.report.findings import Finding, Subject, are_apart, subject_of


class _Scope(NamedTuple):
    """The nodes that a finding names, and those that it is about."""

    position: int
    first: object
    subject: Subject
    named: set[object]
    about: set[object]
    period: Sequence[float] | None


def merges(findings: Sequence[Finding]) -> dict[int, list[int]]:
    """Map the position of each repeat to those of the findings that stand for it, closest first.

    Of findings with the same precedence, the earlier stands.
    """
    hosts: dict[int, list[int]] = {}
    by_node: defaultdict[object, list[_Scope]] = defaultdict(list)
    for position, finding in sorted(enumerate(findings), key=lambda pair: -pair[1].precedence):
        if not (finding.precedence and finding.nodes):
            continue
        nodes, about = set(finding.nodes), set(subject_of(finding))
        scope = _Scope(position, finding.nodes[0], finding.subject, nodes, about, finding.period)
        related = {each.position: each for node in scope.about for each in by_node[node]}
        if same := _repeated(scope, list(related.values())):
            same.sort(key=lambda each: (-len(scope.named & each.named), each.position))
            hosts[position] = [each.position for each in same]
            if finding.subject == "flagged":  # a case may burst at both ends, and is listed once
                closest, *others = _standing(position, hosts)
                hosts |= {other: [closest] for other in others}
        # A case may reach beyond the finding that stands for it, and what repeats it goes along.
        if not same or finding.subject == "flagged":
            for node in scope.about:
                by_node[node].append(scope)
    return {position: _standing(position, hosts) for position in hosts}


def _standing(position: int, hosts: Mapping[int, list[int]]) -> list[int]:
    if position not in hosts:
        return [position]
    return list(dict.fromkeys(end for host in hosts[position] for end in _standing(host, hosts)))


def _repeated(scope: _Scope, related: list[_Scope]) -> list[_Scope]:
    """Of the findings whose subjects meet this one's, return those that it repeats."""
    # What happens at another time, and involves others too, is another case.
    related = [
        x for x in related if scope.about <= x.named or not are_apart(scope.period, x.period)
    ]
    if scope.subject == "flagged":
        return _of_same_case(scope, related)
    if _names_half(scope, related) and _is_about_half(scope, related):
        return related
    if scope.subject == "group":
        # A group that contains most of another is the same group, with some nodes around it.
        groups = (each for each in related if each.subject == "group")
        return [each for each in groups if 2 * len(scope.named & each.named) > len(each.named)]
    cases = [each for each in related if each.subject == "flagged"]
    return cases if _names_half(scope, cases) else []


def _of_same_case(scope: _Scope, related: list[_Scope]) -> list[_Scope]:
    """A finding would hide the case if it lay mostly outside it, or missed its main nodes."""
    within = [each for each in related if each.subject == "flagged" or _names_half(each, [scope])]
    has_lead = _is_about_half(scope, within) and any(scope.first in each.named for each in within)
    return within if has_lead or _names_half(scope, within) else []


def _names_half(scope: _Scope, others: list[_Scope]) -> bool:
    return _covers_half(scope.named, (each.named for each in others))


def _is_about_half(scope: _Scope, others: list[_Scope]) -> bool:
    return _covers_half(scope.about, (each.about for each in others))


def _covers_half(nodes: set[object], others: Iterable[set[object]]) -> bool:
    return 2 * len({node for each in others for node in nodes & each}) >= len(nodes)
