"""GraphML and GEXF, written as the rows arrive."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from graphminer.core.queries import Query, Record
from graphminer.core.words import label_text
from graphminer.engines.base import Column
from graphminer.export.subgraph import Subgraph
from graphminer.store.names import column_names

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# A parser would turn a bare tab or line break in an attribute into a space.
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ENTITIES |= {space: f"&#{ord(space)};" for space in "\t\n\r"}
_SPECIAL = re.compile('[&<>"\x00-\x1f\ufffe\uffff]')


class Markup:
    """`spelled_out` says whether a character has come up that XML cannot hold."""

    def __init__(self, part: Subgraph) -> None:
        self._part = part
        self._node_columns = part.engine.columns(part.nodes)[1:]
        self._edge_columns = part.engine.columns(part.edges)[2:]
        self._direction = "directed" if part.graph.entry.facts.directed else "undirected"
        self.spelled_out = False

    def graphml(self) -> Iterator[str]:
        text = self._text

        def data(prefix: str, values: Sequence[Any]) -> str:
            return self._values(f'<data key="{prefix}{{}}">{{}}</data>', values)

        yield f'{_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        for domain, columns in ("node", self._node_columns), ("edge", self._edge_columns):
            for at, column in enumerate(columns):
                yield (
                    f'<key id="{domain[0]}{at}" for="{domain}" attr.name="{text(column.name)}" '
                    f'attr.type="{_type(column)}"/>\n'
                )
        yield f'<graph edgedefault="{self._direction}">\n'
        yield from self._lines(
            self._part.node_pieces(),
            lambda row: f'<node id="{text(row[0])}">{data("n", row[1:])}</node>',
        )
        yield from self._lines(
            self._part.edge_pieces(),
            lambda row: f"<edge {self._ends(row)}>{data('e', row[2:])}</edge>",
        )
        yield "</graph>\n</graphml>\n"

    def gexf(self) -> Iterator[str]:
        text, numbers = self._text, count()
        names = [None, *(column.name for column in self._node_columns)]
        # Readers take a node's label for its attribute of that name.
        shown = "label" if "label" in names else self._part.graph.entry.name_column
        label = names.index(shown)
        weighted = int(self._part.graph.entry.facts.weighted)
        edge_columns = self._edge_columns[weighted:]
        edge_titles = [column.name for column in edge_columns]
        is_numbered = "id" not in edge_titles  # NetworkX would put the number in that one's place
        if "key" in edge_titles:  # NetworkX cannot read a file that has it
            edge_titles = column_names(edge_titles, ["key"])

        def values(row: Sequence[Any]) -> str:
            listed = self._values('<attvalue for="{}" value="{}"/>', row)
            return listed and f"<attvalues>{listed}</attvalues>"

        def node(row: Record) -> str:
            name = row[0] if row[label] is None else row[label]
            return f'<node id="{text(row[0])}" label="{text(name)}">{values(row[1:])}</node>'

        def edge(row: Record) -> str:
            weight = f' weight="{text(row[2])}"' if weighted else ""
            number = f'id="{next(numbers)}" ' if is_numbered else ""
            opening = f"<edge {number}{self._ends(row)}{weight}>"
            return f"{opening}{values(row[2 + weighted :])}</edge>"

        yield f'{_DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
        yield f'<graph mode="static" defaultedgetype="{self._direction}">\n'
        for domain, titles, columns in (
            ("node", names[1:], self._node_columns),
            ("edge", edge_titles, edge_columns),
        ):
            yield f'<attributes class="{domain}" mode="static">\n'
            for at, (title, column) in enumerate(zip(titles, columns, strict=True)):
                yield f'<attribute id="{at}" title="{text(title)}" type="{_type(column)}"/>\n'
            yield "</attributes>\n"
        yield "<nodes>\n"
        yield from self._lines(self._part.node_pieces(), node)
        yield "</nodes>\n<edges>\n"
        yield from self._lines(self._part.edge_pieces(), edge)
        yield "</edges>\n</graph>\n</gexf>\n"

    def _lines(self, pieces: Iterable[Query], element: Callable[[Record], str]) -> Iterator[str]:
        for piece in pieces:
            for batch in self._part.engine.stream(piece):
                yield from (f"{element(row)}\n" for row in batch)

    def _ends(self, row: Record) -> str:
        return f'source="{self._text(row[0])}" target="{self._text(row[1])}"'

    def _values(self, form: str, values: Sequence[Any]) -> str:
        given = ((at, value) for at, value in enumerate(values) if value is not None)
        return "".join(form.format(at, self._text(value)) for at, value in given)

    def _text(self, value: Any) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, float) and not math.isfinite(value):  # as Java reads them too
            return {math.inf: "Infinity", -math.inf: "-Infinity"}.get(value, "NaN")
        if isinstance(value, int | float):
            return repr(value)
        return _SPECIAL.sub(self._escaped, label_text(value))

    def _escaped(self, match: re.Match[str]) -> str:
        self.spelled_out |= match[0] not in _ENTITIES
        return _ENTITIES.get(match[0]) or ascii(match[0])[1:-1]


def _type(column: Column) -> str:
    if column.type.text.lower() == "boolean":
        return "boolean"
    return {"integer": "long", "number": "double"}.get(column.kind, "string")
