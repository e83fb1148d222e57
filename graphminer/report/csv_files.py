"""A result table as CSV.

The database writes out the numbers, which saves parsing each only to format it again. Labels are
quoted here, since the `csv` module leaves a carriage return bare before Python 3.13.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import BinaryIO

from graphminer.core.queries import SqlFile
from graphminer.engines.base import Column
from graphminer.store.results import TableReader

SQL = SqlFile("store/results")
FORMULA_WARNING = (
    "Some labels would run as formulas in a spreadsheet, so in the CSV files they start with an "
    "apostrophe. --raw-labels turns that off."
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


def write_csv(table: TableReader, file: BinaryIO, *, raw_labels: bool) -> bool:
    """Stream a table to a file, and say whether any label was given an apostrophe."""
    runs = _runs(table.columns)
    guarded = False
    file.write(_lines([_quoted(table.names)]))
    query = SQL.fields(rows=table.in_order, runs=runs)
    if all(map(_is_numeric, table.columns)):
        file.writelines(lines.encode() for lines in table.engine.stream_lines(query))
        return False
    for batch in table.engine.stream(query):
        fields = []
        for index, run in enumerate(runs):
            cells = [row[index] for row in batch]
            if not _is_numeric(run[0]):
                if not raw_labels and any(map(_FORMULA.match, cells)):
                    cells = [f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells]
                    guarded = True
                cells = _quoted(cells)
            fields.append(cells)
        file.write(_lines(zip(*fields, strict=True)))
    return guarded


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
