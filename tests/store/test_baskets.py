"""--input-format baskets: each row is a basket, and its cells are items."""

import openpyxl
import pandas as pd
import pytest
from support.shapes import SOURCES, edges, load_rows

import graphminer

BASKETS = [["green tea", "jam", "green tea"], ["oil"], ["#1 jam", "egg", "jam", "50% off"]]
EXPECTED = {
    (f"left:{number}", f"right:{item}"): basket.count(item)
    for number, basket in enumerate(BASKETS, 1)
    for item in basket
}
TEXT = "".join(",".join(basket) + "\n" for basket in BASKETS)
PADDED = [basket + [None] * (4 - len(basket)) for basket in BASKETS]
AS_BASKETS = {"input_format": "baskets", "name": "baskets", "replace": True}


@pytest.fixture
def load_text(db, write):
    return lambda text, **keywords: db.load(write(text), **AS_BASKETS, **keywords)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        TEXT.replace(",", "\t").encode("utf-16"),
        ("sep=;\n" + TEXT.replace(",", ";").replace("oil", "oil;;;")).encode(),
        "".join(f'"{",".join(basket)}"\r\n' for basket in BASKETS).replace('"oil"', "oil").encode(),
        "".join(f'"{basket}"\n' for basket in BASKETS).encode(),
        ("# Sold today\n" + TEXT.replace("oil", '"oil",nan,NULL').strip()).encode(),
    ],
)
def test_however_the_text_was_saved(db, tmp_path, heard, saved):
    (tmp_path / "sold.csv").write_bytes(saved)
    assert edges(db.load(tmp_path / "sold.csv", **AS_BASKETS)) == EXPECTED
    assert not heard.warnings


@pytest.mark.parametrize("source", SOURCES[1:])
def test_an_array_or_a_row_of_cells_in_any_source(db, tmp_path, source):
    for names, rows in (["items"], [[each] for each in BASKETS]), (list("abcd"), PADDED):
        graph = load_rows(db, tmp_path, source, names, rows, input_format="baskets")
        assert edges(graph) == EXPECTED


def test_lists_of_any_length_and_a_workbook(db, tmp_path, heard):
    assert edges(db.load_edges(BASKETS, **AS_BASKETS)) == EXPECTED
    book = openpyxl.Workbook()
    for basket in BASKETS:
        book.active.append(basket)
    book.save(tmp_path / "sold.xlsx")
    assert edges(db.load(tmp_path / "sold.xlsx", **AS_BASKETS)) == EXPECTED
    assert not heard.warnings


def test_the_keys_of_baskets_are_never_items(db):
    keyed = dict(zip("xyz", BASKETS, strict=True))
    assert edges(db.load_edges(pd.Series(keyed), **AS_BASKETS)) == EXPECTED
    with pytest.raises(graphminer.InputError, match="Pass its values"):
        db.load_edges(keyed, **AS_BASKETS)


def test_a_word_in_brackets_is_an_item(load_text):
    assert set(edges(load_text("tea,[deleted]\n"))) == {
        ("left:1", "right:tea"),
        ("left:1", "right:[deleted]"),
    }


def test_numbers_between_spaces_are_items_apart_from_the_baskets(load_text, heard):
    assert set(edges(load_text("1 2 \n2\n"))) == {
        ("left:1", "right:1"),
        ("left:1", "right:2"),
        ("left:2", "right:2"),
    }
    assert not heard.warnings


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("item1,item2,item3\n" + TEXT, "header=True"),
        ("".join(f"{number},tea,jam\n" for number in range(20)), "adjlist"),
        ("Sold in March\n\n" + TEXT * 4, "or a title"),
        ("7,8.0\n8,7.0\n", "are two nodes"),
        ("tea,jam,NA\ntea,NA,NA\n", "marks a gap"),
        ("green tea\nrye bread\n", "delim=','"),
    ],
)
def test_what_may_be_no_item_gets_a_warning(load_text, heard, text, advice):
    load_text(text)
    assert advice in heard.warnings[0]


def test_a_header_can_be_skipped(load_text):
    assert edges(load_text("item1,item2\n" + TEXT, header=True)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        ("tea,jam,oil\n1,0,1\n0,1,1\n", {}, "a column for each item"),
        ('tea,"jam\noil\n', {}, "never closed"),
        (",,\n", {}, "has no items"),
        (TEXT, {"source": 1}, "leave out `source`"),
        (TEXT, {"since": "3d"}, "leave out `since`"),
        (TEXT, {"bipartite": False}, "leave out bipartite=False"),
    ],
)
def test_what_cannot_be_baskets_is_refused(load_text, text, keywords, message):
    with pytest.raises(graphminer.GraphMinerError, match=message):
        load_text(text, **keywords)
