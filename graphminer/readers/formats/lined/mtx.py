"""Matrix Market: the entry in row i and column j is an edge from i to j."""

import re

import numpy as np

from graphminer.core.events import Listener
from graphminer.readers.formats.lined.lines import Integers, natural
from graphminer.readers.formats.lined.numbered import (
    Values,
    all_nodes,
    check_size,
    read_cells,
    read_pairs,
    usual_count,
)
from graphminer.readers.formats.lined.scan import OTHER_FORMAT, Batches, Scan
from graphminer.readers.io.source import Source, shown
from graphminer.readers.io.text import preview
from graphminer.readers.model import EdgeBatch, Labels, NodeBatch, Reading, ReadOptions

_BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket(.*)", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(
    r"matrix (coordinate|array) (real|double|integer|unsigned-integer|complex|pattern)"
    r"(?: (general|symmetric|skew-symmetric|hermitian))?"
)
_COMMENTED_SIZES = re.compile(r"%+\s*([0-9]+)\s+([0-9]+)\s+([0-9]+)\s*")
_SHAPES = {
    2: "a row and a column",
    3: "a row, a column and a value",
    4: "a row, a column and a complex value",
}


def read_matrix_market(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    scan = Scan(source, options, listener, "Matrix Market", b"%#")
    return scan.reading(_Matrix(scan).batches())


class _Matrix:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._storage, self._field, self._symmetry = _read_banner(scan)
        self._rows, self._columns, self._entries = self._read_sizes()
        self._bipartite = self._rows != self._columns or bool(scan.options.bipartite)
        self._values = Values(scan, "value")
        if self._field == "complex":
            self._values.give_up("they are complex")
        elif self._symmetry == "skew-symmetric" and self._field != "pattern":
            self._values.give_up("half of a skew-symmetric matrix is negative")

        layout = scan.layout
        layout.format = f"Matrix Market, {self._storage} {self._symmetry}"
        layout.columns = "source = row, target = column"
        layout.undirected = self._bipartite or self._symmetry != "general"
        if self._symmetry != "general":
            scan.refuse_bipartite()
        if self._bipartite:
            cause = "The" if self._rows == self._columns else "The matrix is not square, so the"
            layout.notes.append(
                f"{cause} graph is bipartite: its nodes are left:ROW and right:COLUMN."
            )

    def batches(self) -> Batches:
        yield from self._array() if self._storage == "array" else self._coordinates()
        self._values.conclude()
        for nodes in all_nodes(self._rows):
            yield NodeBatch(self._labels(nodes, "left"))
        for nodes in all_nodes(self._columns if self._bipartite else 0):
            yield NodeBatch(self._labels(nodes, "right"))

    def _read_sizes(self) -> tuple[int, int, int]:
        dense = self._storage == "array"
        commented = None
        if self._field and not dense:
            commented = _sizes_in_comment(self._scan, self._symmetry != "general")
        words = commented or self._scan.header()
        sizes = list(map(natural, words))
        if len(sizes) != (2 if dense else 3) or min(sizes) < 0:
            counts = "rows and columns" if dense else "rows, columns and entries"
            raise self._scan.header_error(
                f"{shown(' '.join(words))} is not a matrix's counts of {counts}. {OTHER_FORMAT}"
            )
        rows, columns = sizes[:2]
        if self._symmetry != "general" and rows != columns:
            raise self._scan.header_error(
                f"a {self._symmetry} matrix must be square, and this one has {rows:,} rows and "
                f"{columns:,} columns. Correct the sizes or the banner."
            )
        if not dense:
            entries = sizes[2]
        elif self._symmetry == "general":
            entries = rows * columns
        else:
            entries = rows * (rows - 1 if self._symmetry == "skew-symmetric" else rows + 1) // 2
        check_size(self._scan, rows if rows == columns else rows + columns, entries)
        return rows, columns, entries

    def _coordinates(self) -> Batches:
        scan, found, width = self._scan, 0, 0
        for lines in scan.body():
            found += len(lines)
            width = width or self._width(usual_count(lines))
            lines = scan.require(lines, lines.count == width, _SHAPES[width])
            values = self._values if width == 3 else None
            rows, columns, numbers = read_pairs(scan, lines, (self._rows, self._columns), values)
            yield EdgeBatch(self._labels(rows, "left"), self._labels(columns, "right"), numbers)
        if not self._field and found > self._entries:
            raise scan.header_error(
                f"there is no banner, and this line does not count the entries. {OTHER_FORMAT}"
            )
        scan.check_count(found, self._entries, "entries")

    def _width(self, usual: int) -> int:
        if self._field == "pattern" and usual == 3:
            self._scan.layout.warnings.append(
                "The banner says pattern, yet the entries have values. They were read."
            )
        if self._field in ("", "pattern"):
            return 3 if usual == 3 else 2
        return 4 if self._field == "complex" else 3

    def _array(self) -> Batches:
        scan, found = self._scan, 0
        for lines in scan.body():
            places, values = read_cells(scan, lines, self._values)
            places += found
            found += int(lines.count.sum())
            if found > self._entries:
                raise scan.header_error(
                    f"these sizes make {self._entries:,} values, and there are more. "
                    "Correct the sizes or the banner."
                )
            rows, columns = self._cells(places)
            yield EdgeBatch(self._labels(rows, "left"), self._labels(columns, "right"), (values,))
        scan.check_count(found, self._entries, "values")

    def _cells(self, places: Integers) -> tuple[Integers, Integers]:
        """An array runs down the columns: of the whole matrix, or of its lower triangle."""
        if self._symmetry == "general":
            columns, rows = np.divmod(places, self._rows)
            return rows + 1, columns + 1
        # Counted from the end, the columns hold 1, 2, 3 ... values.
        back = self._entries - 1 - places
        length = np.sqrt(2.0 * back).astype(np.int64)
        length += length * (length + 1) // 2 <= back
        last = self._rows - (self._symmetry == "skew-symmetric")
        return self._rows - (back - length * (length - 1) // 2), last + 1 - length

    def _labels(self, nodes: Integers, side: str) -> Labels:
        return [f"{side}:{node}" for node in nodes.tolist()] if self._bipartite else nodes


def _sizes_in_comment(scan: Scan, square: bool) -> list[str] | None:
    """Network Repository has files whose sizes are in a comment, and an entry in their place."""
    commented = None
    entries: list[list[int]] = []
    for number, line in enumerate(preview(scan.source.head).split("\n"), 1):
        if not entries and (match := _COMMENTED_SIZES.fullmatch(line)):
            commented = number, list(match.groups())
        elif line.strip() and line.lstrip()[0] not in "%#":
            entries.append(list(map(natural, line.split())))
    if commented is None or not entries or _are_sizes(entries[0], entries[1:], square):
        return None
    scan.header_line, words = commented
    if square and words[0] != words[1]:
        words = [*words[1:], words[0]]  # KONECT's order has the entries first
    scan.layout.notes.append(f"The sizes are from the comment on line {scan.header_line}.")
    return words


def _are_sizes(sizes: list[int], entries: list[list[int]], square: bool) -> bool:
    if len(sizes) != 3 or min(sizes) < 0:
        return False
    rows, columns, count = sizes
    inside = all(entry[0] <= rows and entry[1:2] <= [columns] for entry in entries)
    return inside and count <= rows * columns and (rows == columns or not square)


def _read_banner(scan: Scan) -> tuple[str, str, str]:
    """The storage, the field and the symmetry. With no banner, the field is empty."""
    text = preview(scan.source.head)
    banner = _BANNER.search(text)
    if banner is None:
        scan.layout.warnings.append(
            "There is no %%MatrixMarket banner, so the first line was taken as the sizes of a "
            "general matrix. Pass --input-format edgelist if it is an edge."
        )
        return "coordinate", "", "general"
    kind = _KIND.fullmatch(" ".join(banner[1].lower().split()))
    if kind is None or (kind[1] == "array" and kind[2] in ("complex", "pattern")):
        raise scan.source.error(
            text.count("\n", 0, banner.start()) + 1,
            f"gm does not read a Matrix Market {shown(banner[1].strip())}. "
            "Save it as a coordinate matrix, such as 'matrix coordinate real general'.",
        )
    return kind[1], kind[2], kind[3] or "general"
