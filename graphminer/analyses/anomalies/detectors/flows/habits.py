"""Which relays are odd: see sql/analyses/anomalies/detectors/flows/habits.sql."""

from typing import NamedTuple

from graphminer.analyses.anomalies.detectors.base import sample_step
from graphminer.analyses.anomalies.detectors.payments import DUST, Payments
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/flows/habits")
REASONS = {
    "habit": "nodes that often pay out about what they just received",
    "payer": "payers whose money is usually passed on",
    "takings": "nodes that collect or pay out many small amounts",
}
_MIN_GAP = 1 / 2500  # of the time scale: people act in bursts, so a shorter gap is no rarer
_PRIOR_LEGS = 20.0  # ordinary ones that a partner is credited with: a few relays are no habit
_MIN_HUB_LEGS = 100  # of one side in other periods: a person has fewer, and a service more
_MAX_RARITY = 0.01  # commoner relays are so many that they would link up by chance


class JudgedRelays(NamedTuple):
    odd: Table  # a row for each odd relay
    odd_legs: Query
    routine: dict[str, Query]


def judge(
    graph: GraphTables, payments: Payments, legs: Query, found: Query, max_chance: float
) -> JudgedRelays:
    """Judge the relays that were `found` among some legs."""
    log, relays = payments.log, graph.table(payments.placed(found))
    relayed = graph.table(SQL.relayed(relays=relays))
    activity = graph.table(SQL.activity(legs=payments.placed(legs), relayed=relayed))
    near_time = 3 * payments.period  # a relay's own period and those beside it
    times = {"new_time": payments.period, "near_time": near_time, "far_time": log.span - near_time}
    limits = {"min_hub_legs": _MIN_HUB_LEGS, "prior_legs": _PRIOR_LEGS}
    given = {
        "relays": relays,
        "usual": graph.table(SQL.usual(activity=activity, **times, **limits)),
    }
    min_gap = max(_MIN_GAP * log.time_scale, log.resolution / 2)
    compared = graph.table(SQL.compared(min_gap=min_gap, median=payments.median, **given))
    judged = graph.table(SQL.judged(compared=compared, max_chance=max_chance))
    rated = {"judged": judged, "max_chance": max_chance}
    odd = graph.table(SQL.odd(shares=payments.shares, max_rarity=_MAX_RARITY, **rated))
    routine = {"habit": SQL.of_habit, "payer": SQL.of_payers, "takings": SQL.of_takings}
    queries = {reason: statement(**rated) for reason, statement in routine.items()}
    return JudgedRelays(odd, SQL.odd_legs(odd=odd, **given), queries)


def usual_wait(graph: GraphTables, payments: Payments) -> float | None:
    every = sample_step(payments.log.events.rows)
    wait: float | None = graph.row(SQL.usual_wait(legs=payments.legs(DUST), every=every))[0]
    return wait
