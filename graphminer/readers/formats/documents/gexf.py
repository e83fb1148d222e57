"""GEXF 1.0 to 1.3, Gephi's format."""

from collections.abc import Iterator
from functools import partial

from graphminer.readers.formats.documents.gexf_times import EdgeTimes
from graphminer.readers.formats.documents.markup import Attributes, XmlReader
from graphminer.readers.formats.documents.records import Element
from graphminer.readers.io.source import shown

# The short words are from version 1.0.
_IS_DIRECTED = {
    **dict.fromkeys(("directed", "dir"), True),
    **dict.fromkeys(("undirected", "mutual", "simple", "sim", "double", "dou"), False),
}


class GexfReader(XmlReader):
    format = "GEXF"

    def parse(self) -> Iterator[None]:
        self._times = EdgeTimes(self.records, self.layout)
        self._titles: dict[str, str] = {}  # of the edges' attributes, by id
        self._about_edges = False  # whether the open <attributes> are
        self._title = ""  # of the open <attribute>
        self._edge: Element | None = None
        yield from super().parse()
        self._times.conclude()
        if self.records.attributes["weight"]:
            self.records.defaults.setdefault("weight", "1")

    def opened(self, name: str, attributes: Attributes) -> None:
        self.graphs += name == "graph"
        if self.graphs != 1:
            return
        if name == "graph":
            default = attributes.get("defaultedgetype") or "undirected"
            self.records.directed = self._is_directed(default)
            self._times.open_graph(attributes)
        elif name == "node":
            if "node" in self.xml.path or "pid" in attributes:
                self.layout.note("The hierarchy was flattened: a group is a node like any other.")
            label = {"label": attributes.get("label", "")}
            self.records.add_node(self.xml.line, attributes.get("id"), label)
        elif name == "edge":
            if self._edge:
                raise self.xml.error("this edge is inside another. Close the one above it.")
            self._edge = Element(self.xml.line, attributes)
            self._times.add_spell(attributes)
        elif self._edge:
            self._inside_edge(self._edge, name, attributes)
        elif name == "attributes":
            self._about_edges = attributes.get("class") == "edge"
        elif name == "attribute" and self._about_edges:
            key = attributes.get("id", "")
            title = attributes.get("title") or key
            self._title = self._titles[key] = "weight" if title.lower() == "weight" else title
        elif name == "default" and self._about_edges:
            self.xml.send_text(partial(self.records.defaults.__setitem__, self._title))

    def closed(self, name: str) -> None:
        if name == "edge" and (edge := self._edge):
            if "weight" in edge.tag:
                edge.values.setdefault("weight", edge.tag["weight"])
            self._times.close_edge(edge)
            own = edge.tag.get("type")
            self.records.add_edge(edge, self._is_directed(own) if own else None)
            self._edge = None

    def _inside_edge(self, edge: Element, name: str, attributes: Attributes) -> None:
        if name in ("spell", "slice"):
            self._times.add_spell(attributes)
        elif name == "attvalue":
            key = attributes.get("for") or attributes.get("id", "")
            title, value = self._titles.get(key, key), attributes.get("value", "")
            if edge.values.setdefault(title, value) != value:
                self.layout.warn(
                    f"The attribute {shown(title)} changes over time. Each edge keeps its first."
                )

    def _is_directed(self, word: str) -> bool:
        if (directed := _IS_DIRECTED.get(word.strip().lower())) is None:
            raise self.xml.error(
                f"the edge type {shown(word)} is not known. Write directed, undirected or mutual."
            )
        return directed
