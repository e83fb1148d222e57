"""Turns a line with a list at an end into a line for each member."""

from dataclasses import replace

import numpy as np

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import SqlFile, Table
from graphminer.core.words import counted, in_a_list
from graphminer.engines.base import Batch, Engine
from graphminer.readers import ENDS, MIXED, BadList, Layout, ListSplitter, ReadOptions, shown
from graphminer.store.id_types import type_of_ids
from graphminer.store.load.sources import RawEdges
from graphminer.store.load.staging import read_texts

SQL = SqlFile("store/reshaping")
BUILD_SQL = SqlFile("store/build")


def with_lists_split(engine: Engine, lines: RawEdges, options: ReadOptions) -> RawEdges:
    layout = lines.layout
    if not layout.lists:
        return lines
    if MIXED in layout.notes:
        raise InputError(
            f"{ref('split')} needs rows that are all directed or all undirected, and these are "
            "mixed. Remove the column that gives their types."
        )
    engine.listener.progress("loading", "splitting the lists")
    lines = lines.as_text()
    for end in layout.lists:
        lines = _split(engine, lines, end, options)
    declared = next((layout.id_types.get(end) for end in ENDS if end not in layout.lists), None)
    labels = BUILD_SQL.labels(lines=lines.edges, declared=[])
    given = {"lines": lines.edges, "type": type_of_ids(engine, labels, declared)}
    if empty := engine.row(SQL.empty_lists(lines=lines.edges))[0]:
        layout.note(f"{counted(empty, 'row')} with an empty list gave no edge.")
        sources, targets = (SQL.beside_empty_lists(end=end, **given) for end in ENDS)
        lines = replace(lines, nodes=[sources], lone_targets=[targets])
    if whole := lines.unfiltered:
        lenient = replace(options, skip_bad_lines=True)  # the condition may leave bad rows out
        lines = replace(lines, unfiltered=lambda: with_lists_split(engine, whole(), lenient))
    return replace(lines, edges=SQL.with_both_ends(columns=lines.columns, **given))


def _split(engine: Engine, lines: RawEdges, end: str, options: ReadOptions) -> RawEdges:
    members = _members(engine, lines, end, options)
    key = next((name for name in ("event", "place") if name in lines.columns), None)
    others = [name for name in lines.columns if name != "event"]
    split = SQL.split(lines=lines.edges, members=members, end=end, key=key, columns=others)
    return replace(lines, edges=engine.table(split), columns=["event", *others] if key else others)


def _members(engine: Engine, lines: RawEdges, end: str, options: ReadOptions) -> Table:
    """Make rows of each list as it is `written`, a `member`, and its `number` in the list."""
    layout, splitter = lines.layout, ListSplitter(options.split_on)
    title, skipped = layout.titles[end], list[str]()

    def read(cells: list[str]) -> Batch:
        written, members, numbers = list[str](), list[str](), list[int]()
        for cell in cells:
            try:
                found = splitter.members(cell)
            except BadList as bad:
                skipped.append(f"{shown(cell)} {bad}")
                if options.skip_bad_lines:
                    continue
                raise InputError(
                    f"In the column {title}, the list {skipped[0]}. Correct it, or take such "
                    f"lists as empty with {ref(skip_bad_lines=True)}."
                ) from None
            written += [cell] * len(found)
            members += found
            numbers += range(1, len(found) + 1)
        return [written, members, np.array(numbers, np.int64)]

    members = read_texts(engine, lines.edges, end, {"member": "text", "number": "integer"}, read)
    if skipped:
        layout.warn(f"Skipped {counted(len(skipped), 'list')} in {title}: {skipped[0]}.")
    _announce(layout, title, splitter.separators)
    return members


def _announce(layout: Layout, title: str, separators: dict[str, str]) -> None:
    layout.note(f"The lists in {title} are split, with an edge for each member.")
    if (marks := sorted(separators.keys() & {",", ";", "|"}))[1:]:
        layout.warn(
            f"The lists in {title} were split at each of {in_a_list(list(map(shown, marks)))}, as "
            f"in {shown(separators[marks[0]])}. If just one of these separates, as between names "
            f"like Doe, Jane, pass {ref(split_on=marks[-1])}."
        )
