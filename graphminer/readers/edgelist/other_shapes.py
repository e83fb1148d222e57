"""Refuses tables that are plainly not edge lists."""

import re

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.line_split import SPACES, TextRow
from graphminer.readers.edgelist.matrix_labels import MatrixFrame, is_empty, may_be_matrix
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.numbers import is_number

_ARROWS = {"->", "-->", "--", "-", "<->", "=>", "→"}
_NODE_NUMBER = re.compile(r"[0-9]+(?:\.0*)?|[0-9]\.[0-9]+e\+[0-9]+")
_ATTRIBUTES = re.compile(r"(?<![,;|\t ]) \{(?:'.*)?\}$")
_TUPLES = re.compile(r"\(.*, .*\)[ ,;|]\(.*\)")
_IF_EDGE_LIST = f"Pass {ref(input_format='edgelist')} if it is an edge list."


def refuse_other_shapes(table: InputTable, options: ReadOptions) -> None:
    first = table.sample[0]
    table.require_two_columns(
        "An edge needs a source and a target. If something else separates them, name it with "
        f"{ref('delim')}."
    )
    is_settled = options.source is not None or options.reshapes
    if table.zeek or options.input_format not in (None, "jsonl") or is_settled:
        return
    second = set(table.values(1))
    if table.separator == SPACES and table.width > 2 and len(second) == 1 and second <= _ARROWS:
        arrow = second.pop()
        raise table.source.error(
            first.line,
            f"{shown(first.text)} has an arrow between its ids. Pass {ref(delim=arrow)}.",
        )
    _refuse_split_labels(table)
    if _is_edge_index(table):
        raise InputError(
            f"{table.source.name} looks like an edge_index, with the sources in one row and the "
            "targets in the next. Save its transpose, edge_index.T, for one edge on each row. "
            + _IF_EDGE_LIST
        )
    if _is_bare_matrix(table):
        raise InputError(
            f"{table.source.name} looks like an adjacency matrix with no labels. "
            f"Pass {ref(input_format='matrix')} to read it as one. {_IF_EDGE_LIST}"
        )
    if may_be_matrix(table, options):
        raise InputError(
            f"{table.source.name} has labels around a block of numbers, as a matrix or a table of "
            f"measurements does. Pass {ref(input_format='matrix')} if each cell that is not 0 is "
            f"an edge, or {ref('source')} and {ref('target')} if two columns hold the nodes."
        )


def _refuse_split_labels(table: InputTable) -> None:
    """Refuse NetworkX's unquoted labels where they contain the separator."""
    if table.separator == "\t":
        return
    rows = [row for row in table.first_rows if _is_split_wrongly(row, table.separator)]
    # A few such lines are bad lines like any other.
    if not rows or (table.bad.skip and 2 * len(rows) < len(table.sample)):
        return
    row = rows[0]
    has_tuples = _TUPLES.match(row.text)
    if not has_tuples and len(_ATTRIBUTES.sub("", row.text).split()) <= 2:
        raise table.source.error(
            row.line, f"{shown(row.text)} is from a NetworkX edge list. Pass {ref(delim='space')}."
        )
    problem = "whose labels are tuples" if has_tuples else "whose labels have spaces"
    raise table.source.error(
        row.line,
        f"{shown(row.text)} is from a NetworkX edge list {problem}, so nothing shows where the "
        "source ends. Write it with tabs: nx.write_edgelist(G, path, delimiter='\\t', "
        f"data=['weight']). {_IF_EDGE_LIST}",
    )


def _is_split_wrongly(row: TextRow, separator: str) -> bool:
    if _TUPLES.match(row.text) and any(f.count("(") != f.count(")") for f in row.fields[:2]):
        return True
    if not row.text.endswith("}") or not (attributes := _ATTRIBUTES.search(row.text)):
        return False
    ends = row.text[: attributes.start()]
    if separator == SPACES:
        return '"' not in ends and len(ends.split()) > 2
    return separator not in ends


def _is_edge_index(table: InputTable) -> bool:
    """Detect two long rows of node numbers, perhaps under a data frame's column numbers."""
    rows = [row.fields for row in table.first_rows]
    if len(rows) == 3:
        skip = not rows[0][0]
        if rows[0][skip:] != list(map(str, range(len(rows[0]) - skip))):
            return False
        rows = [row[skip:] for row in rows[1:]]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return False
    sources, targets = rows
    if len(sources) < 4 or not all(map(_NODE_NUMBER.fullmatch, sources + targets)):
        return False
    # Two edges with a weight and a time have four numbers too.
    return len(sources) > 4 or (set(sources) == set(targets) and any(map(is_empty, sources)))


def _is_bare_matrix(table: InputTable) -> bool:
    """Detect numbers in a square, which may go on below the sample."""
    rows = table.sample
    if table.header or table.width < 3:
        return False
    if any(row.filled != table.width or not row.fields[0] for row in rows):
        return False
    frame = MatrixFrame(None, False, rows, table.width)
    if not frame.is_square:
        return table.width > 3 and len(rows) > 2 and frame.is_binary
    if table.width > 4:
        return all(is_number(cell) for row in rows[:10] for cell in row.fields)
    # With self-loops a matrix still has many zeros, and as edges it would join 0 to 0.
    has_loop = any(is_empty(row.fields[0]) and is_empty(row.fields[1]) for row in rows)
    return frame.looks_adjacent or (has_loop and frame.empty_share >= 0.5)
