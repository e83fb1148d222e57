"""Money that is passed on: see the files of sql/analyses/anomalies/detectors/flows/."""

from graphminer.analyses.anomalies.detectors import base, log
from graphminer.analyses.anomalies.detectors.flows import habits, wording
from graphminer.analyses.anomalies.detectors.flows.cases import find_cases
from graphminer.analyses.anomalies.detectors.flows.relays import find_relays
from graphminer.analyses.anomalies.detectors.payments import read_payments
from graphminer.analyses.base import Run, option
from graphminer.report.findings import Finding

_MIN_AMOUNT = 1 / 2  # of the median: smaller payments are a third of the work, and prove little


class Flows(base.Detector):
    kind, noun = "flows", "flow of money"
    kinds = "pass-through", "chain", "round-trip", "gather", "scatter", "scatter-gather"
    position, precedence, subject = 50, 55, "flagged"
    max_findings = base.MAX_FINDINGS
    needs = ("directions",)
    empty_summary = {"usual_wait": None, "days": None}  # noqa: RUF012
    reasons = log.REASONS | habits.REASONS

    min_share: float = option(0.85, "The share of a sum that is passed on.", at_least=0.25, below=1)
    max_hold: float = option(0.04, "How long a payment is held, over the log's.", above=0, below=1)
    max_wait: float = option(0.08, "The same for a fan, and between relays.", above=0, below=1)
    max_chance: float = option(0.1, "A relay's chance by habit or accident.", above=0, at_most=1)
    min_surprise: float = option(1.0, "A case's surprise against chance.")

    def detect(self, run: Run) -> base.Found:
        graph, payments = run.graph, run.cached(read_payments)
        scale, resolution = payments.log.time_scale, payments.log.resolution
        hold, wait = (max(share * scale, resolution) for share in (self.max_hold, self.max_wait))
        legs = payments.legs(_MIN_AMOUNT)
        relays = find_relays(graph, legs, payments.median, self.min_share, hold, wait)
        judged = habits.judge(graph, payments, legs, relays, self.max_chance)
        found = find_cases(graph, payments, judged, wait, self.min_surprise)
        summary = {"usual_wait": habits.usual_wait(graph, payments) if found.members else None}
        summary["days"] = payments.log.day and payments.log.span / payments.log.day
        return found._replace(summary=summary, routine=payments.log.routine | judged.routine)

    @staticmethod
    def describe(case: base.Pattern) -> Finding:
        return wording.described(case)
