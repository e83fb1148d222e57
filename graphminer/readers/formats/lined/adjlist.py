"""Adjacency lists, as NetworkX and LDBC write them: on each line a node, then its neighbours."""

import re
from itertools import takewhile

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.blocks import MAX_LABEL_BYTES
from graphminer.readers.edgelist.line_split import PADDING, SPACES, OpenQuote, StrayQuote, split
from graphminer.readers.formats.lined.lines import Lines
from graphminer.readers.formats.lined.scan import Batches, Scan
from graphminer.readers.io.signatures import NETWORKX_HEADER
from graphminer.readers.io.source import Source, shown
from graphminer.readers.io.text import preview
from graphminer.readers.model import EdgeBatch, NodeBatch, Reading, ReadOptions

_SAMPLE_LINES = 100
_QUOTED = re.compile(r'"[^"]*"')
_REMARK = re.compile(r"[ \t]#([ \t].*)?$")
_ATTRIBUTES = re.compile(r"[ \t,;|]\{('.*)?\}$")
_AFTER_NODE = re.compile(r'("[^"]*"|[^\s:]+):(?:[ \t]+|$)')
# A space beside another separator is only padding.
_SIGNS = {mark: re.escape(mark) for mark in "\t;|,"} | {SPACES: r"[^\s;|,] +[^\s;|,]"}


def read_adjacency_list(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    scan = Scan(source, options, listener, "adjacency list", b"#%")
    if options.weight is not None:
        raise InputError(f"{source.name} is an adjacency list, without weights. Omit --weight.")
    if re.match(NETWORKX_HEADER, preview(source.head)):
        scan.layout.notes.append(
            "NetworkX does not record direction, and writes an undirected edge only once. "
            "If the graph is undirected, it needs --undirected."
        )
    else:
        scan.layout.direction_stated = False
    scan.layout.bipartite = bool(options.bipartite)
    return scan.reading(_batches(scan))


def _batches(scan: Scan) -> Batches:
    separator, colons = None, False
    for lines in scan.body():
        if separator is None:
            sample = [lines.text(index) for index in range(min(len(lines), _SAMPLE_LINES))]
            colons = all(map(_AFTER_NODE.match, sample))
            if colons:
                sample = [_AFTER_NODE.sub("", text, count=1) for text in sample]
            separator = _choose_separator(scan, sample)
            scan.layout.format += f", {separators.describe(separator)}"
        words, owners = lines.words()
        labels = lines.labels(words) if separator == SPACES else None
        if labels is None:
            yield from _line_by_line(scan, lines, separator, colons)
        else:
            is_node = words == lines.first[owners]
            nodes = labels[is_node]
            yield EdgeBatch(nodes[owners[~is_node]], labels[~is_node])
            yield NodeBatch(nodes[lines.count == 1])
    if separator is None:
        raise scan.nothing()


def _line_by_line(scan: Scan, lines: Lines, separator: str, colons: bool) -> Batches:
    sources: list[str] = []
    targets: list[str] = []
    lone: list[str] = []
    for index, line in enumerate(lines.number.tolist()):
        text = lines.text(index)
        try:
            fields = _fields(text, separator, colons)
        except ValueError as problem:
            scan.bad.reject(line, f"{shown(text)} {problem}")
            continue
        if len(fields) == 1:
            lone += fields
        sources += fields[:1] * (len(fields) - 1)
        targets += fields[1:]
    yield EdgeBatch(sources, targets)
    yield NodeBatch(lone)


def _fields(text: str, separator: str, colons: bool) -> list[str]:
    """Raises ValueError, with what to say of the line."""
    if text.endswith("}") and _ATTRIBUTES.search(text):
        raise ValueError("has attributes, unlike an adjacency list. Save an edge list instead.")
    if "#" in text and '"' not in text:
        text = _REMARK.sub("", text)
    if colons and (node := _AFTER_NODE.match(text)):
        text = node[1] + separator + text[node.end() :]
    try:
        fields = split(text, separator)
    except (OpenQuote, StrayQuote):
        raise ValueError("has a quote that is not closed with its label. Close it.") from None
    # A spreadsheet pads the shorter rows with empty cells.
    filled = list(takewhile(bool, fields))
    if any(fields[len(filled) :]):
        raise ValueError("has an empty label. Fill it in, or remove it.")
    if len(text) * 4 > MAX_LABEL_BYTES and any(len(f.encode()) > MAX_LABEL_BYTES for f in filled):
        raise ValueError(f"has a label past the limit of {MAX_LABEL_BYTES:,} bytes. Shorten it.")
    return filled


def _choose_separator(scan: Scan, sample: list[str]) -> str:
    if scan.options.delim is not None:
        return separators.parse_separator(scan.options.delim)
    bare = [_REMARK.sub("", _QUOTED.sub("x", text)).strip(PADDING) for text in sample]
    uses = {
        mark: count
        for mark, sign in _SIGNS.items()
        if (count := sum(re.search(sign, text) is not None for text in bare))
    }
    if all(re.fullmatch(r"[-0-9.\s;|,]*", text) for text in bare):
        if uses.keys() <= {"\t", SPACES}:
            return SPACES
        # Such as 1 2,7 3,5, where every other number may be a weight.
        if len(uses) > 1:
            raise InputError(
                f"{scan.source.name} has more than one kind of separator between its numbers. "
                "Use one kind, or name it with --delim if the others are part of the labels."
            )
    best, *others = sorted(uses, key=lambda mark: -uses[mark]) or [SPACES]
    if others and best != "\t" and 2 * uses[others[0]] >= uses[best]:
        scan.layout.warnings.append(
            f"The file was read as {separators.describe(best)}, but could also be "
            f"{separators.describe(others[0])}. --delim settles it."
        )
    return best
