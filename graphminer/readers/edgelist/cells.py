"""Rows that are already split into cells, read by the rules of an edge list."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from itertools import islice

from graphminer.errors import GraphMinerError, InputError
from graphminer.events import Listener
from graphminer.readers.edgelist.blocks import Block, RowBlock
from graphminer.readers.edgelist.delimited import Remarks, Table
from graphminer.readers.edgelist.heading import Heading
from graphminer.readers.edgelist.line_split import Row
from graphminer.readers.edgelist.reader import EdgeList
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, Layout, ReadOptions

_BLOCK_ROWS = 20_000
# Above this, a float no longer tells one integer from the next.
EXACT_INTEGERS = 2**53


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

    def __init__(self, whole: Source, part: str = "") -> None:
        self.path, self.head, self.compression = whole.path, whole.head, whole.compression
        self.name = f"{whole.name}, {part}" if part else whole.name
        self.starts = []
        self._fraction = None

    def advance(self, fraction: float) -> None:
        self._fraction = fraction

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, row {line}: {problem}")


def read_cells(
    table: CellTable, options: ReadOptions, listener: Listener, layout: Layout
) -> Generator[EdgeBatch, None, None]:
    """Adds what the table shows to a layout that already names its format."""
    if table.width < 2:
        raise InputError(
            f"{table.source.name} has only one column, and an edge needs a source and a target. "
            "Give each a column of its own."
        )
    edges = EdgeList(table, options)
    yield from edges.batches(listener)
    found = edges.layout
    layout.columns, layout.undirected = found.columns, found.undirected
    layout.weight, layout.time = found.weight, found.time
    layout.notes += found.notes
    layout.warnings += found.warnings


def row_of(line: int, fields: list[str]) -> Row:
    return Row(line, fields, ", ".join(fields))


def in_blocks(source: Source, rows: Iterable[Row]) -> Iterator[Block]:
    rows = iter(rows)
    while some := list(islice(rows, _BLOCK_ROWS)):
        yield RowBlock(source, some)


def cell_text(value: object) -> str:
    """A typed value as somebody would write it: 7.0 is 7, and NULL is nothing."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) <= EXACT_INTEGERS:
        return str(int(value))
    if isinstance(value, date):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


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
