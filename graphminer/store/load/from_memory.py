"""Gets a frame, rows or a NetworkX graph into the database, with each value in its own type."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow
from pyarrow import types

from graphminer.core.errors import InputError, UsageError
from graphminer.core.queries import Code, Query, SqlFile
from graphminer.core.settings import InMemory, is_data
from graphminer.core.words import label_text
from graphminer.engines.base import Batch, Engine
from graphminer.readers import shown
from graphminer.readers.edgelist.arrow_blocks import batch_rows
from graphminer.readers.frames.conversion import is_a, kind_of
from graphminer.readers.frames.edges import EdgeFrame, NetworkFrame
from graphminer.readers.frames.nodes import node_list
from graphminer.store.catalog import Origin
from graphminer.store.load.from_file import raw_edges
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.staging import stage
from graphminer.store.load.user_table import ListedNodes, attribute_columns

SQL = SqlFile("store/node_lists")
TABLES_SQL = SqlFile("store/tables")
_DECIMAL_DIGITS = 38


class MemorySource:
    stem = "edges"

    def __init__(self, data: object, options: LoadOptions) -> None:
        if not is_data(data):
            raise UsageError(
                f"load_edges takes a data frame, rows or a NetworkX graph, "
                f"and not a {kind_of(data)}. For a file, call load."
            )
        kind = NetworkFrame if is_a(data, "networkx", "Graph") else EdgeFrame
        self._frame = frame = kind(data, options.read)
        if frame.node_attributes is not None and options.nodes is None:
            options = replace(options, nodes=InMemory(frame.node_attributes, "graph"))
        self.options = options

    def origin(self) -> Origin:
        return Origin("memory", self._frame.layout.format)

    def lines(self, engine: Engine) -> RawEdges:
        frame = self._frame
        staged = stage(engine, frame.batches(engine.listener))
        kinds = set(map(_sql_type, frame.label_types))
        # Whole numbers are integers, since a gap turns a frame's integers into floats.
        as_text = not kinds <= {"bigint", "double"}
        lines = raw_edges(staged, frame.layout, self.options.read, as_text)
        is_text = as_text or any(shape.labels == "text" for shape in staged)
        if is_text and (cast := _label_cast(frame.label_types, engine)):
            given = {"trimmed": None, "measures": lines.measures}
            lines = replace(
                lines,
                edges=engine.table(
                    TABLES_SQL.foreign_lines(lines=lines.edges, casts=[cast], **given)
                ),
                nodes=[
                    SQL.retyped_nodes(rows=rows, type=cast, through_text=False, others=())
                    for rows in lines.nodes
                ],
            )
        if (rows := frame.edge_attributes()) is not None:
            names = rows.schema.names[2:]
            typed = _typed(engine, rows, ["source", "target", *attribute_columns(len(names))])
            lines = replace(lines, attributes=(typed, names))
        return lines


def listed_nodes(engine: Engine, given: InMemory) -> ListedNodes:
    rows = node_list(given)
    id_name, *names = rows.schema.names
    typed = _typed(engine, rows, ["node", *attribute_columns(len(names))])
    count = rows.num_rows - rows[0].null_count
    return ListedNodes(str(given), SQL.with_ids(rows=typed), count, id_name, names)


def _label_cast(kinds: set[Any], engine: Engine) -> Code | None:
    """Return the type that the labels had, if their text can be cast to it without loss."""
    if kinds and all(map(types.is_decimal, kinds)):
        scale = max(each.scale for each in kinds)
        digits = scale + max(each.precision - each.scale for each in kinds)
        return (
            Code(f"decimal({digits}, {scale})") if 0 <= scale <= digits <= _DECIMAL_DIGITS else None
        )
    if len(kinds) != 1:
        return None
    (kind,) = kinds
    name = "uuid" if kind == pyarrow.uuid() else _sql_type(kind)
    name = "double precision" if name == "double" else name
    is_moment = name == "timestamp" and kind.unit != "ns" and not kind.tz
    is_exact = name in engine.label_types or is_moment
    return Code(name) if is_exact else None


def _sql_type(kind: Any) -> str:
    if types.is_decimal(kind) and 0 <= kind.scale <= kind.precision <= _DECIMAL_DIGITS:
        return f"decimal({kind.precision}, {kind.scale})"
    tests = {
        "bigint": types.is_integer,
        "double": types.is_floating,
        "boolean": types.is_boolean,
        "date": types.is_date,
        "timestamp": types.is_timestamp,
    }
    return next((name for name, test in tests.items() if test(kind)), "text")


def _typed(engine: Engine, rows: Any, columns: Sequence[str]) -> Query:
    """Stage a batch under other names, with each row's `place`."""
    kinds = dict(zip(columns, map(_sql_type, rows.schema.types), strict=True))
    for column, values in zip(columns, rows.columns, strict=True):
        if types.is_uint64(values.type) and max(values.drop_null().to_pylist(), default=0) >= 2**63:
            kinds[column] = "text"

    def batches() -> Iterator[Batch]:
        size = batch_rows(len(columns))
        for start in range(0, rows.num_rows, size):
            part = rows.slice(start, size)
            yield [np.arange(start, start + part.num_rows), *map(_marked_texts, part.columns)]

    table = engine.ingest({"place": "integer", **dict.fromkeys(columns, "text")}, batches())
    return SQL.typed_columns(rows=table, types=kinds)


def _marked_texts(array: Any) -> list[str]:
    """Write each value after one more character, and a gap as nothing."""
    if types.is_timestamp(array.type):  # in UTC, if it has a zone
        array = array.cast(pyarrow.timestamp("us"), safe=False)
    if types.is_float32(array.type):  # as a double, 0.1 would grow digits that nobody wrote
        array = array.cast("string").cast("double")
    texts = ["" if x is None or x != x else f".{label_text(x)}" for x in array.to_pylist()]
    if bad := next((text for text in texts if "\0" in text), None):
        raise InputError(f"{shown(bad[1:])} has a NUL character, which no text may. Remove it.")
    return texts
