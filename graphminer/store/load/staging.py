"""Streams batches from the driver into scratch tables."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.engines.base import Batch, Engine, Kind
from graphminer.readers import (
    AttributeNumbers,
    EdgeBatch,
    Labels,
    NodeBatch,
    Numbers,
    plain_integers,
)
from graphminer.store.load.user_table import ListedNodes, attribute_columns

FILES_SQL = SqlFile("store/files")
NODE_LISTS_SQL = SqlFile("store/node_lists")
_WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.0+)?")


@dataclass(frozen=True)
class Shape:
    ends: int  # 2 for edges, 1 for declared nodes
    labels: Kind
    numbers: int
    details: tuple[tuple[str, Kind], ...] = ()

    @property
    def columns(self) -> dict[str, Kind]:
        ends = dict.fromkeys(("source", "target") if self.ends == 2 else ("node",), self.labels)
        numbers: dict[str, Kind] = {number_column(index): "number" for index in range(self.numbers)}
        return ends | numbers | dict(self.details)


def number_column(index: int) -> str:
    return f"number{index}"


def stage(engine: Engine, batches: Iterable[EdgeBatch | NodeBatch]) -> dict[Shape, Table]:
    """Stream batches into one table for each shape. Integers travel much faster than text."""
    tables: dict[Shape, Table] = {}
    for shape, run in groupby(_shaped(batches), key=lambda pair: pair[0]):
        tables[shape] = engine.ingest(shape.columns, (batch for _, batch in run), tables.get(shape))
    return tables


def staged_edges(
    staged: Mapping[Shape, Relation],
    as_text: bool,
    roles: Mapping[str, int],
    details: Sequence[str] = (),
) -> Query:
    """Unite the tables of edges. `roles` says which of their numbers has which role."""
    tables = [table for shape, table in staged.items() if shape.ends == 2]
    columns = {role: number_column(index) for role, index in roles.items()}
    columns |= {name: name for name in details}
    texts = {name for shape in staged for name, kind in shape.details if kind == "text"}
    return FILES_SQL.staged_edges(tables=tables, as_text=as_text, columns=columns, texts=texts)


def read_texts(
    engine: Engine,
    lines: Relation,
    column: str,
    shape: Mapping[str, Kind],
    read: Callable[[list[str]], Batch],
) -> Table:
    """Have Python read each distinct text of a column, into rows of `written` and the `shape`."""
    columns: dict[str, Kind] = {"written": "text", **shape}
    table = engine.ingest(columns, [])
    for batch in engine.stream(FILES_SQL.texts(lines=lines, column=column)):
        if batch and len((rows := read([text for (text,) in batch]))[0]):
            engine.ingest(columns, [rows], table)
    return table


def _shaped(batches: Iterable[EdgeBatch | NodeBatch]) -> Iterator[tuple[Shape, Batch]]:
    for batch in batches:
        written = [batch.source, batch.target] if isinstance(batch, EdgeBatch) else [batch.nodes]
        ends = [_as_integers(labels) for labels in written]
        numbers, given = (
            (batch.numbers, batch.details) if isinstance(batch, EdgeBatch) else ((), {})
        )
        details = {name: _as_integers(values) for name, values in given.items()}
        kind: Kind = "text" if any(isinstance(labels, list) for labels in ends) else "integer"
        kinds = tuple((name, _kind(values)) for name, values in details.items())
        yield Shape(len(ends), kind, len(numbers), kinds), [*ends, *numbers, *details.values()]


def _as_integers(values: Labels | Numbers) -> Labels | Numbers:
    """Return texts as an array if each is a plain 64-bit integer, and all else unchanged."""
    integers = plain_integers(values) if isinstance(values, list) else None
    return values if integers is None else integers


def _kind(values: Labels | Numbers) -> Kind:
    if isinstance(values, list):
        return "text"
    return "integer" if values.dtype.kind == "i" else "number"


def stage_nodes(
    engine: Engine,
    title: str,
    id_name: str,
    names: list[str],
    batches: Iterable[list[list[str]]],
    commas_are_decimal: bool = False,
) -> ListedNodes:
    """Stage batches of ids and then attributes, as texts. Columns of numbers become numbers."""
    attributes = attribute_columns(len(names))
    numbers = {
        column: AttributeNumbers(name or f"column {at}", commas_are_decimal)
        for at, (column, name) in enumerate(zip(attributes, names, strict=True), 2)
    }
    texts = ["node", *attributes]
    integers, are_whole = set(texts), True

    def numbered() -> Iterator[Batch]:
        nonlocal are_whole
        done = 0
        for columns in batches:
            for column, cells in zip(texts, columns, strict=True):
                filled = list(filter(None, cells))
                if column in integers and plain_integers(filled) is None:
                    integers.remove(column)
                # Only an integer is sure to be written again as it was, which a label must be.
                if column not in integers and column in numbers:
                    numbers[column].add(filled)
            are_whole &= "node" in integers or all(map(_WHOLE.fullmatch, columns[0]))
            yield [np.arange(done, done := done + len(columns[0])), *columns]

    table = engine.ingest({"place": "integer", **dict.fromkeys(texts, "text")}, numbered())
    notes: list[str] = []
    warnings: list[str] = []
    replacements = {column: each.replacements(notes, warnings) for column, each in numbers.items()}
    rows = NODE_LISTS_SQL.typed_nodes(rows=table, integers=integers, replacements=replacements)
    are_whole_texts = are_whole and "node" not in integers
    return ListedNodes(title, rows, table.rows, id_name, names, are_whole_texts, notes, warnings)
