"""Large, similar amounts that go round a cycle: see sql/analyses/anomalies/detectors/ring.sql."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from graphminer.analyses.anomalies import oddball
from graphminer.analyses.anomalies.detectors import base
from graphminer.analyses.anomalies.detectors.log import REASONS
from graphminer.analyses.anomalies.detectors.pairs import Dealings, with_amounts
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.cycles.search import CycleSearch, TooManyPathsError, columns
from graphminer.core.queries import Name, Query, Table
from graphminer.core.words import figure_range, figure_text, period_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import drawing, short
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/ring")
_MIN_LENGTH = 3  # a sum that goes there and back is a refund
_MIN_HEAVY_EDGES, _MAX_HEAVY_EDGES = 50, 100_000  # enough to rank, and few enough to search
_MAX_STANDARD_WEIGHTS = 3  # leaving one out costs a pass over the edges
_MAX_PATHS, _MAX_CYCLES = 200_000, 10_000  # of one length: beyond them, heavy cycles are common
_MAX_MOVES = 10  # of a pair: the walks grow with their cube, and one lap shows a ring
_MIN_HEAVY_SHARE = 1 / 4  # of a pair's sum: the tail of many ordinary payments holds less


class Candidates(NamedTuple):
    """The cycles of heavy pairs. `asked` is the number of heavy pairs that was asked for."""

    moves: Table
    arcs: Table
    legs: Table
    lengths: list[int]
    nodes: int
    asked: int


class Ring(base.Detector):
    kind = noun = "ring"
    position, precedence = 10, 120
    needs = ("directions",)
    reasons = REASONS

    max_length: int = option(12, "The edges in a ring.", at_least=_MIN_LENGTH, at_most=20)
    heavy_share: float = option(0.01, "The share of edges that count as heavy.", above=0, below=1)
    min_times_median: float = option(5.0, "A ring's least weight over the median.", at_least=1)
    max_weight_ratio: float = option(2.0, "Its greatest weight over its least.", at_least=1)
    max_heavy_degree: int = option(10, "A member's heavy edges in, or else out.", at_least=1)

    def detect(self, run: Run) -> base.Found:
        graph, dealings = run.graph, with_amounts(run)
        median, _ = base.usual_amount(graph, dealings.pairs, Name("usual"))
        cycles = self._heavy_cycles(graph, dealings, median)
        if not cycles or not (steps := list(self._steps(run, cycles, bool(dealings.log)))):
            return dealings.found([], [])
        taken = graph.table(SQL.taken(steps=steps, moves=cycles.moves))
        members = SQL.members(taken=taken, median=median)
        return dealings.found([members], [SQL.evidence(taken=taken)])

    def _heavy_cycles(
        self, graph: GraphTables, dealings: Dealings, median: float
    ) -> Candidates | None:
        edges = graph.facts.edges
        count = max(int(edges * self.heavy_share), _MIN_HEAVY_EDGES)
        count = min(count, _MAX_HEAVY_EDGES, edges // 2)
        standard: list[float] = []
        given = {"max_moves": _MAX_MOVES, "min_share": _MIN_HEAVY_SHARE, **vars(self)}
        given |= {"events": dealings.events, "in_order": bool(dealings.log)}
        while True:
            top = graph.table(SQL.top(pairs=dealings.pairs, count=count, standard=standard))
            ranked = graph.table(SQL.ranked(top=top, count=count))
            if top.rows > count > 2 * ranked.rows and len(standard) < _MAX_STANDARD_WEIGHTS:
                # Most of the top ties, as at a payment limit. A ring may stay just under that.
                (tied,) = graph.row(SQL.least(top=top))
                if tied / self.min_times_median > median:
                    standard.append(tied)
                    continue
            moves = graph.table(SQL.moves(ranked=ranked, pairs=ranked.rows, **given))
            arcs = graph.table(
                SQL.arcs(moves=moves, ranked=ranked, max_degree=self.max_heavy_degree)
            )
            with suppress(TooManyPathsError):
                if not (cycles := self._similar_cycles(graph, arcs)):
                    return None
                parts = [leg for each in cycles.items() for leg in _legs(*each)]
                legs = graph.table(SQL.legs(legs=parts, moves=moves, median=median, **given))
                effort, nodes = graph.row(SQL.effort(legs=legs))
                if effort <= _MAX_PATHS:
                    return Candidates(moves, arcs, legs, list(cycles), nodes, count)
            count = ranked.rows // 2  # heavy cycles are common, so only the heaviest can be odd

    def _similar_cycles(self, graph: GraphTables, arcs: Table) -> dict[int, Table]:
        found, search = {}, CycleSearch(graph, arcs, within=self.max_weight_ratio)
        for length, query in search.cycles(self.max_length, _MAX_PATHS):
            if length >= _MIN_LENGTH:
                numbered = SQL.numbered(cycles=query, nodes=columns(length), limit=_MAX_CYCLES)
                found[length] = graph.table(numbered)
                if found[length].rows == _MAX_CYCLES:
                    raise TooManyPathsError(_MAX_CYCLES, length)
        return {length: table for length, table in found.items() if table.rows}

    def _steps(self, run: Run, cycles: Candidates, in_order: bool) -> Iterator[Query]:
        """Walk round the cycles, and yield the moves of the surprising walks, place by place."""
        graph, given = run.graph, {"legs": cycles.legs, "count": float(cycles.asked), **vars(self)}
        branching, closing = _chance_of_cycles(run, cycles)
        walks = graph.table(SQL.first_moves(in_order=in_order, **given))
        for length in range(2, max(cycles.lengths) + 1):
            *earlier, added = moves = columns(length)
            walks = graph.table(SQL.next_moves(walks=walks, earlier=earlier, added=added, **given))
            if not walks.rows:
                return
            if length not in cycles.lengths:
                continue
            # With b ways on from each edge, a random graph has about b^L / L cycles of length L.
            log_cycles = length * math.log(branching) + math.log(max(1 / length, closing))
            log_tests = log_cycles + math.log(self.max_length - _MIN_LENGTH + 1)
            rings = graph.table(SQL.rings(walks=walks, length=length, log_tests=log_tests, **given))
            for place, move in enumerate(moves if rings.rows else [], 1):
                yield SQL.step(rings=rings, move=move, place=place)

    @staticmethod
    def describe(ring: base.Pattern) -> Finding:
        view, labels = ring.view, {member.id: member.label for member in ring.members}
        route = " → ".join(short(member.label) for member in [*ring.members, ring.first])
        length, median = len(labels), figure_text(ring.first.expected)
        if paid := {event.source: event for event in ring.evidence.events}:
            walk = [paid[label] for label in labels.values()]
            weights = [event.amount or 0.0 for event in walk]
            dates = {"start": walk[0].time, "end": walk[-1].time}
            text = (
                f"Large, similar amounts go round a cycle of {length} nodes "
                f"{period_text(walk[0].time, walk[-1].time)}: {route}. Each is "
                f"{figure_range(min(weights), max(weights))}, where a usual amount is {median}."
            )
        else:
            edges = sorted(drawing(view, view.graph.edges, labels, ())["edges"])
            weights = [weight for one, other, weight in edges if other == (one + 1) % length]
            text = (
                f"Large, similar weights go round a cycle of {length} nodes: {route}. Each of its "
                f"edges weighs {figure_range(min(weights), max(weights))}, where the median edge "
                f"weighs {median}."
            )
            dates = {}
        steps = [[at, (at + 1) % length, weight] for at, weight in enumerate(weights)]
        picture = {"nodes": list(labels.values()), "edges": steps, "marked": [0], "shape": "cycle"}
        return ring.finding(text, picture, length=length, weights=weights, **dates)


def _legs(length: int, cycles: Table) -> Iterator[Query]:
    nodes = columns(length)
    for at, source in enumerate(nodes):
        target = nodes[(at + 1) % length]
        yield SQL.leg(cycles=cycles, length=length, position=at, source=source, target=target)


def _chance_of_cycles(run: Run, cycles: Candidates) -> tuple[float, float]:
    """Return the ways on from a heavy edge, and how much more often than chance paths close."""
    graph, edges, count = run.graph, run.graph.facts.edges, cycles.asked
    every = math.isqrt(edges // base.SAMPLED_EDGES) + 1  # a path needs two edges in the sample
    (sampled,) = graph.row(SQL.two_hop_paths(arcs=graph.edges, every=every))
    overall = max(sampled, 1) * every**2 / edges
    # Heavy edges often gather at the same nodes, but the cycles' own paths are no evidence of that.
    paths = graph.row(SQL.two_hop_paths(arcs=cycles.arcs, every=1))[0] - cycles.nodes
    (triangles,) = graph.row(SQL.triangles(egonets=run.cached(oddball.egonets)))
    return max(paths / count, overall * count / edges), triangles / overall**3
