"""Common dust and duplicated rows are each one note about the data, and no anomalies."""

import random

import pytest

from scripts.planting import Payment, Planter, market

DETECTORS = {"detectors": ["ring", "burst", "light-edges"]}


def mined(load, log, fields=Payment._fields):
    graph = load([fields, *log])
    return graph.analyze(only=["degree", "anomalies"], anomalies=DETECTORS)


def note(report, kind):
    (finding,) = (each for each in report.findings if each.kind == kind)
    assert not finding.odd
    return finding


def egonets(report):
    return {row.node: row for row in report["anomalies"]}


def surprises(report):
    return {node: pytest.approx(x) for node, x in report["anomalies"].rows("anomaly_surprise")}


@pytest.mark.parametrize("fields", [Payment._fields, ("source", "target", "amount", "time")])
def test_duplicated_rows_are_a_note_and_no_anomaly(load, fields):
    log = [each for each in market(random.Random(0), 300, 1500) if each.source != each.target]
    plain = mined(load, log, fields)
    copied = mined(load, log + log[:1] * 500 + log[100:200], fields)
    assert not any(each.kind == "duplicates" for each in plain.findings)
    figures = note(copied, "duplicates").figures
    assert (figures["rows"], figures["of"], figures["most_copies"]) == (600, len(log) + 600, 501)
    assert "These may be duplicates." in note(copied, "duplicates").text
    assert surprises(plain) == dict(copied["anomalies"].rows("anomaly_surprise"))
    assert not any(row.kind for row in copied["anomalies"])
    assert egonets(copied)[log[0].source].weight > 500  # the table has every row's weight
    assert not any(copied["anomalies"].summary["patterns"].values())


def test_equal_rows_of_a_log_of_days_with_no_amounts_keep_their_weight(load):
    log = [(a, b, time % 30) for a, b, _, time in market(random.Random(0), 300, 1500) if a != b]
    report = mined(load, [*log, *[(1000, 1001, 5)] * 40], ("source", "target", "time"))
    assert "With coarse times and no amounts" in note(report, "duplicates").text
    assert egonets(report)[1000].weight == 40


@pytest.mark.parametrize("giant", [0, 400])
def test_common_dust_is_a_note_and_only_far_more_of_it_is_flagged(load, giant):
    chance = random.Random(0)
    planter = Planter(chance, market(chance, 2000, 12_000))
    dusters = [planter.light_edges(chance.randint(5, 9))[0] for _ in range(25)]
    largest = planter.light_edges(giant)[:1] if giant else []
    report = mined(load, planter.log)
    light = [each for each in planter.log if each.weight < 0.1]
    assert note(report, "dust").figures["links"] == pytest.approx(len(light), abs=12)
    result = report["anomalies"]
    assert [row.node for row in result.rows("flags") if row.kind == "light-edges"] == largest
    assert {row.node for row in result.rows("routine") if row.reason == "dust"} == set(dusters)


def test_a_few_runs_of_light_edges_are_no_dust(load):
    chance = random.Random(0)
    planter = Planter(chance, market(chance, 600, 3000))
    nodes = {node for _ in range(4) for node in planter.light_edges(6)}
    report = mined(load, planter.log)
    assert not any(each.kind == "dust" for each in report.findings)
    assert {row.node for row in report["anomalies"].rows("flags")} == nodes
