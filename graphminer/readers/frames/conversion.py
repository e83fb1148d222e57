"""Turns a frame, a stream or rows into Arrow's batches. It imports no library of the caller's."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import chain, islice
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow

from graphminer.core.errors import InputError
from graphminer.core.words import label_text
from graphminer.readers.cell_lists import as_json_list
from graphminer.readers.edgelist.arrow_blocks import WAS_NESTED, batch_rows, without_dictionary

_UNCONVERTIBLE = (pyarrow.ArrowException, OverflowError, TypeError, ValueError)
_CONTAINERS = (list, set, dict, np.ndarray)  # a tuple is an id, as in NetworkX


def is_a(data: object, library: str, kind: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))


def kind_of(data: object) -> str:
    """Say what the data is, as in "pandas DataFrame"."""
    library, name = type(data).__module__.partition(".")[0], type(data).__name__
    return f"{'Python' if library == 'builtins' else library} {name}"


def batches_of(
    data: Any, title: str, *, whole: bool = False, matrix: bool = False, lists: bool = False
) -> Iterator[Any]:
    """Yield batches of a useful size. Only a `whole` one is sure to give a column one type.

    With `lists`, Python's lists and the like become JSON, rather than text for people.
    """
    if is_a(data, "pandas", "Series"):
        data = data.to_frame("weight" if data.name is None else data.name)
    if is_a(data, "pandas", "DataFrame"):
        return _of_pandas(data, whole, matrix, lists)
    if is_a(data, "polars", "Series"):
        data = data.to_frame()
    if is_a(data, "polars", "LazyFrame"):
        raise InputError(f"{title} is a query that has not run. Pass the result of its collect().")
    if is_a(data, "polars", "DataFrame") and any(map(_is_private_to_polars, data)):
        data = pyarrow.table(batch_of(((column.name, column) for column in data), lists))
    if hasattr(data, "__arrow_c_stream__"):
        return _of_stream(data, title, whole)
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return _of_columns(dict(enumerate(data.T)), title, whole, lists)
    if isinstance(data, np.ndarray) and data.dtype.names:
        return _of_columns({name: data[name] for name in data.dtype.names}, title, whole, lists)
    if isinstance(data, Mapping):
        if not isinstance(next(iter(data), None), tuple):
            return _of_columns(data, title, whole, lists)
        data = ((*ends[:2], value) for ends, value in data.items())
    return _of_rows(iter(data), title, whole, lists)


def as_baskets(data: Any) -> Any:
    """Give each of Python's rows one cell for its items, since the rows differ in length."""
    if isinstance(data, Mapping):
        raise InputError("A mapping may hold baskets or columns. Pass its values, or a frame.")
    if is_a(data, "pandas", "Series") or is_a(data, "pandas", "DataFrame"):
        return data.reset_index(drop=True)  # an index names the baskets, and is no item
    if hasattr(data, "__arrow_c_stream__") or hasattr(data, "columns"):
        return data
    return (row if isinstance(row, Mapping) else {"items": row} for row in data)


def batch_of(columns: Iterable[tuple[Any, Any]], lists: bool = False) -> Any:
    """Make a batch from pairs of a name and its values. Those of no plain type become text."""
    arrays, fields = [], []
    for name, values in columns:
        if is_a(values, "polars", "Series"):
            values = values.to_list() if _is_private_to_polars(values) else values.to_arrow()
        metadata = None
        if (array := _as_typed(values)) is None:
            is_arrow = isinstance(values, pyarrow.Array | pyarrow.ChunkedArray)
            values = values.to_pylist() if is_arrow else values
            if lists:
                values = [as_json_list(x) if _is_row(x) else x for x in values]
            array = _as_texts(values)
            metadata = WAS_NESTED if any(isinstance(x, _CONTAINERS) for x in values) else None
        arrays.append(array)
        fields.append(pyarrow.field(str(name), array.type, metadata=metadata))
    return pyarrow.RecordBatch.from_arrays(arrays, schema=pyarrow.schema(fields))


def columns_of(records: Sequence[Mapping[Any, Any]]) -> dict[Any, Sequence[Any]]:
    """Turn records into columns, with a gap wherever a record lacks a key."""
    names = dict.fromkeys(chain.from_iterable(records))
    return {name: [record.get(name) for record in records] for name in names}


def _is_private_to_polars(column: Any) -> bool:
    """Polars gives Arrow only the address of an object, and Arrow has no 128-bit integers."""
    kind = str(column.dtype)
    return kind == "Object" or "Int128" in kind


def _as_typed(values: Any) -> Any:
    """Convert a column, with NaN as a gap. Return None if its values share no plain type."""
    try:
        array = pyarrow.array(values, from_pandas=True)
    except _UNCONVERTIBLE:
        return None
    array = _plain(array.combine_chunks() if isinstance(array, pyarrow.ChunkedArray) else array)
    if isinstance(array.type, pyarrow.ExtensionType):  # such as a period, which is kept as a count
        return None
    # Arrow would cut a moment down to the date before it, and take a text for the bytes after it.
    may_be_mixed = pyarrow.types.is_date(array.type) or pyarrow.types.is_binary(array.type)
    is_mixed = may_be_mixed and len({type(each) for each in values if not _is_gap(each)}) > 1
    return None if is_mixed or pyarrow.types.is_nested(array.type) else array


def _plain(array: Any) -> Any:
    """Decode categories, and give times the unit that databases have, if that loses nothing."""
    array = without_dictionary(array)
    if pyarrow.types.is_timestamp(array.type):
        with suppress(pyarrow.ArrowInvalid):
            return array.cast(pyarrow.timestamp("us", array.type.tz))
    return _of_intervals(array) if pyarrow.types.is_interval(array.type) else array


def _of_intervals(array: Any) -> Any:
    """Make durations of intervals, or else texts, since a month has no fixed length."""
    intervals = array.to_pylist()
    spans = [x and timedelta(x.days, microseconds=x.nanoseconds // 1000) for x in intervals]
    if not any(each and each.months for each in intervals):
        return pyarrow.array(spans, pyarrow.duration("us"))
    pairs = zip(intervals, spans, strict=True)
    return _as_texts(
        [f"{x.months} months, {span}" if x and x.months else span for x, span in pairs]
    )


def _as_texts(values: Iterable[Any]) -> Any:
    first = next(iter(values), None)
    if is_a(first, "pandas", "Series") or is_a(first, "pandas", "DataFrame"):
        raise InputError(f"A row holds a whole {kind_of(first)}. Pass the frame itself.")
    try:
        return pyarrow.array([None if _is_gap(x) else label_text(x) for x in values], "string")
    except UnicodeError as error:
        raise InputError(f"A text is not valid Unicode: {error}. Correct it.") from None


def _is_gap(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    is_of_pandas = pandas is not None and (value is pandas.NA or value is pandas.NaT)
    return value is None or is_of_pandas or (isinstance(value, float) and value != value)


def _of_pandas(frame: Any, whole: bool, matrix: bool, lists: bool) -> Iterator[Any]:
    """Row numbers are no data, but a groupby leaves its keys in the index, a matrix its labels."""
    index = frame.index
    if any(index.names):
        has_labels = True
    elif index.nlevels > 1:  # a stacked matrix has one column, and frames that are joined have more
        has_labels = len(frame.columns) == 1
    elif index.equals(frame.columns):
        has_labels = matrix or len(index) > 3 or list(index) != list(range(len(index)))
    else:
        has_labels = index.dtype.kind not in "iu"
    levels = range(index.nlevels) if has_labels else range(0)
    names = [*(index.names[at] or "" for at in levels), *frame.columns]
    if levels[1:] and not any(index.names):
        names = list(range(len(names)))
    size = max(len(frame), 1) if whole else batch_rows(len(names))
    for start in range(0, len(frame), size):
        part = frame.iloc[start : start + size]
        keys = [part.index.get_level_values(at) for at in levels]
        columns = [*keys, *(values for _, values in part.items())]
        yield batch_of(zip(names, columns, strict=True), lists)


def _of_stream(data: Any, title: str, whole: bool) -> Iterator[Any]:
    try:
        reader = pyarrow.RecordBatchReader.from_stream(data)
    except _UNCONVERTIBLE:
        raise InputError(f"{title} is no table. Give a frame with columns.") from None
    size = sys.maxsize if whole else batch_rows(len(reader.schema))
    waiting, rows = [], 0
    try:
        for batch in reader:
            for start in range(0, batch.num_rows, size):
                waiting.append(batch.slice(start, min(size, batch.num_rows)))
                if (rows := rows + waiting[-1].num_rows) >= size:
                    yield from _joined(waiting)
                    waiting, rows = [], 0
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"{title} cannot be read to its end: {error}") from error
    yield from _joined(waiting) if waiting else ()


def _joined(batches: list[Any]) -> list[Any]:
    plain = []
    for batch in batches:
        arrays = list(map(_plain, batch.columns))
        fields = [each.with_type(arrays[at].type) for at, each in enumerate(batch.schema)]
        plain.append(pyarrow.RecordBatch.from_arrays(arrays, schema=pyarrow.schema(fields)))
    if any(each.schema != plain[0].schema for each in plain):  # as when some have finer times
        return plain
    return list(pyarrow.Table.from_batches(plain).combine_chunks().to_batches())


def _of_columns(columns: Mapping[Any, Any], title: str, whole: bool, lists: bool) -> Iterator[Any]:
    sizes = {len(each) if _is_row(each) else None for each in columns.values()}
    if len(sizes) != 1 or None in sizes or _names_itself(columns):
        raise InputError(
            f"{title} must map each column's name to its values, all of one length. For lists of "
            "neighbours, pass a NetworkX graph that is made from them."
        )
    return _of_stream(pyarrow.table(batch_of(columns.items(), lists)), title, whole)


def _names_itself(columns: Mapping[Any, Any]) -> bool:
    """Tell whether the values are keys too, as in lists of neighbours."""
    firsts = [value for values in columns.values() for value in islice(values, 1)]
    return any(isinstance(each, str | int) and each in columns for each in firsts)


def _of_rows(rows: Iterator[Any], title: str, whole: bool, lists: bool) -> Iterator[Any]:
    """The first batch settles the columns. A row may lack the last ones."""
    names: list[Any] = []
    done = 0
    while some := list(islice(rows, None if whole else batch_rows(10))):
        columns: Mapping[Any, Sequence[Any]]
        if set(map(type, some)) <= {tuple, list} and _are_plain(some):
            columns = dict(enumerate(zip(*some, strict=True)))
        else:
            columns = columns_of(list(map(_record, some)))
        names = names or list(columns)
        if extra := [key for key in columns if key not in names]:
            late = f"field {extra[0] + 1}" if isinstance(extra[0], Integral) else repr(extra[0])
            raise InputError(
                f"In {title}, {late} first appears after row {done:,}. Give it in every row."
            )
        titles = names
        if names[:2] == [0, 1] and any(isinstance(name, str) for name in names):
            titles = ["source", "target", *names[2:]]
        gaps = [None] * len(some)
        values = (columns.get(name, gaps) for name in names)
        yield batch_of(zip(titles, values, strict=True), lists)
        done += len(some)


def _are_plain(rows: list[Sequence[Any]]) -> bool:
    """Tell whether rows are of one length, and the first ends in no attributes."""
    return len(set(map(len, rows))) == 1 and not isinstance(rows[0][-1:] and rows[0][-1], Mapping)


def _record(row: Any) -> Mapping[Any, Any]:
    if isinstance(row, Mapping):
        return row
    if hasattr(row, "_fields"):
        return dict(zip(row._fields, row, strict=True))
    if hasattr(row, "keys"):
        return {key: row[key] for key in row.keys()}  # noqa: SIM118
    values = list(row) if _is_row(row) else [row]
    attributes = values.pop() if values and isinstance(values[-1], Mapping) else {}
    return {**dict(enumerate(values)), **attributes}


def _is_row(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | Mapping)
