"""A query's rows as Arrow's batches, and as frames. Every engine gives the same types."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any
from uuid import UUID

import pyarrow

from graphminer.core.extras import optional
from graphminer.core.queries import Query, SqlFile
from graphminer.core.words import label_text
from graphminer.engines.base import DECIMAL_DIGITS, Column, Engine

SQL = SqlFile("export/arrow")
# By the engines' names for them, in lower case.
_TYPES = {
    **dict.fromkeys(("double", "double precision", "float", "real"), pyarrow.float64()),
    **dict.fromkeys(("bytea", "blob", "binary"), pyarrow.binary()),
    "boolean": pyarrow.bool_(),
    "date": pyarrow.date32(),
    "uuid": pyarrow.uuid(),
}


def arrow_stream(engine: Engine, rows: Query, pieces: Iterable[Query] | None = None) -> Any:
    """Stream the rows, or else the `pieces` that make them up."""
    columns = engine.columns(rows)
    schema = pyarrow.schema([(each.name, _type(engine, rows, each)) for each in columns])

    def batches() -> Iterator[Any]:
        for batch in chain.from_iterable(map(engine.stream, pieces or [rows])):
            arrays = map(_array, zip(*batch, strict=True), columns, schema.types)
            yield pyarrow.RecordBatch.from_arrays(list(arrays), schema=schema)

    return pyarrow.RecordBatchReader.from_batches(schema, batches())


def as_pandas(fetch: Callable[[], Any]) -> Any:
    pandas, table = optional("pandas", purpose="to_pandas"), fetch()
    # With a gap, pandas would make floats of integers, and so round large ids.
    with_gaps = {pyarrow.int64(): pandas.Int64Dtype(), pyarrow.bool_(): pandas.BooleanDtype()}

    def series(column: Any) -> Any:
        if column.type == pyarrow.uuid():
            return pandas.Series(column.to_pylist(), dtype=object)
        return column.to_pandas(types_mapper=with_gaps.get if column.null_count else None)

    return pandas.DataFrame({name: series(table[name]) for name in table.column_names})


def as_polars(fetch: Callable[[], Any]) -> Any:
    polars, table = optional("polars", purpose="to_polars"), fetch()
    for at, field in enumerate(table.schema):
        if field.type == pyarrow.uuid():  # Polars has no such type
            texts = [each and str(each) for each in table[at].to_pylist()]
            table = table.set_column(at, field.name, pyarrow.array(texts, "string"))
    return polars.from_arrow(table)


def _type(engine: Engine, rows: Query, column: Column) -> Any:
    name = column.type.text.lower()
    if name in _TYPES:
        return _TYPES[name]
    if column.kind == "integer":
        return pyarrow.int64()
    if column.kind == "time":
        return pyarrow.timestamp("us", "UTC" if name.endswith("with time zone") else None)
    if column.kind == "number":
        whole, scale, unusual = engine.row(SQL.digits(rows=rows, column=column.name))
        if whole + scale <= DECIMAL_DIGITS and not unusual:
            return pyarrow.decimal128(DECIMAL_DIGITS, scale)
    return pyarrow.string()


def _array(values: Sequence[Any], column: Column, kind: Any) -> Any:
    convert: Callable[[Any], Any] | None = None
    if kind == pyarrow.uuid():
        convert = lambda value: UUID(str(value)).bytes  # noqa: E731
    elif pyarrow.types.is_binary(kind):
        convert = bytes
    elif pyarrow.types.is_decimal(kind):
        convert = Decimal
    elif pyarrow.types.is_string(kind) and column.kind != "text":
        convert = label_text
    if convert:
        values = [None if value is None else convert(value) for value in values]
    return pyarrow.array(values, kind)
