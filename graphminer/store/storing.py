"""Stores a graph's tables with the entry that describes them, all or nothing.

Users build views, grants and policies on these tables, so one that no longer holds is emptied in
place wherever it may be wanted again.
"""

from collections.abc import Mapping
from dataclasses import replace

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.core.words import ID_COLUMNS
from graphminer.engines.base import Column, Engine
from graphminer.store.catalog import (
    CATALOG,
    GRAPH_TABLES,
    Entry,
    check_own,
    entry_table,
    own_tables,
)

SQL = SqlFile("store/results")


def store(
    engine: Engine,
    schema: str,
    earlier: Entry | None,
    entry: Entry,
    tables: Mapping[str, Relation],
    *,
    anew: bool = False,
    beside: Mapping[Table, Relation] | None = None,
) -> Entry:
    """Publish the `tables` that have changed, and return the entry as it was stored.

    With `anew`, they replace the old ones in the fastest way, which readers have to wait for. The
    tables `beside` are in any schema. Needs the graph's lock.
    """
    tables, removed = dict(tables), set[str]()
    if earlier:
        if tables:
            check_own(engine, schema, earlier, tables)
        emptied, removed, changed = _left_over(engine, schema, earlier, entry, tables)
        entry = replace(entry, emptied=emptied)
        tables |= changed
        if "edges" in tables:  # nothing that was derived from the earlier graph may outlive it
            engine.clear_cache(schema)
    removed.update(tables if anew else ())
    engine.publish(schema, tables | {CATALOG: entry_table(engine, entry)}, removed, beside or {})
    return entry


def _left_over(
    engine: Engine, schema: str, earlier: Entry, entry: Entry, tables: Mapping[str, Relation]
) -> tuple[list[str], set[str], dict[str, Relation]]:
    """Of the tables that no longer hold, say which are to be empty, to go, and to be emptied."""
    emptied = [name for name in earlier.emptied if name not in entry.tables]
    left = [name for name in earlier.tables if name not in entry.tables]
    is_new_graph = "nodes" in tables
    if not (left or (is_new_graph and emptied)):
        return emptied, set(), {}
    own = (engine.tables_in(schema) or set()).intersection(own_tables(engine, schema, earlier))
    labels = None
    if is_new_graph and "nodes" in own:
        labels = engine.columns(Table(schema, "nodes"))[1], engine.columns(tables["nodes"])[1]
        if labels[0].type != labels[1].type:
            left, emptied = [*emptied, *left], []
    removed: set[str] = set()
    changed: dict[str, Relation] = {}
    for table in (Table(schema, name) for name in left if name in own):
        if (is_new_graph and table.name not in GRAPH_TABLES) or engine.is_built_on(table):
            changed[table.name] = _without_rows(engine, table, labels)
        else:
            removed.add(table.name)
    return [*emptied, *changed], removed, changed


def _without_rows(engine: Engine, table: Table, labels: tuple[Column, Column] | None) -> Table:
    """Give its labels their new type now, so that a view in the way is named before any loss."""
    types = {column.name: column.type for column in engine.columns(table)}
    if labels:
        old, new = labels
        types |= {name: new.type for name in ID_COLUMNS if types.get(name) == old.type}
    return engine.table(SQL.without_rows(table=table, types=types))
