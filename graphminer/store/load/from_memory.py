"""Gets a frame, rows or a NetworkX graph into the database, with each value in its own type."""

from dataclasses import replace
from functools import partial
from typing import Any

import pyarrow

from graphminer.core.errors import UsageError
from graphminer.core.queries import Code, Relation, SqlFile
from graphminer.core.settings import InMemory, is_data
from graphminer.engines.base import Engine
from graphminer.readers import ListKind
from graphminer.readers.frames.conversion import is_a, kind_of
from graphminer.readers.frames.edges import EdgeFrame, NetworkFrame
from graphminer.readers.frames.nodes import node_list
from graphminer.store.catalog import Origin
from graphminer.store.load.from_file import raw_edges
from graphminer.store.load.own_columns import Stager
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.typed_columns import common_decimal, sql_type, typed_columns
from graphminer.store.load.user_table import ListedNodes

SQL = SqlFile("store/node_lists")
TABLES_SQL = SqlFile("store/tables")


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

    def locator(self) -> dict[str, Any]:
        return {}

    def lines(self, engine: Engine) -> RawEdges:
        frame = self._frame
        stager = Stager(engine, frame.layout)
        staged = stager.stage(frame.batches(engine.listener))
        kinds = set(map(sql_type, frame.label_types))
        # Whole numbers are integers, since a gap turns a frame's integers into floats.
        as_text = not kinds <= {"bigint", "double"}
        lines = raw_edges(staged, frame.layout, as_text)
        is_text = as_text or any(shape.labels == "text" for shape in staged)
        if is_text and (cast := _label_cast(frame.label_types, engine)):
            edges = TABLES_SQL.foreign_lines(
                lines=lines.edges, casts=[cast], trimmed=None, columns=lines.columns
            )
            retyped = partial(SQL.retyped_nodes, type=cast, through_text=False, others=())
            nodes: list[Relation] = [retyped(rows=rows) for rows in lines.nodes]
            lines = replace(lines, edges=engine.table(edges), nodes=nodes)
        if (first := next(frame.edge_attributes(), None)) is not None:
            names = first.schema.names
            typed = typed_columns(engine, frame.edge_attributes, len(names))
            lines = replace(lines, attributes=(typed, names))
        return replace(stager.with_own_columns(lines), id_type=frame.id_type)


def listed_nodes(engine: Engine, given: InMemory, kind: ListKind) -> ListedNodes:
    rows = node_list(given, kind)
    id_name, *names = rows.schema.names
    typed = typed_columns(engine, lambda: [rows], len(names), ["node"])
    count = rows.num_rows - rows[0].null_count
    return ListedNodes(str(given), SQL.with_ids(rows=typed), count, id_name, names)


def _label_cast(kinds: set[Any], engine: Engine) -> Code | None:
    """Return the type that the labels had, if their text can be cast to it without loss."""
    if decimal := common_decimal(kinds):
        return Code(decimal)
    if len(kinds) != 1:
        return None
    (kind,) = kinds
    name = "uuid" if kind == pyarrow.uuid() else sql_type(kind)
    name = "double precision" if name == "double" else name
    is_moment = name == "timestamp" and kind.unit != "ns" and not kind.tz
    is_exact = name in engine.label_types or is_moment
    return Code(name) if is_exact else None
