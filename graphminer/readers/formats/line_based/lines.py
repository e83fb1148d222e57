"""Lines of any number of words, split and converted a whole chunk at a time in NumPy."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from graphminer.readers.edgelist.fast_split import Bytes, Grid, Mask, common_width, word_bounds
from graphminer.readers.io.text import Chunk
from graphminer.readers.model import Integers, Numbers
from graphminer.readers.numbers import BadValue, LateMark, NumberParser

_MAX_DIGITS = 18
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")


@dataclass(frozen=True)
class SplitLines:
    """Holds some lines of a chunk. A word is known by its index among all of the chunk's words."""

    data: Bytes
    starts: Integers  # of each word
    ends: Integers
    number: Integers  # of each line, in the file
    first: Integers  # each line's first word
    count: Integers  # and how many it has

    @classmethod
    def split(cls, chunk: Chunk) -> SplitLines:
        data = np.frombuffer(chunk.data, np.uint8)
        starts, ends = map(np.ascontiguousarray, word_bounds(data))
        line_ends = np.flatnonzero(data == ord("\n"))
        if width := common_width(starts, line_ends):  # the usual case, which needs no search
            after = np.arange(width, len(starts) + 1, width)
        else:
            after = np.searchsorted(starts, line_ends)
        count = np.diff(after, prepend=0)
        return cls(data, starts, ends, np.arange(len(after)) + chunk.line, after - count, count)

    def __len__(self) -> int:
        return len(self.number)

    def __getitem__(self, which: Mask | slice) -> SplitLines:
        if not isinstance(which, slice) and which.all():
            return self
        return replace(
            self, number=self.number[which], first=self.first[which], count=self.count[which]
        )

    def start_with(self, characters: bytes) -> Mask:
        if not len(self.starts):
            return np.zeros(len(self), np.bool_)
        wanted = np.zeros(256, np.bool_)
        wanted[list(characters)] = True
        found: Mask = wanted[self.data[self.starts.take(self.first, mode="clip")]]
        return found & (self.count > 0)

    def skip_words(self, count: int | Mask) -> SplitLines:
        return replace(self, first=self.first + count, count=self.count - count)

    def usual_count(self) -> int:
        """Return the commonest number of words; in a tie the larger, as a cut shortens a line."""
        counts = np.bincount(self.count)
        return len(counts) - 1 - int(np.argmax(counts[::-1]))

    def words(self, skip: int = 0) -> tuple[Integers, Integers]:
        """Return all words but the first `skip` of each line, and the index of each one's line."""
        counts = np.maximum(self.count - skip, 0)
        owners = np.repeat(np.arange(len(self)), counts)
        shifts = self.first + skip - (np.cumsum(counts) - counts)
        return np.arange(len(owners)) + shifts[owners], owners

    def owners(self, words: Integers) -> Integers:
        """Return the index of each word's line."""
        return np.searchsorted(self.first, words, side="right") - 1

    def locate(self, word: int) -> tuple[int, str]:
        """Return a word's line number and its text."""
        return int(self.number[self.owners(np.array(word))]), self.word(word)

    def text(self, index: int) -> str:
        first, count = self.first[index], self.count[index]
        return self.word(first, count) if count else ""

    def word(self, word: int, count: int = 1) -> str:
        return self.data[self.starts[word] : self.ends[word + count - 1]].tobytes().decode()

    def labels(self, words: Integers) -> Integers | None:
        """Parse words as plain integers, or return None if one is not."""
        return self._grid(words).integers(0) if len(words) else words

    def naturals(self, words: Integers) -> Integers:
        """Parse words as whole numbers. The result is negative where a word is none."""
        values = self.labels(words)
        if values is None:
            return np.array([natural(text) for text in self._grid(words).texts(0)], np.int64)
        return values

    def reals(self, words: Integers, parser: NumberParser) -> Numbers:
        """Parse words as numbers, with NaN where a word is no finite one. May raise LateMark."""
        if not len(words):
            return np.zeros(0)
        grid = self._grid(words)
        try:
            return parser.parse_grid(grid, 0)
        except LateMark:
            raise
        except BadValue:
            return np.array([_real(text, parser) for text in grid.texts(0)])

    def _grid(self, words: Integers) -> Grid:
        return Grid(self.data, self.starts[words, None], self.ends[words, None])


def natural(text: str) -> int:
    """Parse a count or a node's number: -1 if it is none, and past every limit if very long."""
    if not (text.isascii() and text.isdigit()):
        return -1
    digits = text.lstrip("0") or "0"
    return int(digits) if len(digits) <= _MAX_DIGITS else 10**_MAX_DIGITS


def _real(text: str, parser: NumberParser) -> float:
    try:
        return float(parser.parse([text.translate(_FORTRAN_EXPONENT)])[0])
    except BadValue:
        return np.nan
