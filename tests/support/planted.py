"""A detector that finds exactly what a test plants, for tests of what all detectors share."""

import random
from pathlib import Path

from graphminer.analyses.anomalies.detectors import base, declared, log
from graphminer.core.queries import SqlFile
from scripts.planting import START, YEAR, market

SQL = SqlFile(str(Path(__file__).with_suffix("")))
AMOUNT = 55.5
DETECTORS = declared()  # before the class exists, so that only the fixture `planted` adds it


class Planted(base.Detector):
    kind = noun = "planted"
    precedence, subject, max_findings = 55, "flagged", base.MAX_FINDINGS
    reasons = log.REASONS

    def detect(self, run):
        events = run.cached(log.read_log)
        evidence = SQL.evidence(log=events.events, amount=AMOUNT)
        return base.Found([SQL.members(evidence=evidence)], {}, [evidence], events.routine)

    @staticmethod
    def describe(pattern):
        paid = pattern.evidence
        text = f"{pattern.first.label} got {paid.total_amount:g} from {paid.events[0].source} on…"
        return pattern.finding(text, pattern.drawn(), events=[len(paid.events), paid.total_events])


def ledger(sizes, *more):
    """Make rows of a log, in which the node c0, c1, ... is paid by so many accounts, and a rent."""
    rows = [(f"a{a}", f"a{b}", *rest) for a, b, *rest in market(random.Random(0), 300, 1500)]
    for number, size in enumerate(sizes):
        rows += [(f"p{number}_{n}", f"c{number}", AMOUNT, START + 999 * n) for n in range(size)]
    rows += [("tenant", "landlord", 60, START + month * YEAR // 12) for month in range(12)]
    rows += more
    keyed = [(f"T{number}", *row) for number, row in enumerate(rows)]
    return [("transfer_id", "source", "target", "amount", "time"), *keyed]
