"""Stages Arrow's columns so that each comes back in its own type."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute, types

from graphminer.core.errors import InputError
from graphminer.core.queries import Query, SqlFile
from graphminer.core.words import label_text
from graphminer.engines.base import Batch, Engine, Kind
from graphminer.readers import shown
from graphminer.readers.edgelist.arrow_blocks import batch_rows

SQL = SqlFile("store/node_lists")
DECIMAL_DIGITS = 38
_MOST_COLUMNS = 400  # which fit in a row of PostgreSQL, whatever their types
_AS_THEY_ARE: dict[str, Kind] = {"bigint": "integer", "double": "number"}


def typed_columns(
    engine: Engine, batches: Callable[[], Iterable[Any]], names: Sequence[str]
) -> Query:
    """Stage batches under other names, with each row's `place` from 1. They are read twice."""
    seen: list[set[Any]] = [set() for _ in names]
    are_plain = [True] * len(names)
    if len(names) > _MOST_COLUMNS:
        raise InputError(
            f"A table has room for {_MOST_COLUMNS} attributes, and not for {len(names):,}. "
            "Pass only the columns that you want kept."
        )
    for batch in batches():
        for at, array in enumerate(batch.columns):
            seen[at].add(pyarrow.string() if _exceeds_bigint(array) else array.type)
            are_plain[at] &= _is_plain(array)
    sql_types = dict(zip(names, map(_common_type, seen), strict=True))
    kinds: dict[str, Kind] = {
        name: _AS_THEY_ARE.get(sql_types[name], "text") if is_plain else "text"
        for name, is_plain in zip(names, are_plain, strict=True)
    }

    def columns() -> Iterator[Batch]:
        done, size = 0, batch_rows(len(names))
        for batch in batches():
            for start in range(0, batch.num_rows, size):
                part = batch.slice(start, size)
                places = np.arange(part.num_rows) + done + 1
                done += part.num_rows
                yield [places, *map(_cells, kinds.values(), part.columns, part.schema.names)]

    table = engine.ingest({"place": "integer", **kinds}, columns())
    return SQL.typed_columns(rows=table, types=sql_types, kinds=kinds)


def sql_type(kind: Any) -> str:
    if types.is_decimal(kind) and 0 <= kind.scale <= kind.precision <= DECIMAL_DIGITS:
        return f"decimal({kind.precision}, {kind.scale})"
    tests = {
        "bigint": types.is_integer,
        "double": types.is_floating,
        "boolean": types.is_boolean,
        "date": types.is_date,
        "timestamp": types.is_timestamp,
    }
    return next((name for name, test in tests.items() if test(kind)), "text")


def common_decimal(kinds: set[Any]) -> str | None:
    """Name the decimal type that holds all of these, if they are decimals and there is one."""
    if not (kinds and all(map(types.is_decimal, kinds))):
        return None
    scale = max(each.scale for each in kinds)
    digits = scale + max(each.precision - each.scale for each in kinds)
    return f"decimal({digits}, {scale})" if 0 <= scale <= digits <= DECIMAL_DIGITS else None


def _common_type(kinds: set[Any]) -> str:
    kinds = kinds - {pyarrow.null()}
    names = set(map(sql_type, kinds))
    if names == {"bigint", "double"}:
        return "double"
    return names.pop() if len(names) == 1 else common_decimal(kinds) or "text"


def _exceeds_bigint(array: Any) -> bool:
    return types.is_uint64(array.type) and (compute.max(array).as_py() or 0) >= 2**63


def _is_plain(array: Any) -> bool:
    """Tell whether a column is of numbers with no gap, which travel far faster than text."""
    if array.null_count or not (types.is_integer(array.type) or types.is_float64(array.type)):
        return False
    return bool(np.isfinite(array.to_numpy()).all())


def _cells(kind: Kind, array: Any, name: str) -> Any:
    """Write each text after one more character, and a gap as nothing."""
    if kind != "text":
        return np.asarray(array.to_numpy(), np.int64 if kind == "integer" else np.float64)
    if types.is_timestamp(array.type):  # in UTC, if it has a zone
        array = array.cast(pyarrow.timestamp("us"), safe=False)
    if types.is_timestamp(array.type) or types.is_date(array.type):
        try:
            compute.min_max(array).as_py()
        except (OverflowError, ValueError):
            raise _unstorable(name, "a date outside the years 1 to 9999") from None
        array = array.cast("string")
    if types.is_float32(array.type):  # as a double, 0.1 would grow digits that nobody wrote
        array = array.cast("string").cast("double")
    texts = [
        f".{x}" if type(x) is str else "" if x is None or x != x else f".{label_text(x)}"
        for x in array.to_pylist()
    ]
    if "\0" in "".join(texts):
        bad = next(text for text in texts if "\0" in text)
        raise _unstorable(name, f"a NUL character in {shown(bad[1:])}")
    return texts


def _unstorable(column: str, what: str) -> InputError:
    return InputError(f"The column {shown(column)} has {what}. Correct it, or leave it out.")
