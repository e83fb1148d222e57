"""JSON Lines, or one JSON list of records: an edge list whose columns are the records' keys."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.words import abridged
from graphminer.readers.base import Reader
from graphminer.readers.cell_lists import as_json_list
from graphminer.readers.edgelist.blocks import Block, RowBlock
from graphminer.readers.edgelist.cells import CellTable, read_cells, row_of
from graphminer.readers.edgelist.line_split import FENCE, TextRow
from graphminer.readers.io.json_values import BadJson, JsonStream, broken, decode, scalar_text
from graphminer.readers.io.signatures import JsonShape, json_shape, refuse_binary
from graphminer.readers.io.source import NoRows, shown
from graphminer.readers.io.text import chunks
from graphminer.readers.model import Batches
from graphminer.readers.roles.asked import names_edges
from graphminer.readers.roles.sample import SAMPLE_ROWS

MAX_KEYS = 1000

_BLOCK_CELLS = 100_000
_BLOCK_CHARACTERS = 8 << 20
_MAX_PREFIX = 200  # characters; a long key would otherwise be copied into each key below it
_LIST = "[...]"  # stands for a list, which can be no id and no number


class _Record(NamedTuple):
    line: int
    cells: dict[str, str]  # a list's keys are its places, from "1"
    text: str
    is_list: bool


class JsonLinesReader(Reader):
    format = "JSON Lines"

    def prepare(self) -> None:
        refuse_binary(self.source)
        self._keys: dict[str, None] = {}
        self._late_keys: dict[str, int] = {}  # the line on which each first has a value

    def batches(self) -> Batches:
        records = self._records()
        if not (sample := _next_records(records, SAMPLE_ROWS)):
            raise self._empty_error()
        self._refuse_whole_graph(sample[0])
        for record in sample:
            self._keys |= dict.fromkeys(record.cells)
            self._check_keys(record, len(self._keys))
        rows = list(map(self._row, sample))
        header = None if sample[0].is_list else row_of(0, list(map(scalar_text, self._keys)))
        options = self.options
        if not header and options.header is not False:
            is_header = options.header or names_edges(rows[0].fields, options)
            header = rows.pop(0) if is_header else None
        if not rows:
            raise self._empty_error()

        def blocks() -> Iterator[Block]:
            yield _JsonBlock(self.source, rows)
            while some := _next_records(records, _BLOCK_CELLS // len(self._keys)):
                yield _JsonBlock(self.source, list(map(self._row, some)))

        table = CellTable(self.source, header, rows, blocks(), options.skip_bad_lines)
        table.bad = self.bad
        settled = replace(options, header=True) if header else options
        yield from read_cells(table, settled, self.listener, self.layout)
        self._warn_of_late_keys(len(sample))

    def _row(self, record: _Record) -> TextRow:
        cells = record.cells
        if not cells.keys() <= self._keys.keys():
            for key in cells:
                if cells[key] and key not in self._keys:
                    self._late_keys.setdefault(key, record.line)
            self._check_keys(record, len(self._keys) + len(self._late_keys))
        return TextRow(record.line, [cells.get(key, "") for key in self._keys], record.text)

    def _records(self) -> Iterator[_Record]:
        first = None
        for line, value, text in self._values():
            if isinstance(value, list) and self.options.has_baskets:
                value = {"items": value}
            # NetworkX lists an edge with its attributes as [a, b, {"weight": 2}].
            if isinstance(value, list) and len(value) == 3 and isinstance(value[2], dict):
                value = {**value[2], "source": value[0], "target": value[1]}
            if not isinstance(value, list | dict):
                remedy = "Write each as an object, or as a list such as [1, 2]."
                self.bad.reject(line, f"{shown(text)} is no edge", remedy)
                continue
            is_list = isinstance(value, list)
            if is_list:
                value = {str(place): item for place, item in enumerate(value, 1)}
            if not value:
                continue
            record = _Record(line, _flattened(value, self.options.reads_lists), text, is_list)
            first = first or record
            if is_list == first.is_list and not (is_list and len(value) != len(first.cells)):
                yield record
            else:
                self.bad.reject(
                    line,
                    f"{shown(text)} does not have the shape of the first record, "
                    f"{shown(first.text)}",
                    "Write all edges in one way.",
                )

    def _values(self) -> Iterator[tuple[int, Any, str]]:
        """Yield each record's line, value and the start of its text."""
        shape = json_shape(self.source.head)
        if shape not in (JsonShape.LIST, JsonShape.INDENTED):
            yield from self._lines()
            return
        stream = JsonStream(self.source, self.options.encoding)
        self.layout.format = "JSON records"
        while stream.peek():
            for line in stream.items() if shape is JsonShape.LIST else [stream.line]:
                yield line, stream.value(), " ".join(stream.excerpt.split())

    def _lines(self) -> Iterator[tuple[int, Any, str]]:
        warn = self.layout.warnings.append
        for chunk in chunks(self.source, self.options.encoding, warn, self.bad):
            for line, padded in enumerate(chunk.data.decode().split("\n"), chunk.line):
                text = padded.strip()
                if not text or text.startswith(("#", "//")) or FENCE.fullmatch(text):
                    continue
                try:
                    value, end = decode(text)
                    if text[end:] not in ("", ","):
                        raise broken(text, end, "expecting the end of the line")
                except BadJson as bad:
                    self.bad.reject(line, bad.cause, bad.remedy)
                else:
                    yield line, value, text[:200]

    def _refuse_whole_graph(self, record: _Record) -> None:
        lists = {key for key, cell in record.cells.items() if cell == _LIST}
        if "nodes" in lists and lists & {"links", "edges"}:
            raise self.source.error(
                record.line,
                "this record is a whole graph, and not an edge. Save it in a file of its own, "
                f"and pass {ref(input_format='nodelink')}.",
            )

    def _check_keys(self, record: _Record, count: int) -> None:
        if count > MAX_KEYS:
            raise self.source.error(
                record.line,
                f"the records have more than the limit of {MAX_KEYS:,} different keys or places. "
                "Write one record for each edge, with the keys that it needs.",
            )

    def _warn_of_late_keys(self, sampled: int) -> None:
        if late := [f"{shown(key)} on line {line}" for key, line in self._late_keys.items()]:
            self.layout.warn(
                f"Keys that none of the first {sampled:,} records has were not read: "
                f"{abridged(late)}. To use one, add it to the first record."
            )

    def _empty_error(self) -> InputError:
        if self.bad.count:
            return self.bad.no_good_line()
        return NoRows(f"{self.source.name} has no edges. Check the step that wrote it.")


class _JsonBlock(RowBlock):
    def text_labels(self, column: int, role: str) -> list[str]:
        """Also refuse lists and NUL characters, even under --skip-bad-lines."""
        texts = self.texts(column)
        if _LIST in texts or "\0" in "".join(texts):
            index = next(at for at, text in enumerate(texts) if text == _LIST or "\0" in text)
            raise self._source.error(
                self.lines[index],
                f"the {role} {'is a list' if texts[index] == _LIST else 'has a NUL character'} in "
                f"{shown(self._row_text(index))}. Write one plain id, choose another "
                f"{ref(role)}, or split lists with {ref('split', 'COLUMN')}.",
            )
        return super().text_labels(column, role)


def _next_records(records: Iterator[_Record], most: int) -> list[_Record]:
    """Take the next `most` records, or fewer if they are large."""
    some, size = [], 0
    for record in records:
        some.append(record)
        size += sum(map(len, record.cells.values())) + 50 * len(record.cells)
        if len(some) >= most or size >= _BLOCK_CHARACTERS:
            break
    return some


def _flattened(record: dict[str, Any], keeps_lists: bool, prefix: str = "") -> dict[str, str]:
    """Flatten nested objects into keys such as user.id."""
    cells: dict[str, str] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells |= _flattened(value, keeps_lists, f"{prefix}{key}."[-_MAX_PREFIX:])
        elif isinstance(value, list):
            cells[prefix + key] = as_json_list(value) if keeps_lists else _LIST
        else:
            cells[prefix + key] = scalar_text(value)
    return cells
