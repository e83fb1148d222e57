"""Node-link JSON, as NetworkX, D3 and Cytoscape.js have it: a list of nodes and one of edges."""

from collections.abc import Iterator
from typing import Any

from graphminer.core.errors import InputError
from graphminer.readers.formats.documents.assembly import DocumentReader
from graphminer.readers.formats.documents.records import Element
from graphminer.readers.io.json_values import JsonStream, scalar_text
from graphminer.readers.io.signatures import refuse_binary
from graphminer.readers.io.source import shown

# Cytoscape.js, the JSON Graph Format and Graphology keep attributes in an object of their own.
_WRAPPERS = ("data", "metadata", "attributes")
_ENDS = (("source", "target"), ("from", "to"))
_IDS = ("id", "key")
_LABELS = ("label", "name")
_PAUSE_ITEMS = 20_000
_MAX_KEYS = 1000


class NodeLinkReader(DocumentReader):
    format = "node-link JSON"

    def prepare(self) -> None:
        refuse_binary(self.source)
        super().prepare()
        # Only the edges show what they know nodes by, and they may come last.
        self._nodes: list[Element] = []
        self._keys: list[str] = []
        self._has_edges = False
        self._directed: bool | None = None

    def parse(self) -> Iterator[None]:
        self._stream = stream = JsonStream(self.source, self.options.encoding)
        yield from self._list("elements") if stream.peek() == "[" else self._object(top=True)
        if not self._has_edges:
            keys = f" Its keys are {', '.join(map(shown, self._keys[:8]))}." if self._keys else ""
            raise InputError(
                f"{self.source.name} is JSON, but has no list of 'links' or 'edges'.{keys} "
                "Save the graph as node-link JSON, or its edges as JSON Lines or CSV."
            )
        if stream.peek():
            raise stream.unexpected("the end of the file, after one graph")
        self._declare_nodes()
        self.records.directed = self._directed is not False
        if self._directed is None and self.records.directions <= {None}:
            self.layout.direction_stated = False

    def _object(self, top: bool) -> Iterator[None]:
        stream = self._stream
        for key in stream.members():
            self._keys.append(key)
            start = stream.peek()
            # NetworkX writes `directed` first, and its `graph` has only the user's attributes.
            wraps = key == "elements" or (key == "graph" and self._directed is None)
            if len(self._keys) > _MAX_KEYS:
                raise self.source.error(
                    stream.line,
                    f"the JSON has more than the limit of {_MAX_KEYS:,} keys beside 'nodes' and "
                    "'edges'. Save the graph as node-link JSON, or its edges as JSON Lines or CSV.",
                )
            if start == "[" and key in ("nodes", "links", "edges", "elements"):
                yield from self._list(key)
            elif start == "{" and wraps and top:
                yield from self._object(top=False)
            elif start == "{" and key == "nodes":
                for name in stream.members():
                    self._add_node(stream.line, {**_unwrapped(stream.value()), "id": name})
            elif key == "directed":
                self._directed = self._truth(stream.line, stream.value())
            else:
                stream.value()

    def _list(self, key: str) -> Iterator[None]:
        if key != "nodes" and self.records.edge_count:
            raise self.source.error(
                self._stream.line, f"{shown(key)} is a second list of edges. Keep only one."
            )
        self._has_edges |= key != "nodes"
        for count, line in enumerate(self._stream.items(), 1):
            item = self._stream.value()
            fields = _unwrapped(item)
            if key == "nodes":
                self._add_node(line, fields if isinstance(item, dict) else {"id": item})
            elif key == "elements" and "id" in fields and not _is_edge(fields):
                self._add_node(line, fields)
            elif isinstance(item, list) and len(item) in (2, 3):
                self._add_edge(line, _edge_of_list(item))
            else:
                self._add_edge(line, fields)
            if count % _PAUSE_ITEMS == 0:
                yield

    def _add_node(self, line: int, fields: dict[str, Any]) -> None:
        names = {key: self._id(line, fields[key]) for key in (*_IDS, *_LABELS) if key in fields}
        self._nodes.append(Element(line, names))

    def _add_edge(self, line: int, fields: dict[str, Any]) -> None:
        keys = next((pair for pair in _ENDS if pair[0] in fields and pair[1] in fields), None)
        if keys is None:
            raise self.source.error(
                line,
                f"the JSON {shown(' '.join(self._stream.excerpt.split()))} is no edge. "
                "Give each edge a 'source' and a 'target'.",
            )
        source, target = (self._id(line, fields.pop(key)) for key in keys)
        directed = self._truth(line, fields.pop("directed", None))
        values = {scalar_text(key): _text(value) for key, value in fields.items()}
        self.records.add_edge(Element(line, {"source": source, "target": target}, values), directed)

    def _declare_nodes(self) -> None:
        key = self._naming_key()
        for place, node in enumerate(self._nodes):
            labels = {name: node.tag[name] for name in _LABELS if name in node.tag}
            if key is None and node.tag.get("id"):
                labels.setdefault("label", node.tag["id"])
            self.records.add_node(node.line, node.tag.get(key) if key else str(place), labels)

    def _naming_key(self) -> str | None:
        """Return the nodes' key that edges refer to, or None if edges give list positions."""
        ends = self.records.ends.keys()
        names = {key: {node.tag.get(key) for node in self._nodes} for key in (*_IDS, *_LABELS)}
        present = [key for key, values in names.items() if any(values)]
        fitting = [key for key in present if ends <= names[key]]
        if fitting and fitting[0] in _IDS:
            return fitting[0]
        if ends <= set(map(str, range(len(self._nodes)))):
            if not ends.isdisjoint(names["id"]):
                self.layout.warn(
                    "Some ends of edges are no node's id, so all were taken as places in the list "
                    "of nodes, from 0. If they are ids, add the missing nodes."
                )
            return None
        return next(iter(fitting or present), None)

    def _id(self, line: int, value: Any) -> str:
        # Once D3 has drawn a graph, each end of a link is the whole node.
        if isinstance(value, dict):
            value = next((value[key] for key in ("id", "index", "name") if key in value), None)
        if "\0" in (text := _text(value)):
            raise self.source.error(line, f"{shown(text)} has a NUL character. Remove it.")
        return text

    def _truth(self, line: int, value: Any) -> bool | None:
        truths = {"": None, "true": True, "1": True, "false": False, "0": False}
        if (word := _text(value).lower()) not in truths:
            raise self.source.error(
                line, f"directed is {shown(_text(value))}. Write true or false."
            )
        return truths[word]


def _unwrapped(item: Any) -> dict[str, Any]:
    if not isinstance(item, dict):
        return {}
    fields = dict(item)
    for wrapper in _WRAPPERS:
        if isinstance(item.get(wrapper), dict):
            fields = fields.pop(wrapper) | fields
    return fields


def _is_edge(fields: dict[str, Any]) -> bool:
    return fields.get("group", "edges") != "nodes" and {"source", "target"} <= fields.keys()


def _edge_of_list(item: list[Any]) -> dict[str, Any]:
    """Read [a, b], perhaps with a weight or an object of attributes."""
    source, target, *rest = item
    more = (
        rest[0] if rest and isinstance(rest[0], dict) else dict(zip(["weight"], rest, strict=False))
    )
    return {**more, "source": source, "target": target}


def _text(value: Any) -> str:
    # NetworkX writes the node (0, 1) as a list.
    if isinstance(value, list):
        return f"({', '.join(map(_text, value))})"
    return "{...}" if isinstance(value, dict) else scalar_text(value)
