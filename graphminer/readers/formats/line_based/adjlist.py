"""Adjacency lists, as NetworkX and LDBC write them: on each line a node, then its neighbours."""

import re

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.readers.edgelist import separators
from graphminer.readers.edgelist.line_split import PADDING, SPACES
from graphminer.readers.formats.line_based.base import LineReader, split_labels
from graphminer.readers.io.bad_lines import BadLine
from graphminer.readers.io.signatures import NETWORKX_HEADER
from graphminer.readers.io.text import preview
from graphminer.readers.model import Batches, EdgeBatch, NodeBatch

_SAMPLE_LINES = 100
_QUOTED = re.compile(r'"[^"]*"')
_REMARK = re.compile(r"[ \t]#([ \t].*)?$")
_ATTRIBUTES = re.compile(r"[ \t,;|]\{('.*)?\}$")
_AFTER_NODE = re.compile(r'("[^"]*"|[^\s:]+):(?:[ \t]+|$)')
# A space beside another separator is only padding.
_SIGNS = {mark: re.escape(mark) for mark in "\t;|,"} | {SPACES: r"[^\s;|,] +[^\s;|,]"}


class AdjacencyListReader(LineReader):
    format = "adjacency list"

    def prepare(self) -> None:
        super().prepare()
        if self.options.weight is not None:
            raise InputError(
                f"{self.source.name} is an adjacency list, without weights. Omit {ref('weight')}."
            )
        if re.match(NETWORKX_HEADER, preview(self.source.head)):
            self.layout.note(
                "NetworkX does not record direction, and writes an undirected edge only once. "
                f"If the graph is undirected, it needs {ref(undirected=True)}."
            )
        else:
            self.layout.direction_stated = False
        self.layout.bipartite = bool(self.options.bipartite)

    def parse(self) -> Batches:
        self._separator = ""
        for lines in self.body():
            if not self._separator:
                sample = [lines.text(index) for index in range(min(len(lines), _SAMPLE_LINES))]
                self._has_colons = all(map(_AFTER_NODE.match, sample))
                if self._has_colons:
                    sample = [_AFTER_NODE.sub("", text, count=1) for text in sample]
                self._separator = self._choose_separator(sample)
                self.layout.format += f", {separators.describe(self._separator)}"
            words, owners = lines.words()
            labels = lines.labels(words) if self._separator == SPACES else None
            if labels is None:
                yield from self.read_neighbours(lines, self._labels)
            else:
                is_node = words == lines.first[owners]
                nodes = labels[is_node]
                yield EdgeBatch(nodes[owners[~is_node]], labels[~is_node])
                yield NodeBatch(nodes[lines.count == 1])
        if not self._separator:
            raise self.empty_error()

    def _labels(self, text: str) -> list[str]:
        if text.endswith("}") and _ATTRIBUTES.search(text):
            raise BadLine("has attributes, unlike an adjacency list", "Save an edge list instead.")
        if "#" in text and '"' not in text:
            text = _REMARK.sub("", text)
        if self._has_colons and (node := _AFTER_NODE.match(text)):
            text = node[1] + self._separator + text[node.end() :]
        if not all(labels := split_labels(text, self._separator)):
            raise BadLine("has an empty label", "Fill it in, or remove it.")
        return labels

    def _choose_separator(self, sample: list[str]) -> str:
        if self.options.delim is not None:
            return separators.parse_separator(self.options.delim)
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
                    f"{self.source.name} has more than one kind of separator between its numbers. "
                    f"Use one kind, or name it with {ref('delim')} if the others are part of the "
                    "labels."
                )
        best, *others = sorted(uses, key=lambda mark: -uses[mark]) or [SPACES]
        if others and best != "\t" and 2 * uses[others[0]] >= uses[best]:
            self.layout.warn(separators.rival_warning(best, others[0]))
        return best
