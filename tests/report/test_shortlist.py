import json
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

from graphminer.cli.findings import paragraphs
from graphminer.report.findings import Finding, from_json
from graphminer.report.findings.shortlist import shortlist


def odd(kind, nodes, surprise=None):
    """Make a finding as it was stored before findings had a precedence."""
    record = {"kind": kind, "text": "", "nodes": list(nodes), "analysis": "any", "odd": True}
    return from_json(record | {"surprise": surprise})


@pytest.mark.parametrize("seed", range(20))
def test_the_list_is_the_top_of_one_ranking_and_reaches_for_each_kind(seed):
    chance = random.Random(seed)
    kinds = chance.choices(
        ["ring", "burst", "dense-block", "near-star", "new"], [1, 30, 9, 5, 2], k=60
    )
    findings = [odd(kind, [chance.randrange(90)], chance.expovariate(0.01)) for kind in kinds]
    normal = Finding(kind="power-law", text="", analysis="any", odd=False)
    (*listed, last), further = shortlist([normal, *findings])
    ranked = [*listed, *further]
    assert [each.rank for each in [*ranked, last]] == list(range(1, 62)) and not last.odd
    assert ranked == sorted(ranked, key=lambda each: (bool(each.merged_into), -each.surprise))
    assert 10 <= len(listed) <= 20
    assert {each.kind for each in listed} == {each.kind for each in ranked[:20]}
    assert len(listed) == 10 or Counter(each.kind for each in listed)[listed[-1].kind] == 1
    for each in filter(lambda each: each.merged_into, further):
        host = ranked[each.merged_into - 1]
        assert host.nodes == each.nodes and host.surprise >= each.surprise and not host.merged_into
    again = chance.sample(ranked, len(ranked))
    assert shortlist([*again, last]) == ([*listed, last], further)


def test_a_surprise_that_was_taken_over_goes_with_its_finding():
    (clique,), _ = shortlist([odd("eigenspoke", range(9), 90), odd("near-clique", range(9), 5)])
    assert (clique.surprise, clique.own_surprise) == (90, 5)
    (alone,), _ = shortlist([from_json(vars(clique))])
    assert (alone.surprise, alone.also) == (5, [])


def case(kind, flagged, others, surprise=9):
    finding = odd(kind, [*flagged, *others], surprise)
    return replace(finding, precedence=55, subject="flagged", flagged=flagged)


VICTIMS = list(range(100, 130))
CHAIN = case("chain", [1, 2, 3], [0, 4])


@pytest.mark.parametrize(
    ("findings", "expected"),
    [
        # The burst's window has only a few of the payers, or the money goes on through others.
        ([case("gather", [1], VICTIMS), odd("burst", [1, *VICTIMS[:6]], 3)], ["burst gather"]),
        ([case("gather", [1, 2, 3], VICTIMS), odd("burst", [1, *VICTIMS], 3)], ["burst gather"]),
        ([case("round-trip", [2, 3], [1]), odd("ring", [1, 2, 3], 3)], ["ring round-trip"]),
        ([CHAIN, odd("heavy-vicinity", [0, 1], 3)], ["chain heavy-vicinity"]),
        ([CHAIN, odd("heavy-vicinity", [3, 4, 77], 3)], ["chain heavy-vicinity"]),
        ([CHAIN, odd("near-star", [2], 3)], ["chain near-star"]),
        # A case takes what repeats it along into the finding that stands for it.
        (
            [
                case("gather", [1, 2, 3], VICTIMS),
                odd("burst", [1, *VICTIMS], 3),
                odd("heavy-vicinity", [2, 3], 4),
            ],
            ["burst gather heavy-vicinity"],
        ),
        # A burst that is mostly of other nodes would hide the case.
        ([case("gather", [1], [2, 3, 4]), odd("burst", [1, 2, *VICTIMS], 3)], ["gather", "burst"]),
        # Nodes that only dealt with the flagged ones join nothing.
        ([CHAIN, odd("near-star", [4], 3)], ["chain", "near-star"]),
        ([CHAIN, odd("burst", [4, 1, 2, 3], 3)], ["chain", "burst"]),
        ([CHAIN, case("pass-through", [5], [0, 4], 3)], ["chain", "pass-through"]),
        (
            [case("pass-through", [100], [0, 4]), odd("near-clique", VICTIMS, 3)],
            ["pass-through", "near-clique"],
        ),
    ],
)
def test_a_case_merges_by_the_nodes_that_it_flags(findings, expected):
    listed, _ = shortlist(findings)
    assert [" ".join([each.kind, *each.also]) for each in listed] == expected
    assert listed[0].surprise == 9


@pytest.mark.parametrize(
    ("flagged", "period", "count"), [("ax", (5, 9), 1), ("ax", (6, 9), 2), ("ab", (6, 9), 1)]
)
def test_a_case_at_another_time_and_with_other_nodes_stands_alone(flagged, period, count):
    ring = replace(case("round-trip", "abcde", "", 20), period=(1, 5))
    listed, _ = shortlist([ring, replace(case("chain", flagged, ""), period=period)])
    assert len(listed) == count


def test_a_case_that_gives_its_surprise_away_is_still_told():
    gather = replace(case("gather", [1], VICTIMS), pattern=1, text="Money was gathered.")
    for surprise, is_told in (3, True), (30, False):
        listed, further = shortlist([gather, odd("burst", [1, *VICTIMS], surprise)])
        assert ("    As gather: Money was gathered." in paragraphs(listed, {}, further)) == is_told


def test_a_case_that_bursts_at_both_ends_is_listed_once():
    bursts = [odd("burst", [1, *VICTIMS], 3), odd("burst", [2, *VICTIMS[:9]], 4)]
    listed, merged = shortlist([*bursts, case("scatter-gather", [1, 2, *VICTIMS], [], 50)])
    assert [(each.nodes[0], each.surprise) for each in listed] == [(1, 50)]
    assert [each.merged_into for each in merged] == [1, 1]


def test_findings_of_the_same_nodes_are_one_and_those_of_bystanders_are_not():
    findings = [
        odd("eigenspoke", range(100, 130), 90),
        odd("near-clique", range(100, 112), 5),
        odd("burst", range(20), 9),
        odd("near-star", [0], 30),
        odd("near-star", [1], 3),
        odd("no-small-world", [0]),
    ]
    listed, further = shortlist(findings)
    assert [(each.kind, each.also) for each in listed] == [
        ("near-clique", ["eigenspoke"]),
        ("burst", ["near-star"]),
        ("near-star", []),
        ("no-small-world", []),
    ]
    assert [each.surprise for each in listed] == [90, 30, 3, None]
    assert shortlist(listed + further)[0] == listed


@pytest.mark.parametrize(
    ("precedence", "kinds"),
    [(0, [("new", []), ("burst", [])]), (59, [("burst", ["new"])]), (61, [("new", ["burst"])])],
)
def test_a_new_kind_merges_by_its_own_precedence(precedence, kinds):
    new = replace(odd("new", range(5), 9), precedence=precedence, subject="first-node")
    listed, _ = shortlist([odd("burst", range(6), 3), from_json(vars(new))])
    assert [(each.kind, each.also) for each in listed] == kinds


def test_a_clique_is_one_finding_even_when_its_analyses_run_apart(load, tmp_path):
    graph = nx.barabasi_albert_graph(500, 3, seed=1)
    clique = random.Random(1).sample(range(100, 500), 24)
    loaded = load([*graph.edges, *combinations(clique, 2)], undirected=True, unweighted=True)
    for names in ["kcore", "triangles"], ["anomalies"], ["kcore"]:
        report = loaded.analyze(tmp_path, only=names, plots=False)
    (finding,) = (each for each in report.findings if each.odd)
    assert (finding.kind, set(finding.nodes)) == ("near-clique", set(clique))
    assert "dense-core" in finding.also
    further = json.loads((tmp_path / "summary.json").read_text("utf-8"))["further_findings"]
    assert sorted(each["kind"] for each in further) == sorted(finding.also)
    for each in further:
        before = from_json({key: value for key, value in each.items() if key != "precedence"})
        assert (before.precedence, before.subject) == (each["precedence"], each["subject"])
