"""Excel workbooks: an edge list on one of the sheets."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import chain, islice, takewhile
from typing import Any
from zipfile import ZipFile, ZipInfo

import openpyxl

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.words import abridged
from graphminer.readers.base import Reader
from graphminer.readers.edgelist.cells import (
    CellTable,
    RowSource,
    damage_explained,
    in_blocks,
    read_cells,
    row_of,
)
from graphminer.readers.edgelist.heading import expected_edges, find_heading
from graphminer.readers.edgelist.line_split import PADDING, SPREADSHEET_ERROR, TextRow, is_comment
from graphminer.readers.formats.documents.markup import XmlParser
from graphminer.readers.io.source import BLOCK_BYTES, InputSource, NoRows, shown
from graphminer.readers.model import Batches, Layout, ReadOptions
from graphminer.readers.roles.asked import names_edges
from graphminer.readers.roles.sample import SAMPLE_ROWS
from graphminer.readers.values import cell_text

_OF_EDGES = re.compile(r"edge|link|relation|\barcs?\b|\bties?\b|connection", re.IGNORECASE)
_OF_OTHERS = re.compile(r"node|vert(ex|ices)|read ?me|note|about|info|meta", re.IGNORECASE)
_SCORED_ROWS = 30
_MAX_ROWS = 1_048_576  # Excel's own
_MAX_RATIO = 200
_SMALL_BYTES = 16 << 20
_PIECE_ROWS = 200
_KIND = "an Excel workbook"
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
# An empty result is text, and says so.
_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


class WorkbookReader(Reader):
    format = "Excel workbook"

    def batches(self) -> Batches:
        with _open_sheets(self.source, self.layout.warnings) as sheets:
            sheet = _Worksheet(self.source, self._choose_sheet(sheets), self.options, SAMPLE_ROWS)
            table = sheet.table(self.layout)
            yield from read_cells(table, self.options, self.listener, self.layout)

    def _choose_sheet(self, sheets: list[Any]) -> Any:
        source, options = self.source, self.options
        if (name := options.sheet) is not None:
            # Excel lets no two sheets' names differ in case alone.
            for sheet in sheets:
                if sheet.title.casefold().strip() == name.casefold().strip():
                    return sheet
            titles = ", ".join(shown(sheet.title) for sheet in sheets[:30])
            raise InputError(f"{source.name} has no sheet {shown(name)}. Its sheets are {titles}.")
        if len(sheets) == 1:
            return sheets[0]
        scores = {
            sheet: _Worksheet(source, sheet, options, _SCORED_ROWS).score() for sheet in sheets
        }
        filled = [sheet for sheet in sheets if scores[sheet]]
        if not filled:
            raise NoRows(f"{source.name} has only empty sheets. Check the step that wrote it.")
        best = max(filled, key=scores.__getitem__)
        if others := [sheet for sheet in filled if sheet is not best]:
            unread = abridged([shown(sheet.title) for sheet in others])
            text = f"The edges are from the sheet {shown(best.title)}. Not read: {unread}."
            if any(scores[sheet][:2] == scores[best][:2] for sheet in others):
                self.layout.warn(f"{text} {ref('sheet', 'NAME')} reads another.")
            else:
                self.layout.note(text)
        return best


class _Worksheet:
    """Finds the table in the first `count` rows of a sheet."""

    def __init__(self, source: InputSource, sheet: Any, options: ReadOptions, count: int) -> None:
        self._sheet = sheet
        self._options = options
        self._source = RowSource(source, f"sheet {shown(sheet.title)}")
        self._rest = _sheet_rows(self._source, sheet)
        rows = list(islice(self._rest, count))
        # A cell is as good as quoted, so beside another it may be a label such as #tag.
        comments = list(takewhile(lambda row: row.filled == 1 and is_comment(row.text), rows))
        self._comments = [row.fields[0] for row in comments]
        rows = rows[len(comments) :]
        # The table need not start in column A. A title beside it does not count.
        wide = [] if options.has_baskets else [x for x in rows if sum(map(bool, x.fields)) > 1]
        self._margin = min(map(_indent, wide), default=0)
        width = max((len(row.fields) for row in rows), default=0) - self._margin
        rows = [self._aligned(row, width) for row in rows]
        self._heading = find_heading(rows, expected_edges(options)) if rows else None

    def score(self) -> tuple[bool, ...]:
        """Score how likely the sheet is to hold the edges. An empty sheet scores ()."""
        if not (heading := self._heading):
            return ()
        return (
            any(row.filled > 1 for row in heading.data),
            bool(heading.header and names_edges(heading.header.fields, self._options)),
            self._sheet.sheet_state == "visible",
            bool(_OF_EDGES.search(self._sheet.title)),
            not _OF_OTHERS.search(self._sheet.title),
        )

    def table(self, layout: Layout) -> CellTable:
        if not (heading := self._heading) or not heading.data:
            raise NoRows(f"{self._source.name} has no edges. Check the step that wrote it.")
        for title in heading.titles:
            remarks = layout.notes if heading.header else layout.warnings
            remarks.append(f"Row {title.line}, {shown(title.text)}, was skipped as a title.")

        def rows() -> Iterator[TextRow]:
            header = heading.header
            repeated = header.text if header and names_edges(header.fields, self._options) else None
            stray = None
            rest = (self._aligned(row, table.width) for row in self._rest)
            for row in chain(heading.data, rest):
                if stray is None and row.filled > table.width:
                    stray = row.line
                if row.text != repeated:
                    yield row
            if stray and not self._options.has_baskets:
                layout.warn(f"Cells to the right of the table were not read, first in row {stray}.")

        blocks, skip = in_blocks(self._source, rows()), self._options.skip_bad_lines
        table = CellTable(self._source, heading.header, heading.data, blocks, skip)
        table.comments = self._comments
        return table

    def _aligned(self, row: TextRow, width: int) -> TextRow:
        start = self._margin if any(row.fields[self._margin :]) else _indent(row)
        fields = row.fields[start:]
        return TextRow(row.line, fields + [""] * (width - len(fields)), row.text.strip(", "))


def _indent(row: TextRow) -> int:
    return next((index for index, field in enumerate(row.fields) if field), 0)


@contextmanager
def _open_sheets(source: InputSource, remarks: list[str]) -> Iterator[list[Any]]:
    if source.head.startswith(_OLD_OR_ENCRYPTED):
        raise InputError(
            f"{source.name} is an old .xls workbook, or has a password. "
            "Save it as .xlsx or CSV, with no password."
        )
    with source.seekable() as file:
        with _openpyxl_errors(source):
            with ZipFile(file) as archive:
                for part in archive.infolist():
                    _inspect(source, archive, part, remarks)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield list(book.worksheets)


def _sheet_rows(source: InputSource, sheet: Any) -> Iterator[TextRow]:
    """Yield the rows that are not empty. A formula's error counts as an empty cell."""
    # Writers often get the declared size wrong.
    sheet.reset_dimensions()
    numbered = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with _openpyxl_errors(source):
            piece = list(islice(numbered, _PIECE_ROWS))
        if not piece:
            return
        for line, values in piece:
            if line > _MAX_ROWS:
                raise source.error(line, "a sheet cannot have so many rows. Save it as CSV.")
            if values.count(None) < len(values):
                texts = [cell_text(value).strip(PADDING) for value in values]
                if any(texts):
                    row = row_of(line, texts)
                    fields = [
                        "" if SPREADSHEET_ERROR.fullmatch(text) else text
                        for text in texts[: row.filled]
                    ]
                    yield row._replace(fields=fields)


@contextmanager
def _openpyxl_errors(source: InputSource) -> Iterator[None]:
    # openpyxl warns of styles and extensions that it would lose on saving.
    with damage_explained(source.name, _KIND), warnings.catch_warnings(action="ignore"):
        yield


def _inspect(source: InputSource, archive: ZipFile, part: ZipInfo, remarks: list[str]) -> None:
    if part.file_size > max(_SMALL_BYTES, _MAX_RATIO * part.compress_size):
        raise InputError(
            f"{source.name} has a part that unpacks to over {_MAX_RATIO} times its size, "
            "which is past the limit. Save the sheet as CSV."
        )
    with archive.open(part) as stream:
        if stream.read(16).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] not in (b"<", b""):
            return
        stream.seek(0)
        if part.filename.lower().endswith(".svg") and "media/" in part.filename:
            return
        # Entities can be declared only before the first element, so the check stops there.
        parser = XmlParser(RowSource(source, f"part {part.filename!r}"), _stop, _stop)
        with suppress(_RootReached):
            list(parser.parse(iter(partial(stream.read, 1 << 16), b"")))
        if "worksheets/" in part.filename and not remarks:
            stream.seek(0)
            blocks = iter(partial(stream.read, BLOCK_BYTES), b"")
            if any(b"</f>" in block and _NO_RESULT.search(block) for block in blocks):
                remarks.append(
                    "Some formulas were saved without their results, and count as empty cells. "
                    "Open the workbook in a spreadsheet program, and save it."
                )


class _RootReached(Exception):
    pass


def _stop(*_: object) -> None:
    raise _RootReached
