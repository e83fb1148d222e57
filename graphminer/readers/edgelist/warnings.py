"""Tells the user where an edge list could have been read another way."""

import unicodedata
from collections.abc import Sequence

from graphminer.readers.columns import names_edges
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.numbers import is_integer, is_number

_MAX_TITLES = 8


def announce_guesses(
    table: Table, options: ReadOptions, names: list[str], used: Sequence[int | None]
) -> None:
    """Add to the table's remarks. `used` has the columns that were read, the two ids first."""
    if options.header is None and not names_edges(names, options):
        _announce_first_line(table)
    _announce_unused(table, options, names, used)
    ends = [column for column in used[:2] if column is not None]
    _announce_twin_ids(table, ends)
    _announce_lookalikes(table, ends)
    _announce_odd_row(table, ends)


def title(names: list[str], column: int) -> str:
    """What to call a column in a message."""
    name = names[column]
    if not name:
        return f"column {column + 1}"
    return name if name.isprintable() and len(name) <= 60 else shown(name)


def _announce_first_line(table: Table) -> None:
    first = table.header or table.sample[0]
    if table.header:
        guess = "a header. Pass --no-header if it is an edge."
    elif not any(map(is_number, first.fields[:2])):
        guess = "an edge. Pass --header if it names the columns."
    else:
        return
    table.remarks.notes.append(f"Line {first.line}, {shown(first.text)}, was taken as {guess}")


def _announce_unused(
    table: Table, options: ReadOptions, names: list[str], used: Sequence[int | None]
) -> None:
    unused = [c for c in range(table.width) if c not in used and table.values(c)]
    if options.unweighted:
        unused = [c for c in unused if not all(map(is_number, table.values(c)))]
    if not unused:
        return
    titles = [title(names, column) for column in unused[:_MAX_TITLES]]
    if len(unused) > _MAX_TITLES:
        titles.append(f"{len(unused) - _MAX_TITLES} more")
    # With no header, words in the third column may be the rest of a label.
    doubtful = not table.header and unused[0] == 2 and options.target is None
    (table.remarks.warnings if doubtful else table.remarks.notes).append(
        f"Not used: {', '.join(titles)}. --source, --target, --weight and --time choose columns."
    )


def _announce_twin_ids(table: Table, columns: list[int]) -> None:
    """A data frame turns a column of integers into floats as soon as it has a gap."""
    labels = [label for column in columns for label in table.values(column)]
    integers = set(filter(is_integer, labels))
    twin = next((text for text in labels if text.endswith(".0") and text[:-2] in integers), None)
    if twin:
        table.remarks.warnings.append(
            f"The ids {twin[:-2]} and {twin} are two nodes. "
            "If they should be one, write all ids in the same way."
        )


def _announce_lookalikes(table: Table, columns: list[int]) -> None:
    """macOS stores accents apart from their letters, and web pages have no-break spaces."""
    seen: dict[str, str] = {}
    for label in (label for column in columns for label in table.values(column)):
        other = seen.setdefault(unicodedata.normalize("NFC", label).replace("\xa0", " "), label)
        if other != label:
            table.remarks.warnings.append(
                f"The ids {other[:60]!a} and {label[:60]!a} look the same, but are two nodes. "
                "If they should be one, write all ids in the same way."
            )
            return


def _announce_odd_row(table: Table, columns: list[int]) -> None:
    """One row of words among numbers may be units, a total or a gap in the data."""
    odd = [
        row
        for row in table.sample
        if not all(is_integer(row.fields[c]) for c in columns if c < len(row.fields))
    ]
    if len(odd) == 1 and len(table.sample) > 3 and not table.bad.count:
        table.remarks.notes.append(
            f"The ids are integers at first, except on {table.source.place(odd[0].line)}, "
            f"{shown(odd[0].text)}. Remove that line if it is no edge."
        )
