"""Planted rings, bursts, dense blocks and light edges are named, and little else is."""

import random
from collections import Counter

import networkx as nx
import pytest

from graphminer.report.findings import from_json
from scripts.planting import START, YEAR, Payment, Planter, market, shuffled

HEADER = Payment._fields
KINDS = "ring", "burst", "dense-block", "light-edges"


def planter_for(seed, accounts=600, payments=3000):
    chance = random.Random(seed)
    return Planter(chance, market(chance, accounts, payments))


def with_all_four(seed):
    planter = planter_for(seed, 1000, 5000)
    ring = planter.ring(3 + 2 * seed, 200)
    nodes = ring, planter.burst(25), planter.block(16, 10), planter.light_edges(6)
    return planter.log, dict(zip(KINDS, nodes, strict=True))


def mined(load, log, **keywords):
    graph = load([HEADER, *log], **keywords)
    return graph.analyze(only=["degree", "anomalies"], anomalies={"detectors": KINDS})


def only(report, kind):
    (finding,) = (each for each in report.findings if each.kind == kind)
    return finding


def flags(report):
    return {(row.node, row.kind): row.surprise for row in report["anomalies"].rows("flags")}


def patterns(load, log, **keywords):
    return load([HEADER, *log], **keywords).anomalies().summary["patterns"]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 4))])
def test_each_pattern_is_one_finding_with_true_figures(load, seed):
    log, planted = with_all_four(seed)
    report = mined(load, log)
    ring, burst, block, light = (only(report, kind) for kind in KINDS)
    sums = Counter()
    for payment in log:
        sums[payment[:2]] += payment.weight
    graph = nx.DiGraph(edge for edge in sums if edge[0] != edge[1])

    steps = list(nx.utils.pairwise(ring.nodes, cyclic=True))
    assert set(steps) == set(nx.utils.pairwise(planted["ring"], cyclic=True))
    assert ring.figures["weights"] == pytest.approx([sums[step] for step in steps])
    assert ring.also == ["heavy-vicinity"]

    payee, start, end = burst.nodes[0], burst.figures["start"], burst.figures["end"]
    first = {
        each.source: each.time
        for each in sorted(log, key=lambda each: -each.time)
        if each.target == payee != each.source
    }
    gained = {payer for payer, time in first.items() if start <= time <= end}
    assert payee == planted["burst"][0] and gained == set(burst.nodes[1:])
    assert len(gained & set(planted["burst"])) >= 22
    assert (burst.figures["observed"], burst.figures["total"]) == (len(gained), len(first))
    timeline = burst.drawing["timeline"]
    assert sum(timeline["observed"]) == len(first) == pytest.approx(sum(timeline["expected"]))

    payers, payees = planted["dense-block"][:16], planted["dense-block"][16:]
    assert set(block.nodes) == {*payers, *payees}
    assert block.figures["observed"] == len(list(nx.edge_boundary(graph, payers, payees)))
    volumes = (
        sum(dict(graph.out_degree(payers)).values()),
        sum(dict(graph.in_degree(payees)).values()),
    )
    assert block.figures["expected"] == pytest.approx(volumes[0] * volumes[1] / graph.size())

    assert light.nodes[0] == planted["light-edges"][0]
    assert set(light.nodes) == set(planted["light-edges"]) and light.figures["observed"] == 6

    for finding in ring, burst, block, light:  # as it was stored before it had a precedence
        assert from_json(vars(finding) | {"precedence": None, "subject": None}) == finding

    surprises = [each.surprise for each in report.findings if each.odd]
    assert surprises == sorted(surprises, reverse=True) and len(surprises) == 4
    expected = {(node, kind) for kind in KINDS for node in planted[kind]}
    expected -= {(payer, "burst") for payer in planted["burst"][1:]}
    assert {key for key in flags(report) if key[1] in KINDS} == expected


@pytest.mark.parametrize("unit", [1 / 3000, pytest.param(7e9, marks=pytest.mark.slow)])
def test_neither_kinds_nor_surprises_depend_on_the_unit(load, unit):
    log, _ = with_all_four(1)
    one, other = (
        load([HEADER, *(each._replace(weight=each.weight * factor) for each in log)]).anomalies(
            eigenvalue=unit > 1
        )
        for factor in (1, unit)
    )
    for table, key in ("flags", ("node", "kind")), ("anomaly_surprise", ("node",)):
        before, after = (
            {row[: len(key)]: row.surprise for row in each.rows(table)} for each in (one, other)
        )
        assert before and before == pytest.approx(after, abs=1e-4)
    assert [row.node for row in one.top(20)] == [row.node for row in other.top(20)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "amount",
    [
        lambda chance: chance.lognormvariate(0, 2),
        lambda chance: chance.uniform(0, 1000),
        lambda chance: chance.expovariate(1),
        lambda chance: chance.paretovariate(1.1),
        lambda chance: chance.choice([5, 10, 20, 50, 100, 500]),
    ],
)
@pytest.mark.parametrize("shuffle", [False, True])
def test_ordinary_logs_raise_no_alarm(load, amount, shuffle):
    chance = random.Random(shuffle)
    log = [each._replace(weight=amount(chance)) for each in market(chance, 2000, 12_000)]
    report = mined(load, shuffled(chance, log) if shuffle else log)
    assert report["anomalies"].summary["patterns"] == dict.fromkeys(KINDS, 0)
    assert len(flags(report)) <= 5
    assert only(report, "patterns").text.startswith("No ring, burst, dense block or run of light")


@pytest.mark.slow
def test_a_busy_day_and_short_lives_are_no_bursts(load):
    chance = random.Random(1)
    log = market(chance, 1500, 12_000)
    sale = [each._replace(time=START + chance.randrange(3600)) for each in log[:4000]]
    assert patterns(load, sale + log[4000:])["burst"] == 0
    opened = {node: START + chance.randrange(YEAR) for node in range(1500)}
    lives = [each._replace(time=opened[each.source] + chance.randrange(YEAR // 20)) for each in log]
    assert patterns(load, lives)["burst"] <= 2


def test_an_account_of_the_last_days_bursts_only_with_many_payers(load):
    log = planter_for(1).log
    log += [Payment(payer, 700, 50, START + YEAR - 50_000 * payer) for payer in range(7)]
    log += [Payment(payer, 800, 50, START + YEAR - 1000 * payer) for payer in range(60)]
    flagged = load([HEADER, *log]).anomalies().rows("flags")
    assert [row.node for row in flagged if row.kind == "burst"] == [800]


@pytest.mark.slow
def test_without_directions_there_is_no_ring_and_the_rest_is_found(load):
    log, planted = with_all_four(1)
    report = mined(load, log, undirected=True)
    assert report["anomalies"].summary["patterns"] == dict.fromkeys(KINDS[1:], 1)
    assert set(only(report, "dense-block").nodes) == set(planted["dense-block"])
    assert only(report, "burst").nodes[0] == planted["burst"][0]


def test_a_large_block_is_whole_in_flags_and_both_its_sets_are_named(load):
    planter = planter_for(2, 1500, 6000)
    nodes = planter.block(130, 12, density=0.6)
    graph = load({each[:2] for each in planter.log})
    report = graph.analyze(only=["degree", "anomalies"], anomalies={"detectors": KINDS})
    assert report["anomalies"].summary["patterns"] == {"dense-block": 1}
    assert len({node for node, kind in flags(report) if kind == "dense-block"} ^ set(nodes)) <= 3
    named = only(report, "dense-block").nodes
    assert len(named) == 100 and set(named[:12]) == set(nodes[130:])


@pytest.mark.slow
def test_towns_of_customers_and_their_shops_are_no_blocks(load):
    chance = random.Random(3)
    edges = [
        (100 * town + customer, 100 * town + shop)
        for town in range(10)
        for customer in range(10, 70)
        for shop in chance.sample(range(10), 6)
    ]
    summary = load(edges).anomalies(detectors=KINDS).summary
    assert (summary["patterns"], summary["usual_blocks"]) == ({"dense-block": 0}, 10)


@pytest.mark.slow
def test_many_like_blocks_are_usual_and_a_greater_one_is_not(load):
    planter = planter_for(3, 4000, 16_000)
    for _ in range(60):
        planter.block(8, 8, density=0.9)
    nodes = planter.block(40, 30)
    result = load([HEADER, *planter.log]).anomalies()
    assert result.summary["usual_blocks"] >= 50
    assert {row.node for row in result.rows("patterns")} == set(nodes)


@pytest.mark.slow
def test_several_rings_do_not_hide_one_another_but_unlike_sums_are_no_ring(load):
    planter = planter_for(4, 2000, 10_000)
    rings = [planter.ring(length, 300) for length in (3, 3, 4, 4, 6, 12)]
    planter.ring(2, 300)
    planter.ring(4, 300)
    planter.log[-1] = planter.log[-1]._replace(weight=planter.log[-1].weight * 3)
    result = load([HEADER, *planter.log]).anomalies(detectors="ring")
    assert result.summary["patterns"]["ring"] == len(rings)
    assert {row.node for row in result.rows("patterns")} == {
        node for ring in rings for node in ring
    }


@pytest.mark.slow
def test_a_maze_of_heavy_edges_is_a_habit_and_hides_no_ring(load):
    planter = planter_for(5, 8000, 60_000)
    chance = random.Random(5)
    maze = nx.complete_graph(range(9000, 9022), nx.DiGraph).edges
    planter.log += [Payment(*edge, chance.uniform(5000, 5500), START) for edge in maze]
    ring = planter.ring(5, 40)
    rows = load([HEADER, *planter.log]).anomalies().rows("patterns")
    assert set(ring) == {row.node for row in rows if row.kind == "ring"}


@pytest.mark.slow
def test_many_blocks_in_a_large_graph_are_all_found(load):
    planter = planter_for(3, 4000, 16_000)
    for _ in range(22):
        planter.block(8, 8, density=1)
    assert patterns(load, planter.log)["dense-block"] >= 20


@pytest.mark.slow
@pytest.mark.parametrize(("blocks", "found"), [(9, 9), (14, 0)])
def test_a_dozen_loose_blocks_are_usual(load, blocks, found):
    planter = planter_for(3, 4000, 16_000)
    for _ in range(blocks):
        planter.block(16, 12, density=0.6)
    assert patterns(load, planter.log)["dense-block"] == found


@pytest.mark.parametrize("amount", [0, 0.99])
@pytest.mark.slow
def test_small_amounts_all_over_the_graph_are_ordinary(load, amount):
    planter = planter_for(6, 1000, 6000)
    planter.log[::40] = [each._replace(weight=amount) for each in planter.log[::40]]
    tester, *_ = planter.light_edges(15)
    rows = load([HEADER, *planter.log]).anomalies().rows("patterns")
    assert [row.node for row in rows if (row.kind, row.place) == ("light-edges", 1)] == [tester]


@pytest.mark.slow
def test_a_ring_just_under_a_common_limit_is_found(load):
    planter = planter_for(7, 1000, 6000)
    ring = planter.ring(4, 150)
    planter.log[:6000:40] = [each._replace(weight=9000) for each in planter.log[:6000:40]]
    rows = load([HEADER, *planter.log]).anomalies().rows("patterns")
    assert {row.node for row in rows if row.kind == "ring"} == set(ring)


@pytest.mark.slow
@pytest.mark.parametrize(("days", "bursts"), [(7, 1), (3, None)])
def test_times_in_whole_days(load, days, bursts):
    log = [
        each._replace(time=START + at % days * 86_400) for at, each in enumerate(planter_for(8).log)
    ]
    log += [Payment(payer, 590, 50, START + 86_400) for payer in range(150)]
    assert patterns(load, log).get("burst") == bursts


@pytest.mark.slow
def test_each_target_of_the_same_payers_has_its_finding(load):
    log = planter_for(9).log
    for payee, time in (580, YEAR // 3), (590, YEAR // 2):
        log += [Payment(payer, payee, 50, START + time + payer) for payer in range(300, 360)]
    assert {each.nodes[0] for each in mined(load, log).findings if each.kind == "burst"} == {
        580,
        590,
    }


def test_one_light_line_among_ordinary_ones_counts_and_so_does_nothing_at_all(load):
    planter = planter_for(6)
    payee, *payers = planter.light_edges(4)
    planter.log += [Payment(payer, payee, 60, START) for payer in payers]
    planter.log += [Payment(payer, 7000, 0, START) for payer in range(5)]
    report = mined(load, planter.log)
    assert {each.nodes[0] for each in report.findings if each.kind == "light-edges"} == {
        payee,
        7000,
    }


def test_a_column_of_lengths_holds_no_amounts(load):
    log = [(*each[:3], 0.001 if each.target == 300 else 50) for each in planter_for(7).log]
    graph = load([("source", "target", "weight", "length"), *log], length="length")
    assert graph.anomalies().summary["patterns"]["light-edges"] == 0


@pytest.mark.parametrize(
    "lines",
    [
        "a a 1 5",
        "a b 0 5;b c 0 5;c a 0 5",
        "a b 1e300 1;b c 1e300 2;c a 1e300 3;c d 1e-300 4;d e 1e-300 1e18;e f 1e-300 6;f g 1 7",
    ],
)
def test_tiny_and_extreme_logs_hold_no_pattern(load, lines):
    result = load(f"source target weight time;{lines}").anomalies()
    assert not any(result.summary["patterns"].values())


def test_the_detectors_can_be_left_out(load):
    result = load([HEADER, *with_all_four(0)[0]]).anomalies(patterns=False)
    assert not list(result.rows("patterns"))
    assert {row.kind for row in result.rows("flags")} == {"heavy-vicinity"}
