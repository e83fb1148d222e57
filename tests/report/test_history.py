"""Which findings of two runs are the same case, and when a dismissed one comes back."""

import random
import re

import pytest

from graphminer.report.history import cases
from graphminer.report.history.cases import History
from graphminer.report.history.matching import (
    GROWTH,
    GROWTH_WITHOUT_NEWER_EVENTS,
    LEAST_GAIN,
    Extent,
    Sighting,
    growth,
    is_same_case,
    new_id,
)

ANALYSES = ["anomalies"]


def seen(nodes, kind="ring", period=None, events=0, amount=0, surprise=5, later=None):
    """Make a sighting in a log that ends at 7."""
    extent = Extent(len(nodes), events, amount, surprise, period and period[1], 7)
    episodes = [(*each, kind) for each in (period, later) if each]
    extent = extent._replace(last_time=later[1]) if later else extent
    return Sighting(
        kind, "anomalies", surprise, list(nodes), "", 0, sorted(nodes), extent, episodes
    )


def run(history, *sightings, rerun=ANALYSES, analyses=ANALYSES):
    """Give each sighting's id and status."""
    ranked = [Sighting(**vars(each) | {"rank": rank}) for rank, each in enumerate(sightings, 1)]
    ids = history.follow(ranked, rerun, analyses)
    return [(ids[each.rank], history.tracked[ids[each.rank]].status) for each in ranked]


def statuses(history, *sightings, **keywords):
    return [status for _, status in run(history, *sightings, **keywords)]


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        (seen("bcde"), seen("abcde"), True),
        (seen("abcd"), seen("abcdefghijk"), True),
        (seen("ab", "dominant-pair"), seen("ac", "dominant-pair"), False),
        (seen("abcde", "eigenspoke"), seen("abcdef", "near-clique"), True),
        (seen("a", "near-star"), seen("abcdef", "dense-block"), False),
        (seen("a", "near-star"), seen("a", "burst", (1, 2)), False),
        (seen("a", "burst", (1, 5)), seen("a", "burst", (5, 9)), True),
        (seen("a", "burst", (1, 5)), seen("a", "burst", (6, 9)), False),
        (seen("ab", "chain", (1, 5)), seen("abcde", "ring", (1, 9)), True),
        (seen("", "long"), seen("", "long"), True),
        (seen("", "long"), seen("", "no-giant-component"), False),
    ],
)
def test_a_case_is_known_by_its_subject_and_its_time(old, new, is_same):
    assert is_same_case(old, new) == is_same_case(new, old) == is_same


def test_an_id_is_no_number_and_is_never_given_twice():
    taken = set()
    for _ in range(200):
        taken.add(new_id(seen("ab"), taken))
    assert len(taken) == 200
    assert all(re.fullmatch("[b-z][b-z2-9]{5}", id) and not set(id) & set("aeiouy") for id in taken)


@pytest.mark.parametrize("measure", ["events", "amount"])
@pytest.mark.parametrize(("last", "factor"), [(11, GROWTH), (10, GROWTH_WITHOUT_NEWER_EVENTS)])
def test_growth_must_be_greater_without_newer_events(measure, last, factor):
    def grown(value):
        now = seen("a", period=(1, last), **{"events": 20, "amount": 20, measure: value})
        return growth(Extent(1, 20, 20, 1, 5, 10), now)

    assert grown(20 * factor - 1) is None
    assert grown(20 * factor) == f"its {measure} grew from 20 to {20 * factor:.0f}"


def test_a_small_case_must_gain_several_members_and_a_hub_grows_by_its_surprise():
    before = seen("ab").extent
    assert growth(before, seen("abcdefgh"[: 1 + LEAST_GAIN])) is None
    assert "members" in growth(before, seen("abcdefgh"[: 2 + LEAST_GAIN]))
    assert "surprise" in growth(before, seen("ab", surprise=9))


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"period": (1, 7)}, "open"),
        ({"period": (1, 8)}, "back"),
        ({"events": 18}, "back"),
        ({"surprise": cases.STRONG_SURPRISE - 0.1}, "open"),
        ({"surprise": cases.STRONG_SURPRISE}, "back"),
    ],
)
def test_a_case_that_returns_is_news_unless_it_is_weak_and_unchanged(change, status):
    history, weak = History(), {"period": (1, 5), "events": 9, "surprise": 1}
    ((id, _),) = run(history, seen("a", **weak))
    run(history)
    assert history.tracked[id].status == "gone"
    assert run(history, seen("a", **weak | change)) == [(id, status)]


def test_a_case_that_joins_another_and_leaves_it_is_no_news():
    history, apart = History(), (seen("abc", period=(1, 5)), seen("d", period=(2, 3)))
    (one, _), (other, _) = run(history, *apart)
    run(history, seen("abcd", period=(1, 5)))
    assert run(history, *apart) == [(one, "open"), (other, "open")]


def test_only_a_run_of_its_own_analysis_changes_a_case():
    history, case = History(), seen("abc")
    ((id, _),) = run(history, case)
    assert statuses(history, case, rerun=["degree"]) == ["new"]
    run(history, analyses=["degree"])
    assert history.cases(["degree"])[id].status == "unchecked"
    assert run(history, case) == [(id, "open")]


def test_an_open_case_is_not_hidden_by_joining_a_dismissed_one():
    history, one, other = History(), seen("abcd", period=(1, 5)), seen("e", period=(2, 3))
    (hidden, _), (shown, _) = run(history, one, other)
    history.decide(hidden, "dismissed", "ann", "known")
    assert run(history, seen("abcde", period=(1, 5))) == [(shown, "open")]
    assert history.cases(ANALYSES)[hidden].reason == "known"


def test_what_splits_off_is_not_new_and_stays_dismissed():
    history, parts = History(), (seen("abc", period=(1, 5)), seen("d", period=(2, 3)))
    ((id, _),) = run(history, seen("abcd", period=(1, 5)))
    assert statuses(History(dict(history.tracked)), *parts) == ["open", "open"]
    later = seen("d", period=(2, 8))
    assert statuses(History(dict(history.tracked)), parts[0], later) == ["open", "new"]
    history.decide(id, "dismissed", "ann", "known")
    assert statuses(history, *parts) == ["dismissed", "dismissed"]


@pytest.mark.parametrize("is_dismissed", [False, True])
@pytest.mark.parametrize("period", [None, (1, 3)])
@pytest.mark.parametrize(("later", "is_news"), [((5, 8), True), ((5, 7), False)])
def test_a_known_case_does_not_hide_a_new_pattern(is_dismissed, period, later, is_news):
    history = History()
    ((id, _),) = run(history, seen("abcd", period=period))
    if is_dismissed:
        history.decide(id, "dismissed", "ann", "a savings club")
    quiet = "dismissed" if is_dismissed else "open"
    now = seen("abcd", period=period, later=later)
    assert run(history, now) == [(id, "back" if is_news else quiet)]
    assert is_news == ("a new ring, from time 5 to 8" in (history.tracked[id].remark or ""))


def test_the_last_decision_holds_whatever_the_clocks_say():
    history = History()
    ((id, _),) = run(history, seen("a"))
    history.decide(id, "dismissed", "ann", "known")
    history.decisions[0] = history.decisions[0]._replace(at="2999-01-01T00:00:00+00:00")
    history.decide(id, "undone", "bo", "")
    assert history.decisions[0].at < history.decisions[1].at


def test_the_oldest_gone_cases_are_forgotten_unless_someone_decided_on_them(monkeypatch):
    monkeypatch.setattr(cases, "MOST_GONE", 2)
    history, ids = History(), []
    for node in "abcde":
        ids.append(run(history, seen(node))[0][0])
        if node == "a":
            history.decide(ids[0], "dismissed", "ann", "known")
    assert set(history.tracked) == {ids[0], *ids[2:]}


@pytest.mark.parametrize("seed", range(4))
def test_the_same_findings_again_change_no_id_and_add_nothing(seed):
    chance, history = random.Random(seed), History()

    def any_case():
        start = chance.randrange(5)
        period = chance.choice([None, (start, start + chance.randrange(3))])
        return seen(chance.sample("abcdefghij", chance.randint(1, 5)), chance.choice("xy"), period)

    for _ in range(30):
        today = list({(*each.subject,): each for each in (any_case() for _ in range(6))}.values())
        first = run(history, *today)
        assert len({id for id, _ in first}) == len(today)
        history.decide(first[0][0], "dismissed", "ann", "known")
        again = run(history, *today)
        assert [id for id, _ in again] == [id for id, _ in first]
        assert again[0][1] == "dismissed"
        assert {status for _, status in again} <= {"open", "dismissed"}
