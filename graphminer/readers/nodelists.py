"""Files with one node on each line: --nodes, --known, --priors and --seeds."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.settings import InMemory
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.heading import Expected
from graphminer.readers.edgelist.line_split import SPACES
from graphminer.readers.io.paths import graph_paths
from graphminer.readers.io.source import InputSource, JoinedSource, shown
from graphminer.readers.model import Numbers
from graphminer.readers.numbers import BadValue, NumberParser, is_number
from graphminer.readers.roles.names import find_named, words

_NODES = ("node", "id", "nodeid", "vertex", "vertexid", "nodes", "name", "nodename", "label")
_NAMES = ("name", "label", "title", "fullname", "displayname")
_BELIEFS = ("prior", "belief", "priorbelief", "priors", "beliefs", "value", "score")
_WEIGHTS = ("weight", "weights", "score", "value", "amount", "prior", "probability")
_CLASSES = ("class", "category", "group", "community", "department", "type", "label")


def id_column(names: list[str], primary_key: int | None = None) -> int:
    """Choose the column `node`, else the primary key, else the column `id`, else the first."""
    choices = find_named(names, _NODES[:1]), primary_key, find_named(names, _NODES[:5])
    return next((index for index in choices if index is not None), _first_named(names))


@dataclass(frozen=True)
class ListKind:
    """Says how to find the header and the ids of one kind of node list."""

    expected: Expected
    id_column: Callable[..., int]  # from the names, and any primary key
    value_name: str  # for the values of a mapping


NODE_LIST = ListKind(
    Expected(columns=1, ids=1, knows=lambda row: find_named(row, _NODES) is not None),
    id_column,
    "name",
)


class NodeFile:
    """Reads a list of nodes. Each batch has the ids and then the other columns, as texts."""

    def __init__(self, path: str, encoding: str | None = None, kind: ListKind = NODE_LIST) -> None:
        self._table = table = _open_table(path, kind.expected, encoding)
        names = table.header.fields if table.header else [""] * table.width
        self._id = kind.id_column(names)
        self._others = [at for at in range(table.width) if at != self._id]
        if table.header:  # neither a data frame's row numbers nor a spreadsheet's margin
            self._others = [at for at in self._others if names[at]]
        self.title = table.source.name
        self.notes, self.warnings = table.notes, table.warnings  # final after the last batch
        self.commas_are_decimal = table.separator == ";"
        self.id_name = names[self._id]
        self.names = [names[at] for at in self._others]

    def batches(self) -> Iterator[list[list[str]]]:
        for block in self._table.blocks(needed=self._id + 1):
            yield [block.text_labels(self._id, "node"), *map(block.texts, self._others)]


def name_column(names: list[str]) -> int | None:
    """Return the attribute that people know a node by."""
    if (index := find_named(names, _NAMES)) is not None:
        return index
    named = (at for at, name in enumerate(names) if words(name)[-1:] in [("name",), ("label",)])
    return next(named, None)


def read_priors(
    path: str | Path | InMemory, listener: Listener | None = None, classes: bool | None = None
) -> Iterator[tuple[list[str], Numbers | list[str]]]:
    """Yield labels and their beliefs or classes, from the first two columns or by usual names."""
    expected = Expected(columns=2, ids=1, knows=lambda row: None not in _prior_columns(row))
    table = _open_table(path, expected)
    table.require_two_columns("Each line needs a node and its belief, as in: alice,0.1")
    names = table.header.fields if table.header else []
    node, belief = _prior_columns(names)
    if node is None or belief is None:
        node = _first_named(names) if table.width > 2 else 0
    if belief is None or belief == node:
        belief = node + 1
    if classes is None and (classes := _are_classes(table.values(belief), names[belief:][:1])):
        table.notes.append(
            f"The priors are taken as classes; {ref(of='belief', classes=False)} says otherwise."
        )
    parser = NumberParser(commas_are_decimal=table.separator == ";")
    for block in table.blocks(needed=table.width if table.separator == SPACES else 1):
        try:
            priors = (
                block.text_labels(belief, "class") if classes else block.numbers(belief, parser)
            )
            yield block.text_labels(node, "node"), priors
        except BadValue as bad:
            problem = block.explain(belief, "belief", bad)
            raise block.error(
                bad.index,
                problem,
                "Give a number centred on 0, such as 0.1 or -0.1, "
                f"or add {ref(of='belief', classes=True)} if these name classes.",
            ) from None
    _tell(listener or Listener(), table)


def read_seeds(
    path: str | Path | InMemory, listener: Listener
) -> Iterator[tuple[list[str], Numbers]]:
    """Yield labels and their weights. In a file of one column, each node weighs 1."""
    expected = Expected(
        columns=1,
        ids=1,
        knows=lambda row: find_named(row, (*_NODES, *_WEIGHTS)) is not None,
        may_have_weights=True,
    )
    table = _open_table(path, expected)
    node, weight = _seed_columns(table)
    first = table.sample[0]
    is_plain = table.header or is_number(first.fields[0]) or first.text.startswith('"')
    if weight and table.separator == SPACES and not is_plain:
        table.notes.append(
            f"{shown(first.text)} is read as a node and its weight. If it is one label, put each "
            "label in double quotes."
        )
    parser = NumberParser(commas_are_decimal=table.separator == ";")
    for block in table.blocks(needed=table.width if table.separator == SPACES else 1):
        labels = block.text_labels(node, "node")
        if weight is None:
            yield labels, np.ones(len(labels))
            continue
        try:
            weights = block.numbers(weight, parser)
            if (weights < 0).any():
                raise BadValue(int(np.argmax(weights < 0)), "is negative")
        except BadValue as bad:
            problem = block.explain(weight, "weight", bad)
            raise block.error(bad.index, problem, "Give a number from 0 up.") from None
        yield labels, weights
    _tell(listener, table)


def _seed_columns(table: InputTable) -> tuple[int, int | None]:
    """Find the node and any weight. A header must name one, or it may be a mistyped first seed."""
    if not table.header:
        if table.width <= 2:
            return 0, 1 if table.width == 2 else None
    else:
        names = table.header.fields
        node, weight = find_named(names, _NODES), find_named(names, _WEIGHTS)
        # An unnamed column is a data frame's row numbers, or a spreadsheet's margin.
        others = [at for at, name in enumerate(names) if name and at not in (node, weight)]
        if node is not None and (weight is not None or not others):
            return node, weight
        if weight is not None and len(others) == 1:
            return others[0], weight
    first = table.header or table.sample[0]
    raise table.source.error(
        first.line,
        f"{shown(first.text)} shows no clear node and weight. Give a label and a number on each "
        "line, or head those columns node and weight.",
    )


def _tell(listener: Listener, table: InputTable) -> None:
    for note in table.notes:
        listener.note(f"{table.source.name}: {note}")
    for warning in table.warnings:
        listener.warn(f"{table.source.name}: {warning}")


def _open_table(
    given: str | Path | InMemory, expected: Expected, encoding: str | None = None
) -> InputTable:
    if isinstance(given, InMemory):
        from graphminer.readers.frames.nodes import node_values  # it brings in Arrow

        return node_values(given)
    path = str(given)
    paths = graph_paths(path, node_lists=True)
    source = JoinedSource(path, paths) if paths[1:] else InputSource(paths[0])
    return InputTable(source, expected, encoding)


def _prior_columns(names: list[str]) -> tuple[int | None, int | None]:
    node, belief = find_named(names, _NODES), find_named(names, _BELIEFS)
    if belief is None:
        node, belief = find_named(names, _NODES[:-1]), find_named(names, _CLASSES)
    return node, belief


def _are_classes(values: list[str], heading: list[str]) -> bool:
    """Return whether values are words, or three or more whole numbers with no sign."""
    distinct = set(values)
    if distinct and not any(map(is_number, distinct)):
        return len(distinct) > 1
    if find_named(heading, _BELIEFS) is not None or not all(map(str.isdecimal, distinct)):
        return False
    return len(distinct) > (1 if find_named(heading, _CLASSES) is not None else 2)


def _first_named(names: list[str]) -> int:
    # An unnamed first column is a data frame's row numbers.
    return 1 if len(names) > 1 and not names[0] and any(names) else 0
