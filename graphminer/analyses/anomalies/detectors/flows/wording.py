"""Words a case of flows from its members and its events."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import filterfalse
from statistics import fmean, median
from typing import Any

from graphminer.analyses.anomalies.detectors.base import Pattern
from graphminer.analyses.anomalies.detectors.fetched import Event
from graphminer.core.clock import unit_of
from graphminer.core.words import counted, duration_text, figure_text, percent, period_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import flow_drawing, named, short

_MOST_IN_ROUTE = 8


def described(case: Pattern) -> Finding:
    events, total, _, end = case.evidence
    assert end is not None
    figures: dict[str, Any] = {"start": events[0].time, "end": end, "events": total}
    opening = f"In {counted(total, 'payment')} {period_text(events[0].time, end)}"
    opening += f", {figure_text(case.first.observed)}"
    unit = unit_of(end)
    if total > len(events):  # the first events alone would misstate the rest
        text = f"{opening} passed through {_flagged(case)}."
    else:
        is_relay = {member.label for member in case.members if member.role == "relay"}.__contains__
        relays = _in_order(filter(is_relay, (each.target for each in events)))
        payers = _in_order(filterfalse(is_relay, (each.source for each in events)))
        payees = _in_order(filterfalse(is_relay, (each.target for each in events)))
        ends = f"came from {named(payers)}, and went on to {named(payees)}"
        text = f"{_shape(case, events, relays)} {opening} "
        text += "went round." if case.first.kind == "round-trip" else f"{ends}."
        min_share = case.view.settings["thresholds"]["flows.min_share"]
        if holdings := list(_holdings(events, relays, min_share)):
            held, kept = map(median, zip(*holdings, strict=True))
            figures |= {"held": held, "kept": kept}
            text += f" {'It' if len(relays) == 1 else 'Typically, each node'} "
            text += f"held the money for {duration_text(held, unit)}" if held else "paid at once"
            text += f", and kept {percent(kept, 1) if kept else 'nothing'}."
    text += f" Here the median payment is {figure_text(case.first.expected)}"
    if wait := case.view.summary["usual_wait"]:
        text += f", and the median wait from receiving to paying is {duration_text(wait, unit)}"
    marked = [member.label for member in case.members if member.is_flagged]
    return case.finding(f"{text}.", flow_drawing(events, marked), **figures)


def _shape(case: Pattern, events: Sequence[Event], relays: list[Any]) -> str:
    hubs = {member.label for member in case.members if member.role == "hub"}
    gatherer, payers = _most_partners([(e.target, e.source) for e in events], hubs)
    scatterer, payees = _most_partners([(e.source, e.target) for e in events], hubs)
    origin = [member.label for member in case.members if member.role == "origin"][:1]
    return {
        "pass-through": f"Money passed through {_flagged(case)}.",
        "chain": f"Money went along a chain: {_route(relays)}.",
        "round-trip": f"Money came back to where it started: {_route(origin + relays + origin)}.",
        "gather": f"Money from {payers:,} nodes was gathered at node {gatherer}.",
        "scatter": f"Money from node {scatterer} was split among {payees:,} nodes.",
        "scatter-gather": (
            f"Money from node {scatterer} was split among {payees:,} nodes, and gathered again "
            f"at node {gatherer}."
        ),
    }[case.first.kind]


def _flagged(case: Pattern) -> str:
    labels = [member.label for member in case.members if member.is_flagged]
    return f"{'node' if len(labels) == 1 else 'nodes'} {named(labels)}"


def _route(labels: Sequence[Any]) -> str:
    words = list(map(short, labels))
    if len(words) > _MOST_IN_ROUTE:
        words[_MOST_IN_ROUTE - 2 : -1] = [f"{len(words) - _MOST_IN_ROUTE + 1:,} more"]
    return " → ".join(words)


def _most_partners(pairs: Sequence[tuple[Any, Any]], hubs: set[Any]) -> tuple[str, int]:
    partners = defaultdict(set)
    for node, partner in pairs:
        partners[node].add(partner)
    most = max((node for node in partners if node not in hubs), key=lambda x: len(partners[x]))
    return short(most), len(partners[most])


def _holdings(
    events: Sequence[Event], relays: Sequence[Any], min_share: float
) -> Iterator[tuple[float, float]]:
    """Yield how long each node held the money and the share kept, if it passed on all its part."""
    arrivals, departures = defaultdict(list), defaultdict(list)
    for each in events:
        arrivals[each.target].append((each.time - events[0].time, each.amount))
        departures[each.source].append((each.time - events[0].time, each.amount))
    for node in (node for node in relays if node in departures):
        (came, received), (left, paid) = _centre(arrivals[node]), _centre(departures[node])
        if 0 <= (kept := round(1 - paid / received, 9)) <= round(1 - min_share, 9):
            yield max(left - came, 0), kept


def _centre(legs: Sequence[tuple[float, Any]]) -> tuple[float, float]:
    """Return the mean time, weighted by the amounts, and their sum."""
    times, amounts = zip(*legs, strict=True)
    return fmean(times, amounts), sum(amounts)


def _in_order(labels: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(labels))
