"""CSV files hold exactly what the tables hold, but for labels that a spreadsheet would run."""

import csv
from itertools import pairwise

import pytest

FORMULAS = ["=1+1", "+f(x)", "-2+3", "@SUM(A1)", "\t=A1", "-A1", '=a,"b"']
HARMLESS = ["-5", "+442079460958", "+1 (555) 010-0000", "@name", "-1.5e-3", "-", "a=b", "'x"]


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture
def chain(db):
    """A path through any labels, loaded by query so that no file format alters them."""

    def load_chain(labels):
        quoted = ["'" + label.replace("'", "''") + "'" for label in labels]
        # In Spark's literals, a backslash is an escape.
        quoted = [text.replace("\\", "' || chr(92) || '") for text in quoted]
        rows = ", ".join(f"({a}, {b})" for a, b in pairwise(quoted))
        query = f"SELECT * FROM (VALUES {rows}) AS edges (source, target)"
        return db.load_query(query, name="report_chain", replace=True)

    return load_chain


def test_every_table_round_trips_in_full(load, tmp_path):
    graph = load("1 2 0.1; 2 3 0.7; 3 1 1e-9; 3 10 2; 11 12 1")
    report = graph.analyze(tmp_path / "out", plots=False)
    for result in report.results.values():
        for table in result.tables:
            header, *lines = read(tmp_path / "out" / f"{table}.csv")
            rows = list(result.rows(table))
            assert all(row.keys() == header for row in rows)
            assert rows or table in ("eigenspokes", "flags", "patterns", "pattern_flags")
            for line, row in zip(lines, rows, strict=True):
                cells = zip(line, row, strict=True)
                assert [type(value)(cell) if cell else None for cell, value in cells] == list(row)


def test_a_table_of_several_batches_is_whole_and_in_order(load, tmp_path):
    load([(0, leaf) for leaf in range(1, 45_000)]).analyze(tmp_path, only=["degree"], plots=False)
    assert [int(line[0]) for line in read(tmp_path / "degree.csv")[1:]] == list(range(45_000))


def test_awkward_labels_survive(chain, tmp_path, heard):
    labels = [
        "Lee, A",
        'say "hi"',
        "cr\rhere",
        "lf\nhere",
        "crlf\r\nhere",
        " 中文 ",
        "\\N",
        *HARMLESS,
    ]
    report = chain(labels).analyze(tmp_path, only=["degree"], plots=False)
    assert [line[0] for line in read(tmp_path / "degree.csv")[1:]] == sorted(labels)
    assert heard.warnings == report.summary["warnings"] == []


def test_formulas_are_disarmed_in_every_label_column_with_one_warning(chain, tmp_path, heard):
    report = chain(FORMULAS).analyze(tmp_path, only=["components", "degree"], plots=False)
    least = min(FORMULAS)
    assert read(tmp_path / "components.csv")[1:] == [
        [f"'{label}", f"'{least}"] for label in sorted(FORMULAS)
    ]
    (warning,) = heard.warnings
    assert "raw_labels=True" in warning
    assert report.summary["warnings"] == [warning.replace("raw_labels=True", "--raw-labels")]
    assert [row.node for row in report["degree"]] == sorted(FORMULAS)


def test_raw_labels_are_left_alone(chain, tmp_path, heard):
    chain(FORMULAS).analyze(tmp_path, only=["degree"], plots=False, raw_labels=True)
    assert [line[0] for line in read(tmp_path / "degree.csv")[1:]] == sorted(FORMULAS)
    assert heard.warnings == []
