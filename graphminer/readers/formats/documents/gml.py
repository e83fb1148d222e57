"""GML: nested lists of keys and values, as in `graph [ node [ id 1 ] ]`."""

import re
import sys
from collections.abc import Iterator
from html.entities import html5

from graphminer.readers.formats.documents.assembly import DocumentReader
from graphminer.readers.formats.documents.records import MAX_DEPTH, Element, too_deep
from graphminer.readers.io.source import shown
from graphminer.readers.io.text import MAX_LINE_BYTES, chunks

_GAP = r"\s*+(?:#.*+\s*+)*+"
# Wider than the specification: keys with `_`, `.` or `-` and values without quotes are common.
_ENTRY = re.compile(
    rf"""{_GAP}(?:
        (?P<key>[^\W\d][\w.-]*+){_GAP}(?P<value>\[|"[^"]*+"|[^\s\[\]"]++)
      | (?P<close>\])
      | (?P<rest>)
    )""".replace("#", r"\#"),
    re.VERBOSE,
)
_UNFINISHED = re.compile(rf'(?:[\w.-]++{_GAP}(?:"[^"]*+)?)?')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")
_PADDED_INTEGER = re.compile(r"\+?0*([0-9]+)")
_STRUCTURAL = ("id", "source", "target", "directed")
# Where a node or an edge ends up when a bracket is missing or spare.
_MISPLACED: tuple[list[str], ...] = ([], ["graph", "node"], ["graph", "edge"])
_TRUTH = {"1": True, "true": True, "0": False, "false": False}


class GmlReader(DocumentReader):
    format = "GML"

    def parse(self) -> Iterator[None]:
        self._path: list[str] = []
        self._element: Element | None = None
        self._rest = ""  # an entry that goes on in the next chunk
        self._line = 1
        for chunk in chunks(self.source, self.options.encoding, self.layout.warn):
            self._feed(chunk.data.decode())
            yield
        if self._rest:
            self._refuse_rest()
        if self._path:
            raise self.source.error(
                self._line - 1,
                f"the file is cut off: the list {shown(self._path[-1])} has no closing bracket. "
                "Export or copy it again.",
            )
        self.check_graph_count()

    def _feed(self, text: str) -> None:
        text = self._rest + text
        counted = 0
        for entry in _ENTRY.finditer(text):
            key, value, close, _ = entry.groups()
            if key and value != "[" and self._element:
                if len(self._path) == 2:
                    self._set(self._element, key, value)
            elif close and self._path:
                self._close()
            else:
                start = entry.start("key" if key else "close" if close else "rest")
                self._line += text.count("\n", counted, start)
                counted = start
                if not key:
                    break
                self._structure(key, value)
        self._rest = text[counted:]
        if len(self._rest) > MAX_LINE_BYTES or not _UNFINISHED.fullmatch(self._rest):
            self._refuse_rest()

    def _structure(self, key: str, value: str) -> None:
        in_graph = self._path == ["graph"] and self.graphs == 1
        if value != "[":
            if in_graph and key == "directed":
                self.records.directed = self._is_true(self._line, value.strip('"'))
            return
        if len(self._path) >= MAX_DEPTH:
            raise too_deep(self.source, self._line)
        if key == "graph" and not self._path:
            self.graphs += 1
        elif key in ("node", "edge") and in_graph:
            self._element = Element(self._line, {})
        elif key in ("node", "edge") and self.graphs == 1 and self._path in _MISPLACED:
            raise self.source.error(
                self._line, f"this {key} is not directly in the graph. Check the brackets above it."
            )
        self._path.append(key)

    def _set(self, element: Element, key: str, value: str) -> None:
        if quoted := value[0] == '"':
            value = _ENTITY.sub(_character, value[1:-1])
        if key in _STRUCTURAL:
            if not quoted and value[0] in "+0" and (padded := _PADDED_INTEGER.fullmatch(value)):
                value = padded[1]
            if element.tag.setdefault(key, value) != value:
                raise self.source.error(
                    element.line, f"this {self._path[-1]} has {key} twice. Check its brackets."
                )
        else:
            element.values.setdefault(key, value)

    def _close(self) -> None:
        kind, element, records = self._path.pop(), self._element, self.records
        if element is None or len(self._path) != 1:
            return
        self._element = None
        if kind == "node":
            # The specification lets a node with no edge go without an id.
            key = element.tag.get("id") or element.values.get("label")
            records.add_node(element.line, key or f"unnamed:{len(records.ids) + 1}", element.values)
        else:
            own = element.tag.get("directed")
            records.add_edge(element, None if own is None else self._is_true(element.line, own))

    def _is_true(self, line: int, value: str) -> bool:
        if value.lower() not in _TRUTH:
            raise self.source.error(line, f"directed is {shown(value)}. Write 0 or 1.")
        return _TRUTH[value.lower()]

    def _refuse_rest(self) -> None:
        start = shown(self._rest.partition("\n")[0])
        raise self.source.error(
            self._line,
            f"{start} is not a GML key with its value. Check the brackets and quotes up to here; "
            "a quote within a label is written &quot;.",
        )


def _character(entity: re.Match[str]) -> str:
    """Decode an entity. Unlike html.unescape, leave `R&D` and `&copy=1` alone, and drop nothing."""
    if entity[3]:
        return html5.get(entity[3] + ";", entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if 0 < code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else entity[0]
