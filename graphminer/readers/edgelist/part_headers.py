"""What each later part of a table repeats above its rows: titles, a `sep=` line, the header."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from graphminer.readers.edgelist.heading import Expected
from graphminer.readers.edgelist.line_split import PADDING, Row, is_comment, split
from graphminer.readers.edgelist.separators import declared_separator
from graphminer.readers.io.source import Source, shown
from graphminer.readers.io.text import Chunk
from graphminer.readers.roles.names import plain


class PartTops:
    def __init__(
        self,
        source: Source,
        separator: str,
        above: Sequence[Row],
        header: Row | None,
        expected: Expected,
        hashtags: bool,
    ) -> None:
        self._source = source
        self._separator = separator
        self._above = {row.text for row in above}
        self._names = [plain(name) for name in header.fields] if header else None
        self._expected = expected
        self._hashtags = hashtags
        self._at_top = False

    def removed(self, chunk: Chunk) -> Iterator[Chunk]:
        """The chunk in pieces, one for each part in it, that start at a row."""
        starts = self._source.starts
        data, line = chunk.data, chunk.line
        for start in starts[max(1, bisect_left(starts, line)) :]:
            rest = data.split(b"\n", start - line)[-1]
            yield self._from_first_row(data[: len(data) - len(rest)], line)
            data, line, self._at_top = rest, start, True
        yield self._from_first_row(data, line)

    def _from_first_row(self, data: bytes, line: int) -> Chunk:
        start = 0
        while self._at_top and start < len(data):
            end = data.index(b"\n", start)
            if self._is_row(data[start:end].decode(), line):
                self._at_top = False
            else:
                start, line = end + 1, line + 1
        return Chunk(data[start:], line)

    def _is_row(self, text: str, line: int) -> bool:
        if text in self._above or is_comment(text, self._hashtags) or declared_separator(text):
            return False
        try:
            fields = split(text, self._separator)
        except ValueError:
            return True
        names = [plain(field) for field in fields]
        if names == self._names:
            return False
        shuffled = self._names is not None and sorted(names) == sorted(self._names)
        if shuffled or (self._expected.header is not False and self._expected.knows(fields)):
            raise self._source.error(
                line,
                f"the header {shown(text)} is not that of the first part. "
                "Give all parts the same columns, in the same order.",
            )
        return bool(text.strip(PADDING))
