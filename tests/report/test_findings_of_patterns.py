"""Every pattern gets a finding, at a cost that does not grow with their number."""

from support.planted import AMOUNT, ledger

import graphminer
from graphminer.analyses.anomalies.detectors.base import MAX_FINDINGS
from graphminer.analyses.anomalies.detectors.fetched import MOST_EVENTS


class Counting(graphminer.Listener):
    statements = 0

    def statement(self, sql, seconds):
        self.statements += 1


def of_patterns(report):
    findings = report.summary["findings"] + report.summary["further_findings"]
    return [each for each in findings if each["kind"] == "planted"]


def test_each_pattern_is_worded_from_its_evidence_and_only_the_listed_are_drawn(load, planted):
    sizes = [MOST_EVENTS + 20, *range(40, 1, -1)]
    report = load(ledger(sizes)).analyze(only=["degree", "anomalies"], **planted)
    findings = of_patterns(report)
    assert [each["text"] for each in findings] == [
        f"c{number} got {size * AMOUNT:g} from p{number}_0 on…" for number, size in enumerate(sizes)
    ]
    assert [each["flagged"] for each in findings] == [[f"c{n}"] for n in range(len(sizes))]
    assert findings[0]["figures"]["events"] == [MOST_EVENTS, sizes[0]]
    listed = {each.pattern for each in report.findings}
    assert [bool(each["drawing"]) for each in findings] == [
        each["pattern"] in listed for each in findings
    ]
    assert all(each["drawing"]["edges"] for each in findings[:10]) and not findings[-1]["drawing"]


def test_more_patterns_take_no_more_statements_and_the_rest_are_counted(db, load, planted):
    counts = []
    for patterns in 30, MAX_FINDINGS + 7:
        graph = load(ledger([2] * patterns))
        graph.anomalies(**planted["anomalies"])
        with graphminer.connect(listener=(listener := Counting())) as session:
            findings = of_patterns(session.graph(graph.name).report())
        counts.append(listener.statements)
    assert counts[1] < 2 * counts[0]
    assert len(findings) == MAX_FINDINGS
    assert findings[0]["text"].endswith("has 7 weaker ones that get no finding.")
