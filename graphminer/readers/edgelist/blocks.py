"""A block holds some rows of a table and gives them by column, however they were split."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

from graphminer.core.errors import InputError, message_of
from graphminer.core.messages import ref
from graphminer.readers.edgelist.fast_split import Grid
from graphminer.readers.edgelist.line_split import TextRow
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.source import InputSource, shown
from graphminer.readers.model import (
    ENDS,
    MAX_LABEL_BYTES,
    TOO_LONG,
    Integers,
    Labels,
    Numbers,
    is_too_long,
)
from graphminer.readers.numbers import BadValue, NumberParser

# A check stops at the first fault, so a block with faults is checked in short runs.
_RUN = 32
_IF_END_IS_EMPTY = (
    f"Fill it in, pass {ref(skip_bad_lines=True)} to leave such rows out, or choose other columns "
    f"with {ref('source')} and {ref('target')}."
)


class BadRow(InputError):
    """Reports the fault of one row, which --skip-bad-lines can skip."""

    index: int
    cause: str


class Block(ABC):
    def __init__(self, source: InputSource, lines: Sequence[int]) -> None:
        self._source = source
        self.lines = lines

    @cached_property
    def rows(self) -> list[TextRow]:
        """Build the rows. Only a block that is stored by column needs to."""
        raise NotImplementedError

    @abstractmethod
    def texts(self, column: int) -> list[str]:
        """Return the column as it was written."""

    def cells(self, column: int) -> Any:
        """Return the column in its own type if it has one, and else its texts."""
        return self.texts(column)

    def lists(self, column: int) -> list[str]:
        """Return a column of lists, which may be empty or very long."""
        texts = self.texts(column)
        if "\0" in "".join(texts):
            line = next(line for line, text in zip(self.lines, texts, strict=True) if "\0" in text)
            raise self._source.error(line, "a list has a NUL character. Remove it.")
        return texts

    def integers(self, column: int) -> Integers | None:
        """Return the column, if it is known at a glance to hold plain integers and no gap."""
        return None

    def labels(self, column: int, role: str) -> Labels:
        integers = self.integers(column)
        return self.text_labels(column, role) if integers is None else integers

    def text_labels(self, column: int, role: str) -> list[str]:
        texts = self.texts(column)
        if not all(texts):
            index = texts.index("")
            remedy = _IF_END_IS_EMPTY if role in ENDS else "Fill it in, or remove the row."
            row = shown(self._row_text(index))
            raise self.error(index, f"the {role} is empty in {row}", remedy)
        if max(map(len, texts)) * 4 > MAX_LABEL_BYTES and any(map(is_too_long, texts)):
            text = next(filter(is_too_long, texts))
            cause = f"the {role} {shown(text)} {TOO_LONG}"
            raise self.error(texts.index(text), cause, "Shorten it, or choose another column.")
        return texts

    def numbers(self, column: int, parser: NumberParser) -> Numbers:
        """Parse a column, or raise BadValue."""
        return parser.parse(self.texts(column))

    def explain(self, column: int, role: str, bad: BadValue) -> str:
        """Say what is wrong with a value, as a clause."""
        if text := self.texts(column)[bad.index]:
            return f"the {role} {shown(text)} {bad.problem}"
        return f"the {role} is missing in {shown(self._row_text(bad.index))}"

    def place(self, index: int) -> str:
        return self._source.place(self.lines[index])

    def error(self, index: int, cause: str, remedy: str) -> InputError:
        error = BadRow(message_of(self._source.error(self.lines[index], f"{cause}. {remedy}")))
        error.index, error.cause = index, cause
        return error

    def valid_rows(self, check: Callable[["Block"], object], bad: BadLines) -> "Block":
        """Return the rows for which `check` raises no BadRow, and skip the others."""
        try:
            if self.lines:
                check(self)
            return self
        except BadRow:
            rows = self.rows
        selected = []
        for start in range(0, len(rows), _RUN):
            run = rows[start : start + _RUN]
            while run:
                try:
                    check(RowBlock(self._source, run))
                    break
                except BadRow as fault:
                    bad.reject(run.pop(fault.index).line, fault.cause, remedy="")
            selected += run
        return RowBlock(self._source, selected)

    def only(self, chosen: Sequence[bool]) -> "Block":
        return RowBlock(self._source, list(compress(self.rows, chosen)))

    def _row_text(self, index: int) -> str:
        return self.rows[index].text


class RowBlock(Block):
    def __init__(self, source: InputSource, rows: list[TextRow]) -> None:
        super().__init__(source, [row.line for row in rows])
        self.rows = rows

    def texts(self, column: int) -> list[str]:
        return [row.fields[column] if column < len(row.fields) else "" for row in self.rows]


class GridBlock(Block):
    def __init__(self, source: InputSource, grid: Grid, line: int) -> None:
        super().__init__(source, range(line, line + len(grid.starts)))
        self._grid = grid

    def texts(self, column: int) -> list[str]:
        return self._grid.texts(column)

    def integers(self, column: int) -> Integers | None:
        return self._grid.integers(column)

    def numbers(self, column: int, parser: NumberParser) -> Numbers:
        return parser.parse_grid(self._grid, column)

    @cached_property
    def rows(self) -> list[TextRow]:
        columns = map(self.texts, range(self._grid.starts.shape[1]))
        fields = map(list, zip(*columns, strict=True))
        texts = self._grid.data.tobytes().decode().split("\n")
        return list(map(TextRow, self.lines, fields, texts))
