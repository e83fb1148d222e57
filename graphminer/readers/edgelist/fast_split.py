"""Splits a whole chunk of lines into fields at once, in NumPy.

It takes only chunks whose lines all have the same shape, and gives exactly what `line_split`
would. At anything else it answers None, and the chunk goes the general way.

`pyarrow.csv` is no substitute: it cannot split at runs of spaces, and with the check that keeps 007
apart from 7 it is slower on numbers (docs/performance.md has the figures).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graphminer.readers.edgelist.line_split import SPACES
from graphminer.readers.model import Integers, Numbers

Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]

_LF, _TAB, _SPACE, _QUOTE, _HASH, _PERCENT, _MINUS, _POINT, _ZERO = b'\n\t "#%-.0'
_MAX_PADDING = 32
_INT64_DIGITS = 19
# Up to here the digits and the power of ten are exact, so their quotient is rounded as by float().
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])


@dataclass(frozen=True)
class Grid:
    """Records where each field starts and ends in `data`, in arrays of lines by columns."""

    data: Bytes
    starts: Integers
    ends: Integers

    def texts(self, column: int) -> list[str]:
        starts, ends = self.starts[:, column], self.ends[:, column]
        # Keep each field and the byte after it, which becomes the line end to split at.
        bounds = np.column_stack([starts, ends + 1]).ravel()
        runs = np.diff(bounds, prepend=0)
        selected: Bytes = self.data[: bounds[-1]][
            np.repeat(np.tile([False, True], len(starts)), runs)
        ]
        selected[np.cumsum(runs[1::2]) - 1] = _LF
        return selected[:-1].tobytes().decode().split("\n")

    def integers(self, column: int) -> Integers | None:
        """Return the column, if each field is a 64-bit integer just as str() would write it."""
        negative, starts, ends = self._unsigned(column)
        lengths = ends - starts
        if lengths.min() < 1 or lengths.max() > _INT64_DIGITS:
            return None
        if ((self.data[starts] == _ZERO) & (negative | (lengths > 1))).any():
            return None
        values = np.zeros(len(ends), np.uint64)
        for place in range(int(lengths.max()), 0, -1):
            digits = self._digits(ends, lengths, place)
            if digits.max() > 9:
                return None
            values *= np.uint64(10)
            values += digits
        if (values - negative).max() >= np.uint64(2**63):
            return None
        signed = values.view(np.int64)
        return np.negative(signed, out=signed, where=negative)

    def decimals(self, column: int) -> Numbers | None:
        """Return the column, if each field is a short number such as 3, -0.25 or .8."""
        negative, starts, ends = self._unsigned(column)
        lengths = ends - starts
        if lengths.min() < 1 or lengths.max() > _EXACT_DIGITS:
            return None
        values = np.zeros(len(ends))
        points = np.zeros(len(ends), np.uint8)
        scale = np.zeros(len(ends), np.uint8)
        for place in range(int(lengths.max()), 0, -1):
            digits = self._digits(ends, lengths, place)
            point = digits == (_POINT - _ZERO) % 256
            digits *= ~point
            if digits.max() > 9:
                return None
            scale += points
            points += point
            values *= np.uint8(10) - np.uint8(9) * point
            values += digits
        if points.max() > 1 or (points == lengths).any():
            return None
        values /= _POWERS_OF_TEN[scale]
        return np.negative(values, out=values, where=negative)

    def _unsigned(self, column: int) -> tuple[Mask, Integers, Integers]:
        negative = self.data[self.starts[:, column]] == _MINUS
        return negative, self.starts[:, column] + negative, self.ends[:, column].copy()

    def _digits(self, ends: Integers, lengths: Integers, place: int) -> Bytes:
        """Return each field's digit at a place from the right: 0 if absent, over 9 if invalid."""
        digits: Bytes = self.data.take(ends - place, mode="clip") - np.uint8(_ZERO)
        digits *= lengths >= place
        return digits


def split_grid(chunk: bytes, separator: str, width: int) -> Grid | None:
    """Split lines that all have `width` fields, with no comment or empty row among them."""
    if chunk.endswith(b"\n\n"):
        chunk = chunk.rstrip(b"\n") + b"\n"
    if len(separator.encode()) > 1 or (not chunk.isascii() and "\xa0".encode() in chunk):
        return None
    data = np.frombuffer(chunk, np.uint8)
    line_ends = np.flatnonzero(data == _LF)
    quoted = np.logical_xor.accumulate(data == _QUOTE) if b'"' in chunk else None
    if quoted is not None and quoted[line_ends].any():
        return None

    if separator != SPACES:
        grid = _split_at(ord(separator), data, line_ends, quoted)
        if grid and any(blank in chunk for blank in {b" ", b"\t"} - {separator.encode()}):
            grid = _trimmed(grid)
    elif b"{" not in chunk:
        grid = _split_at_blanks(data, line_ends, quoted)
    else:
        grid = None
    if grid is None or np.isin(data[grid.starts[:, 0]], (_HASH, _PERCENT)).any():
        return None
    if quoted is not None and (grid := _unquoted(grid, chunk.count(b'"'))) is None:
        return None

    empty = grid.starts == grid.ends
    if empty.shape[1] < width or not empty[:, width:].all():
        return None
    if empty[:, 0].any() and _has_blank_start(grid, empty):
        return None
    return grid


def _split_at(separator: int, data: Bytes, line_ends: Integers, quoted: Mask | None) -> Grid | None:
    boundary = (data == separator) | (data == _LF)
    ends = np.flatnonzero(boundary if quoted is None else boundary & ~quoted)
    width, remainder = divmod(len(ends), len(line_ends))
    if remainder or not np.array_equal(ends[width - 1 :: width], line_ends):
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    return Grid(data, starts.reshape(-1, width), ends.reshape(-1, width))


def _split_at_blanks(data: Bytes, line_ends: Integers, quoted: Mask | None) -> Grid | None:
    starts, ends = word_bounds(data, quoted)
    if not (width := common_width(starts, line_ends)):
        return None
    return Grid(data, starts.reshape(-1, width), ends.reshape(-1, width))


def word_bounds(data: Bytes, quoted: Mask | None = None) -> tuple[Integers, Integers]:
    """Return the starts and ends of the words between blanks and line ends."""
    inside = ~(_is_blank(data) | (data == _LF))
    if quoted is not None:
        inside |= quoted
    bounds = np.flatnonzero(np.diff(inside, prepend=False))
    return bounds[0::2], bounds[1::2]


def common_width(starts: Integers, line_ends: Integers) -> int:
    """Return the number of words on each line, or 0 if the lines differ in that."""
    width, remainder = divmod(len(starts), max(len(line_ends), 1))
    if remainder or not width or (starts[width - 1 :: width] > line_ends).any():
        return 0
    return 0 if (starts[width::width] < line_ends[:-1]).any() else width


def _trimmed(grid: Grid) -> Grid | None:
    data, starts, ends = grid.data, grid.starts.copy(), grid.ends.copy()
    for _ in range(_MAX_PADDING):
        leading = _is_blank(data[starts]) & (starts < ends)
        starts += leading
        trailing = _is_blank(data[ends - 1]) & (starts < ends)
        ends -= trailing
        if not (leading.any() or trailing.any()):
            return Grid(data, starts, ends)
    return None


def _unquoted(grid: Grid, quotes: int) -> Grid | None:
    """Return the fields without their quotes, if every quote is at one end of a quoted field."""
    data, starts, ends = grid.data, grid.starts, grid.ends
    wrapped = (data[starts] == _QUOTE) & (data[ends - 1] == _QUOTE) & (ends - starts >= 2)
    if 2 * np.count_nonzero(wrapped) != quotes:
        return None
    return Grid(data, starts + wrapped, ends - wrapped)


def _has_blank_start(grid: Grid, empty: Mask) -> bool:
    """Return whether a line is an empty row, or may be a comment that is indented with tabs."""
    marked = np.isin(grid.data[grid.starts], (_HASH, _PERCENT))
    return bool(empty.all(axis=1).any() or marked[empty[:, 0]].any())


def _is_blank(data: Bytes) -> Mask:
    blank: Mask = (data == _SPACE) | (data == _TAB)
    return blank
