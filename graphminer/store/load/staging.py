"""Streams batches from the driver into scratch tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from graphminer import readers
from graphminer.engines.base import Engine, Kind
from graphminer.queries import Table
from graphminer.readers import EdgeBatch, Labels, NodeBatch
from graphminer.store.load.sources import LoadOptions

if TYPE_CHECKING:
    from graphminer.engines.base import Batch


@dataclass(frozen=True)
class Shape:
    ends: int  # 2 for edges, 1 for declared nodes
    labels: Kind
    numbers: int

    @property
    def columns(self) -> dict[str, Kind]:
        ends = dict.fromkeys(("source", "target") if self.ends == 2 else ("node",), self.labels)
        return ends | {f"number{index}": "number" for index in range(self.numbers)}


def stage(engine: Engine, batches: Iterable[EdgeBatch | NodeBatch]) -> dict[Shape, Table]:
    """Stream batches into one table for each shape. Integers travel much faster than text."""
    tables: dict[Shape, Table] = {}
    for shape, run in groupby(_shaped(batches), key=lambda pair: pair[0]):
        tables[shape] = engine.ingest(shape.columns, (batch for _, batch in run), tables.get(shape))
    return tables


def _shaped(batches: Iterable[EdgeBatch | NodeBatch]) -> Iterator[tuple[Shape, Batch]]:
    for batch in batches:
        ends = [batch.source, batch.target] if isinstance(batch, EdgeBatch) else [batch.nodes]
        ends = [_as_integers(labels) for labels in ends]
        numbers = batch.numbers if isinstance(batch, EdgeBatch) else ()
        kind: Kind = "text" if any(isinstance(labels, list) for labels in ends) else "integer"
        yield Shape(len(ends), kind, len(numbers)), [*ends, *numbers]


def _as_integers(labels: Labels) -> Labels:
    """The same labels, as an array if each is a plain 64-bit integer."""
    if isinstance(labels, list):
        try:
            values = list(map(int, labels))
            if list(map(str, values)) == labels:
                return np.array(values, dtype=np.int64)
        except (ValueError, OverflowError):
            pass
    return labels


def extra_nodes(engine: Engine, options: LoadOptions) -> Iterator[NodeBatch]:
    if options.nodes:
        yield from readers.read_nodes(options.nodes, options.read.encoding, engine.listener)
