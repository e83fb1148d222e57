"""A result table, or a plot's data, as CSV.

The database writes out the numbers, which saves parsing each only to format it again. Labels are
quoted here, since the `csv` module leaves a carriage return bare before Python 3.13.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import BinaryIO

from graphminer.core.messages import ref
from graphminer.core.queries import Query, SqlFile
from graphminer.core.words import label_text
from graphminer.engines.base import Column, Engine

SQL = SqlFile("store/results")
FORMULA_WARNING = (
    "Some labels would run as formulas in a spreadsheet, so in the CSV files they start with an "
    f"apostrophe. {ref(raw_labels=True)} turns that off."
)

_FORMULA = re.compile(
    r"""\s*(
        =
        | [+-] (?! [\d\s.,()-]* ([eE][+-]?\d+)? \Z )  # but not a number, nor a telephone's
        | @ .* [(|]                                   # a call, and not just a handle
    )""",
    re.VERBOSE | re.DOTALL,
)
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def write_csv(engine: Engine, pieces: Iterable[Query], file: BinaryIO, *, raw_labels: bool) -> bool:
    """Stream ordered rows to a file, and say whether any text was given an apostrophe."""
    guarded = False

    def as_text(cells: list[str]) -> list[str]:
        nonlocal guarded
        if not raw_labels and any(map(_FORMULA.match, cells)):
            cells = list(map(guarded_text, cells))
            guarded = True
        return _quoted(cells)

    for number, rows in enumerate(pieces):
        columns = engine.columns(rows)
        runs = _runs(columns)
        if not number:
            file.write(_lines([as_text([column.name for column in columns])]))
        query = SQL.fields(rows=rows, runs=runs)
        if all(map(_is_numeric, columns)):
            file.writelines(lines.encode() for lines in engine.stream_lines(query))
            continue
        for batch in engine.stream(query):
            fields = (
                cells if _is_numeric(run[0]) else as_text(list(cells))
                for run, cells in zip(runs, zip(*batch, strict=True), strict=True)
            )
            file.write(_lines(zip(*fields, strict=True)))
    return guarded


def csv_bytes(rows: Iterable[Iterable[object]], *, raw_labels: bool = False) -> bytes:
    """Write a few rows from Python."""
    guarded = str if raw_labels else guarded_text
    texts = (["" if value is None else guarded(label_text(value)) for value in row] for row in rows)
    return _lines(map(_quoted, texts))


def guarded_text(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _runs(columns: Sequence[Column]) -> list[list[Column]]:
    """Group adjacent numeric columns, and leave every other column by itself."""
    runs: list[list[Column]] = []
    for numeric, group in groupby(columns, _is_numeric):
        alike = list(group)
        runs += [alike] if numeric else [[column] for column in alike]
    return runs


def _is_numeric(column: Column) -> bool:
    return column.kind in ("integer", "number")


def _quoted(cells: list[str]) -> list[str]:
    if not _NEEDS_QUOTES.search("".join(cells)):
        return cells
    return [
        '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
        for cell in cells
    ]


def _lines(rows: Iterable[Iterable[str]]) -> bytes:
    return ("\n".join(map(",".join, rows)) + "\n").encode()
