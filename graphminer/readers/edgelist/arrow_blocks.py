"""Arrow's typed columns, from a Parquet file or a data frame, read by the rules of an edge list."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import Any
from uuid import UUID

import numpy as np
import pyarrow
from pyarrow import types

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.readers.cell_lists import as_json_list
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.cells import (
    CellTable,
    RowSource,
    damage_explained,
    read_cells,
    row_of,
)
from graphminer.readers.edgelist.line_split import TextRow
from graphminer.readers.io.source import InputSource, NoRows, shown
from graphminer.readers.model import MEASURES, Batches, Integers, Layout, Numbers, ReadOptions
from graphminer.readers.numbers import NumberParser
from graphminer.readers.roles.names import DEFAULT_NAME, ROW_NUMBERS
from graphminer.readers.roles.sample import SAMPLE_ROWS, Declared
from graphminer.readers.values import EXACT_INTEGERS, cell_text

# The metadata of a column of texts that were lists or records in Python.
WAS_NESTED = {b"graphminer": b"nested"}

_BATCH_CELLS = 500_000
_DECIMAL_PLACES = {"s": 0, "ms": 3, "us": 6, "ns": 9}


def batch_rows(columns: int) -> int:
    return max(SAMPLE_ROWS, _BATCH_CELLS // max(1, columns))


def read_arrow(
    source: RowSource,
    batches: Iterator[Any],
    options: ReadOptions,
    listener: Listener,
    layout: Layout,
) -> Batches:
    if options.reads_lists:
        batches = map(_with_json_lists, batches)
    table, first = arrow_cells(source, batches, options)
    settled = replace(options, header=table.header is not None)
    yield from read_cells(table, settled, listener, layout, first.declared())
    for use in layout.uses:
        if use.role in MEASURES and use.column in first.durations():
            layout.note(f"The durations in {shown(use.column)} are read as seconds.")


def arrow_cells(
    source: RowSource, batches: Iterator[Any], options: ReadOptions
) -> "tuple[CellTable, ArrowBlock]":
    """Return the batches as a table, and its first block."""
    blocks = _blocks(source, batches)
    if (first := next(blocks, None)) is None:
        raise NoRows(f"{source.name} has no rows. Check the step that wrote it.")
    names = first.names
    # With default names the columns count by position, as in a file with no header.
    nameless = all(map(DEFAULT_NAME.fullmatch, names)) and not any(
        name in options.columns.values() for name in names if not name.isdecimal()
    )
    header = row_of(0, ["" if ROW_NUMBERS.fullmatch(name) else name for name in names])
    sample, blocks = first.first_rows(SAMPLE_ROWS), chain([first], blocks)
    table = CellTable(source, None if nameless else header, sample, blocks, options.skip_bad_lines)
    return table, first


def _with_json_lists(batch: Any) -> Any:
    for at, array in enumerate(batch.columns):
        if types.is_nested(array.type):
            texts = [None if each is None else as_json_list(each) for each in array.to_pylist()]
            batch = batch.set_column(at, batch.schema.names[at], pyarrow.array(texts, "string"))
    return batch


def _blocks(source: RowSource, batches: Iterator[Any]) -> Iterator["ArrowBlock"]:
    done = 0
    for batch in batches:
        if batch.num_rows:
            yield ArrowBlock(source, batch, done + 1)
            done += batch.num_rows


class ArrowBlock(Block):
    def __init__(self, source: InputSource, batch: Any, row: int) -> None:
        super().__init__(source, range(row, row + batch.num_rows))
        self.names: list[str] = batch.schema.names
        self._schema = batch.schema
        self._arrays = [_decoded(array) for array in batch.columns]
        self._cached_texts: dict[int, list[str]] = {}

    def declared(self) -> list[Declared]:
        return [
            Declared(types.is_timestamp(kind) or types.is_date(kind), id_type=_id_type(kind))
            for kind in (array.type for array in self._arrays)
        ]

    def durations(self) -> list[str]:
        pairs = zip(self.names, self._arrays, strict=True)
        return [name for name, array in pairs if types.is_duration(array.type)]

    def text_labels(self, column: int, role: str) -> list[str]:
        """Also refuse what only a typed column can hold, and is no id."""
        kind = self._arrays[column].type
        if is_nested(self._schema.field(column)):
            raise InputError(
                f"{self._source.name} has lists or records in the column "
                f"{shown(self.names[column])}. Choose one of plain values with {ref(role)}, or "
                f"split lists with {ref('split', 'COLUMN')}."
            )
        # These faults are never skipped, since a row by itself no longer shows its types.
        if types.is_floating(kind):
            values = self._arrays[column].to_numpy(zero_copy_only=False)
            if (rounded := np.abs(values.astype(np.float64)) > EXACT_INTEGERS).any():
                index = int(np.argmax(rounded))
                raise self._source.error(
                    self.lines[index],
                    f"the {role} {values[index]} is too large to be exact as a float. "
                    "Store ids as integers or as text.",
                )
        elif "\0" in "".join(texts := self.texts(column)):
            line = next(line for line, text in zip(self.lines, texts, strict=True) if "\0" in text)
            raise self._source.error(line, f"the {role} has a NUL character. Remove it.")
        return super().text_labels(column, role)

    def texts(self, column: int) -> list[str]:
        if column not in self._cached_texts:
            self._cached_texts[column] = self._texts(self._arrays[column])
        return self._cached_texts[column]

    def cells(self, column: int) -> Any:
        array = self._arrays[column]
        return array.cast("string") if types.is_string_view(array.type) else array

    def integers(self, column: int) -> Integers | None:
        array = self._arrays[column]
        is_plain = types.is_signed_integer(array.type) and not array.null_count
        return np.asarray(array.to_numpy(), np.int64) if is_plain else None

    def numbers(self, column: int, parser: NumberParser) -> Numbers:
        array = self._arrays[column]
        if (types.is_integer(array.type) or types.is_float64(array.type)) and not array.null_count:
            values = np.asarray(array.to_numpy(), np.float64)
            if np.isfinite(values).all():
                return values
        return super().numbers(column, parser)

    @cached_property
    def rows(self) -> list[TextRow]:
        return self.first_rows(len(self.lines))

    def first_rows(self, count: int) -> list[TextRow]:
        rows = zip(*(self._texts(array[:count]) for array in self._arrays), strict=True)
        return [row_of(line, list(row)) for line, row in zip(self.lines, rows, strict=False)]

    def _row_text(self, index: int) -> str:
        return ", ".join(
            self._texts(array[index : index + 1])[0] or "NULL" for array in self._arrays
        )

    def _texts(self, array: Any) -> list[str]:
        kind = array.type
        with damage_explained(self._source.name, "valid Arrow data"):
            if types.is_nested(kind):
                return ["[...]"] * len(array)
            if types.is_decimal(kind):
                return list(map(_decimal_text, array.to_pylist()))
            if types.is_duration(kind):
                places, ticks = _DECIMAL_PLACES[kind.unit], array.cast(pyarrow.int64()).to_pylist()
                return [
                    "" if count is None else _decimal_text(Decimal(f"{count}e-{places}"))
                    for count in ticks
                ]
            if types.is_timestamp(kind):
                # Without its zone it is in UTC, and needs no table of zones.
                array = array.cast(pyarrow.timestamp(kind.unit))
            if types.is_temporal(kind):
                array = array.cast(pyarrow.string())
            elif types.is_float32(kind):
                # As a double, 0.1 would grow digits that nobody wrote.
                numbers = array.to_pylist()
                digits = array.cast(pyarrow.string()).to_pylist()
                pairs = zip(numbers, digits, strict=True)
                return [
                    text if number and number % 1 else cell_text(number) for number, text in pairs
                ]
            values = array.to_pylist()
            if types.is_fixed_size_binary(kind):
                return [_hex(value) if value else "" for value in values]
            if types.is_binary(kind) or types.is_large_binary(kind) or types.is_binary_view(kind):
                # Older writers store text without saying so.
                return [(value or b"").decode(errors="backslashreplace") for value in values]
            return list(map(cell_text, values))


def _id_type(kind: Any) -> str | None:
    if types.is_string(kind) or types.is_large_string(kind) or types.is_string_view(kind):
        return "text"
    return "uuid" if kind == pyarrow.uuid() else None


def is_nested(field: Any) -> bool:
    return bool(types.is_nested(field.type) or field.metadata == WAS_NESTED)


def without_dictionary(array: Any) -> Any:
    if not types.is_dictionary(array.type):
        return array
    values = array.dictionary  # Polars has its categories as views, which Arrow cannot pick from
    return (values.cast("large_string") if types.is_string_view(values.type) else values).take(
        array.indices
    )


def _decoded(array: Any) -> Any:
    """Decode a dictionary, and turn NaN, which is a data frame's gap, into NULL."""
    array = without_dictionary(array)
    if types.is_floating(array.type):
        values = array.to_numpy(zero_copy_only=False)
        if (gaps := np.isnan(values)).any():
            return pyarrow.array(values, mask=gaps)
    return array


def _decimal_text(value: Decimal | None) -> str:
    """Write a decimal with no exponent, and without the zeros that the column's scale adds."""
    text = "" if value is None else format(value, "f")
    return text.rstrip("0").removesuffix(".") if "." in text else text


def _hex(value: bytes) -> str:
    return str(UUID(bytes=value)) if len(value) == 16 else value.hex()
