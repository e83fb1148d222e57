"""Pajek: *Vertices, then any number of sections with arcs or edges."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from graphminer.readers.edgelist.fast_split import Mask
from graphminer.readers.formats.line_based.base import OTHER_FORMAT
from graphminer.readers.formats.line_based.lines import SplitLines, natural
from graphminer.readers.formats.line_based.numbered import LineChecker, NumberedReader, all_nodes
from graphminer.readers.formats.line_based.pajek_vertices import Vertices
from graphminer.readers.io.signatures import PAJEK_TITLE_LINES
from graphminer.readers.io.source import shown
from graphminer.readers.model import MIXED, Batches, EdgeBatch, Integers, NodeBatch, Numbers

Links = tuple[Integers, Integers, Numbers]

_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# In a project file, each of these has a *Vertices line of its own.
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_REMARKS = ("*network", "*description", "*title", "*comment")
_NUMBER_STARTS = b"0123456789+-."
_NO_VALUE = re.compile(r"nan|inf(inity)?|n/?a|null|none|\?", re.IGNORECASE)
_SIGNS = "The minus signs in the lists of neighbours are not used: -2 is the vertex 2."
_SPOOL_BYTES = 24 << 18  # whole edges, of three 8-byte numbers


class PajekReader(NumberedReader):
    format = "Pajek"

    def prepare(self) -> None:
        super().prepare()
        self._vertices = Vertices(self, 0)
        self._declared = False
        self._first_mode = 0  # the vertices on one side of a two-mode network
        self._arcs = self._edges = 0
        self._relations: set[str] = set()
        self._has_labels: bool | None = None  # whether this section has words in place of values

    def parse(self) -> Batches:
        layout = self.layout
        # Arcs may yet follow, and then each edge needs its reverse.
        with SpooledTemporaryFile(_SPOOL_BYTES) as spool:
            for links, directed in self._links():
                if directed:
                    self._arcs += len(links[0])
                else:
                    self._edges += len(links[0])
                    _spool_reversed(links, spool)
                yield self._batch(links)
            if self._arcs and self._edges:
                layout.note(MIXED)
                yield from map(self._batch, _unspooled(spool))
        layout.undirected = not self._arcs
        if len(self._relations) > 1:
            layout.note("The network has several relations, which were merged.")
        self.conclude_values()
        self.check_size(self._vertices.count, self._arcs + self._edges)
        for nodes in all_nodes(self._vertices.count):
            yield NodeBatch(self._vertices.labels(nodes))

    def _links(self) -> Iterator[tuple[Links, bool]]:
        """Yield each section's links, and whether they are directed."""
        in_extra = has_section = False
        for (line, text), group in groupby(self._under_headings(), key=lambda pair: pair[0]):
            blocks = (lines for _, lines in group if len(lines))
            name, *rest = text.lower().split()
            if name in _EXTRAS:
                in_extra = True
            elif name in _REMARKS:
                in_extra &= name != "*network"
                for lines in () if in_extra else blocks:
                    self.require(lines, _are_prose(lines), "a heading such as *Vertices 10")
            elif name == "*vertices":
                if not in_extra:
                    self._read_vertices(line, text, blocks)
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
                raise self.source.error(
                    line,
                    f"{shown(text)} is no heading that gm knows here. A network has *Vertices, "
                    "then *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix.",
                )
        if not self._declared:
            raise self.header_error(f"there is no network with *Vertices. {OTHER_FORMAT}")
        if not has_section:
            if self._vertices.listed:
                self.check_count(self._vertices.listed, self._vertices.count, "vertices")
            self.layout.warn("The file has no *Arcs or *Edges. It may be cut off.")

    def _under_headings(self) -> Iterator[tuple[tuple[int, str], SplitLines]]:
        """Yield runs of lines with the heading above them, and every heading at least once."""
        heading: tuple[int, str] | None = None  # its line's number and text
        titles = 0
        for lines in self.body():
            start = 0
            for index in [*np.flatnonzero(lines.start_with(b"*")).tolist(), len(lines)]:
                if heading:
                    yield heading, lines[start:index]
                elif index:
                    titles += index
                    self._skip_titles(lines[:index], titles)
                if index < len(lines):
                    heading, start = (int(lines.number[index]), lines.text(index)), index + 1
        if heading is None:
            raise self.empty_error()

    def _skip_titles(self, lines: SplitLines, total: int) -> None:
        line, text = int(lines.number[0]), shown(lines.text(0))
        if total > PAJEK_TITLE_LINES or not _are_prose(lines).all():
            raise self.source.error(line, f"{text} is not Pajek's *Vertices line. {OTHER_FORMAT}")
        self.layout.note(f"The text from line {line}, {text}, was skipped as a title.")

    def _read_vertices(self, line: int, text: str, blocks: Iterator[SplitLines]) -> None:
        if self._declared:
            raise self.source.error(
                line, "a second network starts here. Save the one that you want by itself."
            )
        sizes = list(map(natural, text.partition("%")[0].split()[1:]))
        if len(sizes) not in (1, 2) or not 0 <= sizes[-1] <= sizes[0]:
            raise self.source.error(
                line, f"{shown(text)} does not count the vertices. Write it as in *Vertices 10."
            )
        self.check_size(sizes[0])
        self.header_line = line
        self._declared = True
        self._vertices = Vertices(self, sizes[0])
        if sizes[-1] < sizes[0] and sizes[-1]:
            self._first_mode = sizes[-1]
            self.layout.format = "Pajek, two-mode"
        else:
            self.refuse_bipartite()
        for lines in blocks:
            self._vertices.read(lines)
        self._vertices.disambiguate()

    def _pairs(self, lines: SplitLines) -> Links:
        # A line may start with its relation, as in 2: 1 3.
        related = lines.data[lines.ends[lines.first] - 1] == ord(":")
        self._relations.update(lines.word(word)[:-1] for word in lines.first[related])
        bare = lines.skip_words(related)
        self.require(lines, bare.count >= 2, "two vertices and perhaps a value")
        lines = bare[bare.count >= 2]
        rows = LineChecker(lines, self.bad)
        source, target = (rows.nodes(lines.first + end, self._vertices.count) for end in (0, 1))
        weights = np.ones(len(lines))
        if self.wants_values:
            # In place of the value there may be times, as in [1-5], or a style, as in c Blue.
            tail = lines.skip_words(2)
            valued = tail.start_with(_NUMBER_STARTS)
            words = (tail.count == 1) & ~valued & ~tail.start_with(b"[%")
            if not self._are_labels(tail, valued, words):
                valued |= words
            weights[valued] = self.read_values(rows, tail.first[valued])
        return source[rows.good], target[rows.good], weights[rows.good]

    def _are_labels(self, tail: SplitLines, valued: Mask, words: Mask) -> bool:
        """Return whether words after the vertices are labels. Among numbers they are bad values."""
        if self._has_labels is None and valued.any():
            self._has_labels = False
        if self._has_labels is None and words.any():
            examples = [tail.word(word) for word in tail.first[words]]
            self._has_labels = not all(map(_NO_VALUE.fullmatch, examples))
            if self._has_labels:
                self.layout.note(
                    f"The labels of edges are not used, such as {shown(examples[0])} "
                    f"on line {tail.number[words][0]}."
                )
        return bool(self._has_labels)

    def _lists(self, lines: SplitLines) -> Links:
        rows = LineChecker(self._unsigned(lines), self.bad)
        words, owners = lines.words(skip=1)
        source = rows.nodes(lines.first, self._vertices.count)[owners]
        target = rows.nodes(words, self._vertices.count)
        good = rows.good[owners]
        return source[good], target[good], np.ones(np.count_nonzero(good))

    def _unsigned(self, lines: SplitLines) -> SplitLines:
        """Drop minus signs: in a list, -2 is the vertex 2, as igraph also reads it."""
        words, _ = lines.words()
        starts, ends = lines.starts[words], lines.ends[words]
        signed = words[(lines.data[starts] == ord("-")) & (ends - starts > 1)]
        if not len(signed):
            return lines
        self.layout.note(_SIGNS)
        starts = lines.starts.copy()
        starts[signed] += 1
        return replace(lines, starts=starts)

    def _matrix(self, blocks: Iterator[SplitLines]) -> Iterator[Links]:
        # In a two-mode network, the rows are one side and the columns the other.
        height = self._first_mode or self._vertices.count
        width = self._vertices.count - self._first_mode
        too_many = (
            f"these vertices make a matrix of {height:,} by {width:,}, and *Matrix has "
            "more values. Correct the count."
        )
        for cells, values in self.read_dense(
            blocks, height * width, "values for *Matrix", too_many
        ):
            rows, columns = np.divmod(cells, width)
            yield rows + 1, columns + 1 + self._first_mode, values

    def _batch(self, links: Links) -> EdgeBatch:
        source, target, weights = links
        return EdgeBatch(self._vertices.labels(source), self._vertices.labels(target), (weights,))


def _are_prose(lines: SplitLines) -> Mask:
    # A line that starts with two numbers, or is one, is data that has lost its heading.
    starts = (lines.text(index).split()[:2] for index in range(len(lines)))
    return np.array([min(map(natural, words), default=-1) < 0 for words in starts], np.bool_)


def _spool_reversed(links: Links, spool: IO[bytes]) -> None:
    source, target, weights = links
    spool.write(np.column_stack([target, source, weights])[source != target].tobytes())


def _unspooled(spool: IO[bytes]) -> Iterator[Links]:
    spool.seek(0)
    while data := spool.read(_SPOOL_BYTES):
        source, target, weights = np.frombuffer(data).reshape(-1, 3).T
        yield source.astype(np.int64), target.astype(np.int64), weights.copy()
