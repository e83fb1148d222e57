"""Converts columns and batches among gm's types, Spark's and Arrow's."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import types

from graphminer.core.queries import Code
from graphminer.engines.base import Batch, Column, Kind

_TYPES: dict[Kind, tuple[Any, Any]] = {
    "integer": (types.LongType(), pa.int64()),
    "number": (types.DoubleType(), pa.float64()),
    "text": (types.StringType(), pa.string()),
}
_KINDS: dict[Kind, Any] = {
    "integer": types.IntegralType,
    "number": types.NumericType,
    "text": (types.StringType, types.CharType, types.VarcharType),
    "time": (types.DateType, types.TimestampType, types.TimestampNTZType),
    "other": object,
}
_BYTES_PER_WRITE = 32 * 2**20


def columns(frame: Any) -> list[Column]:
    found = []
    for field in frame.schema:
        kind = next(kind for kind, cls in _KINDS.items() if isinstance(field.dataType, cls))
        type = "string" if kind == "text" else field.dataType.simpleString()
        found.append(Column(field.name, kind, Code(type)))
    return found


def spark_columns(kinds: Mapping[str, Kind]) -> Any:
    return types.StructType([types.StructField(name, _TYPES[kinds[name]][0]) for name in kinds])


def nullable(rows: Any) -> Any:
    """Make every column nullable, so that any rows can be added."""
    return rows.cast(pa.schema([field.with_nullable(True) for field in rows.schema]))


def arrow_tables(kinds: Mapping[str, Kind], batches: Iterable[Batch]) -> Iterator[Any]:
    """Join batches into tables that are worth a job each, and yield at least one."""
    schema = pa.schema({name: _TYPES[kind][1] for name, kind in kinds.items()})
    waiting: list[Any] = []
    size = 0
    for batch in batches:
        if size > _BYTES_PER_WRITE:
            yield pa.Table.from_batches(waiting, schema)
            waiting, size = [], 0
        waiting.append(pa.record_batch(list(map(_array, batch, schema.types)), schema=schema))
        size += waiting[-1].nbytes
    yield pa.Table.from_batches(waiting, schema)


def _array(column: Any, type: Any) -> Any:
    return pa.array(column).cast(type) if isinstance(column, np.ndarray) else pa.array(column, type)
