"""Rows that are already split into cells, read by the rules of an edge list."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from graphminer.core.errors import GraphMinerError, InputError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.blocks import Block, RowBlock
from graphminer.readers.edgelist.delimited import Remarks, Table
from graphminer.readers.edgelist.heading import Heading
from graphminer.readers.edgelist.line_split import Row
from graphminer.readers.edgelist.matrix import read_matrix
from graphminer.readers.edgelist.reader import EdgeList
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, Layout, NodeBatch, ReadOptions
from graphminer.readers.roles.sample import Declared

_BLOCK_ROWS = 20_000


class CellTable(Table):
    """A table with no text to split. `blocks` has all of the rows below the header."""

    def __init__(
        self,
        source: Source,
        heading: Heading,
        blocks: Iterable[Block],
        options: ReadOptions,
        comments: Sequence[str] = (),
    ) -> None:
        self.source = source
        self.remarks = Remarks()
        self.bad = BadLines(source, options.skip_bad_lines)
        self.comments = list(comments)
        self.separator = "\t"
        self.header, self.sample = heading.header, heading.data
        self.width = len(self.header.fields) if self.header else self._width_without_header()
        self._blocks = blocks

    def blocks(self, needed: int) -> Iterator[Block]:
        return iter(self._blocks)


class Rows(Source):
    """A source whose places are rows, perhaps of a sheet."""

    def __init__(self, whole: Source | str, part: str = "") -> None:
        """`whole` is a file, or the name of rows that are in none."""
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
) -> Iterator[EdgeBatch | NodeBatch]:
    """Adds what the table shows to a layout that already names its format."""
    if table.width < 2:
        raise InputError(
            f"{table.source.name} has only one column, and an edge needs a source and a target. "
            "Give each a column of its own."
        )
    if matrix := read_matrix(table, options, listener, layout):
        yield from matrix.batches
        return
    edges = EdgeList(table, options, declared)
    try:
        yield from edges.batches(listener)
    finally:
        found = edges.layout
        notes, warnings = layout.notes + found.notes, layout.warnings + found.warnings
        vars(layout).update(vars(found), format=layout.format, notes=notes, warnings=warnings)


def row_of(line: int, fields: list[str]) -> Row:
    return Row(line, fields, ", ".join(fields))


def in_blocks(source: Source, rows: Iterable[Row]) -> Iterator[Block]:
    rows = iter(rows)
    while some := list(islice(rows, _BLOCK_ROWS)):
        yield RowBlock(source, some)


@contextmanager
def damage_explained(name: str, kind: str) -> Iterator[None]:
    """A parser meets damage with errors of almost any type."""
    try:
        yield
    except GraphMinerError:
        raise
    except Exception as error:
        raise InputError(
            f"{name} is damaged, cut off or not {kind}: {shown(str(error) or repr(error))}. "
            "Export or copy it again."
        ) from None
