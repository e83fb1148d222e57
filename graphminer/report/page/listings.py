"""Events or edges as a page's table, and the same as a CSV file inside the page."""

import base64
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from graphminer.core.words import as_date, event_texts, label_text
from graphminer.report.csv_files import csv_bytes
from graphminer.report.evidence import Evidence, Line

_BYTES_FOR_A_CELL = 60  # of markup


class Listing(NamedTuple):
    lines: list[Line]  # in the order of time
    amounts: list[str]
    times: list[str]
    other_columns: Sequence[str]
    address: str  # of the CSV file


def listing(
    evidence: Evidence,
    names: Mapping[str, str],
    unit: str | None,
    most_bytes: int,
    *,
    are_events: bool,
) -> Listing:
    """Take as many of the largest lines as fit."""
    sizes = accumulate(_size(line, names) for line in evidence.lines)
    lines = [x for x, size in zip(evidence.lines, sizes, strict=True) if size <= most_bytes]
    if are_events:
        lines.sort(key=lambda line: line.in_time)
    columns: dict[str, Sequence[Any]] = {
        name: [line[at] for line in lines] for at, name in enumerate(Line._fields[:-1])
    }
    written = event_texts(columns, unit)
    if not are_events:
        columns = {
            "source": columns["source"],
            "target": columns["target"],
            "weight": columns["amount"],
        }
    elif unit:
        dates = (None if line.time is None else as_date(line.time, unit) for line in lines)
        columns["utc"] = [date and f"{date:%Y-%m-%d %H:%M:%S}" for date in dates]
    for end in ("source", "target") if names else ():
        columns[f"{end}_name"] = [names.get(label_text(node)) for node in columns[end]]
    rows = ([*cells, *line.others] for *cells, line in zip(*columns.values(), lines, strict=True))
    content = csv_bytes([[*columns, *evidence.other_columns], *rows])
    address = f"data:text/csv;charset=utf-8;base64,{base64.b64encode(content).decode()}"
    return Listing(lines, written["amount"], written["time"], evidence.other_columns, address)


def _size(line: Line, names: Mapping[str, str]) -> int:
    """Estimate its bytes from above: a text is there twice, and an escape has up to 6 bytes."""
    cells = [*map(label_text, (*line[:-1], *line.others))]
    cells += [names.get(end, "") for end in cells[1:3]]
    return sum(
        _BYTES_FOR_A_CELL + 2 * len(x.encode()) + 6 * sum(not c.isalnum() for c in x[:70])
        for x in cells
    )
