"""Lists of subgraphs, which can be far larger than the graph."""

from __future__ import annotations

from collections.abc import Sequence

from graphminer.analyses.base import Output, Work
from graphminer.core.errors import InputError
from graphminer.core.queries import Relation, SqlFile
from graphminer.core.settings import option

SQL = SqlFile("analyses/listing")
# In PostgreSQL, with the scratch copy: a row's header, and each label.
_ROW_BYTES, _LABEL_BYTES = 56, 12


def max_rows() -> int:
    return option(50_000_000, "Refuse to store a list that is longer than this.", at_least=0)


def check_room(rows: int, width: int, what: str, most: int) -> None:
    if rows > most:
        gigabytes = rows * (_ROW_BYTES + width * _LABEL_BYTES) / 1e9
        raise InputError(
            f"About {rows:,} {what} would take about {gigabytes:,.1f} GB of disk. If there is "
            f"room for that, raise --max-rows from {most:,} to {rows * 3 // 2}."
        )


def output(work: Work, sets: Relation, columns: Sequence[str]) -> Output:
    """Rows of ids as rows of labels, each row in the order of its labels."""
    rising = SQL.rising(sets=sets, columns=columns)
    return Output(work.labelled(rising, columns), order=tuple(columns))
