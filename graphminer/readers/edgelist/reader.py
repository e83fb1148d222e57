"""Edge lists: one edge on each line, as SNAP, KONECT, Gephi and spreadsheets write them."""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial

from graphminer.core.errors import UnclearColumns
from graphminer.core.events import Listener
from graphminer.readers.base import Reader
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.baskets import read_baskets, text_rows
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.direction import Direction, konect_header
from graphminer.readers.edgelist.heading import expected_edges, numbers_its_columns
from graphminer.readers.edgelist.line_split import SPACES
from graphminer.readers.edgelist.matrix import MatrixTable, matrix_frame
from graphminer.readers.edgelist.number_columns import NumberColumn, conclude_numbers
from graphminer.readers.edgelist.other_shapes import refuse_other_shapes
from graphminer.readers.edgelist.pushdown import clean_file
from graphminer.readers.edgelist.row_details import read_detail, row_numbers
from graphminer.readers.edgelist.warnings import announce_first_line, announce_odd_row
from graphminer.readers.io.source import shown
from graphminer.readers.model import (
    Batches,
    CleanFile,
    EdgeBatch,
    Labels,
    Layout,
    NodeBatch,
    Numbers,
    ReadOptions,
)
from graphminer.readers.numbers import is_number, without_zero_fraction
from graphminer.readers.roles import choose_roles
from graphminer.readers.roles.asked import names_asked, names_edges
from graphminer.readers.roles.measures import likely_weight
from graphminer.readers.roles.names import name_a_pair, name_from_and_to, resemble_names, things_in
from graphminer.readers.roles.sample import SAMPLE_ROWS, Declared, Kind, Sample, sample_of
from graphminer.readers.values import joined_ids


class DelimitedReader(Reader):
    def batches(self) -> Batches:
        options, layout = self.options, self.layout
        if options.has_baskets:
            rows = text_rows(self.source, options, layout, self.bad)
            return read_baskets(rows, self.bad, self.listener, layout)
        separator = None if options.delim is None else separators.parse_separator(options.delim)
        expected = expected_edges(options)
        table = InputTable(self.source, expected, options.encoding, separator, self.bad.skip)
        layout.format = separators.describe(table.separator)
        if not table.zeek and (frame := matrix_frame(table, options)):
            return MatrixTable(table, frame, options, layout).batches(self.listener)
        kind = "Zeek log" if table.zeek else f"{'KONECT ' if konect_header(table) else ''}edge list"
        layout.format = f"{kind}, {layout.format}"
        layout.notes, layout.warnings = table.notes, table.warnings
        edges = EdgeList(table, options, layout)
        self.clean = edges.clean()
        return edges.batches(self.listener)


class EdgeList:
    def __init__(
        self,
        table: InputTable,
        options: ReadOptions,
        layout: Layout,
        declared: Sequence[Declared] = (),
    ) -> None:
        self._table = table
        self._options = options
        self._layout = layout
        refuse_other_shapes(table, options)
        sample = _table_sample(table, options, declared)
        sample = replace(sample, fourth_is_time=konect_header(table) is not None)
        try:
            self._roles = roles = choose_roles(sample, options)
        except UnclearColumns:
            if not table.header:  # rows of different lengths are the better thing to report
                next(table.blocks(table.width), None)
            raise
        self._ends = {role: [column.index for column in end] for role, end in roles.ends.items()}
        self._direction = Direction(table, roles.direction, layout)
        self._numbers = [NumberColumn(role, roles, table, options) for role in roles.measures]
        self._rows = self._roots = 0
        needs_rows = roles.may_have_events or roles.details or roles.tested
        if needs_rows or roles.may_end_up_as(layout.kept_roles):
            layout.details = ["place"]
        layout.commas_are_decimal = table.separator == ";"

    def batches(self, listener: Listener) -> Batches:
        table = self._table
        checks: list[Callable[[Block], object]] = [
            *(partial(self._labels, role=role) for role in self._ends),
            *(each.check for each in self._numbers),
        ]
        try:
            for block in self._blocks():
                listener.progress("reading", f"{block.lines[-1]:,} lines", table.source.fraction)
                block = yield from self._without_roots(block)
                if (block := self._valid_rows(block, checks)).lines:
                    self._rows += len(block.lines)
                    yield from self._direction.apply(block, self._batch(block))
            if not (self._rows or self._roots):
                raise table.empty_error()
        finally:  # a preview shows the roles beside any error
            self._layout.warnings += table.bad.warnings()
            self._conclude()

    def clean(self) -> CleanFile | None:
        (source, *more), (target, *others) = self._ends.values()
        changes_rows = more or others or self._roles.parent or self._roles.direction
        has_dates = any(each.reader.reads_dates for each in self._numbers)
        has_cells = self._roles.kept or self._roles.tested
        if changes_rows or has_dates or has_cells or self._table.bad.skip or self._options.reshapes:
            return None

        def conclude(rows: int, ranges: Sequence[tuple[float, float]]) -> None:
            self._rows = rows
            for each, (least, greatest) in zip(self._numbers, ranges, strict=True):
                each.note_range(least, greatest)
            self._table.warn_of_comments_like_rows()
            self._conclude()

        numbers = [each.column.index for each in self._numbers]
        details = {role: column.index for role, column in self._roles.details.items()}
        encoding = self._options.encoding
        return clean_file(self._table, (source, target), numbers, details, encoding, conclude)

    def _blocks(self) -> Iterator[Block]:
        for block in self._table.blocks(self._fields_needed()):
            if self._options.preview and self._rows >= SAMPLE_ROWS:
                self._layout.is_partial = True
                return
            yield block

    def _batch(self, block: Block) -> EdgeBatch:
        roles, layout = self._roles, self._layout
        source, target = (self._labels(block, role) for role in self._ends)
        numbers = {each.role: each.read(block) for each in self._numbers}
        details: dict[str, Labels | Numbers] = {}
        if layout.details:
            details["place"] = places = row_numbers(block.lines, self._table.bad.lines, layout.rows)
            layout.rows = int(places[-1])
        if "amount" in numbers:
            details["amount"] = numbers.pop("amount")
        for role, column in roles.details.items():
            if role != "currency" and (integers := block.integers(column.index)) is not None:
                details[role] = integers
            else:
                details[role] = read_detail(role, block.texts(column.index))
        cells = {each.sql_name: block.cells(each.index) for each in (*roles.kept, *roles.tested)}
        return EdgeBatch(source, target, tuple(numbers.values()), details, cells)

    def _valid_rows(self, block: Block, checks: Sequence[Callable[[Block], object]]) -> Block:
        for check in checks if self._table.bad.skip else ():
            block = block.valid_rows(check, self._table.bad)
        return block

    def _labels(self, block: Block, role: str) -> Labels:
        first, *more = self._ends[role]
        if more:
            return joined_ids([block.text_labels(column, role) for column in (first, *more)])
        if role in self._roles.lists:
            return block.lists(first)
        labels = block.labels(first, "sequence" if self._roles.is_sequence else role)
        if role in self._roles.float_ends and isinstance(labels, list):
            return list(map(without_zero_fraction, labels))
        return labels

    def _without_roots(self, block: Block) -> Generator[NodeBatch, None, Block]:
        """Yield the nodes whose row has no parent, and return the other rows."""
        if not (parent := self._roles.parent):
            return block
        is_root = [text in self._roles.no_parent for text in block.texts(self._ends[parent][0])]
        if not any(is_root):
            return block
        child = partial(self._labels, role="source" if parent == "target" else "target")
        if (roots := self._valid_rows(block.only(is_root), [child])).lines:
            self._roots += len(roots.lines)
            self._table.bad.lines += roots.lines  # they are no edges, but count as rows
            yield NodeBatch(child(roots))
        return block.only([not each for each in is_root])

    def _fields_needed(self) -> int:
        """Return the fewest fields of a row. It may be short only if no label can have split."""
        table = self._table
        optional = [self._roles.parent, *self._roles.lists[:1]]
        ends = max(max(end) + 1 for role, end in self._ends.items() if role not in optional)
        if table.header and table.separator != SPACES:
            return ends
        rest = (value for column in range(ends, table.width) for value in table.values(column))
        return ends if self._options.unweighted and all(map(is_number, rest)) else table.width

    def _conclude(self) -> None:
        table, options = self._table, self._options
        if self._rows or self._roots:  # or else an error came first, and no value has been seen
            conclude_numbers(self._numbers, self._roles, self._layout)
        names = self._roles.sample.names
        has_numbers = any(each.kind is not Kind.TEXT for each in self._roles.sample.columns)
        is_sure = resemble_names(names) if has_numbers else name_from_and_to(names)
        if options.header is None and not (is_sure or names_edges(names, options)):
            announce_first_line(table, self._layout, self._rows)
        self._roles.conclude(self._layout, self._roots)
        self._layout.details += [*self._roles.details, *({"amount"} & self._roles.measures.keys())]
        # A word in place of a parent marks a root, whose line is needed.
        others = [self._roles.parent, *self._roles.lists]
        ends = (end for role, end in self._ends.items() if role not in others)
        announce_odd_row(table, self._layout, [column for end in ends for column in end])


def _table_sample(table: InputTable, options: ReadOptions, declared: Sequence[Declared]) -> Sample:
    """Name the sample's columns by the header, or by a last comment such as `# src dst`."""

    def under(names: Sequence[str]) -> Sample:
        return sample_of(table.source.name, names, [row.fields for row in table.sample], declared)

    if header := table.header:
        # A data frame calls the values of a stacked matrix 0.
        by_position = numbers_its_columns(header) or header.fields[2:] == ["0"]
        return replace(under(header.fields), by_position=by_position)
    asked = names_asked(options).values()
    names = table.last_comment if options.header is not False else []
    # A comment may as well be prose, so its words must be those of two ends.
    are_ends = names_edges(names, options) or name_a_pair(names) or all(map(things_in, names[:2]))
    if len(names) == table.width and are_ends:
        sample = under(names)
        # A comment describes a plain edge list, whose third column is its weight by any name.
        is_plain = not asked and likely_weight(sample.columns[3:]) is None
        return replace(sample, by_position=is_plain)
    if asked and options.header is None:
        first = table.sample[0]
        raise table.source.error(
            first.line,
            f"{shown(first.text)} is no header with {', '.join(map(shown, asked))}. "
            "Check the names, or give the columns by their numbers from 1.",
        )
    return under([""] * table.width)
