"""A log's events as sums of money: see sql/analyses/anomalies/payments.sql."""

import math
from typing import NamedTuple

from graphminer.analyses.anomalies.detectors.base import SAMPLED_EDGES, UnmetNeedError
from graphminer.analyses.anomalies.detectors.log import Log, read_log
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Query, Table

SQL = SqlFile("analyses/anomalies/payments")
_PERIODS = 8  # in the time scale: a case lies within three, which leaves five to compare with
_LEVELS_IN_BAND = 4
# Ratings run up to 10, in whole or half points. To give the rating that one got passes on nothing.
_MAX_RATING, _MAX_RATINGS = 10, 20


class Payments(NamedTuple):
    log: Log
    rows: Query
    median: float
    period: float  # in the log's own unit
    irregular: int  # the number of such payments
    shares: Table

    def legs(self, min_amount: float = 0.0) -> Query:
        return SQL.legs(payments=self.rows, min_amount=min_amount)


def read_payments(run: Run) -> Payments:
    """Use `run.cached`."""
    graph, facts = run.graph, run.event_facts
    if not (facts and facts.has_amounts and (log := run.cached(read_log))):
        raise UnmetNeedError("events with amounts, at several times")
    every = graph.facts.edges // SAMPLED_EDGES + 1
    median, greatest, distinct = graph.row(SQL.scale_of_amounts(log=log.events, every=every))
    if not distinct or (greatest <= _MAX_RATING and distinct <= _MAX_RATINGS):
        raise UnmetNeedError("amounts that are sums of money, and not ratings")
    if facts.mixes_currencies:
        run.warn(
            "the amounts are in several currencies and are compared as they are, so flows and "
            "wake-ups can be missed or mistaken. Select one currency, or convert them in a query."
        )
    period = log.time_scale / _PERIODS
    rows = SQL.payments(
        log=log.events,
        log_median=math.log(median),
        log_band=math.log(2),
        log_level=math.log(2) / _LEVELS_IN_BAND,
        start=log.start,
        period=period,
    )
    counts = graph.table(SQL.counts(payments=rows))
    (irregular,) = graph.row(SQL.total(counts=counts))
    shares = graph.table(SQL.shares(counts=counts))
    return Payments(log, rows, median, period, int(irregular), shares)
