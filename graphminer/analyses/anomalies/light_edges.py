"""Amounts far below all others: see sql/analyses/anomalies/light_edges.sql."""

import math
from collections.abc import Iterator, Mapping

from graphminer.analyses.anomalies.amounts import Amounts
from graphminer.analyses.surprise import LEAST_SURPRISE
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/light_edges")
_LEAST_DEVIATIONS = 3.5  # Iglewicz and Hoaglin's rule for a robust z-score
_LEAST_LEVEL = 4  # a sixteenth of the median
_LEAST_RATIO = 5.0
_GAP = 10  # a level is a gap if this many times more amounts lie below it than in it
_MOST_APART = 0.05  # a greater share of the edges is a usual kind of amount, gap or not
_MOST_HALVINGS = 3
_MOST_ROUNDS, _SETTLED = 6, 1.1


def light_edges(graph: GraphTables, amounts: Amounts) -> list[Query]:
    """Return the nodes that have too many light edges, with the partners on those."""
    given = {"edges": graph.edges, "amount": amounts.column, "usual": amounts.median}
    counts: dict[int, int] = dict(graph.rows(SQL.levels(**given)))
    least_level = max(_LEAST_LEVEL, round(_LEAST_DEVIATIONS * amounts.deviation / math.log(2)))
    chances = {level: chance for level, chance in _chances(counts) if level >= least_level}
    if not chances:
        return []
    light = graph.table(SQL.light(least_level=least_level, **given))
    centres = _centres(graph, light, chances)
    # Light amounts that are strewn over the whole graph are ordinary too, whatever the gap.
    for _ in range(_MOST_ROUNDS):
        strewn = graph.rows(SQL.elsewhere(light=light, centres=centres)) if centres.rows else []
        shares = {
            level: sum(count for own, count in strewn if own >= level) / graph.facts.edges
            for level in chances
        }
        if all(shares[level] <= _SETTLED * chance for level, chance in chances.items()):
            break
        chances = {level: max(chance, shares[level]) for level, chance in chances.items()}
        centres = _centres(graph, light, chances)
    return [SQL.members(centres=centres, light=light)] if centres.rows else []


def _centres(graph: GraphTables, light: Table, chances: Mapping[int, float]) -> Table:
    return graph.table(
        SQL.centres(
            light=light,
            degrees=graph.degrees,
            chances=graph.table_of({"level": "integer", "chance": "number"}, chances.items()),
            tests=float(graph.facts.nodes),
            least_ratio=_LEAST_RATIO,
            least_surprise=LEAST_SURPRISE,
        )
    )


def _chances(counts: Mapping[int, int]) -> Iterator[tuple[int, float]]:
    """Yield the chance that an ordinary amount is of each level or lighter.

    That is the share of such amounts, but below a gap they are no ordinary ones: there it is the
    gap's own share, which halves with each level.
    """
    total = sum(counts.values())
    as_light = sum(count for level, count in counts.items() if level >= 0)
    gap = None
    for level in range(max(counts) + 1):
        here = counts.get(level, 0)
        ordinary: float = as_light
        if gap is not None:
            ordinary = min(
                ordinary, (counts.get(gap, 0) + 1) / 2 ** min(level - gap, _MOST_HALVINGS)
            )
        if here:
            yield level, ordinary / total
        as_light -= here
        if gap is None and _GAP * (here + 1) <= as_light <= _MOST_APART * total:
            gap = level
