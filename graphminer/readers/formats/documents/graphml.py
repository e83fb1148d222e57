"""GraphML, as NetworkX, igraph, Gephi, yEd and graph databases write it."""

from functools import partial

from graphminer.readers.formats.documents.markup import Attributes, XmlReader
from graphminer.readers.formats.documents.records import Element
from graphminer.readers.io.source import shown

_IS_DIRECTED = {
    **dict.fromkeys(("directed", "true", "1"), True),
    **dict.fromkeys(("undirected", "false", "0"), False),
}


class GraphmlReader(XmlReader):
    format = "GraphML"

    def prepare(self) -> None:
        super().prepare()
        self._names: dict[tuple[str, str], str] = {}  # by a key's domain and id
        self._edge_key: str | None = None  # the name of the open key, if edges may have it
        self._undeclared: set[str] = set()  # keys that data has used, and that go by their ids
        self._directed: list[bool] = []  # for each open graph
        self._open: list[Element] = []

    def opened(self, name: str, attributes: Attributes) -> None:
        path = self.xml.path
        if "data" in path:
            # yEd draws its labels, and has them nowhere else.
            if name == "NodeLabel" and self._open and "label" not in self._open[-1].values:
                self.xml.send_text(partial(_set_drawn_label, self._open[-1]))
        elif name == "graph":
            self._open_graph(attributes)
        elif self.graphs > 1:
            return
        elif name in ("node", "edge"):
            if path[-1] != "graph":
                raise self.xml.error(f"this {name} is not directly in a graph. Move it into one.")
            self._open.append(Element(self.xml.line, attributes))
        elif name == "data" and path[-1] in ("node", "edge"):
            key = attributes.get("key", "")
            title = self._names.get((path[-1], key)) or self._names.get(("all", key))
            if title is None:
                self._undeclared.add(key)
            self.xml.send_text(partial(self._open[-1].values.__setitem__, title or key))
        elif name == "key":
            self._declare(attributes)
        elif name == "default" and path[-1] == "key" and self._edge_key:
            self.xml.send_text(partial(self.records.defaults.__setitem__, self._edge_key))
        elif name == "hyperedge":
            raise self.xml.error("gm reads no hyperedges. Rewrite each as edges between two nodes.")
        elif name == "locator":
            raise self.xml.error("a locator points to another file. Put its content in this one.")

    def closed(self, name: str) -> None:
        if "data" in self.xml.path or self.graphs > 1:
            return
        if name == "graph":
            self._directed.pop()
        elif name == "node":
            node = self._open.pop()
            self.records.add_node(node.line, node.tag.get("id"), node.values)
        elif name == "edge":
            edge = self._open.pop()
            own = edge.tag.get("directed")
            self.records.add_edge(edge, self._is_directed(own) if own else self._directed[-1])

    def _declare(self, attributes: Attributes) -> None:
        key, domain = attributes.get("id", ""), attributes.get("for", "all")
        title = self._names[domain, key] = attributes.get("attr.name") or key
        if key in self._undeclared and title != key:
            raise self.xml.error(
                f"the key {shown(key)} comes after data that uses it. Move it above."
            )
        self._edge_key = title if domain in ("edge", "all") else None

    def _open_graph(self, attributes: Attributes) -> None:
        self.graphs += not self._directed
        if self.graphs > 1:
            return
        if self._directed:
            self.layout.note("Nested graphs were flattened: each group is a node like any other.")
        if default := attributes.get("edgedefault"):
            self._directed.append(self._is_directed(default))
        elif self._directed:
            self._directed.append(self._directed[-1])
        else:
            self.layout.note("The graph has no edgedefault, and was taken as directed.")
            self._directed.append(True)
        self.records.directed = self._directed[0]

    def _is_directed(self, word: str) -> bool:
        if (directed := _IS_DIRECTED.get(word.strip().lower())) is None:
            raise self.xml.error(
                f"the direction {shown(word)} is not known. Write directed or undirected for "
                "a graph, and true or false for an edge."
            )
        return directed


def _set_drawn_label(node: Element, text: str) -> None:
    if text := text.strip():
        node.values["label"] = text
