"""GEXF 1.0 to 1.3, Gephi's format."""

from collections.abc import Iterator
from functools import partial

from graphminer.core.events import Listener
from graphminer.readers.formats.documents.assembly import read_document
from graphminer.readers.formats.documents.gexf_times import Times
from graphminer.readers.formats.documents.markup import Markup, utf8_blocks
from graphminer.readers.formats.documents.records import Element, Records
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import Reading, ReadOptions

# The short words are from version 1.0.
_IS_DIRECTED = {
    **dict.fromkeys(("directed", "dir"), True),
    **dict.fromkeys(("undirected", "mutual", "simple", "sim", "double", "dou"), False),
}


def read_gexf(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    return read_document("GEXF", _parse, source, options, listener)


def _parse(records: Records, encoding: str | None) -> Iterator[None]:
    parser = _Parser(records)
    yield from parser.parse(utf8_blocks(records.source, encoding))
    records.count_graphs(parser.graphs)
    parser.times.conclude()
    if records.attributes["weight"]:
        records.defaults.setdefault("weight", "1")


class _Parser(Markup):
    def __init__(self, records: Records) -> None:
        super().__init__(records.source)
        self.graphs = 0
        self.times = Times(records)
        self._records = records
        self._titles: dict[str, str] = {}  # of the edges' attributes, by id
        self._about_edges = False  # whether the open <attributes> are
        self._title = ""  # of the open <attribute>
        self._edge: Element | None = None

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if not self.path and name != "gexf":
            raise self.error(
                f"the document is {shown(name)}, not GEXF. Name its format with --input-format."
            )
        self.graphs += name == "graph"
        if self.graphs != 1:
            return
        if name == "graph":
            default = attributes.get("defaultedgetype") or "undirected"
            self._records.directed = self._is_directed(default)
            self.times.open_graph(attributes)
        elif name == "node":
            if "node" in self.path or "pid" in attributes:
                self._records.note("The hierarchy was flattened: a group is a node like any other.")
            label = {"label": attributes.get("label", "")}
            self._records.add_node(self.line, attributes.get("id"), label)
        elif name == "edge":
            if self._edge:
                raise self.error("this edge is inside another. Close the one above it.")
            self._edge = Element(self.line, attributes)
            self.times.take(attributes)
        elif self._edge:
            self._inside_edge(self._edge, name, attributes)
        elif name == "attributes":
            self._about_edges = attributes.get("class") == "edge"
        elif name == "attribute" and self._about_edges:
            key = attributes.get("id", "")
            title = attributes.get("title") or key
            self._title = self._titles[key] = "weight" if title.lower() == "weight" else title
        elif name == "default" and self._about_edges:
            self.send_text(partial(self._records.defaults.__setitem__, self._title))

    def closed(self, name: str) -> None:
        if name == "edge" and (edge := self._edge):
            if "weight" in edge.tag:
                edge.values.setdefault("weight", edge.tag["weight"])
            self.times.close_edge(edge)
            own = edge.tag.get("type")
            self._records.add_edge(edge, self._is_directed(own) if own else None)
            self._edge = None

    def _inside_edge(self, edge: Element, name: str, attributes: dict[str, str]) -> None:
        if name in ("spell", "slice"):
            self.times.take(attributes)
        elif name == "attvalue":
            key = attributes.get("for") or attributes.get("id", "")
            title, value = self._titles.get(key, key), attributes.get("value", "")
            if edge.values.setdefault(title, value) != value:
                self._records.warn(
                    f"The attribute {shown(title)} changes over time. Each edge keeps its first."
                )

    def _is_directed(self, word: str) -> bool:
        if (directed := _IS_DIRECTED.get(word.strip().lower())) is None:
            raise self.error(
                f"the edge type {shown(word)} is not known. Write directed, undirected or mutual."
            )
        return directed
