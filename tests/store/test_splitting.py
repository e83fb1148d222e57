"""--split: an edge for each member of a list."""

import random
import uuid
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from support.samples import MINED_SEEDS
from support.shapes import SOURCES, edges, load_rows, nodes

import graphminer
from graphminer.cli import main

MAIL = """From,To,Date
ann,"bob, cy",2024-01-13 10:00
bob,"cy, dee",2024-01-13 11:00
dee,ann,2024-01-14 09:00
eve,,2024-01-15 09:00
ann,bob,2024-01-16 09:00
"""


@pytest.fixture
def load_text(db, write):
    return lambda text, **keywords: db.load(write(text), name="lists", replace=True, **keywords)


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("seed", MINED_SEEDS[:2])
def test_it_equals_a_row_for_each_member(db, tmp_path, source, seed):
    chance = random.Random(seed)
    people = [f"o'n {n}" if seed % 2 else n for n in range(12)]
    rows = [
        (chance.choice(people), chance.choices(people, k=chance.randint(row == 0, 4)), 1 + row % 3)
        for row in range(25)
    ]
    expected = Counter()
    for sender, recipients, weight in rows:
        for recipient in recipients:
            expected[sender, recipient] += weight
    graph = load_rows(db, tmp_path, source, ["sender", "to", "weight"], rows, split="to")
    assert edges(graph) == expected
    assert nodes(graph) == sorted({x for sender, others, _ in rows for x in (sender, *others)})


def test_without_the_flag_a_warning_names_it(load_text, heard):
    load_text(MAIL, skip_bad_lines=True)
    assert any("split='To'" in warning for warning in heard.warnings)


def test_each_member_is_an_event_that_a_trace_can_follow(load_text, heard):
    graph = load_text(MAIL, split="To")
    assert not heard.warnings and "1 row with an empty list" in graph.description
    assert nodes(graph) == ["ann", "bob", "cy", "dee", "eve"]
    keys = graph.to_arrow("events")["event"].to_pylist()
    assert keys == ["1/1", "1/2", "2/1", "2/2", "3/1", "5/1"]
    steps = {row.event: row.step for row in graph.trace(sources="bob")}
    assert steps == {"2/1": 1, "2/2": 1, "3/1": 2, "5/1": 3}


def test_a_filter_selects_rows_before_they_are_split(load_text):
    graph = load_text(MAIL, split="To", where="\"To\" LIKE '%cy%'", until="2024-01-13 10:30")
    assert edges(graph) == {("ann", "bob"): 1, ("ann", "cy"): 1}


def test_a_condition_on_a_table_does_not_take_the_direction_away(db, tmp_path):
    rows = [("a", ["b"], 1), ("b", ["a"], 1), ("a", ["c", "d"], 2)]
    graph = load_rows(db, tmp_path, "query", ["a", "b", "n"], rows, split="b", where="n = 1")
    assert graph.summary["directed"] and len(edges(graph)) == 2


@pytest.mark.parametrize(
    ("header", "keywords", "expected"),
    [
        ("source,target", {"split": "source"}, {("a", "x;y"), ("b", "x;y")}),
        ("source,target", {"split": "1,2"}, {("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")}),
        ("one,other", {"split": "one", "source": "other"}, {("x;y", "a"), ("x;y", "b")}),
    ],
)
def test_either_end_or_both_may_hold_lists(load_text, header, keywords, expected):
    assert set(edges(load_text(f"{header}\na;b,x;y\n", **keywords))) == expected


@pytest.mark.parametrize("keywords", [{"target": "to", "split": "cc"}, {"split": "to,cc"}])
def test_a_column_that_is_no_end_is_refused(load_text, keywords):
    with pytest.raises(graphminer.UsageError, match="the sources, that of the targets"):
        load_text(
            "from,to,cc\n1,2,3;4\n", source="from" if "target" in keywords else None, **keywords
        )


def test_the_node_beside_an_empty_list_is_on_its_own_side(load_text):
    graph = load_text("source,target\na;b,1\n,2\nc,\n", split="1,2", bipartite=True)
    assert nodes(graph) == ["left:a", "left:b", "left:c", "right:1", "right:2"]


@pytest.mark.parametrize(
    ("kind", "value"), [("decimal(5, 2)", "1.50"), ("timestamp", "2020-01-01 10:00:00")]
)
def test_an_arrays_elements_are_spelled_like_the_other_end(db, kind, value):
    label = f"CAST('{value}' AS {kind})"
    query = f"SELECT {label} AS source, ARRAY[{label}] AS target"
    assert nodes(db.load_query(query, split="target", name="lists", replace=True)) == [value]


def test_two_kinds_of_separator_get_a_warning_and_a_remedy(load_text, heard):
    text = 'paper,authors\np1,"Doe, J.; Roe, S."\np2,"Doe, J."\n'
    load_text(text, split="authors", bipartite=True)
    assert "split_on=';'" in heard.warnings[0]
    graph = load_text(text, split="authors", split_on=";", bipartite=True)
    assert edges(graph.project("right", replace=True)) == {("Doe, J.", "Roe, S."): 1}


def test_a_list_may_be_longer_than_a_label(load_text):
    members = [f"person{number}@example.org" for number in range(1000)]
    assert load_text(f"from\tto\nann\t{', '.join(members)}\n", split="to").summary["edges"] == 1000


def test_a_bad_list_stops_the_load_or_is_skipped(load_text, heard):
    text = "from\tto\na\tb, c\nb\t[[1], [2]]\n"
    with pytest.raises(graphminer.InputError, match="has lists or records in it"):
        load_text(text, split="to")
    assert len(edges(load_text(text, split="to", skip_bad_lines=True))) == 2
    assert "Skipped 1 list" in heard.warnings[0]


def test_any_container_in_a_frame_is_a_list(db):
    cells = [np.arange(2000), {7, 5}, (np.int64(1), 2), None]
    frame = pd.DataFrame({"source": [-1, -2, -3, -4], "target": cells})
    graph = db.load_edges(frame, split="target", name="lists", replace=True)
    assert Counter(source for source, _ in edges(graph)) == {-1: 2000, -2: 2, -3: 2}


def test_the_labels_of_a_table_keep_their_type(db):
    one, other = (uuid.UUID(int=number) for number in (1, 2))
    as_uuids = f"SELECT CAST('{one}' AS uuid) AS a, ARRAY[CAST('{other}' AS uuid)] AS b"
    as_texts = "SELECT CAST('1' AS text) AS a, '2,3' AS b"
    for query, expected in (as_uuids, [one, other]), (as_texts, ["1", "2", "3"]):
        graph = db.load_query(query, split="b", name="lists", replace=True)
        assert [row.node for row in graph.degree()] == expected


def test_a_refresh_splits_the_new_rows(db, write):
    path = write(MAIL)
    graph = db.load(path, split="To", name="lists", replace=True)
    path.write_text(MAIL + 'eve,"fay|gus",2024-01-17 09:00\n')
    assert graph.refresh().rows == (6, 8, 2, 0)
    assert ("eve", "gus") in edges(graph)


def test_inspect_shows_the_members(write, capsys):
    assert main(["inspect", str(write(MAIL)), "--split", "To"]) == 0
    assert "ann     cy " in capsys.readouterr().out


@pytest.mark.parametrize("text", ["graph [ node [ id 1 ] ]\n", "*Vertices 2\n*Arcs\n1 2\n"])
def test_a_format_without_columns_refuses_it(load_text, text):
    with pytest.raises(graphminer.UsageError, match="split"):
        load_text(text, split="target")
