"""Wake-ups: a long silence, and then far more than the node ever paid."""

import random

import pytest

from scripts.planting import START, Payment, market
from scripts.planting_flows import HOUR, FlowPlanter

DAY, NODE = 24 * HOUR, 2000


def ordinary(seed=0):
    return market(random.Random(seed), 600, 6000)


def history(amount=100, days=(1, 8, 15, 22)):
    return [Payment(NODE, day, amount, START + day * DAY) for day in days]


def waking(amount=5000, day=300):
    return [Payment(NODE, 2001, amount + n, START + day * DAY + n * HOUR) for n in range(3)]


def woken(graph, **thresholds):
    result = graph.anomalies(detectors="wake-up", thresholds={"wake-up": thresholds})
    return {row.node: row.surprise for row in result.rows("patterns") if row.role == "woken"}


def test_a_finding_has_the_silence_the_sum_and_the_earlier_peak(load):
    dust = Payment(7, NODE, 0.01, START + 280 * DAY)
    graph = load([Payment._fields, *ordinary(), *history(), dust, *waking()])
    report = graph.analyze(only=["anomalies"], anomalies={"detectors": ["wake-up"]})
    (finding,) = (each for each in report.findings if each.kind == "wake-up")
    assert finding.text == (
        "Node 2000 was silent for 278 days. Then it paid 15,003 to 2001, from 2024-09-09 22:13 to "
        "2024-09-10 00:13. Earlier in the log, it had paid at most 400 in so short a time."
    )
    assert finding.nodes == [NODE, 2001]
    events = report["anomalies"].rows("pattern_events")
    assert [row.amount for row in events] == [100, 5000, 5001, 5002]


@pytest.mark.parametrize(
    "own",
    [
        waking(),  # a new account
        history(days=range(1, 300, 20)) + waking(),  # never silent
        history(amount=6000) + waking(),  # it paid as much before
        history(amount=0.01, days=range(1, 300, 20)) + waking(),  # its own dust is an act
        history(amount=4000, days=(1, 15)) + waking(),  # both lie within one window
    ],
)
def test_what_is_no_wake_up(load, own):
    assert NODE not in woken(load([Payment._fields, *ordinary(), *own]))


def test_each_threshold_can_rule_it_out(load):
    graph = load([Payment._fields, *ordinary(), *history(), *waking()])
    assert list(woken(graph)) == [NODE]
    too_strict = {"min_silence": 0.9, "min_times_peak": 100, "min_surprise": 1000}
    for name, value in too_strict.items():
        assert woken(graph, **{name: value}) == {}, name
    assert woken(graph, window=0.01, min_times_peak=60) and not woken(graph, min_times_peak=60)


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned), 4, 5])
def test_a_larger_wake_up_is_never_less_surprising(load, seed):
    surprises = []
    for payments, times_usual in (2, 30), (2, 3000), (300, 3000):
        log = FlowPlanter(random.Random(seed), ordinary(seed))
        (node,) = log.wake_up(payments, times_usual)
        surprises.append(woken(load([Payment._fields, *log.log]))[node])
    assert surprises == sorted(surprises)


def test_a_month_between_payments_is_no_silence_and_a_short_log_says_so(load):
    log = [each._replace(time=START + (each.time - START) // 6) for each in ordinary()]
    graph = load([Payment._fields, *log, *history(days=(1, 2, 3, 4)), *waking(day=30)])
    assert woken(graph) == {}
    settings = {"thresholds": {"wake_up.min_days": 20}}
    texts = {f.kind: f.text for f in graph.analyze(only=["anomalies"], anomalies=settings).findings}
    assert texts["wake-up"].startswith("Node 2000 was silent for 26 days.")
    assert texts["short-log"].startswith("The log spans only about 60 days.")
