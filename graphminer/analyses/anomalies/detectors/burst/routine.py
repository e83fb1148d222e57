"""The bursts that are routine: see sql/analyses/anomalies/detectors/burst/routine.sql."""

from itertools import permutations

from graphminer.analyses.anomalies.detectors.base import UnmetNeedError, usual_amount
from graphminer.analyses.anomalies.detectors.burst.search import TICKS
from graphminer.analyses.anomalies.detectors.log import LASTING, EventLog
from graphminer.analyses.anomalies.detectors.pairs import ends, in_all_roles, roles
from graphminer.analyses.base import SqlFile
from graphminer.core.queries import Name, Query, Relation, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/burst/routine")
_MIN_TIMES = 3  # a burst recurs as a pair deals regularly: twice may be chance
_SLIGHT = 1 / 10  # a count or a time is negligible beside one that is over ten times as great
_MIN_DUE = 5  # a node with this many events due has none in under 1% of cases, unless it is new
_MIN_SMALL = 3 / 4  # of a burst's amounts are below the median: half of ordinary ones are
REASONS = {
    "regular-partners": "bursts with partners that deal regularly",
    "recurring-burst": "bursts that recur, as on paydays",
    "opening": "bursts with which a lasting activity begins",
    "mutual-partners": "bursts among partners that take turns",
    "small-amounts": "bursts of small amounts, which are common here",
}


def set_aside(
    graph: GraphTables, log: EventLog, pairs: Relation, bursts: Table, history: Table
) -> tuple[Query, dict[str, Query]]:
    """Return the bursts that are not routine, and the nodes of the others by reason."""
    margin = _SLIGHT * log.time_scale
    parts = [
        SQL.returns(opposite=ends(pairs, other), role=role, bursts=bursts, margin=margin)
        for role, other in permutations(roles(graph), 2)
    ]
    returns = graph.table(in_all_roles(parts)) if parts else None
    small = {"median": _median_amount(graph, log), "min_small": _MIN_SMALL}
    extents = graph.table(SQL.extents(history=history, returns=returns, **small))
    recurring = SQL.recurring(
        history=history,
        extents=extents,
        min_period=max(log.resolution, log.time_scale / TICKS),
        min_times=_MIN_TIMES,
        min_stretch=LASTING * log.time_scale,
    )
    span = {"start": log.start, "end": log.start + log.span, "margin": margin}
    opening = SQL.opening(
        history=history, extents=extents, min_due=_MIN_DUE, slight=_SLIGHT, **span
    )
    tests = {"extents": extents, "recurring": recurring, "opening": opening}
    reasons = graph.table(SQL.reasons(bursts=bursts, min_times=_MIN_TIMES, **tests))
    given = {"reasons": reasons, "bursts": bursts}
    return SQL.not_routine(**given), {key: SQL.set_aside(reason=key, **given) for key in REASONS}


def _median_amount(graph: GraphTables, log: EventLog) -> float:
    try:
        return usual_amount(graph, log.events, Name("amount"))[0]
    except UnmetNeedError:
        return 0.0
