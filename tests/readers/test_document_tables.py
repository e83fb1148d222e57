"""Parquet and Excel, which follow the rules of an edge list."""

import io
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal

import pyarrow as pa
import pytest
from document_helpers import load, parquet, refusal, xlsx

EDGES = [["From", "To"], [1, 2]]


def with_sheet_changed(content, change):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    ("ids", "label"),
    [
        (pa.array([-7], pa.int8()), "-7"),
        (pa.array([2**64 - 1], pa.uint64()), str(2**64 - 1)),
        (pa.array([7.0]), "7"),
        (pa.array([2.0**30], pa.float32()), str(2**30)),
        (pa.array([Decimal(2**70)]), str(2**70)),
        (pa.array([Decimal(100)], pa.decimal128(38, 10)), "100"),
        (pa.array([Decimal(0)], pa.decimal128(38, 10)), "0"),
        (pa.array([Decimal("-1e-9")], pa.decimal256(50, 10)), "-0.000000001"),
        (pa.array([10**37 + 10], pa.decimal128(38, 0)), str(10**37 + 10)),
        (pa.array([" 007"]).dictionary_encode(), " 007"),
        (pa.array(["Zoë".encode()]), "Zoë"),
        (pa.array([b"\0\xff"], pa.binary(2)), "00ff"),
    ],
)
def test_parquet_labels(ids, label):
    assert load(parquet({"a": ids, "b": ["x"]}), "parquet").edges == [(label, "x")]


@pytest.mark.parametrize(
    "times",
    [[86400], [date(1970, 1, 2)], pa.array([86400 * 10**9], pa.timestamp("ns", "Asia/Tokyo"))],
)
def test_parquet_columns(times):
    weights = pa.array([0.1], pa.float32())
    content = parquet({"tags": [[1]], "Time": times, "dst": [2], "src": [1], "w": weights})
    got = load(content, "parquet")
    assert (got.edges, got.weights, got.times) == ([("1", "2")], [0.1], [86400])
    assert "lists" in refusal(content, "parquet", source="tags")


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_parquet_durations_are_seconds(unit):
    spans = pa.array([timedelta(seconds=90), timedelta(milliseconds=1500)], pa.duration(unit))
    got = load(parquet({"source": [1, 2], "target": [2, 3], "weight": spans}), "parquet")
    assert got.weights == [90, 1 if unit == "s" else 1.5]
    assert "'weight' are read as seconds" in got.remarks


def test_parquet_decimals_and_integers_are_the_same_nodes(db, tmp_path):
    targets = pa.array([1, 2, 0], pa.decimal128(38, 10))
    (path := tmp_path / "ring.parquet").write_bytes(parquet({"from": [0, 1, 2], "to": targets}))
    assert [(row.node, row.degree) for row in db.load(path).degree()] == [(0, 2), (1, 2), (2, 2)]


def test_parquet_with_made_up_names():
    assert load(parquet({"_c0": [1], "_c1": [2], "_c2": [3]}), "parquet").weights == [3]


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("dst", [2, None]),
        ("dst", [2, float("nan")]),
        ("weight", [1, None]),
        ("weight", [1, float("inf")]),
    ],
)
def test_parquet_bad_rows(column, values):
    content = parquet({"src": [1, 1], "dst": [2, 2], column: values})
    assert "row 2" in refusal(content, "parquet")
    got = load(content, "parquet", skip_bad_lines=True)
    assert got.edges == [("1", "2")] and "Skipped 1" in got.remarks


@pytest.mark.parametrize("ids", [[2, 1e17], ["2", "a\0"]])
def test_parquet_ids_that_cannot_be_kept(ids):
    assert "row 2" in refusal(parquet({"src": [1, 1], "dst": ids}), "parquet")


def test_a_sheet_as_people_lay_it_out():
    rows = [
        ["Who wrote to whom"],
        [],
        [None, "Date", "From", "To", "Count", "Type"],
        [None, datetime(1970, 1, 2), 7.0, "007 ", 2, "Undirected"],
        [],
        [None, datetime(1970, 1, 2, 1), "7", "#tag", "0,5", "Undirected"],
    ]
    got = load(xlsx(rows), "xlsx")
    assert got.edges == [("7", "007"), ("7", "#tag")]
    assert (got.weights, got.times, got.layout.undirected) == ([2, 0.5], [86400, 90000], True)
    assert "title" in got.remarks


def test_the_sheet_with_edges_is_chosen():
    got = load(xlsx(People=[["Id", "Age"], [1, 40]], Empty=[], Data=EDGES), "xlsx")
    assert got.edges == [("1", "2")] and "sheet 'Data'. Not read: 'People'." in got.remarks
    assert not got.layout.warnings
    assert load(xlsx(Nodes=[[1, "Ann"]], Links=[[1, 2]]), "xlsx").edges == [("1", "2")]
    assert "'May'" in load(xlsx(April=EDGES, May=EDGES), "xlsx").layout.warnings[0]


def test_cells_with_no_value():
    assert "sheet 'Sheet1', row 3" in refusal(xlsx([*EDGES, [3, "#N/A"]]), "xlsx")
    assert load(xlsx([*EDGES, [3]]), "xlsx", skip_bad_lines=True).edges == [("1", "2")]
    assert "formulas" in load(xlsx([["from", "to", "weight"], [1, 2, "=A2"]]), "xlsx").remarks


def test_a_bare_matrix_is_not_taken_for_edges():
    rows = [[0, 1, 1], [1, 0, 0], [1, 0, 0]]
    assert "matrix" in refusal(xlsx(rows), "xlsx")


def test_a_wrong_declared_size_loses_nothing():
    content = with_sheet_changed(xlsx(EDGES), lambda xml: xml.replace(b"A1:B2", b"A1:A1"))
    assert load(content, "xlsx").edges == [("1", "2")]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: b'<!DOCTYPE a [<!ENTITY e "x">]>' + xml, "expands no entities"),
        (lambda xml: xml + b" " * (17 << 20), "times its size"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999999"'), "so many rows"),
    ],
)
def test_workbook_limits(change, words):
    assert words in refusal(with_sheet_changed(xlsx(EDGES), change), "xlsx")
