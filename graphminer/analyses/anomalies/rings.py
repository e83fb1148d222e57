"""Large, similar weights that go round a cycle: see sql/analyses/anomalies/rings.sql."""

import math
from contextlib import suppress

from graphminer.analyses.cycles.search import CycleSearch, TooManyPathsError, columns
from graphminer.analyses.surprise import LEAST_SURPRISE
from graphminer.core.queries import Name, Query, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/rings")
_LENGTHS = range(3, 13)  # a sum that goes there and back is a refund
_HEAVY_SHARE = 0.01
_FEWEST_HEAVY, _MOST_HEAVY = 50, 100_000
_MOST_HEAVY_BOTH_WAYS = 10
_MOST_STANDARD = 3
_OVER_USUAL = 5.0
_ALIKE = 2.0
_MOST_PATHS, _MOST_CYCLES = 200_000, 10_000

Cycles = dict[Table, list[Name]]  # of one length each, with their columns


def rings(graph: GraphTables, usual: float, egonets: Table) -> list[Query]:
    """Return the members of rings. `usual` is the median weight."""
    count = min(max(int(graph.facts.edges * _HEAVY_SHARE), _FEWEST_HEAVY), _MOST_HEAVY)
    count = min(count, graph.facts.edges // 2)
    standard: list[float] = []
    while True:
        top = graph.table(SQL.top(edges=graph.edges, count=count, standard=standard))
        heaviest = graph.table(SQL.heaviest(top=top, count=count))
        if top.rows and 2 * heaviest.rows < count and len(standard) < _MOST_STANDARD:
            (tied,) = graph.row(SQL.least(top=top))
            if tied / _OVER_USUAL > usual:  # such as a limit, just under which a ring may stay
                standard.append(tied)
                continue
        heavy = graph.table(SQL.between_ordinary(heavy=heaviest, most=_MOST_HEAVY_BOTH_WAYS))
        with suppress(TooManyPathsError):
            cycles = _alike_cycles(graph, heavy)
            break
        count = heaviest.rows // 2  # heavy cycles are common here, so only the heaviest can be odd
    if not cycles:
        return []

    branching, closing = _chance_of_cycles(graph, heavy, count, cycles, egonets)
    members = []
    for table, nodes in cycles.items():
        # With b ways on from each edge, a random graph has about b^L / L cycles of length L.
        expected = len(nodes) * math.log(branching) + math.log(max(1 / len(nodes), closing))
        found = SQL.surprising(
            cycles=table,
            nodes=nodes,
            heavy=heavy,
            count=float(count),
            usual=usual,
            over_usual=_OVER_USUAL,
            by_chance=expected + math.log(len(_LENGTHS)),
            least_surprise=LEAST_SURPRISE,
        )
        members.append(SQL.members(rings=graph.table(found), nodes=nodes, usual=usual))
    return members


def _alike_cycles(graph: GraphTables, heavy: Table) -> Cycles:
    found = {}
    for length, query in CycleSearch(graph, heavy, within=_ALIKE).cycles(_LENGTHS[-1], _MOST_PATHS):
        if (
            length in _LENGTHS
            and (table := graph.table(SQL.first(cycles=query, limit=_MOST_CYCLES))).rows
        ):
            if table.rows == _MOST_CYCLES:
                raise TooManyPathsError(table.rows, length)
            found[table] = columns(length)
    return found


def _chance_of_cycles(
    graph: GraphTables, heavy: Table, count: int, cycles: Cycles, egonets: Table
) -> tuple[float, float]:
    """Return the ways on from a heavy edge, and how much more often than chance paths close."""
    edges = graph.facts.edges
    overall = graph.row(SQL.branching(arcs=graph.edges))[0] / edges
    # Heavy edges often gather at the same nodes. The rings themselves are no evidence of that.
    paths = (
        graph.row(SQL.branching(arcs=heavy))[0] - graph.row(SQL.nodes_on_cycles(cycles=cycles))[0]
    )
    (triangles,) = graph.row(SQL.triangles(egonets=egonets))
    return max(paths / count, overall * count / edges), triangles / overall**3
