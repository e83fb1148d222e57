"""Pajek: *Vertices, then any number of sections with arcs or edges."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from graphminer.core.events import Listener
from graphminer.readers.edgelist.fast_split import Mask
from graphminer.readers.formats.lined.lines import Integers, Lines, natural
from graphminer.readers.formats.lined.numbered import (
    Numbered,
    Values,
    all_nodes,
    check_size,
    read_cells,
)
from graphminer.readers.formats.lined.pajek_vertices import Vertices
from graphminer.readers.formats.lined.scan import OTHER_FORMAT, Batches, Scan
from graphminer.readers.io.signatures import PAJEK_TITLE_LINES
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, NodeBatch, Numbers, Reading, ReadOptions

Links = tuple[Integers, Integers, Numbers]
Heading = tuple[int, str]  # a line's number and text

_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# In a project file, each of these has a *Vertices line of its own.
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_REMARKS = ("*network", "*description", "*title", "*comment")
_NUMBER_STARTS = b"0123456789+-."
_NO_VALUE = re.compile(r"nan|inf(inity)?|n/?a|null|none|\?", re.IGNORECASE)
_SIGNS = "The minus signs in the lists of neighbours are not used: -2 is the vertex 2."
_SPOOL_BYTES = 24 << 18  # whole edges, of three 8-byte numbers


def read_pajek(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    scan = Scan(source, options, listener, "Pajek", b"%#")
    return scan.reading(_Network(scan).batches())


class _Network:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._values = Values(scan, "value")
        self._vertices = Vertices(scan, 0)
        self._declared = False
        self._first_mode = 0  # the vertices on one side of a two-mode network
        self._arcs = self._edges = 0
        self._relations: set[str] = set()
        self._has_labels: bool | None = None  # whether this section has words in place of values

    def batches(self) -> Batches:
        layout = self._scan.layout
        # Arcs may yet follow, and then each edge needs its way back.
        with SpooledTemporaryFile(_SPOOL_BYTES) as spool:
            for links, directed in self._links():
                if directed:
                    self._arcs += len(links[0])
                else:
                    self._edges += len(links[0])
                    _keep_reversed(links, spool)
                yield self._batch(links)
            if self._arcs and self._edges:
                layout.notes.append(
                    "The graph is mixed: each undirected edge became two directed ones."
                )
                yield from map(self._batch, _kept(spool))
        layout.undirected = not self._arcs
        if len(self._relations) > 1:
            layout.notes.append("The network has several relations, which were merged.")
        self._values.conclude()
        check_size(self._scan, self._vertices.count, self._arcs + self._edges)
        for nodes in all_nodes(self._vertices.count):
            yield NodeBatch(self._vertices.labels(nodes))

    def _links(self) -> Iterator[tuple[Links, bool]]:
        """Each section's links, and whether they are directed."""
        scan = self._scan
        in_extra = has_section = False
        for (line, text), group in groupby(_under_headings(scan), key=lambda pair: pair[0]):
            blocks = (lines for _, lines in group if len(lines))
            name, *rest = text.lower().split()
            if name in _EXTRAS:
                in_extra = True
            elif name in _REMARKS:
                in_extra &= name != "*network"
                for lines in () if in_extra else blocks:
                    scan.require(lines, _are_prose(lines), "a heading such as *Vertices 10")
            elif name == "*vertices":
                if not in_extra:
                    self._read_vertices((line, text), blocks)
            elif name in _LINKS and self._declared:
                has_section, self._has_labels = True, None
                if rest and rest[0].startswith(":"):
                    self._relations.add("".join(rest)[1:].partition('"')[0])
                if name == "*matrix":
                    yield from ((links, not self._first_mode) for links in self._matrix(blocks))
                else:
                    read = self._lists if name.endswith("list") else self._pairs
                    yield from ((read(lines), name.startswith("*arcs")) for lines in blocks)
            else:
                raise scan.source.error(
                    line,
                    f"{shown(text)} is no heading that gm knows here. A network has *Vertices, "
                    "then *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix.",
                )
        if not self._declared:
            raise scan.header_error(f"there is no network with *Vertices. {OTHER_FORMAT}")
        if not has_section:
            if self._vertices.listed:
                scan.check_count(self._vertices.listed, self._vertices.count, "vertices")
            scan.layout.warnings.append("The file has no *Arcs or *Edges. It may be cut off.")

    def _read_vertices(self, heading: Heading, blocks: Iterator[Lines]) -> None:
        scan, (line, text) = self._scan, heading
        if self._declared:
            raise scan.source.error(
                line, "a second network starts here. Save the one that you want by itself."
            )
        sizes = list(map(natural, text.partition("%")[0].split()[1:]))
        if len(sizes) not in (1, 2) or not 0 <= sizes[-1] <= sizes[0]:
            raise scan.source.error(
                line, f"{shown(text)} does not count the vertices. Write it as in *Vertices 10."
            )
        check_size(scan, sizes[0])
        scan.header_line = line
        self._declared = True
        self._vertices = Vertices(scan, sizes[0])
        if sizes[-1] < sizes[0] and sizes[-1]:
            self._first_mode = sizes[-1]
            scan.layout.format = "Pajek, two-mode"
        else:
            scan.refuse_bipartite()
        for lines in blocks:
            self._vertices.read(lines)
        self._vertices.settle()

    def _pairs(self, lines: Lines) -> Links:
        # A line may start with its relation, as in 2: 1 3.
        related = lines.data[lines.ends[lines.first] - 1] == ord(":")
        self._relations.update(lines.word(word)[:-1] for word in lines.first[related])
        bare = replace(lines, first=lines.first + related, count=lines.count - related)
        self._scan.require(lines, bare.count >= 2, "two vertices and perhaps a value")
        lines = bare[bare.count >= 2]
        rows = Numbered(self._scan, lines)
        source, target = (rows.nodes(lines.first + end, self._vertices.count) for end in (0, 1))
        weights = np.ones(len(lines))
        if self._values.wanted:
            # In place of the value there may be times, as in [1-5], or a style, as in c Blue.
            tail = replace(lines, first=lines.first + 2, count=lines.count - 2)
            valued = tail.start_with(_NUMBER_STARTS)
            words = (tail.count == 1) & ~valued & ~tail.start_with(b"[%")
            owners = np.flatnonzero(
                valued if self._are_labels(tail, valued, words) else valued | words
            )
            weights[owners] = self._values.read(rows, tail.first[owners], owners)
        return source[rows.good], target[rows.good], weights[rows.good]

    def _are_labels(self, tail: Lines, valued: Mask, words: Mask) -> bool:
        """Whether words after the vertices label the edges. Among numbers they are bad values."""
        if self._has_labels is None and valued.any():
            self._has_labels = False
        if self._has_labels is None and words.any():
            examples = [tail.word(word) for word in tail.first[words]]
            self._has_labels = not all(map(_NO_VALUE.fullmatch, examples))
            if self._has_labels:
                self._scan.layout.notes.append(
                    f"The labels of edges are not used, such as {shown(examples[0])} "
                    f"on line {tail.number[words][0]}."
                )
        return bool(self._has_labels)

    def _lists(self, lines: Lines) -> Links:
        rows = Numbered(self._scan, self._unsigned(lines))
        words, owners = lines.words(skip=1)
        source = rows.nodes(lines.first, self._vertices.count)[owners]
        target = rows.nodes(words, self._vertices.count, owners)
        good = rows.good[owners]
        return source[good], target[good], np.ones(np.count_nonzero(good))

    def _unsigned(self, lines: Lines) -> Lines:
        """In a list, -2 is the vertex 2, as igraph also reads it."""
        words, _ = lines.words()
        starts, ends = lines.starts[words], lines.ends[words]
        signed = words[(lines.data[starts] == ord("-")) & (ends - starts > 1)]
        if not len(signed):
            return lines
        if _SIGNS not in self._scan.layout.notes:
            self._scan.layout.notes.append(_SIGNS)
        starts = lines.starts.copy()
        starts[signed] += 1
        return replace(lines, starts=starts)

    def _matrix(self, blocks: Iterator[Lines]) -> Iterator[Links]:
        """In a two-mode network, the rows are one side and the columns the other."""
        height = self._first_mode or self._vertices.count
        width = self._vertices.count - self._first_mode
        found = 0
        for lines in blocks:
            places, values = read_cells(self._scan, lines, self._values)
            places += found
            found += int(lines.count.sum())
            if found > height * width:
                raise self._scan.header_error(
                    f"these vertices make a matrix of {height:,} by {width:,}, and *Matrix has "
                    "more values. Correct the count."
                )
            rows, columns = np.divmod(places, width)
            yield rows + 1, columns + 1 + self._first_mode, values
        self._scan.check_count(found, height * width, "values for *Matrix")

    def _batch(self, links: Links) -> EdgeBatch:
        source, target, weights = links
        return EdgeBatch(self._vertices.labels(source), self._vertices.labels(target), (weights,))


def _under_headings(scan: Scan) -> Iterator[tuple[Heading, Lines]]:
    """Runs of lines, each with the heading above it. Every heading comes at least once."""
    heading: Heading | None = None
    titles = 0
    for lines in scan.body():
        start = 0
        for index in [*np.flatnonzero(lines.start_with(b"*")).tolist(), len(lines)]:
            if heading:
                yield heading, lines[start:index]
            elif index:
                titles += index
                _skip_titles(scan, lines[:index], titles)
            if index < len(lines):
                heading, start = (int(lines.number[index]), lines.text(index)), index + 1
    if heading is None:
        raise scan.nothing()


def _skip_titles(scan: Scan, lines: Lines, total: int) -> None:
    line, text = int(lines.number[0]), shown(lines.text(0))
    if total > PAJEK_TITLE_LINES or not _are_prose(lines).all():
        raise scan.source.error(line, f"{text} is not Pajek's *Vertices line. {OTHER_FORMAT}")
    scan.layout.notes.append(f"The text from line {line}, {text}, was skipped as a title.")


def _are_prose(lines: Lines) -> Mask:
    """A line that starts with two numbers, or is one, is data that has lost its heading."""
    starts = (lines.text(index).split()[:2] for index in range(len(lines)))
    return np.array([min(map(natural, words), default=-1) < 0 for words in starts], np.bool_)


def _keep_reversed(links: Links, spool: IO[bytes]) -> None:
    source, target, weights = links
    spool.write(np.column_stack([target, source, weights])[source != target].tobytes())


def _kept(spool: IO[bytes]) -> Iterator[Links]:
    spool.seek(0)
    while data := spool.read(_SPOOL_BYTES):
        source, target, weights = np.frombuffer(data).reshape(-1, 3).T
        yield source.astype(np.int64), target.astype(np.int64), weights.copy()
