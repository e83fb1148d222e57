"""Cytoscape's SIF: on each line a node, a type of interaction, and the nodes at its other end."""

import re
from collections import Counter

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.blocks import MAX_LABEL_BYTES
from graphminer.readers.edgelist.line_split import SPACES, OpenQuote, StrayQuote, split
from graphminer.readers.formats.lined.lines import Lines
from graphminer.readers.formats.lined.scan import OTHER_FORMAT, Batches, Scan
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, NodeBatch, Reading, ReadOptions

_SAMPLE_LINES = 100
_MAX_TYPES = 8
# The format has no header, but tables that are saved as SIF keep theirs.
_HEADER_TYPE = re.compile(r"(interaction|relation(ship)?|edge)?[ _.]?type|interaction", re.I)
_HEADER_NODE = re.compile(
    r"(source|from|node|gene|protein|participant|interactor)[ _.]?[a1]?", re.I
)


def read_sif(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    scan = Scan(source, options, listener, "SIF", b"#")
    scan.refuse_bipartite()
    if options.weight is not None:
        raise InputError(f"{source.name} is a SIF file, without weights. Omit --weight.")
    scan.layout.direction_stated = False
    return scan.reading(_Interactions(scan).batches())


class _Interactions:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._separator = ""
        self._types: Counter[str] = Counter()
        self._tabbed_types: set[str] = set()  # those of the first lines, if they have tabs

    def batches(self) -> Batches:
        scan = self._scan
        for lines in scan.body():
            if not self._separator:
                self._separator = self._choose_separator(lines)
                scan.layout.format += f", {separators.describe(self._separator)}"
                lines = self._without_header(lines)
            yield from self._read(lines)
        if not self._separator:
            raise scan.nothing()
        if not self._types:
            raise InputError(
                f"{scan.source.name} has no line with a node, an interaction and another node. "
                f"Name what separates them with --delim. {OTHER_FORMAT}"
            )
        if len(self._types) > 1:
            names = [shown(name) for name, _ in self._types.most_common(_MAX_TYPES)]
            scan.layout.notes.append(
                f"The {len(self._types):,} types of interaction were merged: "
                f"{', '.join(names)}{' and more' if len(self._types) > _MAX_TYPES else ''}."
            )

    def _read(self, lines: Lines) -> Batches:
        sources: list[str] = []
        targets: list[str] = []
        lone: list[str] = []
        for index, line in enumerate(lines.number.tolist()):
            text = lines.text(index)
            try:
                node, *rest = self._fields(text)
            except ValueError as problem:
                self._scan.bad.reject(line, f"{shown(text)} {problem}")
                continue
            if rest:
                self._types[rest[0]] += 1
                sources += [node] * (len(rest) - 1)
                targets += rest[1:]
            elif node:
                lone.append(node)
        yield EdgeBatch(sources, targets)
        yield NodeBatch(lone)

    def _fields(self, text: str) -> list[str]:
        """Raises ValueError, with what to say of the line."""
        if self._separator == SPACES and "\t" in text and self._scan.options.delim is None:
            raise ValueError("has a tab, unlike the lines above. Use tabs on all lines or on none.")
        try:
            node, *rest = split(text, self._separator)
        except (OpenQuote, StrayQuote):
            raise ValueError("has a quote that is not closed with its label. Close it.") from None
        # A spreadsheet pads the shorter rows with empty cells.
        while rest and not rest[-1]:
            rest.pop()
        if rest and not (node and all(rest)):
            raise ValueError("has an empty field. Fill it in, or remove it.")
        if len(rest) == 1:
            raise ValueError(
                "has two fields, and SIF has a node alone or a node, an interaction and its "
                "targets. If the file is an edge list, pass --input-format edgelist."
            )
        if not rest and self._tabbed_types & {*node.split()[1:-1]}:
            raise ValueError("has spaces where other lines have tabs. Use tabs on all or on none.")
        if max(len(field.encode()) for field in (node, *rest)) > MAX_LABEL_BYTES:
            raise ValueError(
                f"has a label past the limit of {MAX_LABEL_BYTES:,} bytes. Shorten it."
            )
        return [node, *rest]

    def _choose_separator(self, lines: Lines) -> str:
        """One tab between fields anywhere makes spaces a part of the labels."""
        if self._scan.options.delim is not None:
            return separators.parse_separator(self._scan.options.delim)
        texts = [lines.text(index) for index in range(len(lines))]
        self._tabbed_types = {text.split("\t")[1].strip() for text in texts if "\t" in text}
        if self._tabbed_types:
            return "\t"
        sample = texts[:_SAMPLE_LINES]
        for mark in ",;":
            if 2 * sum(text.count(mark) > 1 for text in sample) > len(sample):
                raise self._scan.source.error(
                    int(lines.number[0]),
                    f"SIF has tabs or spaces between its fields, and these lines have {mark!r}. "
                    f"Pass --delim '{mark}' if that separates them, or else --delim space.",
                )
        return SPACES

    def _without_header(self, lines: Lines) -> Lines:
        fields = [field.strip('" ') for field in lines.text(0).split(self._separator)]
        if len(fields) < 3 or self._scan.options.header is False:
            return lines
        if not (_HEADER_NODE.fullmatch(fields[0]) and _HEADER_TYPE.fullmatch(fields[1])):
            return lines
        if any(fields[3:]):
            raise self._scan.source.error(
                int(lines.number[0]),
                f"{shown(lines.text(0))} heads a table with more columns than SIF has. "
                "Pass --input-format edgelist --source 1 --target 3.",
            )
        self._scan.layout.notes.append(
            f"Line {lines.number[0]}, {shown(lines.text(0))}, was skipped as a header."
        )
        return lines[1:]
