"""Refuses tables that are plainly not edge lists."""

from graphminer.errors import InputError
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.edgelist.line_split import SPACES
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.numbers import is_number

_ARROWS = {"->", "-->", "--", "-", "<->", "=>", "→"}


def refuse_other_shapes(table: Table, options: ReadOptions) -> None:
    first = table.sample[0]
    if table.width < 2:
        raise table.source.error(
            first.line,
            f"{shown(first.text)} has one field, and an edge needs a source and a target. "
            "If something else separates them, name it with --delim.",
        )
    insisted = options.input_format is not None or options.source is not None
    if not insisted and (arrow := _arrow_between_ids(table)):
        raise table.source.error(
            first.line, f"{shown(first.text)} has an arrow between its ids. Pass --delim='{arrow}'."
        )
    if not insisted and (_is_labelled_matrix(table) or _is_bare_matrix(table)):
        raise InputError(
            f"{table.source.name} looks like an adjacency matrix. Rewrite it with one edge on "
            "each line, or pass --input-format edgelist if it is an edge list."
        )


def _arrow_between_ids(table: Table) -> str | None:
    if table.separator != SPACES or table.width < 3:
        return None
    second = set(table.values(1))
    return second.pop() if len(second) == 1 and second <= _ARROWS else None


def _is_labelled_matrix(table: Table) -> bool:
    """The same labels run along the top and down the side."""
    top, *rows = ([table.header] if table.header else []) + list(table.sample)
    corner, *across = top.fields
    down = [row.fields[0] for row in rows]
    return (
        len(down) > (3 if is_number(corner) else 2)
        and across[: len(down)] == down
        and all(not cell or is_number(cell) for cell in rows[0].fields[1:])
    )


def _is_bare_matrix(table: Table) -> bool:
    """Numbers in a square, or in so many columns that the square goes on below the sample."""
    rows = table.sample
    if table.header or any(row.filled != table.width for row in rows):
        return False
    if table.width != len(rows) and not table.width > len(rows) > 100:
        return False
    cells = {cell for row in rows[:10] for cell in row.fields}
    if table.width > 4:
        return all(map(is_number, cells))
    return table.width > 2 and cells == {"0", "1"}
