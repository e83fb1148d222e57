"""Opens an Excel workbook, after a look at what openpyxl would take on trust."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any
from zipfile import ZipFile, ZipInfo

import openpyxl

from graphminer.core.errors import InputError
from graphminer.readers.edgelist.cells import Rows, damage_explained, row_of
from graphminer.readers.edgelist.line_split import PADDING, SPREADSHEET_ERROR, Row
from graphminer.readers.formats.documents.markup import XmlParser
from graphminer.readers.io.source import BLOCK_BYTES, Source
from graphminer.readers.values import cell_text

MAX_ROWS = 1_048_576  # Excel's own
MAX_RATIO = 200
_SMALL_BYTES = 16 << 20
_PIECE_ROWS = 200
_KIND = "an Excel workbook"
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
# An empty result is text, and says so.
_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


@contextmanager
def open_sheets(source: Source, remarks: list[str]) -> Iterator[list[Any]]:
    if source.head.startswith(_OLD_OR_LOCKED):
        raise InputError(
            f"{source.name} is an old .xls workbook, or has a password. "
            "Save it as .xlsx or CSV, with no password."
        )
    with source.seekable() as file:
        with _guarded(source):
            with ZipFile(file) as archive:
                for part in archive.infolist():
                    _inspect(source, archive, part, remarks)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield list(book.worksheets)


def sheet_rows(source: Source, sheet: Any) -> Iterator[Row]:
    """The rows that have anything in them. A formula's error counts as an empty cell."""
    # Writers often get the declared size wrong.
    sheet.reset_dimensions()
    numbered = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with _guarded(source):
            piece = list(islice(numbered, _PIECE_ROWS))
        if not piece:
            return
        for line, values in piece:
            if line > MAX_ROWS:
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
def _guarded(source: Source) -> Iterator[None]:
    # openpyxl warns of styles and extensions that it would lose on saving.
    with damage_explained(source.name, _KIND), warnings.catch_warnings(action="ignore"):
        yield


def _inspect(source: Source, archive: ZipFile, part: ZipInfo, remarks: list[str]) -> None:
    if part.file_size > max(_SMALL_BYTES, MAX_RATIO * part.compress_size):
        raise InputError(
            f"{source.name} has a part that unpacks to over {MAX_RATIO} times its size, "
            "which is past the limit. Save the sheet as CSV."
        )
    with archive.open(part) as stream:
        if stream.read(16).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] not in (b"<", b""):
            return
        stream.seek(0)
        if part.filename.lower().endswith(".svg") and "media/" in part.filename:
            return
        # Entities can be declared only before the first element, so the check stops there.
        parser = XmlParser(Rows(source, f"part {part.filename!r}"), _stop_parsing, _stop_parsing)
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


def _stop_parsing(*_: object) -> None:
    raise _RootReached
