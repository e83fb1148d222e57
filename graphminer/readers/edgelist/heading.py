"""Sorts the first rows of a table into titles, a header and data."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from graphminer.readers.dates import is_date
from graphminer.readers.edgelist.line_split import TextRow
from graphminer.readers.edgelist.separators import MAX_TITLE_LINES
from graphminer.readers.model import ReadOptions
from graphminer.readers.numbers import is_integer, is_number
from graphminer.readers.roles.asked import names_edges
from graphminer.readers.roles.names import resemble_names, usual_ends, words

ONE_NAME_SHORT = (
    "Add the missing name to the header: at its start if each row starts with its own name or "
    "number, as in a table from R, or else at its end."
)

_CODE = re.compile("[0-9@]")
_ENOUGH_ROWS = 5
# R quotes a row's number, and no other number.
_QUOTED_ROW_NUMBER = re.compile(r'"[0-9]+"[ \t,;|]++(?!"[0-9]+")')


@dataclass(frozen=True)
class Expected:
    """Describes what the caller knows of the table that it is about to read."""

    columns: int  # the fewest that it can have
    ids: int  # how many of the first columns hold labels, unless a header says otherwise
    knows: Callable[[list[str]], bool]  # whether a row has names that the caller looks for
    header: bool | None = None  # --header or --no-header
    may_have_weights: bool = False  # whether `ann 3` is a node and its weight, and not one label
    keeps_words: bool = False  # whether `ann` above 1 and 2 is a node, if `knows` does not know it
    has_numbered_groups: bool = False  # whether #17 among integers may be an order, and no comment


@dataclass(frozen=True)
class Heading:
    titles: Sequence[TextRow]
    header: TextRow | None
    data: Sequence[TextRow]
    has_row_names: bool = False  # as R writes them, with no place in the header


def expected_edges(options: ReadOptions) -> Expected:
    header = bool(options.header) if options.has_baskets else options.header
    knows = partial(names_edges, options=options)
    return Expected(2, 2, knows, header, has_numbered_groups=options.reshapes)


def find_heading(rows: Sequence[TextRow], expected: Expected) -> Heading:
    if expected.header is False:
        return Heading([], None, rows)
    heading = _guess_heading(rows, expected)
    above = rows[: len(rows) - len(heading.data)] or rows[:1]
    *titles, top = above
    if _heads_numbered_rows(top, data := rows[len(above) :], expected.ids):
        names = ["", *top.fields[: top.filled]]
        return Heading(titles, top._replace(fields=names), data, has_row_names=True)
    return heading


def is_one_name_short(top: TextRow, rows: Sequence[TextRow]) -> bool:
    """Return whether all rows have a field more than `top`, and the first tells them apart."""
    return (
        all(len(row.fields) > top.filled for row in rows)
        and max((row.filled for row in rows), default=0) == top.filled + 1
        and len({row.fields[0] for row in rows}) == len(rows)
    )


def _heads_numbered_rows(top: TextRow, rows: Sequence[TextRow], ids: int) -> bool:
    """Return whether a header lacks its first name, as R's does, and plainly not its last."""
    if not is_one_name_short(top, rows) or not top.fields[0] or any(map(is_number, top.fields)):
        return False
    if top.filled < ids or not all(is_integer(row.fields[0]) for row in rows):
        return False
    if top.text.startswith('"') and all(_QUOTED_ROW_NUMBER.match(row.text) for row in rows):
        return True

    def share_a_word(columns: Sequence[int]) -> bool:
        sources, targets = ({row.fields[column] for row in rows} for column in columns)
        return any(label and not is_number(label) for label in sources & targets)

    # With no quotes to go by, the two ends must fit their names only one column further right.
    ends = next(usual_ends(top.fields), (0, 1))
    is_edge_list = ids > 1
    return is_edge_list and share_a_word([end + 1 for end in ends]) and not share_a_word(ends)


def _guess_heading(rows: Sequence[TextRow], expected: Expected) -> Heading:
    for index, row in enumerate(rows[: MAX_TITLE_LINES + 1]):
        if expected.knows(row.fields) and _are_titles(rows[:index], row, rows[index + 1 :]):
            return Heading(rows[:index], row, rows[index + 1 :])

    count = 0
    while count < min(MAX_TITLE_LINES, len(rows) - 1) and _is_title(rows[count:], expected.ids):
        count += 1
    titles, first, below = rows[:count], rows[count], rows[count + 1 :]
    is_node = expected.keeps_words and any(row.fields[1:] == first.fields[1:] for row in below)
    if expected.header or (not is_node and _looks_like_header(first, below, expected.ids)):
        return Heading(titles, first, below)
    return Heading(titles, None, rows[count:])


def numbers_its_columns(row: TextRow) -> bool:
    """Return whether a row is `,0,1`: the header of a data frame with an index and no names."""
    return len(row.fields) > 2 and row.fields == ["", *map(str, range(len(row.fields) - 1))]


def usual_width(rows: Sequence[TextRow]) -> int:
    """Return the commonest number of fields, without columns that are empty throughout."""
    counts = Counter(len(row.fields) for row in rows)
    width = max(counts, key=lambda width: (counts[width], width))
    return min(width, max(row.filled for row in rows))


def _are_titles(above: Sequence[TextRow], header: TextRow, below: Sequence[TextRow]) -> bool:
    """Return whether `header` starts the table, and is not an edge from "from" to "to"."""
    if not above:
        return True
    if any(row.filled > 1 and all(map(is_integer, row.fields[:2])) for row in above):
        return False
    return (
        header.line > above[-1].line + 1
        or _looks_like_header(header, below, 0)
        or all(row.filled != header.filled or " " in "".join(row.fields) for row in above)
    )


def _is_title(rows: Sequence[TextRow], ids: int) -> bool:
    """Return whether the first row is prose that does not have the shape of the rest."""
    first, below = rows[0], rows[1:]
    body = below[min(len(below) // 2, MAX_TITLE_LINES) :]
    if is_number(first.fields[0]) or not any(map(str.isalpha, first.text)):
        return False
    set_apart = below[0].line > first.line + 1
    above_integers = all(all(map(is_integer, row.fields[:ids])) for row in body)
    if first.filled == usual_width(body) or _heads_empty_columns(first, body):
        # Only a header may have that shape, and there is at most one.
        return above_integers and set_apart and _looks_like_header(below[0], below[1:], ids)
    if any(is_number(field) for field in first.fields[1:ids]) and not set_apart:
        return False
    return set_apart or above_integers or (first.filled == 1 and " " in first.fields[0])


def _heads_empty_columns(first: TextRow, body: Sequence[TextRow]) -> bool:
    """Return whether a row is wider than the rest only since their last columns have no values."""
    if first.filled < usual_width(body) or first.fields == first.text.split():
        return False
    return first.filled == len(body[0].fields) or resemble_names(first.fields)


def _looks_like_header(first: TextRow, below: Sequence[TextRow], ids: int) -> bool:
    """Return whether a row is words that do not recur, and reads as names or differs in kind."""
    if below and numbers_its_columns(first):
        return True
    if any(is_number(field) or is_date(field) for field in first.fields):
        return False
    if not below:
        return ids > 0 and first.filled > 2 and resemble_names(first.fields)
    if not all(first.fields[1:ids]):
        return False
    # Files that were joined end to end repeat their header.
    are_names = ids > 0 and resemble_names(first.fields)
    below = [row for row in below if not (are_names and row.text == first.text)]
    labels = {field for row in below for field in row.fields[:ids]}
    if labels.intersection(filter(None, first.fields[:ids])):
        return False
    for column, name in enumerate(first.fields):
        values = [row.fields[column] for row in below if column < row.filled and row.fields[column]]
        if name and values and all(is_number(value) or is_date(value) for value in values):
            return True
    if are_names:
        # North Station above South Station is a label, and so is V1 above V3.
        endings = {_ending(label) for label in labels}
        return not any(_ending(name) in endings for name in first.fields[:ids] if name)
    return len(below) >= _ENOUGH_ROWS and _are_words_above_codes(first.fields[:ids], labels)


def _ending(text: str) -> tuple[str, ...]:
    return tuple(word for word in words(text) if not word.isdigit())[-1:]


def _are_words_above_codes(names: Sequence[str], labels: set[str]) -> bool:
    """Return whether plain words stand above codes or addresses, as `who,whom` above A17."""
    return (
        len(names) > 1
        and not any(map(_CODE.search, names))
        and not all(text.isupper() for text in (*names, *labels))  # as genes are
        and all(map(_CODE.search, filter(None, labels)))
    )
