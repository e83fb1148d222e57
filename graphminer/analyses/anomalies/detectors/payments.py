"""A log's events as sums of money: see sql/analyses/anomalies/payments.sql."""

import math

from graphminer.analyses.anomalies.detectors.base import UnmetNeedError, sample_step
from graphminer.analyses.anomalies.detectors.log import EventLog, read_log
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Query
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/payments")
_PERIODS = 8  # in the time scale: a case lies within three, which leaves five to compare with
_LEVELS_IN_BAND = 4
DUST = 1 / 100  # of the median: anyone can send that little, so it shows nothing of its payee
# Ratings run up to 10, in whole or half points. To give the rating that one got passes on nothing.
_MAX_RATING, _MAX_RATINGS = 10, 20


class Payments:
    """`irregular` is the number of such payments, and `period` is in the log's own unit."""

    def __init__(self, graph: GraphTables, log: EventLog, median: float) -> None:
        self.log, self.median, self.period = log, median, log.time_scale / _PERIODS
        self._rows = SQL.payments(log=log.events)
        counts = graph.table(SQL.counts(payments=self.placed(self._rows)))
        self.irregular = int(graph.row(SQL.total(counts=counts))[0])
        self.shares = graph.table(SQL.shares(counts=counts))

    def legs(self, min_times_median: float) -> Query:
        return SQL.legs(payments=self._rows, min_amount=min_times_median * self.median)

    def placed(self, rows: Query) -> Query:
        """Add the band, level and period of each row's amount and time."""
        ratios = {"log_median": self.median, "log_band": 2, "log_level": 2 ** (1 / _LEVELS_IN_BAND)}
        logarithms = {name: math.log(ratio) for name, ratio in ratios.items()}
        return SQL.placed(rows=rows, start=self.log.start, period=self.period, **logarithms)


def read_payments(run: Run) -> Payments:
    """Use `run.cached`."""
    graph, facts = run.graph, run.event_facts
    if not (facts and facts.has_amounts and (log := run.cached(read_log))):
        raise UnmetNeedError("events with amounts, at several times")
    every = sample_step(graph.facts.edges)
    scale = SQL.scale_of_amounts(payments=SQL.payments(log=log.events), every=every)
    median, greatest, distinct = graph.row(scale)
    if not distinct or (greatest <= _MAX_RATING and distinct <= _MAX_RATINGS):
        raise UnmetNeedError("amounts that are sums of money, and not ratings")
    if facts.mixes_currencies:
        run.warn(
            "the amounts are in several currencies and are compared as they are, so flows and "
            "wake-ups can be missed or mistaken. Select one currency, or convert them in a query."
        )
    return Payments(graph, log, median)
