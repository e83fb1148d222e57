"""Ranks the findings, one for each case, and cuts off the few to read first."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from graphminer.report.findings import Finding
from graphminer.report.findings.merging import merges

USUALLY_LISTED = 10  # about a screenful
_MOST_LISTED = 20  # the list grows so far to reach the best of another kind


def shortlist(findings: Iterable[Finding]) -> tuple[list[Finding], list[Finding]]:
    """Return the odd findings to list and then the normal ones, and the odd ones left over.

    The list is the top of the ranking, so only what was dismissed is left out and more surprising.
    The findings that were merged into others come last.
    """
    findings = list(map(_unranked, findings))
    odd = sorted((each for each in findings if each.odd), key=_most_surprising_first)
    hosts = merges(odd)
    for position, standing in hosts.items():
        repeat, closest = odd[position], odd[standing[0]]
        best = min(closest, repeat, key=_most_surprising_first)
        odd[standing[0]] = replace(closest, surprise=best.surprise)
        for host in standing:
            _, *also = dict.fromkeys([odd[host].kind, *odd[host].also, repeat.kind])
            odd[host] = replace(odd[host], also=also)

    order = sorted(range(len(odd)), key=lambda at: (at in hosts, _most_surprising_first(odd[at])))
    ranks = {position: rank for rank, position in enumerate(order, 1)}
    ranked = [
        replace(odd[at], rank=ranks[at], merged_into=ranks[hosts[at][0]] if at in hosts else None)
        for at in order
    ]
    normal = enumerate((each for each in findings if not each.odd), len(odd) + 1)
    eligible = [each for each in ranked if not (each.merged_into or each.dismissed)]
    listed = {each.rank: each for each in eligible[: _length(eligible)]}
    further = [each for each in ranked if each.rank not in listed]
    return [*listed.values(), *(replace(each, rank=rank) for rank, each in normal)], further


def _unranked(finding: Finding) -> Finding:
    """Undo an earlier ranking, since the findings that it was merged with may be gone."""
    own = finding.surprise if finding.rank is None else finding.own_surprise
    return replace(finding, surprise=own, own_surprise=own, also=[], rank=None, merged_into=None)


def _most_surprising_first(finding: Finding) -> tuple[object, ...]:
    """Ties go by content, so that the order in which the analyses ran does not matter."""
    surprise = -math.inf if finding.surprise is None else finding.surprise
    return -surprise, -finding.precedence, finding.pattern or 0, finding.kind, finding.text


def _length(distinct: Sequence[Finding]) -> int:
    first_of_kind: dict[str, int] = {}
    for rank, finding in enumerate(distinct[:_MOST_LISTED], 1):
        first_of_kind.setdefault(finding.kind, rank)
    return max([min(len(distinct), USUALLY_LISTED), *first_of_kind.values()])
