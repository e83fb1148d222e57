"""Flows of money: each shape is named with exactly its events, and routine is set aside."""

import random
import re
from collections import defaultdict
from itertools import pairwise

import pytest

from graphminer.analyses.anomalies.detectors.flows import Flows
from scripts.planting import START, YEAR, Payment, market, shuffled
from scripts.planting_flows import HOUR, FlowPlanter

DAY = 24 * HOUR
SHAPES = Flows.kinds


def planter(seed=0, accounts=1000):
    chance = random.Random(seed)
    return FlowPlanter(chance, market(chance, accounts, 5 * accounts))


def plant(log, shape, size, times_usual=30):
    """Return the nodes to be flagged, and the keys of the new events."""
    before = len(log.log)
    nodes = getattr(log, shape.replace("-", "_"))(size, times_usual)
    return set(nodes), set(range(before, len(log.log)))


@pytest.fixture
def logged(load):
    def load_log(log, **keywords):
        rows = [(key, *payment) for key, payment in enumerate(log)]
        return load([("payment_id", "source", "target", "amount", "time"), *rows], **keywords)

    return load_log


def flows(graph, **thresholds):
    return graph.anomalies(detectors="flows", thresholds={"flows": thresholds})


def cases(result):
    """Give each pattern's kind, flagged nodes and events, from the most surprising."""
    flagged = {(row.node, row.kind) for row in result.rows("flags")}
    found = {row.pattern: (row.kind, set(), set()) for row in result.rows("patterns")}
    for row in result.rows("patterns"):
        found[row.pattern][1].update([row.node] * ((row.node, row.kind) in flagged))
    for row in result.rows("pattern_events"):
        found[row.pattern][2].add(row.event)
    return list(found.values())


def findings(graph):
    report = graph.analyze(only=["anomalies"], anomalies={"detectors": ["flows"]})
    return {each.kind: each for each in report.findings}


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned), 4, 5, 6])
def test_each_shape_is_named_with_its_nodes_and_events(logged, seed):
    log = planter(seed)
    planted = {shape: plant(log, shape, 5) for shape in SHAPES}
    found = cases(flows(logged(log.log)))
    assert sorted(kind for kind, *_ in found[: len(SHAPES)]) == sorted(SHAPES)
    for kind, nodes, events in found[: len(SHAPES)]:
        assert (nodes, events) == planted[kind], kind


@pytest.mark.parametrize("seed", [0, 4, 5, 6])
def test_shuffled_payments_have_no_case(logged, seed):
    log = planter(seed)
    for shape in SHAPES:
        plant(log, shape, 5)
    assert len(cases(flows(logged(shuffled(random.Random(seed), log.log))))) == 0


@pytest.mark.parametrize("seed", [0, 4])
def test_every_relay_receives_what_it_passes_on(logged, seed):
    """With lax thresholds, chance gives cases, which must still meet the definition."""
    result = flows(logged(planter(seed, 3000).log), min_surprise=-9, max_chance=0.5)
    events = defaultdict(list)
    for row in result.rows("pattern_events"):
        events[row.pattern].append(row)
    relays = [row for row in result.rows("patterns") if row.role == "relay"]
    assert len(relays) >= 3
    for relay in relays:
        arrivals = [each for each in events[relay.pattern] if each.target == relay.node]
        departures = [each for each in events[relay.pattern] if each.source == relay.node]
        assert min(each.time for each in arrivals) <= max(each.time for each in departures)
        if len(events[relay.pattern]) == len(arrivals) + len(departures):
            received, paid = (sum(x.amount for x in each) for each in (arrivals, departures))
            assert 0.85 <= paid / received <= 1


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", [0, 4, 5])
def test_a_larger_case_is_never_less_surprising(logged, shape, seed):
    surprises = []
    longest = 20 if shape in ("chain", "round-trip") else 150  # a sum shrinks along a chain
    for size, times_usual in (4, 20), (4, 2000), (longest, 2000):
        log = planter(seed)
        nodes, _ = plant(log, shape, size, times_usual)
        first = next(flows(logged(log.log)).rows("patterns"))
        assert (first.kind, first.node in nodes) == (shape, True)
        surprises.append(round(first.surprise, 6))
    assert surprises == sorted(surprises)


def test_units_the_order_of_rows_and_duplicates_change_nothing(logged):
    log = planter()
    plant(log, "gather", 6), plant(log, "chain", 4)
    other = [Payment(a, b, amount * 128, time * 1000) for a, b, amount, time in log.log[::-1]]
    one, two = (list(flows(logged(each)).rows("patterns")) for each in (log.log, other * 2))
    assert one and [row[:5] for row in one] == [row[:5] for row in two]
    assert [row.surprise for row in one] == pytest.approx([row.surprise for row in two], abs=0.05)


def test_a_finding_has_the_amounts_the_dates_the_hold_and_the_share(logged):
    log, start = planter().log, 1_710_000_000
    route = pairwise([2000, 2001, 2002, 2003, 2004])
    log += [Payment(*pair, 9000 * 0.97**n, start + 3 * HOUR * n) for n, pair in enumerate(route)]
    chain = findings(logged(log))["chain"]
    assert chain.text.startswith(
        "Money went along a chain: 2001 → 2002 → 2003. In 4 payments from 2024-03-09 16:00 to "
        "2024-03-10 01:00, 9,000 came from 2000, and 8,214 went on to 2004. Typically, each "
        "relay held the money for 3 hours, and kept 3.0%. Here the median payment is "
    )
    assert chain.nodes == [2001, 2002, 2003, 2004, 2000]
    assert (chain.figures["held"], chain.figures["kept"]) == pytest.approx((3 * HOUR, 0.03))
    assert chain.drawing["columns"] == [0, 1, 2, 3, 4]


def test_a_case_of_many_events_is_worded_from_its_totals(logged):
    log, node, start = planter().log, 2000, START + YEAR // 2
    log += [Payment(3000 + n, node, 200, start + 60 * n) for n in range(600)]
    gather = findings(logged([*log, Payment(node, 2001, 118_000, start + DAY)]))["gather"]
    assert gather.text.startswith("In 601 payments from ")
    assert f"120,000 passed through node {node}. Here the median" in gather.text


def test_a_shared_service_comes_last_and_joins_no_cases(logged):
    log, exchange = planter(), 0  # the most popular account
    for node in 2001, 2002:
        for turn in range(4):
            time = START + YEAR // 2 + turn * DAY
            log.log += [
                Payment(3000 + 10 * node + turn, node, 5000 + node, time),
                Payment(node, exchange, 4900 + node, time + HOUR),
            ]
    result = flows(logged(log.log))
    assert sorted(nodes.pop() for _, nodes, _ in cases(result)) == [2001, 2002]
    roles = [row.role for row in result.rows("patterns") if row.pattern == 1]
    assert roles == ["relay", *["payer"] * 4, "hub"]


def test_routine_is_set_aside_and_listed(logged):
    log, chance = planter().log, random.Random(1)
    bank, firm, escrow, card, shop = range(2000, 2005)
    strangers = iter(range(3000, 9000))
    for time in range(START, START + YEAR, YEAR // 12):
        log.append(Payment(bank, firm, 20_000, time))
        log += [Payment(firm, 2100 + n, 1950 + n, time + HOUR) for n in range(10)]
    for time in range(START, START + YEAR, 3 * DAY):
        price, buyer = chance.uniform(1000, 4000), next(strangers)
        log.append(Payment(next(strangers), escrow, price, time))
        log.append(Payment(escrow, next(strangers), 0.97 * price, time + HOUR))
        log.append(Payment(card, buyer, price, time))
        log.append(Payment(buyer, next(strangers), price, time + 60))
    log += [Payment(next(strangers), shop, 40, START + YEAR // 2 + 60 * n) for n in range(200)]
    log.append(Payment(shop, bank, 7900, START + YEAR // 2 + DAY))

    graph = logged(log)
    result = flows(graph)
    assert cases(result) == []
    routine = {(row.reason, row.node): row.events for row in result.rows("routine")}
    assert routine["regular", bank] == 12
    assert routine["habit", escrow] == routine["payer", card] == 2 * 122
    assert routine["takings", shop] == 201
    assert (
        "nodes that often pay out about what they just received ("
        in findings(graph)["routine"].text
    )


def test_a_small_habit_does_not_hide_large_relays(logged):
    log, node = planter().log, 2000
    for turn, time in enumerate(range(START, START + YEAR, 20 * DAY)):
        amount = 9000 if turn == 9 else 80
        for n in range(3 if turn == 9 else 1):
            log.append(Payment(3000 + 10 * turn + n, node, amount + n, time + n * DAY))
            log.append(Payment(node, 4000 + turn, amount - 1, time + n * DAY + HOUR))
    ((kind, nodes, events),) = cases(flows(logged(log)))
    assert (kind, nodes, len(events)) == ("pass-through", {node}, 6)


def test_money_that_leaves_before_it_came_or_goes_back_is_no_relay(logged):
    log, time = planter().log, START + YEAR // 2
    log += [Payment(2000 + n, 2001 + n, 9000 - n, time - HOUR * n) for n in range(6)]
    for n in range(6):
        log.append(Payment(3000 + n, 2100, 9000, time + DAY * n))
        log.append(Payment(2100, 3000 + n, 9000, time + DAY * n + HOUR))
    assert cases(flows(logged(log))) == []


def test_each_threshold_can_rule_a_case_out(logged):
    log = planter()
    plant(log, "chain", 3), plant(log, "gather", 8)
    graph = logged(log.log)
    for thresholds, kinds in [
        ({}, {"chain", "gather"}),
        ({"min_share": 0.99}, set()),
        ({"max_hold": 1e-5}, {"gather"}),
        ({"max_wait": 1e-5}, {"chain"}),
        ({"max_chance": 1e-6}, set()),
        ({"min_surprise": 1000}, set()),
    ]:
        assert {kind for kind, *_ in cases(flows(graph, **thresholds))} == kinds, thresholds


def test_times_may_be_whole_days(logged):
    log = planter()
    expected = plant(log, "chain", 5)
    by_day = [each._replace(time=(each.time - START) // DAY) for each in log.log]
    assert cases(flows(logged(by_day, time="time")))[0] == ("chain", *expected)


def test_flows_say_what_a_log_lacks(load, logged):
    ratings = [each._replace(weight=1 + each.time % 5) for each in planter(accounts=50).log]
    for graph, lacking in [
        (logged(ratings), "amounts that are sums of money, and not ratings"),
        (load("source target time;a b 1;b c 2"), "events with amounts, at several times"),
        (load("source target amount;a b 1;b c 2"), "events with amounts, at several times"),
    ]:
        (warning,) = flows(graph).warnings
        assert warning == f"anomalies: the detector flows did not run, since it needs {lacking}."


def test_mixed_currencies_get_a_warning(load):
    rows = [(*each, "EUR" if each.time % 2 else "HUF") for each in planter(accounts=50).log]
    graph = load([("source", "target", "amount", "time", "currency"), *rows])
    assert "several currencies" in flows(graph).warnings[0]


@pytest.mark.parametrize("amounts", [(1e-99, 1e99), (0, 50), (5e-324, 20, 1e300)])
def test_extreme_amounts_raise_no_error(logged, amounts):
    chance = random.Random(0)
    log = [each._replace(weight=chance.choice(amounts)) for each in planter(accounts=60).log]
    result = logged(log).anomalies()
    assert set(result.summary["patterns"]) >= {"flows", "wake-up", "ring", "light-edges"}


def walked(*routes, hours=1, time=START + YEAR // 2):
    """Each route carries its own sum, less 2% at a step."""
    return [
        Payment(
            2000 + a, 2000 + b, (9000 + 1500 * turn) * 0.98**n, time + hours * HOUR * (n + turn)
        )
        for turn, route in enumerate(routes)
        for n, (a, b) in enumerate(pairwise(route))
    ]


@pytest.mark.parametrize("seed", [0, 1, 4, 5, 6, 7])
def test_every_arrow_of_a_sentence_is_a_payment(logged, seed):
    chance, log = random.Random(seed), planter().log
    for first in range(0, 80, 10):
        routes = [[first + chance.randrange(6) for _ in range(6)] for _ in range(2)]
        log += walked(*routes, hours=seed % 2)[::-1]
    report = logged(log).analyze(only=["anomalies"], anomalies={"detectors": ["flows"]})
    texts = " ".join(each["text"] for each in report.summary["findings"] if each["odd"])
    arrows = {(int(a), int(b)) for a, b in re.findall(r"(?=\b(\d+) → (\d+)\b(?! more))", texts)}
    assert arrows and arrows <= {each[:2] for each in log}


def test_money_that_circles_among_its_relays_is_worded(logged):
    chain = findings(logged(planter().log + walked([0, 1, 2, 3, 1])))["chain"]
    assert "9,000 came from 2000, and stayed among the relays." in chain.text


def test_a_round_trip_may_lie_within_one_date(logged):
    log = planter().log + walked([0, 1, 2, 3, 0], hours=0)
    by_day = [each._replace(time=(each.time - START) // DAY) for each in log]
    trip = findings(logged(by_day, time="time"))["round-trip"]
    assert "2000 → 2001 → 2002 → 2003 → 2000" in trip.text
    assert "node 2000 paid 9,000 to the relays, and got 8,471 from them" in trip.text


def test_a_gather_before_a_scatter_is_no_scatter_gather(logged):
    log, time = planter().log + walked([0, 1, 2]), START + YEAR // 2
    log += [Payment(3000 + n, 2000, 1520, time - HOUR - n) for n in range(6)]
    log += [Payment(2002, 3100 + n, 2180, time + 2 * HOUR + n) for n in range(4)]
    assert [kind for kind, *_ in cases(flows(logged(log)))] == ["gather"]
