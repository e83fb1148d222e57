"""Turns the rows of sequences into steps: a line from each row to the next of its group."""

from dataclasses import replace
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Relation, SqlFile
from graphminer.core.words import counted
from graphminer.engines.base import Batch, Column, Engine
from graphminer.readers import (
    MISSING_TEXTS,
    BadValue,
    Layout,
    OrderParser,
    ReadOptions,
    is_of_sequence,
    shown,
)
from graphminer.store.id_types import type_of_ids
from graphminer.store.load.sources import RawEdges
from graphminer.store.load.staging import read_texts

SQL = SqlFile("store/reshaping")


def as_steps(engine: Engine, lines: RawEdges, options: ReadOptions) -> RawEdges:
    """The lines have their row's node at both ends. A step keeps all else of its later row."""
    if options.sequence is None:
        return lines
    engine.listener.progress("loading", "putting the sequences in order")
    layout = lines.layout
    keys = {each.name: each for each in engine.columns(lines.edges) if is_of_sequence(each.name)}
    rows = _placed(engine, lines, list(keys.values()), options.skip_bad_lines)
    columns = [name for name in lines.columns if name not in keys]
    order = _order(engine, rows, keys.pop("order"), layout)
    steps = engine.table(SQL.steps(rows=rows, groups=list(keys), columns=columns, **order))
    groups, ties = engine.row(SQL.step_counts(steps=steps))
    (layout.note if groups < steps.rows else layout.warn)(
        f"{counted(steps.rows, 'row')} in {counted(groups, 'sequence')} gave "
        f"{counted(steps.rows - groups, 'step')}."
    )
    if ties:
        layout.warn(
            f"{counted(ties, 'step')} joined two rows with the same {layout.titles['order']}, "
            f"which were taken in the order of the input. If that may be wrong, choose another "
            f"{ref('order')}, or a {ref('group')} of several columns, as in A+B."
        )
    edges = SQL.step_lines(steps=steps, columns=columns)
    return replace(lines, edges=edges, columns=columns, nodes=[SQL.lone_rows(steps=steps)])


def _placed(engine: Engine, lines: RawEdges, keys: list[Column], skips: bool) -> Relation:
    rows = SQL.placed(rows=lines.edges, columns=keys, missing=MISSING_TEXTS)
    before, after = (engine.row(SQL.row_count(rows=each))[0] for each in (lines.edges, rows))
    titles = lines.layout.titles
    unplaced = f"{counted(before - after, 'row')} with no {titles['group']} or no {titles['order']}"
    if after < before and not (skips and after):
        remedy = f", or leave such rows out with {ref(skip_bad_lines=True)}" if after else ""
        raise InputError(f"The input has {unplaced}. Fill that in{remedy}.")
    if after < before:
        lines.layout.warn(f"Skipped {unplaced}.")
    return rows


def _order(engine: Engine, rows: Relation, order: Column, layout: Layout) -> dict[str, Any]:
    """Say what the statement `steps` is to sort by, which is never a text."""
    plain: dict[str, Any] = {"by": "order", "as_integer": False, "numbers": None}
    if order.kind != "text":
        return plain
    if type_of_ids(engine, SQL.order_texts(rows=rows)) == "bigint":
        return plain | {"as_integer": True}
    title, parser = layout.titles["order"], OrderParser(layout.commas_are_decimal)

    def read(texts: list[str]) -> Batch:
        try:
            return [texts, parser.parse([text.strip() for text in texts])]
        except BadValue as bad:
            raise InputError(
                f"In the column {title}, {shown(texts[bad.index])} {bad.problem}. "
                f"{ref('order')} takes a column of numbers, of dates, or of times of day."
            ) from None

    numbers = read_texts(engine, rows, "order", {"number": "number"}, read)
    for assumption in parser.dates.assumptions():
        layout.warn(f"For the order of {title}, {assumption}.")
    return plain | {"numbers": numbers}
