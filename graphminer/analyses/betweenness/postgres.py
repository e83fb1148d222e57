"""Betweenness on PostgreSQL, in one of two ways: see sql/analyses/betweenness/postgres/."""

from collections import Counter
from dataclasses import replace
from functools import partial

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.betweenness import reference
from graphminer.analyses.sampled import Origins
from graphminer.core.queries import Table
from graphminer.iterate import Packer
from graphminer.store.arrays import LONGEST_ARRAY

SQL = SqlFile("analyses/betweenness/postgres/one_by_one")
WIDE_SQL = SqlFile("analyses/betweenness/postgres/side_by_side")
_WORD = 64
# From this many origins that reach a node in the same hop, sharing a row beats lone searches.
_LEAST_TOGETHER = 16
# Along arrows, many searches may end at once. If so many have, the rest have little to share.
_MOST_TRIALS = 16
# A count in a column takes under a quarter of the room of one in a row of its own.
_WIDE_BATCH_VISITS = 4 * reference.BATCH_ROWS
# A lone search keeps a bit for each node at each hop, and what memory cannot hold goes to disk.
_MOST_SEARCH_BITS = 8 * 2**30
# For each node and each entry of the lists, a worker holds this much of them and of a lone search.
_PACKED_BYTES = 64


def scores(run: Run, origins: Origins) -> tuple[Table, int]:
    graph, facts = run.graph, run.graph.facts
    packed = facts.nodes + facts.edges * (1 if facts.directed else 2)
    if graph.is_large and packed < LONGEST_ARRAY and graph.can_hold(packed * _PACKED_BYTES):
        searches = _LoneSearches(run, origins)
        together, is_too_long = searches.trial()
        if together >= _LEAST_TOGETHER:
            return _side_by_side(run, origins)
        if not is_too_long and (found := searches.scores()):
            return found
    return reference.scores(run, origins)


def _side_by_side(run: Run, origins: Origins) -> tuple[Table, int]:
    most = max(_WIDE_BATCH_VISITS // run.graph.facts.nodes, 1)
    size = min(most - most % _WORD or most, origins.places)  # whole words, if there is room
    lanes = range(min(size, _WORD))
    counting = reference.Counting(
        partial(WIDE_SQL.first_paths, lanes=lanes),
        partial(WIDE_SQL.next_paths, lanes=lanes),
        partial(WIDE_SQL.too_many, lanes=lanes),
        partial(WIDE_SQL.dependencies, lanes=lanes),
        partial(WIDE_SQL.last_dependencies, lanes=lanes),
    )
    return reference.in_batches(run, origins, size, counting)


class _LoneSearches:
    def __init__(self, run: Run, origins: Origins) -> None:
        self._run, self._graph, self._origins = run, run.graph, origins
        nodes = run.graph.facts.nodes
        self._most_hops = _MOST_SEARCH_BITS // nodes
        # Those who send along reversed edges are a node's targets.
        lists = run.graph.senders(replace(run.graph.lengths(reverse=True), weighted=False))
        packed = Packer(run.graph).pack_lists(lists)
        self._outward = SQL.outward(
            packed=packed, nodes=nodes, most=reference.MOST_PATHS, most_hops=self._most_hops
        )
        self._starts = run.graph.table(SQL.starts(origins=origins.table))

    def trial(self) -> tuple[float, bool]:
        """Estimate how many origins of a word reach a node in the same hop, from a few searches.

        Also tell whether one of those had too many hops to keep.
        """
        nodes, places = self._graph.facts.nodes, self._origins.places
        widths: Counter[int] = Counter()
        trials = 0
        while trials < min(places, _MOST_TRIALS) and widths.total() < nodes / 2:
            trial = SQL.widths(starts=self._starts, outward=self._outward, place=trials)
            widths.update(dict(self._graph.rows(trial)))
            trials += 1
        # A visit is in a hop with a chance of width / total, and another search reaches the same
        # node in that hop with a chance of width / (trials * nodes).
        chance = sum(width**2 for width in widths.values()) / (widths.total() * trials * nodes)
        return 1 + (min(places, _WORD) - 1) * chance, max(widths) >= self._most_hops

    def scores(self) -> tuple[Table, int] | None:
        """Return what the reference does, or None if a search has too many hops to keep."""
        graph, places, directed = self._graph, self._origins.places, self._graph.facts.directed
        scaled = not (directed or self._origins.exact)
        back = SQL.back(outward=self._outward, scaled=scaled)
        size = -(-reference.BATCH_ROWS // (graph.facts.nodes * graph.workers)) * graph.workers
        totals, reached = graph.table_of({"id": "integer", "score": "number"}), 0
        for first in range(0, places, size):
            self._run.progress(f"origins from {first + 1:,}", first / places)
            last = first + size - 1
            levels = graph.table(
                SQL.searches(starts=self._starts, back=back, first=first, last=last)
            )
            visits, hops, paths = graph.row(SQL.extent(levels=levels))
            if paths >= reference.MOST_PATHS:
                raise reference.too_many_paths(self._run)
            if hops >= self._most_hops:
                return None
            graph.append(totals, SQL.scores(levels=levels, scaled=scaled, directed=directed))
            totals, reached = reference.added_up(graph, totals), reached + visits
        return totals, reached
