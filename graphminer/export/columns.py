"""The columns to export: a node's attributes and results, and an edge's measures and attributes."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from graphminer.analyses import declared
from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Table
from graphminer.core.settings import Names, names_in, unknown
from graphminer.engines.base import Column
from graphminer.readers.roles.vocabulary import USUAL_LENGTHS
from graphminer.store.catalog import (
    ATTRIBUTES,
    EDGE_ATTRIBUTES,
    FINDINGS,
    GRAPH_TABLES,
    SIDES,
    Entry,
)
from graphminer.store.graph import LoadedGraph
from graphminer.store.names import column_names
from graphminer.store.reopening import ordering_of


class NodeColumns(NamedTuple):
    """A table with at most one row for each node."""

    name: str
    table: Table
    columns: dict[str, Column]  # by their names in the wide table


class EdgeColumn(NamedTuple):
    """A column of the stored edges, or else of their attributes."""

    name: str
    is_attribute: bool = False
    role: str | None = None  # the measure that a later load should take it for
    as_integer: bool = False


def result_tables(graph: LoadedGraph, also: Names = ()) -> list[str]:
    """Name the results that have a row for each node, with those that are `also` asked for."""
    present, optional = graph.table_names(), _on_request()
    for name in names_in(also):
        if name not in optional:
            raise unknown("result to add named", name, optional)
        if name == SIDES and name not in present:
            raise InputError(
                f"The graph {graph.name} has no table of sides. Load it with "
                f"{ref(bipartite=True)}, and add {ref(replace=True)} if it is bipartite already."
            )
        if name not in present:
            raise InputError(
                f"The graph {graph.name} has no stored result of {name}. Run it first."
            )
    names = (name for name in present if name not in (*GRAPH_TABLES, *optional))
    usual = [name for name in names if tuple(ordering_of(graph, name).order) == ("node",)]
    return [*usual, *dict.fromkeys(names_in(also))]


def every_result_table(graph: LoadedGraph) -> list[str]:
    """Name the same results, with all those on request that are stored."""
    present = graph.table_names()
    return result_tables(graph, [name for name in _on_request() if name in present])


def _on_request() -> list[str]:
    return [SIDES, *(name for name, kind in declared().items() if not kind.in_wide_table)]


def node_columns(
    graph: LoadedGraph, *, results: Collection[str] | None = None, findings: Table | None = None
) -> list[NodeColumns]:
    """List the attributes, and then these `results` or all.

    A result's column gets its table's name too, if it must. Those on request come last, so that
    they rename no other, and all but the sides' always do.
    """
    wanted, present = result_tables(graph) if results is None else results, graph.table_names()
    names = [name for name in (ATTRIBUTES, *wanted) if name in present]
    tables = {name: graph.table(name) for name in names} | (
        {FINDINGS: findings} if findings else {}
    )
    optional = _on_request()
    tables = dict(sorted(tables.items(), key=lambda pair: pair[0] in optional))
    columns = [
        (name, column) for name in tables for column in graph.engine.columns(tables[name])[1:]
    ]
    uses = Counter(column.name.casefold() for name, column in columns if name not in optional)
    attributes = {column.name.casefold() for name, column in columns if name == ATTRIBUTES}

    def title(table: str, column: str) -> str:
        if table == SIDES and not uses[column]:
            return column
        is_its_subject = table in (column, f"{column}s") and column not in attributes
        is_plain = table == ATTRIBUTES or uses[column] == 1 or is_its_subject
        return column if is_plain and table not in optional else f"{table}_{column}"

    titles = column_names([title(name, column.name) for name, column in columns], ["node"])
    found = {name: NodeColumns(name, table, {}) for name, table in tables.items()}
    for each, (name, column) in zip(titles, columns, strict=True):
        found[name].columns[each] = column
    return list(found.values())


def edge_columns(graph: LoadedGraph, *, lengths: bool) -> dict[str, EdgeColumn]:
    """List any weight, length and time, the attributes, and then the `lengths` if none has them."""
    facts, reading = graph.entry.facts, graph.entry.reading
    has_attributes = EDGE_ATTRIBUTES in graph.table_names()
    own = graph.engine.columns(graph.table(EDGE_ATTRIBUTES))[2:] if has_attributes else []
    attributes = [_edge_attribute(each, graph.entry) for each in own]
    # The column that gave a measure may be among the attributes, in its own type.
    kept = {use["role"] for use in reading.roles if use["column"] == use["role"]}
    kept &= {each.name for each in own}
    has = {
        "weight": facts.weighted,
        "length": reading.has_column_for("length"),
        "time": facts.timed,
    }
    columns = {role: EdgeColumn(role, role=role) for role in has if has[role] and role not in kept}
    titles = column_names([each.name for each in own], ["source", "target", *columns])
    columns |= zip(titles, attributes, strict=True)
    if lengths and not any(each.role == "length" for each in columns.values()):
        (title,) = column_names(["length"], map(str.casefold, columns))
        columns[title] = EdgeColumn("length", role="length")
    return columns


def _edge_attribute(own: Column, entry: Entry) -> EdgeColumn:
    """An attribute is one row's. If it gave a merged edge's weight or length, that replaces it."""
    reading = entry.reading
    gave = next((use["role"] for use in reading.roles if use["column"] == own.name), None)
    may_have_merged = entry.facts.duplicates or reading.forced_undirected
    if not (may_have_merged and gave in ("weight", "length")):
        # A length of text may be a duration, which no load reads back.
        is_measure = gave == own.name and (gave == "time" or own.kind != "text")
        return EdgeColumn(own.name, is_attribute=True, role=gave if is_measure else None)
    # Paths take the least of such weights, and their sum is in `weight`.
    if own.name.casefold() in USUAL_LENGTHS and not reading.has_column_for("length"):
        gave = "length"
    as_integer = gave == "length" and own.kind == "integer"
    return EdgeColumn(gave, role=gave if gave == own.name else None, as_integer=as_integer)
