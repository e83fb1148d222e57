"""Rings, bursts and light edges go by single events, and routine is set aside."""

import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

from graphminer.analyses.anomalies.detectors.burst import search
from scripts.planting import START, YEAR, Payment, Planter, amount, market

DAY = 86_400
MONTH = YEAR // 12
CYCLE = [901, 333, 555, 77, 402]
LEGS = list(pairwise([*CYCLE, CYCLE[0]]))


def ordinary(seed=0):
    return market(random.Random(seed), 600, 3000)


def detect(load, log, kind, **keywords):
    return load([Payment._fields, *log], **keywords).anomalies(detectors=kind)


def finding_of(load, log, kind, **keywords):
    graph = load([Payment._fields, *log], **keywords)
    report = graph.analyze(only=["degree", "anomalies"], anomalies={"detectors": kind})
    (finding,) = (each for each in report.findings if each.kind == kind)
    return finding, report["anomalies"]


def evidence(result):
    rows = result.rows("pattern_events")
    return sorted(Payment(row.source, row.target, row.amount, row.time) for row in rows)


def firsts(result):
    return [row.node for row in result.rows("patterns") if row.place == 1]


def set_aside(result):
    return {(row.reason, row.node) for row in result.rows("routine")}


def lap(start, step=DAY, weight=10_000.0):
    return [Payment(*leg, weight - 50 * at, start + at * step) for at, leg in enumerate(LEGS)]


@pytest.mark.parametrize("unrelated", [None, 12_000.0, 9_920.0, 90_000.0])
def test_a_ring_is_its_own_payments_whatever_else_its_pairs_pay(load, unrelated):
    ring = lap(START + 300 * DAY)
    others = [Payment(*leg, unrelated, START + DAY) for leg in LEGS[::4] if unrelated]
    finding, result = finding_of(load, ordinary() + ring + others, "ring")
    assert finding.nodes == CYCLE and evidence(result) == sorted(ring)
    assert finding.figures["weights"] == [each.weight for each in ring]
    assert (finding.figures["start"], finding.figures["end"]) == (ring[0].time, ring[-1].time)


def test_payments_dated_backwards_go_round_only_in_a_graph_without_events(load):
    log = ordinary() + lap(START + 300 * DAY, step=-MONTH)
    assert firsts(detect(load, log, "ring")) == []
    finding, _ = finding_of(load, log, "ring", events=False)
    assert finding.nodes == [77, 402, 901, 333, 555] and "weights go round" in finding.text


def test_payments_of_one_date_may_be_in_order(load):
    assert len(firsts(detect(load, ordinary() + lap(START + MONTH, step=0), "ring"))) == 1


@pytest.mark.parametrize("days", [20, 365])
def test_many_ordinary_payments_round_a_cycle_are_no_ring(load, days):
    chance = random.Random(days)
    log = ordinary() + [
        Payment(*leg, amount(chance), START + chance.randrange(days * DAY)) for leg in LEGS * 200
    ]
    assert firsts(detect(load, log, "ring")) == []


def test_a_monthly_round_is_routine_but_a_far_larger_one_on_its_pairs_is_not(load):
    log = ordinary() + [each for month in range(12) for each in lap(START + month * MONTH)]
    result = detect(load, log, "ring")
    assert firsts(result) == [] and set_aside(result) >= {("regular", node) for node in CYCLE}
    larger = lap(START + 100 * DAY, weight=90_000.0)
    assert evidence(detect(load, log + larger, "ring")) == sorted(larger)


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize("payers", [1, 3])
def test_repeats_from_few_partners_are_one_burst(load, payers, undirected):
    planter = Planter(random.Random(payers), ordinary())
    payee, *others = planter.burst(payers, repeats=60 // payers)
    finding, result = finding_of(load, planter.log, "burst", undirected=undirected)
    assert set(finding.nodes) >= {payee, *others} and len(firsts(result)) == 1
    assert payers == 1 or finding.nodes[0] == payee
    start, end = finding.figures["start"], finding.figures["end"]
    ends = slice(0 if undirected or finding.nodes[0] != payee else 1, 2)
    inside = [x for x in planter.log if finding.nodes[0] in x[ends] and start <= x.time <= end]
    assert evidence(result) == sorted(inside) and set(inside) >= set(planter.log[3000:])
    assert f"had {len(inside)} events" in finding.text


def test_a_burst_of_new_partners_is_the_same_without_events(load):
    planter = Planter(random.Random(0), ordinary())
    planter.burst(30)
    finding, result = finding_of(load, planter.log, "burst")
    assert set(evidence(result)) >= set(planter.log[3000:])
    by_edges, _ = finding_of(load, planter.log, "burst", events=False)
    assert (by_edges.nodes, by_edges.figures["start"]) == (finding.nodes, finding.figures["start"])


def crowd(node, payers, start):
    return [Payment(payer, node, 50.0, start + 60 * at) for at, payer in enumerate(payers)]


def test_routine_bursts_are_set_aside_and_their_look_alikes_are_not(load):
    log, middle = ordinary(), START + 5 * MONTH
    for month in range(12):  # a payroll
        log += [Payment(700, staff, 2e3, START + month * MONTH + staff) for staff in range(30)]
    for month in range(5, 12, 2):  # a sale to ever new customers, and one whose buyers mostly stay
        log += crowd(701, range(40 * month, 40 * month + 40), START + month * MONTH + DAY)
        log += crowd(702, range(100, 160 if month == 5 else 135), START + month * MONTH + 2 * DAY)
    log += crowd(703, range(200, 260), middle + 3 * DAY)  # a shop opens
    log += [Payment(300 + at, 703, 50.0, middle + (4 + 5 * at) * DAY) for at in range(40)]
    log += crowd(704, range(400, 420), middle + 4 * DAY)  # a member's turn in a savings club
    log += [Payment(704, 400 + at, 50.0, START + at * 17 * DAY) for at in range(20)]

    for month in 2, 9:  # only twice
        log += crowd(800, range(40 * month, 40 * month + 40), START + month * MONTH)
    log += crowd(801, range(200, 260), middle + 10 * DAY)  # a new account that falls silent
    log += crowd(802, range(200, 260), middle + 20 * DAY)  # an old one that goes on
    log += [Payment(300 + at, 802, 50.0, START + 9 * at * DAY) for at in range(40)]
    result = detect(load, log, "burst")
    assert sorted(firsts(result)) == [800, 801, 802]
    assert set_aside(result) >= {
        ("regular", 700),
        ("recurring-burst", 701),
        ("regular-partners", 702),
        ("opening", 703),
        ("mutual-partners", 704),
    }


def test_small_bursts_that_many_nodes_have_are_a_habit(load):
    chance, log = random.Random(0), market(random.Random(0), 1500, 9000)
    for host in range(1400, 1460):
        log += crowd(host, chance.sample(range(1400), 9), START + chance.randrange(YEAR))
    log += crowd(1470, range(60), START + MONTH)
    assert firsts(detect(load, log, "burst")) == [1470]


def test_a_burst_is_found_where_no_other_node_is_busy(load):
    chance = random.Random(0)
    log = [Payment(2 * at, 2 * at + 1, 5.0, START + chance.randrange(YEAR)) for at in range(900)]
    assert firsts(detect(load, log + crowd(5000, range(40), START + MONTH), "burst")) == [5000]


def test_a_node_with_nearly_all_events_has_no_burst_at_a_steady_rate(load):
    chance = random.Random(0)
    log = market(chance, 100, 200)
    log += [Payment(1000 + at, 0, 5.0, START + chance.randrange(YEAR)) for at in range(4000)]
    assert firsts(detect(load, log, "burst")) == []


def test_a_flood_hides_no_small_burst_and_makes_none(load):
    planter = Planter(random.Random(0), ordinary())
    planted = [planter.burst(size)[0] for size in (20, 20_000)]
    assert firsts(detect(load, planter.log, "burst")) == planted[::-1]


def test_a_sample_of_peers_finds_the_same_bursts(load, monkeypatch):
    planter = Planter(random.Random(0), market(random.Random(0), 1500, 9000))
    planted = sorted(planter.burst(size)[0] for size in (15, 20, 40, 400))
    monkeypatch.setattr(search, "_SAMPLED_PEERS", 300)
    assert sorted(firsts(detect(load, planter.log, "burst"))) == planted


def test_light_amounts_need_not_be_weights_and_fees_and_corrections_are_not_light(load):
    planter = Planter(random.Random(0), ordinary())
    payee, *payers = planter.light_edges(6)
    light = planter.log[3000:]
    log = planter.log + [Payment(payer, payee, 60.0, START) for payer in payers]
    log += [Payment(payer, 700, -20.0, START + payer) for payer in range(8)]
    log += [Payment(payer, 701, 0.05, START + at * MONTH) for payer in range(8) for at in range(9)]
    result = load([("source", "target", "amount", "time"), *log]).anomalies(detectors="light-edges")
    assert firsts(result) == [payee] and evidence(result) == sorted(light)
    assert Counter(reason for reason, _ in set_aside(result))["regular"] >= 8


@pytest.mark.parametrize("sales", [2, 3])
def test_several_bursts_of_small_amounts_are_routine_and_one_of_usual_amounts_is_not(load, sales):
    log = ordinary()
    for node in range(sales + 1):
        amount, start = 500 if node == sales else 5, START + (60 + 70 * node) * DAY
        log += [Payment(payer, 5000 + node, amount, start + payer) for payer in range(100, 160)]
    result = load([Payment._fields, *log]).anomalies(detectors="burst")
    aside = {row.node for row in result.rows("routine") if row.reason == "small-amounts"}
    assert aside == ({5000, 5001, 5002} if sales == 3 else set())
    assert {row.node for row in result.rows("flags")} == {*range(5000, 5001 + sales)} - aside


@pytest.mark.parametrize(("regulars", "kind"), [(19, "near-star"), (20, None)])
def test_a_hub_with_regular_customers_is_a_service_and_no_near_star(load, regulars, kind):
    chance = random.Random(0)
    edges = [*nx.watts_strogatz_graph(2000, 8, 0.1, seed=0).edges]
    edges += [(3000 + leaf, 2999) for leaf in range(500)]
    log = [Payment(*edge, 50, START + chance.randrange(300 * DAY)) for edge in edges]
    days = range(0, 300, 100)
    log += [Payment(3000 + n, 2999, 50, START + day * DAY) for n in range(regulars) for day in days]
    result = load([("source", "target", "amount", "time"), *log]).anomalies(patterns=False)
    assert next(row.kind for row in result if row.node == 2999) == kind
