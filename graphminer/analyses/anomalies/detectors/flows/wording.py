"""Words a case of flows from its members and its events."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
    unit, relays = unit_of(end), _with_role(case, "relay")
    if total > len(events):  # the first events alone would misstate the rest
        text = f"{opening}, {figure_text(case.first.observed)} passed through {_flagged(case)}."
    else:
        text = f"{_shape(case, events, relays)} {opening}, {_ends(case, events, relays)}."
        min_share = case.view.settings["thresholds"]["flows.min_share"]
        if holdings := list(_holdings(events, relays, min_share)):
            held, kept = map(median, zip(*holdings, strict=True))
            figures |= {"held": held, "kept": kept}
            text += f" {'The relay' if len(relays) == 1 else 'Typically, each relay'} "
            text += f"held the money for {duration_text(held, unit)}" if held else "paid at once"
            text += f", and kept {percent(kept, 1) if kept else 'nothing'}."
    text += f" Here the median payment is {figure_text(case.first.expected)}"
    if wait := case.view.summary["usual_wait"]:
        text += f", and the median wait from receiving to paying is {duration_text(wait, unit)}"
    return case.finding(f"{text}.", flow_drawing(events, case.flagged), **figures)


def _shape(case: Pattern, events: Sequence[Event], relays: list[Any]) -> str:
    kind, hubs = case.first.kind, _with_role(case, "hub")
    if kind in ("chain", "round-trip") and (route := _route(case, events, relays)):
        others = len({*relays} - {*route})
        more = f" {counted(others, 'more node')} passed money on too." * bool(others)
        motion = "went along a chain" if kind == "chain" else "came back to where it started"
        return f"Money {motion}: {_arrows(route)}.{more}"
    if "gather" in kind:
        gatherer, payers = _most_partners([(each.target, each.source) for each in events], hubs)
        if kind == "gather":
            return f"Money from {payers:,} nodes was gathered at node {short(gatherer)}."
        hubs.append(gatherer)
    if "scatter" in kind:
        scatterer, payees = _most_partners([(each.source, each.target) for each in events], hubs)
        text = f"Money from node {short(scatterer)} was split among {payees:,} nodes"
        return text + ("." if kind == "scatter" else f", and gathered at node {short(gatherer)}.")
    return f"Money passed through {_flagged(case)}."


def _ends(case: Pattern, events: Sequence[Event], relays: list[Any]) -> str:
    """Say where the money came from, and where it went."""
    if origin := _with_role(case, "origin")[:1]:
        paid = _total(each for each in events if each.source in origin and each.target in relays)
        back = _total(each for each in events if each.target in origin and each.source in relays)
        return f"node {named(origin)} paid {paid} to the relays, and got {back} from them"
    entering = [each for each in events if each.source not in relays]
    payers = _distinct(each.source for each in entering)
    leaving = [each for each in events if each.target not in relays]
    payees = _distinct(each.target for each in leaving)
    if not payers:
        return "it stayed among these nodes"
    onward = (
        f"{_total(leaving)} went on to {named(payees)}" if payees else "stayed among the relays"
    )
    return f"{_total(entering)} came from {named(payers)}, and {onward}"


def _route(case: Pattern, events: Sequence[Event], relays: list[Any]) -> list[Any]:
    """Follow real payments: back to the origin by the fewest, or else as far as the relays go."""
    origin = _with_role(case, "origin")[:1]
    onward = defaultdict(list)
    for each in events:
        if each.target in relays or each.target in origin:
            onward[each.source].append(each.target)
    routes = (route for start in origin or relays for route in _shortest_routes(start, onward))
    if origin:
        closed = (route + origin for route in routes if origin[0] in onward[route[-1]])
        return next(closed, [])
    return max(routes, key=len)


def _shortest_routes(start: Any, onward: Mapping[Any, list[Any]]) -> list[list[Any]]:
    routes, seen = [[start]], {start}
    for route in routes:
        for node in onward.get(route[-1], ()):
            if node not in seen:
                seen.add(node)
                routes.append([*route, node])
    return routes


def _with_role(case: Pattern, role: str) -> list[Any]:
    return [member.label for member in case.members if member.role == role]


def _total(events: Iterable[Event]) -> str:
    return figure_text(sum(each.amount or 0 for each in events))


def _flagged(case: Pattern) -> str:
    labels = case.flagged
    return f"{'node' if len(labels) == 1 else 'nodes'} {named(labels)}"


def _arrows(labels: Sequence[Any]) -> str:
    words = list(map(short, labels))
    if len(words) > _MOST_IN_ROUTE:
        words[_MOST_IN_ROUTE - 2 : -1] = [f"{len(words) - _MOST_IN_ROUTE + 1:,} more"]
    return " → ".join(words)


def _most_partners(pairs: Sequence[tuple[Any, Any]], hubs: list[Any]) -> tuple[Any, int]:
    partners = defaultdict(set)
    for node, partner in pairs:
        partners[node].add(partner)
    most = max((node for node in partners if node not in hubs), key=lambda x: len(partners[x]))
    return most, len(partners[most])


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


def _distinct(labels: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(labels))
