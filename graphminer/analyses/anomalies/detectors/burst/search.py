"""The scan for bursts: see sql/analyses/anomalies/detectors/burst/search.sql."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from graphminer.analyses.anomalies.detectors.base import SAMPLED_EDGES
from graphminer.analyses.anomalies.detectors.pairs import Dealings, ends, in_all_roles, roles
from graphminer.analyses.base import SqlFile
from graphminer.analyses.surprise import power_law, surprises
from graphminer.core.queries import Query, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/burst/search")
TICKS = 512  # of a node's clock, and the slots of time too
# Widths are in ticks. Testing wider windows would mostly show how long nodes stay active.
_NARROW, _WIDE = 2, 8
_REPORTED_WIDTHS = 4, 8, 16, 32, 64  # a narrower one could cut off the ends of a burst
_MAX_WINDOW_SHARE = 1 / 5  # of the events: equal times can crowd a window, which then is not short
_MIN_OTHERS = 10  # a window counts as this many events long, since a gap in fewer is chance
_MIN_LIFE = 1 / 8  # of the events: otherwise no new node could burst at the end of the log
_MIN_DEVIATION = 0.3  # of peers' deviances against their trend: about that of shuffled times
_MIN_PEERS = 20  # of fewer nodes, a few bursts would be the median
_FLOOD = 1 / 20  # of the events: a smaller burst hardly changes the other nodes' clocks
_SAMPLED_PEERS = 5000  # enough for the tail of their deviances
# A window may straddle blocks of slots, but the best block still shows this much of its deviance.
_BLOCK, _SEEN_IN_BLOCK = 4, 1 / 4
_MANY_BURSTS = 50  # beyond chance: then they are a habit of the log, as splitting bills is
_MIN_TAIL = 0.1  # of their median, as the scale of their tail, since they may all be alike
_CLOCK = {"ticks": TICKS, "min_others": _MIN_OTHERS, "max_share": _MAX_WINDOW_SHARE}


class BurstSearch:
    """One search, among all events if it is for `repeats`, or else among the first of each pair."""

    def __init__(
        self,
        graph: GraphTables,
        dealings: Dealings,
        thresholds: Mapping[str, Any],
        *,
        repeats: bool,
    ) -> None:
        self._graph, self._dealings, self._repeats = graph, dealings, repeats
        self._given = {"repeats": repeats, **_CLOCK, **thresholds}
        self.has_times = False  # whether there are enough distinct ones to show a burst
        self.floods: Table | None = None

    def run(self, earlier_floods: Table | None = None) -> Table | None:
        """Return the bursts in all roles, if there are any."""
        found = self._scan(earlier_floods)
        return (self.floods and self._scan(earlier_floods)) or found

    def _scan(self, earlier_floods: Table | None) -> Table | None:
        graph, dealings, edges = self._graph, self._dealings, self._graph.facts.edges
        rows = dealings.events if self._repeats else dealings.pairs
        events = SQL.marked(events=rows, floods=self.floods)
        # The sample is of pairs, so it must not be so thin that it has none.
        every = min((edges + dealings.repeats * self._repeats) // SAMPLED_EDGES, edges // TICKS) + 1
        starts = [time for (time,) in graph.rows(SQL.starts(events=events, n=TICKS, every=every))]
        if len(starts) * _MAX_WINDOW_SHARE < 1:
            return None
        self.has_times = True
        slotted = graph.table(SQL.slotted(events=events, starts=starts, **self._given))
        parts = list(self._in_each_role(slotted, earlier_floods))
        if not parts or not (bursts := graph.table(in_all_roles(parts))).rows:
            return None
        floods = graph.table(SQL.floods(bursts=bursts, most=_FLOOD * slotted.rows))
        self.floods = floods if floods.rows else None
        return bursts

    def _in_each_role(self, slotted: Table, floods: Table | None) -> Iterator[Query]:
        graph = self._graph
        slots = graph.table(SQL.slots(slotted=slotted))
        for role in roles(graph):
            own, pairs = ends(slotted, role), ends(self._dealings.pairs, role)
            among = self._repeats and SQL.repeating(pairs=pairs, floods=floods, **self._given)
            busy = graph.table(SQL.busy(ends=own, among=among, block=_BLOCK, **self._given))
            if not busy.rows:
                continue
            clocked = partial(SQL.clocked, ends=own, slots=slots, ticks=TICKS, min_life=_MIN_LIFE)
            judged = self._beyond_chance(busy, clocked, slotted.rows, slots.rows)
            if (nodes := self._among_peers(judged, busy.rows)).rows:
                few = graph.table(clocked(nodes=nodes))
                windows = [SQL.windows(clocked=few, width=x, **_CLOCK) for x in _REPORTED_WIDTHS]
                yield SQL.bursts(windows=windows, nodes=nodes, role=role, **self._given)

    def _beyond_chance(
        self, busy: Table, clocked: Callable[..., Query], total: int, slots: int
    ) -> Table:
        graph = self._graph
        log_tests, every = math.log(busy.rows * slots), busy.rows // _SAMPLED_PEERS + 1
        min_deviance = _SEEN_IN_BLOCK * (log_tests + self._given["min_surprise"] * math.log(10))
        screen = {"share": _BLOCK / TICKS, "total": total, "min_deviance": min_deviance}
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
        given = {"log_tests": log_tests, "every": every, **self._given}
        return graph.table(SQL.beyond_chance(judged=judged, **given))

    def _among_peers(self, nodes: Table, tested: int) -> Table:
        graph, min_value = self._graph, 0.0
        if nodes.rows >= _MANY_BURSTS:
            # In an exponential tail, each halving of the count takes the same step.
            median, quartile = graph.row(SQL.quartiles(nodes=nodes))
            scale = max((quartile - median) / math.log(2), _MIN_TAIL * median)
            steps = math.log(nodes.rows / 2) + self._given["min_peer_surprise"] * math.log(10)
            min_value = median + scale * steps
        # If few of many nodes are busy enough to be tested, the others show that bursts are rare.
        has_peers = tested >= min(_MIN_PEERS, graph.facts.nodes / _MIN_PEERS)
        given = {"min_value": min_value, "has_peers": has_peers, **self._given}
        return graph.table(SQL.surprising(nodes=nodes, **given))
