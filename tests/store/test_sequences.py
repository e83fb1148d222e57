"""--sequence: an edge from each row to the next of its group."""

import random
import sqlite3
from collections import Counter
from contextlib import closing
from itertools import pairwise

import pytest
from support.samples import MINED_SEEDS
from support.shapes import SOURCES, edges, load_rows, nodes

import graphminer

CLICKS = {"sequence": "page", "group": "visit", "order": "at"}
NAMES = ["visit", "at", "page"]


@pytest.fixture
def load_text(db, write):
    def load(rows, header="visit,at,page", **keywords):
        path = write("\n".join([header, *rows.split(";"), ""]))
        return db.load(path, name="steps", replace=True, **CLICKS | keywords)

    return load


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("seed", MINED_SEEDS[:2])
def test_it_counts_the_steps_of_shuffled_rows(db, tmp_path, source, seed):
    chance = random.Random(seed)
    pages = [f"/p{n}" if seed % 2 else n for n in range(9)]
    visits = {f"v{n}": chance.choices(pages, k=chance.randint(1, 12)) for n in range(8)}
    visits["alone"] = ["/last" if seed % 2 else 99]
    rows = [(visit, 3 * at, page) for visit in visits for at, page in enumerate(visits[visit])]
    chance.shuffle(rows)
    graph = load_rows(db, tmp_path, source, NAMES, rows, **CLICKS)
    assert edges(graph) == Counter(step for seen in visits.values() for step in pairwise(seen))
    assert nodes(graph) == sorted({page for *_, page in rows})


@pytest.mark.parametrize("source", ["csv", "query"])
@pytest.mark.parametrize(
    "order",
    [
        ["9", "10", "100"],
        ["-1.5", "2", "1e1"],
        ["009", "10", "011"],
        ["1700000000000000001", "1700000000000000002", "1700000000000000003"],
        ["8:59:00", "10:00:00", "25:10:00"],
        ["23:59:00", "1 day, 0:10:00", "24:20:00"],
        ["12:30 AM", "9:00 AM", "1:00 PM"],
        ["30/12/2023", "02/01/2024", "01/02/2024"],
        ["2024-01-01 12:00+05:00", "2024-01-01 08:00+00:00", "2024-01-01 04:00-05:00"],
    ],
)
def test_texts_are_ordered_by_what_they_mean(db, tmp_path, heard, source, order):
    rows = [("v", at, page) for at, page in zip(order, "abc", strict=True)][::-1]
    assert set(edges(load_rows(db, tmp_path, source, NAMES, rows, **CLICKS))) == {
        ("a", "b"),
        ("b", "c"),
    }
    assert not any("same at" in warning for warning in heard.warnings)


@pytest.mark.parametrize("order", [("first", "second"), ("59:10", "1:00:05"), ("999", "1.000")])
def test_texts_with_no_sure_order_are_refused(db, write, order):
    path = write("visit;at;page\nv;{};a\nv;{};b\n".format(*order))
    with pytest.raises(graphminer.InputError, match="numbers, of dates, or of times of day"):
        db.load(path, **CLICKS)


def test_a_group_that_looks_like_a_comment_is_not_lost_silently(load_text, heard):
    load_text("1,1,a;1,2,b;#2,1,a;#2,2,c")
    assert "skipped as comments" in heard.warnings[0]


def test_steps_there_and_back_stay_directed(load_text):
    graph = load_text("v,1,a;v,2,b;w,1,b;w,2,a")
    assert graph.summary["directed"] and graph.summary["edges"] == 2


def test_ties_go_by_the_input_with_a_warning(load_text, heard):
    assert set(edges(load_text("v,1,c;v,1,b;v,2,a"))) == {("c", "b"), ("b", "a")}
    assert "1 step joined two rows with the same at" in heard.warnings[0]


def test_groups_are_taken_as_written_and_may_have_several_columns(load_text):
    assert not edges(load_text("7,1,a;007,2,b;7.0,3,c"))
    rows, header = "v,1,a,mon;v,2,b,mon;v,1,c,tue;v,2,d,tue", "visit,at,page,day"
    assert set(edges(load_text(rows, header, group="visit+day"))) == {("a", "b"), ("c", "d")}


@pytest.mark.parametrize("row", [",2,x", "NULL,2,x", "v,,x"])
def test_a_row_with_no_place_stops_the_load_or_is_skipped(load_text, heard, row):
    with pytest.raises(graphminer.InputError, match="1 row with no visit or no at"):
        load_text(f"v,1,a;{row};v,3,b")
    assert edges(load_text(f"v,1,a;{row};v,3,b", skip_bad_lines=True)) == {("a", "b"): 1}
    assert "Skipped 1 row" in heard.warnings[0]


def test_only_a_weight_that_is_asked_for_replaces_the_count(load_text):
    rows, header = "v,1,a,5;v,2,b,7;w,1,a,1;w,2,b,2", "visit,at,page,weight"
    assert edges(load_text(rows, header)) == {("a", "b"): 2}
    assert edges(load_text(rows, header, weight="weight")) == {("a", "b"): 9}


def test_a_step_is_an_event_at_its_later_row_and_a_filter_selects_rows(load_text):
    rows = "v,2024-01-01,a;v,2024-01-02,ad;v,2024-01-03,b;v,2024-01-04,c"
    events = load_text(rows).to_arrow("events").to_pylist()
    assert [(row["event"], row["target"]) for row in events] == [(2, "ad"), (3, "b"), (4, "c")]
    assert set(edges(load_text(rows, where="page <> 'ad'"))) == {("a", "b"), ("b", "c")}
    assert set(edges(load_text(rows, since="2024-01-03"))) == {("b", "c")}


def test_a_table_elsewhere_is_read_again_by_a_refresh(db, tmp_path):
    def run(statements):
        with closing(sqlite3.connect(tmp_path / "site.db")) as connection:
            connection.executescript(statements)

    run("""CREATE TABLE clicks (id integer PRIMARY KEY, visit text, at real, page integer);
        INSERT INTO clicks VALUES (1, 'v', 10.5, 2), (2, 'v', 9, 1)""")
    url = f"sqlite:///{tmp_path}/site.db"
    graph = db.load_table("clicks", source_db=url, name="steps", replace=True, **CLICKS)
    assert edges(graph) == {(1, 2): 1}
    run("INSERT INTO clicks VALUES (3, 'v', 10, 3)")
    graph.refresh()
    assert edges(graph) == {(1, 3): 1, (3, 2): 1}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"group": None}, "Add group=COLUMN"),
        ({"sequence": None}, "Add sequence=COLUMN"),
        ({"source": "visit"}, "leave out `source`"),
        ({"bipartite": True}, "leave out `bipartite`"),
        ({"order": "page"}, "both name column 3"),
    ],
)
def test_options_that_do_not_fit_are_refused(load_text, keywords, message):
    with pytest.raises(graphminer.UsageError, match=message):
        load_text("v,1,a;v,2,b", **keywords)
