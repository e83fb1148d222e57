"""A delimited text file as a table: its comments, separator and header, then blocks of rows."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.words import counted
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.blocks import Block, GridBlock, RowBlock
from graphminer.readers.edgelist.fast_split import Grid, split_grid
from graphminer.readers.edgelist.heading import (
    ONE_NAME_SHORT,
    Expected,
    Heading,
    find_heading,
    is_one_name_short,
    usual_width,
)
from graphminer.readers.edgelist.line_split import (
    FENCE,
    PADDING,
    SPACES,
    SPREADSHEET_ERROR,
    RowSplitter,
    TextRow,
    is_comment,
    is_hashtag,
    looks_like_row,
    split,
)
from graphminer.readers.edgelist.zeek import ZeekLog, zeek_log
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.signatures import refuse_binary
from graphminer.readers.io.source import InputSource, NoRows, shown
from graphminer.readers.io.text import Chunk, chunks
from graphminer.readers.numbers import is_integer, is_number
from graphminer.readers.roles.names import plain, resemble_names
from graphminer.readers.roles.sample import SAMPLE_ROWS

_SEPARATOR_LINES = 100
_SAMPLE_BYTES = 4 << 20
_MAX_COMMENTS = 100
_IF_ADJACENCY_LIST = (
    f" If this is an adjacency list, pass {ref(input_format='adjlist')}, or if each line is a "
    f"basket of items, {ref(input_format='baskets')}."
)


class InputTable:
    """Splits a file into rows. Creating it reads enough to find the separator and header."""

    zeek: ZeekLog | None = None

    def __init__(
        self,
        source: InputSource,
        expected: Expected,
        encoding: str | None = None,
        separator: str | None = None,
        skip_bad_lines: bool = False,
    ) -> None:
        refuse_binary(source)
        self.source = source
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.skipped: dict[str, str] = {}  # the line that a remark calls a title or a comment
        self.comments: list[str] = []  # those above the first row
        self._expected = expected
        self.bad = BadLines(source, skip_bad_lines)
        self._chunks = chunks(source, encoding, self.warnings.append, self.bad)
        self.separator = ""
        self._head = self._read_head()
        if expected.header is not False and (log := zeek_log(source, self.comments)):
            self._read_as_log(log)

        lines = self._head.data.decode().split("\n", SAMPLE_ROWS)[:-1]
        self.separator = separator or self.separator or self._guess_separator(lines)
        self._hashtags = self._has_hashtags(lines)
        # These rows are read again by `blocks`, which counts the bad ones.
        splitter = RowSplitter(self.separator, BadLines(source, skip_bad_lines), self._hashtags)
        rows = list(islice(splitter.rows(self._head), SAMPLE_ROWS))
        if skip_bad_lines or not rows:
            rows += splitter.finish()[:SAMPLE_ROWS]
        if not rows:
            raise self.empty_error()
        self._comment_like_row = splitter.comment_like_row
        heading = self._find_heading(rows)
        self.header, self.sample = heading.header, heading.data
        if (header := self.header) and self._are_names(header.fields):
            self.sample = [row for row in self.sample if row.text != header.text]
        self._above = [*heading.titles, *([self.header] if self.header else [])]
        for title in heading.titles:
            remarks = self.notes if self.header else self.warnings
            remarks.append(f"Line {title.line}, {shown(title.text)}, was skipped as a title.")
            if not self.header and is_one_name_short(title, self.sample):
                remarks[-1] += f" It may be a header that is one name short. {ONE_NAME_SHORT}"
            self.skipped[remarks[-1]] = title.text.strip()
        if heading.has_row_names:
            self.notes.append("The first column has no name, and is taken for R's row numbers.")
        if not self.sample:
            splitter.finish()
            raise NoRows(
                f"{source.name} has a header, {shown(rows[-1].text)}, and no rows below it."
            )
        self.width = len(self.header.fields) if self.header else self._width_without_header()
        self._is_ragged = len({row.filled for row in self.sample}) > 2

    @property
    def last_comment(self) -> list[str]:
        """Split the comment above the first row, which may name the columns."""
        with suppress(ValueError, IndexError):
            return split(self.comments[-1].lstrip("#% \t"), self.separator)
        return []

    @property
    def first_rows(self) -> list[TextRow]:
        return [self.header, *self.sample] if self.header else list(self.sample)

    def values(self, column: int) -> list[str]:
        """Return a column's non-empty values in the sample."""
        values = (row.fields[column] for row in self.sample if column < len(row.fields))
        return list(filter(None, values))

    def require_two_columns(self, remedy: str) -> None:
        """Refuse a table of one column. If only some lines are so, name the first that differs."""
        if self.width > 1:
            return
        first, *rest = self.first_rows
        if (other := next((row for row in rest if row.filled != first.filled), None)) is None:
            raise self.source.error(first.line, f"{shown(first.text)} has one field. {remedy}")
        raise self.source.error(
            other.line,
            f"{shown(other.text)} has {counted(other.filled, 'field')}, where "
            f"{self.source.place(first.line)} has {first.filled}. Give every line the same columns."
            + (_IF_ADJACENCY_LIST if self._expected.ids > 1 else ""),
        )

    def blocks(self, needed: int) -> Iterator[Block]:
        """Yield the rows below the header. Reject those with under `needed` fields or too many."""
        start = self.sample[0].line
        if self.bad.skip or self.source.starts[1:]:
            ends = (row.line + row.text.count("\n") + 1 for row in self._above)
            start = max(ends, default=self._head.line)
        _, head = self._head.split_at(start)
        splitter = RowSplitter(self.separator, self.bad, self._hashtags)
        # Files that were joined end to end repeat their header.
        header = self.header
        repeated = header.text if header and self._are_names(header.fields) else None
        repeats = 0
        for chunk in chain(self._by_part(head), [None]):
            if chunk and not chunk.data:
                continue
            if chunk and not splitter.inside_quotes and (grid := self._grid(chunk, repeated)):
                yield GridBlock(self.source, grid, chunk.line)
                continue
            rows = []
            for row in splitter.rows(chunk) if chunk else splitter.finish():
                if row.text == repeated:
                    repeats += 1
                elif len(row.fields) != self.width and (
                    len(row.fields) < needed or row.filled > self.width
                ):
                    self.bad.reject(row.line, *self._wrong_width(row))
                else:
                    rows.append(row)
            if rows:
                yield RowBlock(self.source, rows)
        if repeats:
            self.notes.append(f"Repeats of the header were skipped: {repeats:,}.")
        self.warn_of_comments_like_rows(splitter.comment_like_row)

    def _grid(self, chunk: Chunk, repeated: str | None) -> Grid | None:
        data = chunk.data
        if (repeated and repeated.encode() in data) or (b"`" in data and b"```" in data):
            return None
        return split_grid(data, self.separator, self.width)

    def _by_part(self, head: Chunk) -> Iterator[Chunk]:
        """Yield the chunks, without the titles, `sep=` line and header of each later part."""
        starts, at_top = self.source.starts, False
        for chunk in chain([head], self._chunks):
            for start in starts[max(1, bisect_left(starts, chunk.line)) :]:
                above, chunk = chunk.split_at(start)
                yield above.from_first(self._is_first_row) if at_top else above
                at_top = True
            if at_top:
                chunk = chunk.from_first(self._is_first_row)
                at_top = not chunk.data
            yield chunk

    def _is_first_row(self, text: str, line: int) -> bool:
        """Return whether a line at the top of a later part is a row. Refuse a different header."""
        is_repeat = any(text == row.text for row in self._above)
        if is_repeat or is_comment(text, self._hashtags) or separators.declared_separator(text):
            return False
        try:
            fields = split(text, self.separator)
        except ValueError:
            return True
        names = [plain(field) for field in fields]
        header = [plain(name) for name in self.header.fields] if self.header else []
        if names == header:
            return False
        is_header = self._expected.header is not False and self._expected.knows(fields)
        if is_header or sorted(names) == sorted(header):
            raise self.source.error(
                line,
                f"the header {shown(text)} is not that of the first part. "
                "Give all parts the same columns, in the same order.",
            )
        return bool(text.strip(PADDING))

    def _are_names(self, fields: list[str]) -> bool:
        return self._expected.knows(fields) or resemble_names(fields)

    def _has_hashtags(self, lines: list[str]) -> bool:
        """Return whether `#tag` is a label: it is in the second column too, or on most lines."""
        if self.separator == SPACES:
            return False
        rows = [line.split(self.separator) for line in lines if self.separator in line]
        first, second = (sum(is_hashtag(row[column]) for row in rows) for column in (0, 1))
        tagged = any(is_hashtag(row[0]) and not is_integer(row[0][1:]) for row in rows)
        return bool(second) or (tagged and first > 1 and first >= len(rows) - 1)

    def _find_heading(self, rows: list[TextRow]) -> Heading:
        names = self.last_comment
        if self._expected.header and len(names) == len(rows[0].fields) and self._are_names(names):
            # The header that the user speaks of is the comment, unless another stands below it.
            return find_heading(rows, replace(self._expected, header=None))
        # Among the rows, the headers of later parts would hide that the first is one.
        later = self.source.starts[1:]
        tops = {next((row.line for row in rows if row.line >= start), 0) for start in later}
        selected = [row for row in rows[1:] if not (row.line in tops and row.text == rows[0].text)]
        heading = find_heading([rows[0], *selected], self._expected)
        return heading if heading.header or not later else find_heading(rows, self._expected)

    def _ends_preamble(self, text: str, _: int) -> bool:
        """Return whether a line is the first row. Record the comments and `sep=` line above it."""
        if is_comment(text):
            self.comments[_MAX_COMMENTS:] = [text.strip(PADDING)]
            return False
        if separator := separators.declared_separator(text):
            self.separator = separator
            return False
        return bool(text.strip(PADDING)) and not FENCE.fullmatch(text)

    def _read_head(self) -> Chunk:
        """Read enough lines for the sample, from the first row on."""
        tails = (chunk.from_first(self._ends_preamble) for chunk in self._chunks)
        if (head := next((tail for tail in tails if tail.data), None)) is None:
            raise self.empty_error()
        while len(head.data) < _SAMPLE_BYTES and head.data.count(b"\n") < SAMPLE_ROWS:
            if (chunk := next(self._chunks, None)) is None:
                break
            head = Chunk(head.data + chunk.data, head.line)
        return head

    def _read_as_log(self, log: ZeekLog) -> None:
        self.zeek, self.separator = log, log.separator
        rows = log.as_table(self._head)
        self._head = Chunk(f"{log.header}\n".encode() + rows.data, rows.line - 1)
        self._chunks = map(log.as_table, self._chunks)
        names = split(log.header, log.separator)
        self._expected = replace(self._expected, knows=lambda fields: fields == names)

    def _guess_separator(self, lines: list[str]) -> str:
        lines = [line for line in lines if line.strip(PADDING + ',;|"') and not is_comment(line)]
        if not (lines := [line for line in lines[:_SEPARATOR_LINES] if not FENCE.fullmatch(line)]):
            raise self.empty_error()
        separator = separators.guess_separator(lines, self._expected.knows)
        if self._expected.columns == 1 and separator == SPACES:
            is_name = self._expected.knows([lines[0].strip()])
            if is_name and all(len(line.split()) == 1 for line in lines[1:]):
                return "\t"  # the one column may be called Node Id
            is_lone_name = is_name and len(lines[0].split()) == 1
            may_have_weights = self._expected.may_have_weights and not is_lone_name
            return separators.between_label_and_values(lines, may_have_weights)
        if rival := separators.rival_separator(lines, separator):
            self.warnings.append(separators.rival_warning(separator, rival))
        return separator

    def _width_without_header(self) -> int:
        width = usual_width(self.sample)
        if self.bad.skip:
            return width
        # If only a few rows have a weight, the fault is with the others.
        if width == 2 and any(row.filled == 3 and is_number(row.fields[2]) for row in self.sample):
            return 3
        return width

    def empty_error(self) -> InputError:
        if self.bad.count:
            return self.bad.no_good_line()
        if self.comments:
            return NoRows(
                f"{self.source.name} has only comments: each line starts with # or %. "
                "If those are labels, put them in double quotes."
            )
        return NoRows(f"{self.source.name} is empty. Check the step that wrote it.")

    def _wrong_width(self, row: TextRow) -> tuple[str, str]:
        count = len(row.fields) if len(row.fields) < self.width else row.filled
        if count < self.width:
            remedy = "Fill in the missing id or weight, or remove the line."
        else:
            remedy = f"Put labels that hold the separator in double quotes, or pass {ref('delim')}."
        if self._is_ragged and not self.header:
            remedy += _IF_ADJACENCY_LIST
        elif self.header and is_one_name_short(self.header, self.sample):
            remedy = ONE_NAME_SHORT
        elif row == self.sample[0] and count == 2 and all(map(is_integer, row.fields)):
            remedy += (
                f" If it counts the nodes and edges, {ref(skip_bad_lines=True)} leaves it out."
            )
        others = f"{'the header has' if self.header else 'other lines have'} {self.width}"
        return f"{shown(row.text)} has {counted(count, 'field')}, where {others}", remedy

    def warn_of_comments_like_rows(self, among_rows: str | None = None) -> None:
        above = [] if self.header else self.comments
        suspects = [
            text
            for text in (*above, self._comment_like_row or "", among_rows or "")
            if looks_like_row(text, self.separator)
            and not self._are_names(text[1:].split(self.separator))
        ]
        if failed := next(filter(SPREADSHEET_ERROR.match, suspects), None):
            self.warnings.append(
                f"{shown(failed)} starts with a spreadsheet's error, and such lines were skipped "
                "as comments. Correct the formula if they are rows."
            )
        elif suspects and (
            self._expected.has_numbered_groups or not all(map(is_integer, self.values(0)))
        ):
            self.warnings.append(
                f"Lines that start with # or % were skipped as comments, {shown(suspects[0])} "
                "among them. If those are labels, put them in double quotes."
            )
            self.skipped[self.warnings[-1]] = suspects[0].strip()
