"""Baskets: each row is a node on the left side, and its cells are items, on the right."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.words import in_a_list
from graphminer.readers.cell_lists import BadList, ListSplitter, array_members, checked_members
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.line_split import SPACES, RowSplitter, TextRow
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.signatures import refuse_binary
from graphminer.readers.io.source import InputSource, NoRows, shown
from graphminer.readers.io.text import Chunk, chunks
from graphminer.readers.model import MISSING_TEXTS, Batches, EdgeBatch, Layout, ReadOptions
from graphminer.readers.roles.sample import ENOUGH_ROWS, NULL_WORDS, SAMPLE_ROWS
from graphminer.readers.roles.spellings import twin_ids

_BATCH_ROWS = 10_000
_TICKS = {"0", "1", "0.0", "1.0", "true", "false"}
_MARK = re.compile("[,;|]")
_ONE_WORD_IN_BRACKETS = re.compile(r"\[(?!null)[^\W\d][\w ]*\]|\([^,]*\)")  # as in [deleted]
_NUMBERED_NAME = re.compile(r"(\D*)[0-9]+")  # as in item1, Item 2 and V3


def text_rows(
    source: InputSource, options: ReadOptions, layout: Layout, bad: BadLines
) -> Iterator[TextRow]:
    """Split a text file whose lines have any number of cells."""
    refuse_binary(source)
    pieces = chunks(source, options.encoding, layout.warnings.append, bad)
    head = next(pieces, Chunk(b"", 1))
    lines = head.data.decode().split("\n")[:SAMPLE_ROWS]
    if separator := separators.declared_separator(lines[0]):
        _, head = head.split_at(head.line + 1)
    if options.delim is not None:
        separator = separators.parse_separator(options.delim)
    separator = separator or _separator(lines, layout)
    layout.format = separators.describe(separator)
    splitter = RowSplitter(separator, bad, hashtags=True)
    rows = (row for chunk in chain([head], pieces) for row in splitter.rows(chunk))

    def all_rows() -> Iterator[TextRow]:
        yield from islice(rows, bool(options.header), None)
        yield from splitter.finish()
        if comment := splitter.comment_like_row:
            layout.warn(f"Lines such as {shown(comment)} were skipped as comments.")

    return all_rows()


def _separator(lines: list[str], layout: Layout) -> str:
    """Take the mark that most lines have. Items have spaces, so those come last."""
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for line in lines if not line.startswith("# ")]
    uses = Counter(mark for mark in separators.MARKS for line in bare if mark in line)
    if not uses and any(_MARK.search(line) for line in lines):
        return ","  # a spreadsheet's one column, with each basket in quotes
    if not uses:
        if any(" " in line and re.search(r"[^\d\s]", line) for line in bare):
            layout.warn(
                f"Only spaces separate the items. If a line is one item, pass {ref(delim=',')}."
            )
        return SPACES
    best, *others = (mark for mark, _ in uses.most_common())
    if others and best != "\t" and 2 * uses[others[0]] >= uses[best]:
        layout.warn(separators.rival_warning(best, others[0]))
    return best


def read_baskets(
    rows: Iterable[TextRow], bad: BadLines, listener: Listener, layout: Layout
) -> Batches:
    """Number the baskets from 1. A cell that holds an array gives each of its members."""
    layout.format, layout.ends = f"baskets, {layout.format}", ("basket", "item")
    layout.bipartite = True
    first = list(islice(rows := iter(rows), SAMPLE_ROWS))
    splitter = ListSplitter() if _has_lists(first) else None
    baskets, done = (_items(row, splitter, bad) for row in chain(first, rows)), 0
    has_items = False
    while some := list(islice(baskets, _BATCH_ROWS)):
        if not done:
            _check_shape(some[:SAMPLE_ROWS], layout)
        numbers = np.arange(done + 1, (done := done + len(some)) + 1)
        listener.progress("reading", f"{done:,} baskets", bad.source.fraction)
        if items := list(chain.from_iterable(some)):
            has_items = True
            yield EdgeBatch(np.repeat(numbers, list(map(len, some))), items)
    if splitter and splitter.separators:
        marks = in_a_list(list(map(shown, splitter.separators)))
        layout.note(f"Each basket is one cell, which was split at {marks}.")
    layout.warnings += bad.warnings()
    if not has_items:
        raise NoRows(f"{bad.source.name} has no items. Check the step that wrote it.")


def _has_lists(rows: list[TextRow]) -> bool:
    return all(row.filled <= 1 for row in rows) and any(_MARK.search(x.fields[0]) for x in rows)


def _items(row: TextRow, splitter: ListSplitter | None, bad: BadLines) -> list[str]:
    items: list[str] = []
    try:
        for cell in (cell for cell in row.fields if cell not in MISSING_TEXTS):
            if _ONE_WORD_IN_BRACKETS.fullmatch(cell):
                items.append(cell)
            elif (members := array_members(cell)) is not None:
                items += members
            else:
                items += splitter.members(cell) if splitter else [cell]
        return checked_members(items)
    except BadList as fault:
        bad.reject(row.line, f"the basket {shown(row.text)} {fault}", "Correct it.")
        return []


def _check_shape(baskets: list[list[str]], layout: Layout) -> None:
    """Look for what is no item: ticks under the items' names, a title, ids and gaps."""
    first, *rest = baskets
    counts = Counter(chain.from_iterable(baskets))
    cells = {item.lower() for basket in rest for item in basket}
    if cells and cells <= _TICKS and any(len(basket) > len(cells) for basket in rest):
        raise InputError(
            "The cells are 0 and 1, or true and false, as in a table with a column for each item. "
            f"Read that with {ref(input_format='matrix')} and {ref(bipartite=True)}."
        )
    stems = Counter(found[1] for name in first if (found := _NUMBERED_NAME.fullmatch(name)))
    is_numbered = len(stems) == 1 and stems.total() >= max(2, len(first) - 1)
    is_alone, *others = (all(counts[item] == 1 for item in basket) for basket in baskets)
    if (
        first
        and is_alone
        and rest
        and (is_numbered or ENOUGH_ROWS * (1 + sum(others)) <= len(rest))
    ):
        layout.warn(
            f"The first basket, {shown(', '.join(first))}, shares no item with the next ones. If "
            f"it is a header or a title, pass {ref(header=True)}, or remove it."
        )
    leading = [basket[0] for basket in rest if basket]
    if len(leading) >= ENOUGH_ROWS and all(counts[item] == 1 for item in leading):
        layout.warn(
            f"No basket's first item, such as {shown(leading[0])}, is in another. If that is its "
            f"id, pass {ref(bipartite=True)}, with {ref('split', 'COLUMN')} if the items are in "
            f"one column, or else with {ref(input_format='adjlist')} for a text file."
        )
    for word in [item for item in counts if item.lower() in NULL_WORDS][:1]:
        layout.warn(f"{shown(word)} was taken as an item. If it marks a gap, empty those cells.")
    layout.warnings += twin_ids(counts)
