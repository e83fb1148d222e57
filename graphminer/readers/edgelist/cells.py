"""Rows that are already split into cells, read by the rules of an edge list."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from graphminer.core.errors import GraphMinerError, InputError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.baskets import read_baskets
from graphminer.readers.edgelist.blocks import Block, RowBlock
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.line_split import TextRow
from graphminer.readers.edgelist.matrix import MatrixTable, matrix_frame
from graphminer.readers.edgelist.reader import EdgeList
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.source import InputSource, shown
from graphminer.readers.model import Batches, Layout, ReadOptions
from graphminer.readers.roles.sample import Declared

_BLOCK_ROWS = 20_000


class CellTable(InputTable):
    """Holds rows that need no splitting. `blocks` has all of the rows below the header."""

    def __init__(
        self,
        source: InputSource,
        header: TextRow | None,
        sample: Sequence[TextRow],
        blocks: Iterable[Block],
        skip_bad_lines: bool,
    ) -> None:
        self.source, self.header, self.sample = source, header, sample
        self.bad = BadLines(source, skip_bad_lines)
        self.notes, self.warnings, self.comments, self.skipped = [], [], [], {}
        self.separator = "\t"
        self.width = len(header.fields) if header else self._width_without_header()
        self._blocks = blocks

    def blocks(self, needed: int) -> Iterator[Block]:
        return iter(self._blocks)


class RowSource(InputSource):
    """Names rows rather than lines in its errors."""

    def __init__(self, whole: InputSource | str, part: str = "") -> None:
        # `whole` is a file, or the name of rows that are in none.
        name = whole if isinstance(whole, str) else whole.name
        self.name = f"{name}, {part}" if part else name
        self.path, self.head, self.compression = name, b"", ""
        self.starts = []
        self._fraction = None

    def advance(self, fraction: float) -> None:
        self._fraction = fraction

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, row {line}: {problem}")


def read_cells(
    table: CellTable,
    options: ReadOptions,
    listener: Listener,
    layout: Layout,
    declared: Sequence[Declared] = (),
) -> Batches:
    """Read a table as baskets, a matrix or an edge list, into a layout that names its format."""
    if options.has_baskets:
        rows = (row for block in table.blocks(0) for row in block.rows)
        yield from read_baskets(rows, table.bad, listener, layout)
        return
    if table.width < 2:
        raise InputError(
            f"{table.source.name} has only one column, and an edge needs a source and a target. "
            "Give each a column of its own."
        )
    if frame := matrix_frame(table, options):
        yield from MatrixTable(table, frame, options, layout).batches(listener)
    else:
        yield from EdgeList(table, options, layout, declared).batches(listener)


def baskets_in(
    name: str, cells: Iterable[list[str]], options: ReadOptions, listener: Listener, layout: Layout
) -> Batches:
    """Read the rows of a table in a database as baskets."""
    rows = (row_of(*numbered) for numbered in enumerate(cells, 1))
    return read_baskets(rows, BadLines(RowSource(name), options.skip_bad_lines), listener, layout)


def row_of(line: int, fields: list[str]) -> TextRow:
    return TextRow(line, fields, ", ".join(fields))


def in_blocks(source: InputSource, rows: Iterable[TextRow]) -> Iterator[Block]:
    rows = iter(rows)
    while some := list(islice(rows, _BLOCK_ROWS)):
        yield RowBlock(source, some)


@contextmanager
def damage_explained(name: str, kind: str) -> Iterator[None]:
    """Report any error of a third-party parser as damage to the file."""
    try:
        yield
    except GraphMinerError:
        raise
    except Exception as error:
        raise InputError(
            f"{name} is damaged, cut off or not {kind}: {shown(str(error) or repr(error))}. "
            "Export or copy it again."
        ) from None
