"""The columns that a graph has for each node: its attributes, and those of its stored results."""

from collections import Counter
from typing import NamedTuple

from graphminer.core.queries import Table
from graphminer.engines.base import Column
from graphminer.store.catalog import ATTRIBUTES, EDGE_ATTRIBUTES
from graphminer.store.graph import LoadedGraph
from graphminer.store.names import column_names
from graphminer.store.runs import ordering_of

_NO_RESULTS = ("nodes", "edges", ATTRIBUTES, EDGE_ATTRIBUTES)


class NodeColumns(NamedTuple):
    """A table with at most one row for each node."""

    name: str
    table: Table
    columns: dict[str, Column]  # by their names in the wide table


def node_columns(graph: LoadedGraph, *, results: bool = True) -> list[NodeColumns]:
    """List the attributes first. A result's column gets its table's name too, if it must."""
    present = graph.table_names()
    names = [name for name in present if name == ATTRIBUTES]
    for name in present if results else ():
        if name not in _NO_RESULTS and tuple(ordering_of(graph, name).order) == ("node",):
            names.append(name)
    columns = [
        (name, column) for name in names for column in graph.engine.columns(graph.table(name))[1:]
    ]
    uses = Counter(column.name.casefold() for _, column in columns)
    attributes = {column.name.casefold() for name, column in columns if name == ATTRIBUTES}

    def title(table: str, column: str) -> str:
        is_its_subject = table in (column, f"{column}s") and column not in attributes
        is_plain = table == ATTRIBUTES or uses[column] == 1 or is_its_subject
        return column if is_plain else f"{table}_{column}"

    titles = column_names([title(name, column.name) for name, column in columns], ["node"])
    found = {name: NodeColumns(name, graph.table(name), {}) for name in names}
    for each, (name, column) in zip(titles, columns, strict=True):
        found[name].columns[each] = column
    return list(found.values())
