"""Radii from Flajolet-Martin sketches: see sql/analyses/radius/radius.sql."""

from functools import partial

from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Query, Table
from graphminer.iterate import Frontier

SQL = SqlFile("analyses/radius/radius")
PACKED_SQL = SqlFile("analyses/radius/packed")
# A string's lowest unset bit is near log₂ of the count, and almost never this far above it.
_SPARE_LEVELS = 3
_MOST_PACKED_BYTES = 2**27
_COPIES = 3  # of the packed sketches, that a connection holds for a moment
_BUSY_SHARE = 1 / 6  # of the nodes
_MOST_BUSY_HOPS = 64


def all_reached(pairs: float, total: int) -> bool:
    return pairs >= total * (1 - 1e-12) - 0.5  # sums of estimates are rounded


def sketched_radii(
    run: Run, sizes: Table, largest: int, total: int, share: float, max_hops: int, seed: int
) -> tuple[Query, list[float]] | None:
    """Return the radii, and the pairs that each hop adds; or None if the graph proves long."""
    graph, nodes = run.graph, run.graph.facts.nodes
    words = largest.bit_length() + _SPARE_LEVELS
    state = _first_state(run, sizes, words, seed)
    size = nodes * words * 8
    is_packed = size <= _MOST_PACKED_BYTES and graph.can_hold(_COPIES * size)
    frontier = None if is_packed else _frontier(run, state, state)
    gains: list[float] = []
    while len(gains) < max_hops and not all_reached(nodes + sum(gains), total):
        estimate = partial(SQL.estimate, hops=len(gains), words=words, share=share)
        if frontier:
            frontier.step(estimate(merged=SQL.merge(**frontier.tables, words=words)))
            state, changed = frontier.state, frontier.changed
        else:
            merged = PACKED_SQL.merge_all(state=state, lists=graph.neighbor_lists)
            query = PACKED_SQL.next_state(estimated=estimate(merged=merged), state=state)
            state = changed = graph.table(query)
        gained, grown = graph.row(SQL.gained(changed=changed))
        if not grown:
            break
        gains.append(gained)
        run.progress(f"hop {len(gains)}", (nodes + sum(gains)) / total)
        is_busy = grown >= _BUSY_SHARE * nodes
        if is_busy and _MOST_BUSY_HOPS <= len(gains) < max_hops:
            return None
        if not frontier and not is_busy:
            frontier = _frontier(run, state, graph.table(PACKED_SQL.grown(state=state)))
    return SQL.radii(state=state, hops=len(gains)), gains


def _first_state(run: Run, sizes: Table, words: int, seed: int) -> Table:
    own = run.graph.table(SQL.own_sketches(sizes=sizes, words=words, seed=seed))
    final = run.graph.table(SQL.final_sketches(own=own, words=words))
    return run.graph.table(SQL.start(own=own, final=final, words=words))


def _frontier(run: Run, state: Table, changed: Table) -> Frontier:
    graph = run.graph
    return run.frontier(
        graph.neighbor_lists if graph.can_pack_vectors else graph.adjacency, state, changed
    )
