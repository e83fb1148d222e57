"""Much money after a long silence: see sql/analyses/anomalies/detectors/wake_up.sql."""

import math

from graphminer.analyses.anomalies.detectors import base, log
from graphminer.analyses.anomalies.detectors.payments import DUST, read_payments
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.core.clock import unit_of
from graphminer.core.words import duration_text, figure_text, period_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import flow_drawing, named, short

SQL = SqlFile("analyses/anomalies/detectors/wake_up")
_LEAST_CHANCE_OF_SILENCE = 0.01  # about the share of busy accounts that lapse and come back


class WakeUp(base.Detector):
    kind = noun = "wake-up"
    position, precedence, subject = 60, 52, "first-node"
    max_findings = base.MAX_FINDINGS
    needs = ("directions",)
    reasons = log.REASONS

    min_silence: float = option(0.25, "The silence, as a share of the log.", above=0, below=1)
    min_days: float = option(32.0, "And in days, up to half of the log.", at_least=0)
    window: float = option(0.04, "The time after it that counts, likewise.", above=0, below=1)
    min_times_peak: float = option(2.0, "What it pays, over the most that it did.", at_least=1)

    def detect(self, run: Run) -> base.Found:
        graph, payments = run.graph, run.cached(read_payments)
        scale, routine = payments.log.time_scale, payments.log.routine
        pause = min(self.min_days * (payments.log.day or 0), scale / 2)
        times = {"window": self.window * scale, "min_silence": max(self.min_silence * scale, pause)}
        given = vars(self) | times
        legs = SQL.legs(log=payments.log.events, dust=DUST * payments.median)
        given["legs"] = payments.placed(legs)
        returns = graph.table(SQL.returns(cells=SQL.cells(**given), **given))
        if not returns.rows:
            return base.Found([], routine=routine)
        given["waking_legs"] = graph.table(SQL.waking_legs(returns=returns, **given))
        given |= {"shares": payments.shares, "median": payments.median, "returns": returns}
        limit = -math.log(_LEAST_CHANCE_OF_SILENCE)
        woken = graph.table(SQL.woken(as_long=SQL.as_long(**given), max_of_silence=limit, **given))
        members, evidence = SQL.members(woken=woken, **given), SQL.evidence(woken=woken, **given)
        return base.Found([members], evidence=[evidence], routine=routine)

    @staticmethod
    def describe(wake_up: base.Pattern) -> Finding:
        node, (events, _, _, end) = wake_up.first, wake_up.evidence
        assert end is not None
        since = events[0].time
        waking = [each for each in events if each.time > since] or events
        start, silence = waking[0].time, waking[0].time - since
        before = f"at most {figure_text(node.expected)} in so short a time"
        payees = wake_up.at(2)
        text = (
            f"Node {short(node.label)} was silent for {duration_text(silence, unit_of(since))}. "
            f"Then it paid {figure_text(node.observed)} to "
            f"{named([each.label for each in payees], payees[0].peers)}, "
            f"{period_text(start, end)}. Earlier in the log, it had paid "
            f"{before if node.expected else 'nothing'}."
        )
        picture = flow_drawing(waking, [node.label])
        return wake_up.finding(text, picture, silent_since=since, start=start, end=end)
