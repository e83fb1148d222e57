"""Many partners or events in a short window: see sql/analyses/anomalies/detectors/burst.sql."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import permutations
from typing import Any

from graphminer.analyses.anomalies.detectors import base
from graphminer.analyses.anomalies.detectors.log import REASONS, Log
from graphminer.analyses.anomalies.detectors.pairs import Dealings, ends, read_dealings
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.surprise import LEAST_AMONG_PEERS, power_law, surprises
from graphminer.core.queries import Query, Relation, Table
from graphminer.core.words import period_text, prediction_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import short
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/burst")
_TICKS = 512  # of a node's clock, and the slots of time too
# Widths are in ticks. Testing wider windows would mostly show how long nodes stay active.
_NARROW, _WIDE = 2, 8
_REPORTED_WIDTHS = 4, 8, 16, 32, 64  # a narrower one could cut off the ends of a burst
_MAX_WINDOW_SHARE = 1 / 5  # of the events: equal times can crowd a window, which then is not short
_MIN_OTHERS = 10  # a window counts as this many events long, since a gap in fewer is chance
_MIN_LIFE = 1 / 8  # of the events: otherwise no new node could burst at the end of the log
_MIN_DEVIATION = 0.3  # of peers' deviances against their trend: about that of shuffled times
_MIN_PEERS = 20  # of fewer nodes, a few bursts would be the median
_SAMPLED_PEERS = 5000  # enough for the tail of their deviances
# A window may straddle blocks of slots, but the best block still shows this much of its deviance.
_BLOCK, _SEEN_IN_BLOCK = 4, 1 / 4
_MANY_BURSTS = 50  # beyond chance: then they are a habit of the log, as splitting bills is
_MIN_TAIL = 0.1  # of their median, as the scale of their tail, since they may all be alike
_CLOCK = {"ticks": _TICKS, "min_others": _MIN_OTHERS, "max_share": _MAX_WINDOW_SHARE}
_MIN_TIMES, _LASTING = 3, 1 / 4  # a burst recurs as a pair deals regularly: twice may be chance
_SLIGHT = 1 / 10  # a count or a time is negligible beside one that is over ten times as great
_MIN_MISSED = 5  # a node with this many events due has none in under 1% of cases, unless it is new
_BARS = 48  # of a timeline
_ROUTINE = {
    "regular-partners": "bursts with partners that deal regularly ({count})",
    "recurring-burst": "bursts that recur, as on paydays ({count})",
    "opening": "bursts with which a lasting activity begins ({count})",
    "mutual-partners": "bursts among partners that take turns ({count})",
}


class Burst(base.Detector):
    kind = noun = "burst"
    position, precedence, subject = 20, 60, "first-node"
    needs = ("times",)
    reasons = REASONS | _ROUTINE

    min_partners: int = option(5, "The neighbours gained in the window, or its events.", at_least=2)
    min_times_expected: float = option(5.0, "Those, over the number predicted.", at_least=1)
    min_peer_surprise: float = option(LEAST_AMONG_PEERS, "The surprise among nodes of like size.")

    def detect(self, run: Run) -> base.Found:
        graph, dealings = run.graph, run.cached(read_dealings)
        parts = list(self._search(graph, dealings, repeats=False))
        if dealings.repeats >= self.min_partners:
            parts += self._search(graph, dealings, repeats=True)
        if not parts or not (bursts := graph.table(SQL.all(parts=parts))).rows:
            return dealings.found([], [])
        parts = [
            SQL.history(ends=ends(dealings.events, role), bursts=bursts, role=role)
            for role in _roles(graph)
        ]
        history = graph.table(SQL.all(parts=parts))
        odd: Relation = bursts
        aside = {}
        if dealings.log:
            routine = _routine(graph, dealings.log, dealings.pairs, bursts, history)
            given = {"routine": routine, "bursts": bursts}
            aside = {reason: SQL.set_aside(reason=reason, **given) for reason in _ROUTINE}
            odd = SQL.not_routine(**given)
        inside = graph.table(SQL.inside(bursts=odd, history=history))
        chosen = graph.table(SQL.chosen(inside=inside))
        members, evidence = SQL.members(chosen=chosen), SQL.evidence(chosen=chosen)
        return dealings.found([members], [evidence], aside, new_pairs=_new_pairs(graph))

    def _search(self, graph: GraphTables, dealings: Dealings, *, repeats: bool) -> Iterator[Query]:
        """Yield the bursts in each role, among all events or among the first of each pair."""
        events = dealings.events if repeats else dealings.pairs
        count = graph.facts.edges + dealings.repeats * repeats
        # The sample is of pairs, so it must not be so thin that it has none.
        every = min(count // base.SAMPLED_EDGES, graph.facts.edges // _TICKS) + 1
        starts = [time for (time,) in graph.rows(SQL.starts(events=events, n=_TICKS, every=every))]
        if len(starts) * _MAX_WINDOW_SHARE < 1:
            if repeats or dealings.repeats < self.min_partners:
                raise base.UnmetNeedError("five distinct times")
            return
        slotted = graph.table(SQL.slotted(events=events, starts=starts, repeats=repeats))
        slots = graph.table(SQL.slots(slotted=slotted))
        for role in _roles(graph):
            given = {"role": role, "repeats": repeats, **_CLOCK, **vars(self)}
            own = ends(slotted, role)
            among = repeats and SQL.repeating(pairs=ends(dealings.pairs, role), **given)
            busy = graph.table(SQL.busy(ends=own, among=among, block=_BLOCK, **given))
            if not busy.rows:
                continue
            clock = {"ends": own, "slots": slots, "total": slotted.rows, "min_life": _MIN_LIFE}
            clocked = partial(SQL.clocked, ticks=_TICKS, **clock)
            nodes = self._surprising(graph, busy, clocked, slotted.rows, slots.rows)
            if nodes.rows:
                few = graph.table(clocked(nodes=nodes))
                windows = [SQL.windows(clocked=few, width=x, **given) for x in _REPORTED_WIDTHS]
                yield SQL.bursts(windows=windows, nodes=nodes, **given)

    def _surprising(
        self, graph: GraphTables, busy: Table, clocked: Callable[..., Query], total: int, slots: int
    ) -> Table:
        log_tests, every = math.log(busy.rows * slots), busy.rows // _SAMPLED_PEERS + 1
        min_deviance = _SEEN_IN_BLOCK * (log_tests + self.min_surprise * math.log(10))
        screen = {"share": _BLOCK / _TICKS, "total": total, "min_deviance": min_deviance}
        screened = graph.table(SQL.screened(busy=busy, every=every, **screen))
        widths = {"narrow": _NARROW, "wide": _WIDE, **_CLOCK}
        peaks = graph.table(SQL.peaks(clocked=clocked(nodes=screened), **widths))
        known = graph.table(SQL.well_known(peaks=peaks, screened=screened, min_peers=_MIN_PEERS))
        log_constant, exponent = power_law(graph, known, "size", "deviance") or (0.0, 0.0)
        # A deviance grows no faster than the events, so a steeper trend would hide large bursts.
        values = SQL.against_trend(
            peaks=peaks, log_constant=log_constant, exponent=min(exponent, 1.0)
        )
        judged = surprises(graph, values, _MIN_DEVIATION, left_out=SQL.no_peers(screened=screened))
        given = {"log_tests": log_tests, "every": every, **vars(self)}
        nodes, min_value = graph.table(SQL.beyond_chance(judged=judged, **given)), 0.0
        if nodes.rows >= _MANY_BURSTS:
            # In an exponential tail, each halving of the count takes the same step.
            median, quartile = graph.row(SQL.quartiles(nodes=nodes))
            scale = max((quartile - median) / math.log(2), _MIN_TAIL * median)
            min_value = median + scale * (
                math.log(nodes.rows / 2) + self.min_peer_surprise * math.log(10)
            )
        # If few of many nodes are busy enough to be tested, the others show that bursts are rare.
        has_peers = busy.rows >= min(_MIN_PEERS, graph.facts.nodes / _MIN_PEERS)
        given = {"min_value": min_value, "has_peers": has_peers, **vars(self)}
        return graph.table(SQL.surprising(nodes=nodes, **given))

    @staticmethod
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
        return burst.finding(text, picture, start=start, end=end, total=total, partners=partners)


def _roles(graph: GraphTables) -> tuple[str, ...]:
    return ("target", "source") if graph.facts.directed else ("centre",)


def _routine(graph: GraphTables, log: Log, pairs: Relation, bursts: Table, history: Table) -> Table:
    """Give each burst the reason for which it is routine, if there is one."""
    margin = _SLIGHT * log.time_scale
    returns = [
        SQL.returns(opposite=ends(pairs, other), role=role, bursts=bursts, margin=margin)
        for role, other in permutations(_roles(graph), 2)
    ]
    query = SQL.routine(
        history=history,
        returns=returns and graph.table(SQL.all(parts=returns)),
        log=log,
        log_end=log.start + log.span,
        min_period=max(log.resolution, log.time_scale / _TICKS),
        min_times=_MIN_TIMES,
        min_stretch=_LASTING * log.time_scale,
        min_trade=margin,
        min_missed=_MIN_MISSED,
        slight=_SLIGHT,
    )
    return graph.table(query)


def _new_pairs(graph: GraphTables) -> dict[str, Any]:
    """Give the share of the graph's edges that begin in each bar, which all timelines show."""
    start, end = graph.row(SQL.time_span(pairs=graph.edges))
    span, every = {"start": start, "end": end}, graph.facts.edges // base.SAMPLED_EDGES + 1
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
