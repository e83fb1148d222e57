"""Edge lists: one edge on each line, as SNAP, KONECT, Gephi and spreadsheets write them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple

from graphminer.errors import InputError
from graphminer.events import Listener
from graphminer.readers.columns import choose_columns, names_asked, names_edges
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.edgelist.direction import Direction
from graphminer.readers.edgelist.heading import Expected
from graphminer.readers.edgelist.line_split import SPACES, split
from graphminer.readers.edgelist.number_columns import Measures
from graphminer.readers.edgelist.other_shapes import refuse_other_shapes
from graphminer.readers.edgelist.pushdown import clean_file
from graphminer.readers.edgelist.warnings import announce_guesses, title
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import CleanFile, EdgeBatch, Layout, Reading, ReadOptions
from graphminer.readers.numbers import is_number


def read_edge_list(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    expected = Expected(
        columns=2,
        ids=2,
        knows=lambda names: names_edges(names, options),
        header=options.header,
    )
    separator = None if options.delim is None else separators.parse_separator(options.delim)
    table = Table(source, expected, options.encoding, separator, options.skip_bad_lines)
    edges = EdgeList(table, options)
    return Reading(edges.batches(listener), edges.layout, edges.clean())


class EdgeList:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._table = table
        self._options = options
        refuse_other_shapes(table, options)
        self._names = _column_names(table, options)
        self._columns = choose_columns(self._names, options, table.source.name)
        self.layout = Layout(
            f"edge list, {separators.describe(table.separator)}",
            notes=table.remarks.notes,
            warnings=table.remarks.warnings,
        )
        self._direction = Direction(table, self._names, self.layout)
        self._measures = Measures(
            table, self._columns, options, any(self._names), self._direction.konect
        )

    def batches(self, listener: Listener) -> Iterator[EdgeBatch]:
        table, columns = self._table, self._columns
        for block in self._good_blocks():
            source = block.labels(columns.source, "source")
            target = block.labels(columns.target, "target")
            batch = EdgeBatch(source, target, self._measures.read(block))
            listener.progress("reading", f"{block.lines[-1]:,} lines", table.source.fraction)
            yield from self._direction.apply(block, batch)
        self._conclude()

    def _good_blocks(self) -> Iterator[Block]:
        table, columns, bad = self._table, self._columns, self._table.bad
        checks: list[Callable[[Block], object]] = [
            lambda block: block.labels(columns.source, "source"),
            lambda block: block.labels(columns.target, "target"),
            *self._measures.checks,
        ]
        empty = True
        for block in table.blocks(self._fields_needed()):
            good = block
            for check in checks if bad.skip else ():
                good = good.passing(check, bad)
            if good.lines:
                empty = False
                yield good
        if empty:
            raise table.nothing()
        table.remarks.warnings += bad.warnings()

    def clean(self) -> CleanFile | None:
        if self._direction.changes_edges or self._measures.has_dates or self._table.bad.skip:
            return None

        def conclude(ranges: Sequence[tuple[float, float]]) -> None:
            self._measures.saw(ranges)
            self._table.warn_of_comments_like_rows()
            self._conclude()

        ends = self._columns.source, self._columns.target
        numbers = self._measures.columns
        return clean_file(self._table, ends, numbers, self._options.encoding, conclude)

    def _fields_needed(self) -> int:
        """A row may stop short only where that cannot be the sign of a label split in two."""
        table = self._table
        ends = max(self._columns.source, self._columns.target) + 1
        if table.header and table.separator != SPACES:
            return ends
        rest = (value for column in range(ends, table.width) for value in table.values(column))
        return ends if self._options.unweighted and all(map(is_number, rest)) else table.width

    def _conclude(self) -> None:
        layout, table = self.layout, self._table
        weight, time = self._measures.conclude()
        read = self._measures.columns
        layout.weight = None if weight is None else read.index(weight)
        layout.time = None if time is None else read.index(time)
        ends = self._columns.source, self._columns.target
        roles = zip(("source", "target", "weight", "time"), (*ends, weight, time), strict=True)
        layout.columns = ", ".join(
            f"{role} = {title(self._names, column)}" for role, column in roles if column is not None
        )

        used = (*ends, *read, self._direction.column)
        announce_guesses(table, self._options, self._names, used)


def _column_names(table: Table, options: ReadOptions) -> list[str]:
    """The header, or one in the last comment if it says what the third column is."""
    if table.header:
        return table.header.fields
    if table.comments and options.header is not False:
        with suppress(ValueError, InputError):
            names = split(table.comments[-1].lstrip("#% \t"), table.separator)
            if len(names) == table.width and names_edges(names, options):
                columns = choose_columns(names, options, table.source.name)
                if names_asked(options) or len(names) == 2 or 2 in astuple(columns):
                    return names
    if names_asked(options) and options.header is None:
        first = table.sample[0]
        raise table.source.error(
            first.line,
            f"{shown(first.text)} is no header with {', '.join(map(shown, names_asked(options)))}. "
            "Check the names, or give the columns by their numbers from 1.",
        )
    return [""] * table.width
