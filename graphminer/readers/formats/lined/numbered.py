"""What the formats share whose nodes are numbered from 1 to a declared count."""

from collections.abc import Iterator

import numpy as np

from graphminer.core.errors import InputError
from graphminer.readers.edgelist.fast_split import Mask
from graphminer.readers.formats.lined.lines import Integers, Lines
from graphminer.readers.formats.lined.scan import Scan
from graphminer.readers.io.source import shown
from graphminer.readers.model import Numbers
from graphminer.readers.numbers import LateMark, NumberParser

MAX_NODES = 2_000_000_000
MAX_LONE_NODES = 100_000_000
_BATCH_NODES = 1 << 18


def check_size(scan: Scan, nodes: int, edges: int | None = None) -> None:
    """A few bytes can declare more nodes than any disk holds."""
    if nodes > MAX_NODES:
        limit = f"{MAX_NODES:,}"
    elif edges is not None and nodes - 2 * edges > MAX_LONE_NODES:
        limit = f"{MAX_LONE_NODES:,} that have no edge"
    else:
        return
    raise InputError(
        f"{scan.source.name} declares {nodes:,} nodes, past the limit of {limit}. "
        "Correct its header."
    )


def all_nodes(count: int) -> Iterator[Integers]:
    for start in range(1, count + 1, _BATCH_NODES):
        yield np.arange(start, min(start + _BATCH_NODES, count + 1))


class Numbered:
    """Reads node numbers and weights out of some lines, and notes which lines are good."""

    def __init__(self, scan: Scan, lines: Lines) -> None:
        self._scan = scan
        self.lines = lines
        self.good = np.ones(len(lines), np.bool_)

    def nodes(self, words: Integers, count: int, owners: Integers | None = None) -> Integers:
        """`owners` has the index of each word's line, unless there is one word a line."""
        values = self.lines.naturals(words)
        problem = (
            f"is not a node's number from 1 to {count:,}. Correct it or the header, "
            "or pass --input-format if the file has another format."
        )
        self.reject((values < 1) | (values > count), words, owners, problem)
        return values

    def reject(self, bad: Mask, words: Integers, owners: Integers | None, problem: str) -> None:
        lines = self.lines
        for place in np.flatnonzero(bad).tolist():
            index = place if owners is None else int(owners[place])
            if self.good[index]:
                self.good[index] = False
                found = f"{shown(lines.word(words[place]))} in {shown(lines.text(index))}"
                self._scan.bad.reject(int(lines.number[index]), f"{found} {problem}")


class Values:
    """The values on the edges, which are their weights unless one is negative.

    Under --min-weight a negative value is a weight too, for the store to drop.
    """

    def __init__(self, scan: Scan, name: str) -> None:
        self._scan = scan
        self._name = name
        self._parser = NumberParser(commas_are_decimal=False)
        self._seen = False
        self._flaw: str | None = None
        self.wanted = not scan.options.unweighted

    def read(self, rows: Numbered, words: Integers, owners: Integers | None = None) -> Numbers:
        lines = rows.lines
        try:
            values = lines.reals(words, self._parser)
        except LateMark as late:
            line = lines.number[late.index if owners is None else owners[late.index]]
            problem = f"{shown(lines.word(words[late.index]))} {late.problem}."
            raise self._scan.source.error(int(line), problem) from None
        rows.reject(np.isnan(values), words, owners, "is not a finite number. Correct it.")
        self._seen |= len(words) > 0
        negative = (values < 0) & (rows.good if owners is None else rows.good[owners])
        signed = self._scan.options.min_weight is not None
        if self.wanted and not signed and self._flaw is None and negative.any():
            if self._scan.options.weight is not None:
                problem = "is a negative weight. Correct it, or leave out --weight."
                rows.reject(negative, words, owners, problem)
            else:
                place = int(np.argmax(negative))
                line = lines.number[place if owners is None else owners[place]]
                self._flaw = f"on line {line}, {shown(lines.word(words[place]))} is negative"
        return values

    def give_up(self, reason: str) -> None:
        if self.wanted and self._scan.options.weight is not None:
            raise InputError(
                f"{self._scan.source.name} has no weights: {reason}. Leave out --weight."
            )
        self._flaw = reason

    def conclude(self) -> None:
        layout = self._scan.layout
        if not self.wanted:
            return
        if self._flaw:
            layout.notes.append(f"The values are not used as weights: {self._flaw}.")
        elif self._seen:
            layout.weight = 0
            layout.columns = ", ".join(filter(None, [layout.columns, f"weight = {self._name}"]))
        elif self._scan.options.weight is not None:
            self.give_up("its edges have no values")


def read_pairs(
    scan: Scan, lines: Lines, sizes: tuple[int, int], values: Values | None, place: int = 2
) -> tuple[Integers, Integers, tuple[Numbers, ...]]:
    """The edges of lines that start with two nodes, and have their value at `place`."""
    rows = Numbered(scan, lines)
    source, target = rows.nodes(lines.first, sizes[0]), rows.nodes(lines.first + 1, sizes[1])
    numbers = (values.read(rows, lines.first + place),) if values and values.wanted else ()
    good = slice(None) if rows.good.all() else rows.good
    return source[good], target[good], tuple(column[good] for column in numbers)


def read_cells(scan: Scan, lines: Lines, values: Values) -> tuple[Integers, Numbers]:
    """The places among the lines' words, and the values, of a matrix's cells that are not 0."""
    words, owners = lines.words()
    rows = Numbered(scan, lines)
    cells = values.read(rows, words, owners)
    places = np.flatnonzero((cells != 0) & rows.good[owners])
    return places, cells[places]


def usual_count(lines: Lines) -> int:
    """The number of words that most lines have. In a tie the larger, as a cut shortens a line."""
    counts = np.bincount(lines.count)
    return len(counts) - 1 - int(np.argmax(counts[::-1]))
