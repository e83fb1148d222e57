"""Detectors are chosen by name, and each threshold decides what is found."""

import json
import random
import re
from bisect import bisect_right
from itertools import zip_longest
from pathlib import Path

import pytest

import graphminer
from graphminer.analyses.anomalies import Anomalies
from graphminer.analyses.anomalies.detectors import all_thresholds, declared, pairs
from graphminer.analyses.anomalies.detectors.base import Detector
from graphminer.analyses.anomalies.detectors.burst import search
from scripts import planting

DOCS = Path(__file__).parents[2] / "docs"
# For each threshold, a value that the planted pattern does not meet.
TOO_STRICT = {
    "ring": {
        "min_surprise": 1000,
        "max_length": 4,
        "min_times_median": 300,
        "max_weight_ratio": 1.02,
    },
    "burst": {
        "min_surprise": 1000,
        "min_partners": 40,
        "min_times_expected": 1000,
        "min_peer_surprise": 1000,
    },
    "dense-block": {
        "min_surprise": 1000,
        "min_size": 11,
        "min_linked_share": 1,
        "min_odds_ratio": 100_000,
    },
    "light-edges": {
        "min_surprise": 1000,
        "min_halvings": 11,
        "min_deviations": 9,
        "min_edges": 7,
        "min_times_expected": 100_000,
    },
}


def planter():
    chance = random.Random(0)
    return planting.Planter(chance, planting.market(chance, 600, 3000))


def rows(log):
    return [planting.Payment._fields, *log]


def counts(graph, thresholds):
    return graph.anomalies(detectors=list(thresholds), thresholds=thresholds).summary["patterns"]


def test_each_threshold_can_rule_a_pattern_out(load):
    log = planter()
    log.ring(5, 200), log.burst(30), log.block(16, 10), log.light_edges(6)
    graph = load(rows(log.log))
    assert counts(graph, {kind: {} for kind in TOO_STRICT}) == dict.fromkeys(TOO_STRICT, 1)
    for limits in zip_longest(*(each.items() for each in TOO_STRICT.values())):
        one_each = {kind: dict([pair]) for kind, pair in zip(TOO_STRICT, limits) if pair}  # noqa: B905
        assert counts(graph, one_each) == dict.fromkeys(one_each, 0), one_each


def test_a_ring_needs_heavy_edges_and_members_that_are_not_always_heavy(load):
    log = planter()
    member, *_ = log.ring(5, 40)
    for other in range(1000, 1030):
        log.log += [
            planting.Payment(*pair, other**2, 0) for pair in [(member, other), (-other, member)]
        ]
    graph = load(rows(log.log))
    lenient = {"heavy_share": 0.1, "max_heavy_degree": 40, "min_surprise": 1}
    assert counts(graph, {"ring": lenient}) == {"ring": 1}
    for default in {"heavy_share": 0.01}, {"max_heavy_degree": 10}:
        assert counts(graph, {"ring": lenient | default}) == {"ring": 0}


def test_each_block_needs_a_seed(load):
    log = planter()
    log.block(10, 10, density=1), log.block(10, 10, density=1)
    graph = load(rows(log.log))
    found = [counts(graph, {"dense-block": {"max_seeds": seeds}}) for seeds in (1, 200)]
    assert found == [{"dense-block": 1}, {"dense-block": 2}]


@pytest.mark.parametrize(("edges", "times"), [(40, 1000), (2000, 9), (2000, 10**9)])
def test_an_event_is_in_the_last_slot_that_starts_by_its_time(load, edges, times):
    chance = random.Random(edges)
    time_of = [float(chance.randrange(times) ** 2) for _ in range(edges)]
    lines = [(0, node, time) for node, time in enumerate(time_of, 1)]
    graph = load([("source", "target", "time"), *lines], time="time")._loaded.tables
    starts = sorted(set(time_of[:512]))
    events = search.SQL.marked(events=pairs.SQL.edges_as_events(edges=graph.edges), floods=None)
    slotted = graph.rows(search.SQL.slotted(events=events, starts=starts, repeats=True))
    assert sorted((row[2], row[3]) for row in slotted) == [
        (time, bisect_right(starts[1:], time)) for time in sorted(time_of)
    ]


def test_a_chosen_detector_says_what_the_graph_lacks(load):
    plain, timed = load("a b;a b;b c"), load("source target weight time;a b 0 1;b c 0 2")
    assert plain.anomalies().warnings == []
    for graph, kind, lacking in [
        (plain, "burst", "times"),
        (plain, "light-edges", "a column of weights"),
        (timed, "burst", "five distinct times"),
        (timed, "ring", "weights above 0"),
        (load("a b", undirected=True), "ring", "directions"),
        (load("source target time;a b 1;a b 2;b c 3"), "ring", "amounts"),
    ]:
        result = graph.anomalies(detectors=[kind, "dense_block"])
        assert result.summary["patterns"] == {"dense-block": 0}
        assert result.warnings == [
            f"anomalies: the detector {kind} did not run, since it needs {lacking}."
        ]
    result = plain.anomalies(detectors="ring", patterns=False)
    assert result.warnings == ["anomalies: no detector runs without patterns=True."]
    assert (result.summary["usual_blocks"], result.summary["median_amount"]) == (0, None)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"detectors": "ring,brust"}, "no detector 'brust'. Did you mean burst?"),
        ({"detectors": "x"}, "There are: ring, burst, dense-block, light-edges"),
        ({"detectors": 3}, "detectors must be a list of names"),
        ({"thresholds": 3}, "thresholds must be pairs"),
        ({"thresholds": {"ring": {"max_lenght": 4}}}, "Did you mean ring.max_length?"),
        ({"thresholds": {"ring.max_length": 2}}, "ring.max_length must be at least 3"),
        ({"thresholds": {"ring.max_length": 4.5}}, "must be a whole number"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(graphminer.UsageError, match=re.escape(words)):
        Anomalies(**settings)


def test_the_run_records_every_threshold_and_can_be_repeated(load):
    result = load("a b").anomalies(thresholds={"dense-block": {"min_size": 6}})
    assert result.settings["thresholds"] == all_thresholds({}) | {"dense_block.min_size": 6}
    assert Anomalies(**json.loads(json.dumps(result.settings))).as_json() == result.settings


def test_the_pages_have_the_thresholds_of_their_detectors():
    text = "".join(
        (DOCS / page).read_text("utf-8") for page in ("analyses/anomalies.md", "flows.md")
    )
    table = re.findall(r"^\| `(\w+\.\w+)` \| ([\d.]+) \|", text, re.M)
    kinds = {kind.replace("-", "_") for kind in (*TOO_STRICT, "flows", "wake-up")}
    assert {key: float(default) for key, default in table} == {
        key: value for key, value in all_thresholds({}).items() if key.split(".")[0] in kinds
    }


@pytest.mark.parametrize(
    ("slip", "rule"),
    [
        ({"kind": "pass_through"}, "a kind"),
        ({"needs": "weights"}, "its needs"),
        ({"subject": "node"}, "a subject"),
    ],
)
def test_a_slip_in_a_declaration_is_named(slip, rule):
    declared()  # which is cached, and so will not see the class below
    with pytest.raises(TypeError, match=f"Slipped must declare {rule}"):
        type("Slipped", (Detector,), {"kind": "a", "noun": "a", "precedence": 1} | slip)
