"""Adjacency and incidence matrices in a table: each cell that is not 0 is an edge."""

from collections.abc import Iterator

import numpy as np

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.line_split import SPACES
from graphminer.readers.edgelist.matrix_labels import (
    GAPS,
    TRUTHS,
    MatrixFrame,
    find_frame,
    forced_frame,
)
from graphminer.readers.io.source import shown
from graphminer.readers.model import (
    ENDS,
    LEFT,
    RIGHT,
    TOO_LONG,
    Batches,
    EdgeBatch,
    Layout,
    NodeBatch,
    Numbers,
    ReadOptions,
    is_too_long,
)
from graphminer.readers.numbers import DECIMAL_COMMA, DOUBTFUL_POINT, BadValue, NumberParser

MAX_COLUMNS = 20_000

_PLAIN = dict.fromkeys(GAPS, "0") | TRUTHS
TOTALS = ("total", "totals", "grand total", "sum", "all")


def matrix_frame(table: InputTable, options: ReadOptions) -> MatrixFrame | None:
    """Return the matrix's frame, or None if the table is to be read as an edge list."""
    forced = options.input_format == "matrix"
    flags = list(options.columns)
    if not forced and (options.input_format or options.reshapes or {*ENDS} & {*flags}):
        return None
    frame = find_frame(table, options) or (forced_frame(table, options) if forced else None)
    if frame is None or (flags and not forced and not frame.shared):
        return None
    if flags:
        raise UsageError(
            f"{ref(flags[0])} chooses a column, and {table.source.name} is a matrix, which leaves "
            f"no choice. Leave it out, or pass {ref(input_format='edgelist')} if it is an edge "
            "list."
        )
    return frame


class MatrixTable:
    def __init__(
        self, table: InputTable, frame: MatrixFrame, options: ReadOptions, layout: Layout
    ) -> None:
        self._table = table
        self._frame = frame
        self._options = options
        self._layout = layout
        self._parser = NumberParser(commas_are_decimal=table.separator == ";")
        self._rows: dict[str, None] = {}  # the nodes of the rows so far
        self._negative: str | None = None
        self._all_ones = True
        if frame.width > MAX_COLUMNS:
            raise InputError(
                f"{table.source.name} is a matrix with {frame.width:,} columns, past the limit of "
                f"{MAX_COLUMNS:,}. Save it as an edge list, or in the Matrix Market format."
            )
        self._in_order = not (frame.top and frame.has_side) or frame.goes_by_position
        self._two_sided = self._has_two_sides()
        self._columns = self._column_nodes()

        kind = "incidence" if self._two_sided else "adjacency"
        layout.format = f"{kind} matrix, {layout.format}"
        layout.titles = {"source": "row", "target": "column"}
        layout.undirected, layout.direction_stated = self._two_sided, self._two_sided

    def batches(self, listener: Listener) -> Batches:
        table = self._table
        columns = np.array(self._columns, object)
        for block, skipped in self._blocks():
            listener.progress("reading", f"{block.lines[-1]:,} rows", table.source.fraction)
            nodes = self._row_nodes(block, skipped)
            cells = self._cells(block, skipped)
            rows, places = np.nonzero(cells)
            if nodes:
                yield NodeBatch(nodes)
            if len(rows):
                weights = cells[rows, places]
                self._all_ones &= bool((weights == 1).all())
                sources = np.array(nodes, object)[rows].tolist()
                yield EdgeBatch(sources, columns[places].tolist(), (weights,))
        self._check_rows()
        if only_columns := [node for node in self._columns if node not in self._rows]:
            yield NodeBatch(only_columns)
        self._conclude(only_columns)

    def _blocks(self) -> Iterator[tuple[Block, int]]:
        """Yield each block, with the number of label rows at its top that were no header."""
        table, frame = self._table, self._frame
        table.width = frame.width + frame.has_side
        table.bad.skip = False  # to leave a row out would shift or drop many edges
        skipped = int(frame.top is table.sample[0])
        if skipped and len(table.sample[0].fields) < table.width:
            table.sample, skipped = table.sample[1:], 0
        # Between spaces, a short row does not show which of its cells are missing.
        is_triangle = table.separator != SPACES and any(
            len(row.fields) < table.width for row in frame.rows[:-1]
        )
        for block in table.blocks(1 if is_triangle else table.width):
            yield block, skipped
            skipped = 0

    def _has_two_sides(self) -> bool:
        frame = self._frame
        if self._in_order and not frame.is_square:
            return True
        if self._options.bipartite is not None:
            return self._options.bipartite
        return not (self._in_order or frame.has_same_labels or frame.has_related_labels)

    def _column_nodes(self) -> list[str]:
        frame = self._frame
        labels = list(frame.across) or [str(number) for number in range(1, frame.width + 1)]
        if frame.top:
            seen: set[str] = set()
            for label in labels:
                self._check_label(label, label in seen, "column", frame.top.line)
                seen.add(label)
        if self._two_sided:
            return [RIGHT + label for label in labels]
        if self._in_order and frame.has_side and len(frame.down) < frame.width:
            raise InputError(
                f"{self._table.source.name} is a large matrix with labels for its rows alone. "
                "Put the same labels above its columns."
            )
        # The rows have the labels as their owner wrote them, where R has changed the columns'.
        if not self._in_order and frame.shared and len(frame.rows) < frame.width:
            labels = [_original_label(label, frame) for label in labels]
        for index, label in enumerate(frame.down):
            if (column := index if self._in_order else frame.column_of(label)) is not None:
                labels[column] = label
        return labels

    def _row_nodes(self, block: Block, skipped: int) -> list[str]:
        frame, nodes = self._frame, []
        labels = block.texts(0) if frame.has_side else [""] * len(block.lines)
        for line, label in zip(block.lines[skipped:], labels[skipped:], strict=True):
            count = len(self._rows)
            if self._two_sided:
                node = f"{LEFT}{label if frame.has_side else count + 1}"
            elif self._in_order and count >= frame.width:
                raise self._not_square(f"more than {frame.width:,}")
            else:
                column = count if self._in_order else frame.column_of(label)
                node = label if column is None else self._columns[column]
            if frame.has_side:
                self._check_label(label, node in self._rows, "row", line)
            self._rows[node] = None
            nodes.append(node)
        return nodes

    def _check_label(self, label: str, repeated: bool, side: str, line: int) -> None:
        if not label:
            problem = f"a {side} of the matrix has no label. Fill it in."
        elif repeated:
            problem = f"two {side}s of the matrix have the label {shown(label)}. Give each its own."
        elif "\0" in label or is_too_long(label):
            problem = f"the label {shown(label)} has a NUL character, or {TOO_LONG}. Correct it."
        else:
            return
        raise self._table.source.error(line, problem)

    def _cells(self, block: Block, skipped: int) -> Numbers:
        """Parse the block's cells, all together so that they have one decimal mark."""
        width, side = self._frame.width, self._frame.has_side
        texts = [text for column in range(width) for text in block.texts(column + side)[skipped:]]
        height = len(texts) // width

        def place(text: str) -> tuple[int, str]:
            column, row = divmod(texts.index(text), height)
            title = shown(self._frame.across[column]) if self._frame.top else column + 1
            return block.lines[skipped + row], f"{shown(text)} in column {title}"

        distinct = list(dict.fromkeys(texts))
        try:
            values = self._parser.parse([_PLAIN.get(text, text) for text in distinct])
        except BadValue as bad:
            line, cell = place(distinct[bad.index])
            raise self._table.source.error(
                line, f"the matrix's cell {cell} {bad.problem}. Correct it; 0 is no edge."
            ) from None
        if self._negative is None and (values < 0).any():
            line, cell = place(distinct[int(np.argmax(values < 0))])
            self._negative = f"on {self._table.source.place(line)}, {cell} is negative"
        by_text = dict(zip(distinct, values.tolist(), strict=True))
        cells = np.fromiter(map(by_text.__getitem__, texts), np.float64, len(texts))
        return cells.reshape(width, height).T

    def _check_rows(self) -> None:
        """Check that a matrix is square if its first rows suggested so."""
        frame = self._frame
        by_shape = self._in_order or (frame.has_numbered_rows and self._options.bipartite is None)
        if by_shape and not self._two_sided and len(self._rows) != frame.width:
            raise self._not_square(f"{len(self._rows):,}")

    def _not_square(self, rows: str) -> InputError:
        return InputError(
            f"{self._table.source.name} is a matrix with {self._frame.width:,} columns and {rows} "
            f"rows. Check that it is whole, or pass {ref(bipartite=True)} if they are two kinds of "
            "thing."
        )

    def _conclude(self, only_columns: list[str]) -> None:
        layout, table = self._layout, self._table
        layout.notes += filter(self._still_applies, table.notes)
        layout.warnings += filter(self._still_applies, table.warnings + table.bad.warnings())
        self._announce_nodes(only_columns)

        if self._options.unweighted or self._all_ones:
            return
        if self._negative and self._options.min_weight is None:
            layout.warn(
                f"The values are not used as weights: {self._negative}. Each cell that is not 0 is "
                f"an edge. Pass {ref('min_weight')} to keep the weights, and only the heavier "
                "edges."
            )
            return
        layout.measures["weight"] = 0
        layout.titles["weight"] = "cell"
        if self._parser.mark == ",":
            layout.note(DECIMAL_COMMA.format("weights"))
        elif self._parser.may_be_thousands:
            layout.warn(DOUBTFUL_POINT.format("cells"))

    def _still_applies(self, remark: str) -> bool:
        """Return False for the remark that the labels were skipped as a title or comment."""
        top = self._frame.top
        return not (top and self._table.skipped.get(remark) == top.text.strip())

    def _announce_nodes(self, only_columns: list[str]) -> None:
        layout, frame = self._layout, self._frame
        if self._two_sided:
            layout.note("The graph is bipartite: its nodes are left:ROW and right:COLUMN.")
            if frame.shared and self._options.bipartite is None:
                layout.warn(
                    "Some labels are both a row's and a column's, and each became two nodes. "
                    "If they are the same nodes, give the matrix the same labels both ways."
                )
        elif only_columns:
            layout.warn(
                f"Columns of the matrix that have no row: {len(only_columns):,}, such as "
                f"{shown(only_columns[0])}. Check that the file is whole."
            )
        if not frame.top and not frame.has_side:
            layout.note("The matrix has no labels, so its nodes are numbered from 1.")
        for node in (self._columns[-1], next(reversed(self._rows), "")):
            if node.removeprefix(LEFT).removeprefix(RIGHT).lower() in TOTALS:
                layout.warn(
                    f"The label {shown(node)} was read as a node. Remove it if it holds totals."
                )
                break


def _original_label(label: str, frame: MatrixFrame) -> str:
    """Undo R's renaming of 7 to V7 among numbered rows, even if row 7 is yet to come."""
    is_changed = frame.has_numbered_rows and label[0] in "VX" and label[1:].isdecimal()
    return label[1:] if is_changed else label
