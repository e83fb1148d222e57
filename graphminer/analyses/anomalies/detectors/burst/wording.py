"""A burst's sentence and timeline."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Any

from graphminer.analyses.anomalies.detectors import base
from graphminer.analyses.base import SqlFile
from graphminer.core.words import figure_text, period_text, prediction_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import short
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/burst/report")
_BARS = 48  # of a timeline


def describe(burst: base.Pattern) -> Finding:
    view, node, partners = burst.view, burst.first, burst.at(2)[0].peers
    overall = view.summary.get("new_pairs")
    bars = view.graph.rows(SQL.own_bars(edges=burst.edges, bounds=_bounds(overall)))
    total = sum(count for _, count, *_ in bars)
    firsts = [time for _, _, *times in bars for time in times if time is not None]
    events, last_time = burst.evidence.events, burst.evidence.last_time
    start, end = (
        (events[0].time, last_time) if last_time is not None else (min(firsts), max(firsts))
    )
    noun = {"target": "in-neighbours", "source": "out-neighbours"}.get(node.role, "neighbours")
    when = period_text(start, end)
    picture = burst.drawn()
    if node.observed == partners and min(firsts, default=start) >= float(start):
        seen = f"gained {partners:,}"
        if overall and bars and burst.is_drawn:
            own = {bar: count for bar, count, *_ in bars}
            picture["timeline"] = _timeline(overall, own, start, end)
    else:
        seen = f"had {node.observed:,.0f} events with {partners:,}"
    text = (
        f"Node {short(node.label)} {seen} of its {max(total, partners):,} {noun} {when}, "
        f"where its own rate and the graph's predict {prediction_text(node.expected)}."
    )
    if amount := burst.evidence.total_amount:
        text += f" Its events there add up to {figure_text(amount)}."
    return burst.finding(text, picture, start=start, end=end, total=total, partners=partners)


def new_pairs(graph: GraphTables) -> dict[str, Any]:
    """Give the share of the graph's edges that begin in each bar, which all timelines show."""
    start, end = graph.row(SQL.time_span(pairs=graph.edges))
    span, every = {"start": start, "end": end}, base.sample_step(graph.facts.edges)
    bars = dict[int, int](
        graph.rows(SQL.bars(pairs=graph.edges, bounds=_bounds(span), every=every))
    )
    return span | {"shares": [bars.get(bar, 0) / (sum(bars.values()) or 1) for bar in range(_BARS)]}


def _bounds(span: Mapping[str, Any] | None) -> list[float]:
    """Return the times between the bars. The run of an earlier gm has no span, and so one bar."""
    if not span:
        return []
    return [span["start"] + (span["end"] - span["start"]) * bar / _BARS for bar in range(1, _BARS)]


def _timeline(
    overall: Mapping[str, Any], own: Mapping[int, int], start: float, end: float
) -> dict[str, Any]:
    """Set a node's new partners in each bar beside what the graph's rate predicts."""
    low, high = (bisect_right(_bounds(overall), time) for time in (start, end))
    return {
        "start": overall["start"],
        "end": overall["end"],
        "observed": [own.get(bar, 0) for bar in range(_BARS)],
        "expected": [share * sum(own.values()) for share in overall["shares"]],
        "marked": list(range(low, high + 1)),
    }
