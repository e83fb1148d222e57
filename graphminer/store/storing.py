"""Stores a graph's tables with the entry that describes them, all or nothing.

Users build views, grants and policies on these tables, so one that is outdated is emptied in
place wherever it may be wanted again.
"""

from collections.abc import Container, Mapping
from dataclasses import replace

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.core.words import ID_COLUMNS
from graphminer.engines.base import NO_TABLES, Column, Engine
from graphminer.store.catalog import (
    CATALOG,
    GRAPH_TABLES,
    HISTORY_TABLES,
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
    elsewhere: Mapping[Table, Relation] = NO_TABLES,
) -> Entry:
    """Publish the `tables` that have changed, and return the entry as it was stored.

    With `anew`, they replace the old ones in the fastest way, which readers have to wait for. The
    tables `elsewhere` are in any schema. Needs the graph's lock.
    """
    tables, removed = dict(tables), set[str]()
    if earlier:
        if tables:
            check_own(engine, schema, earlier, tables)
            _check_all_was_read(engine, schema, earlier, tables)
        emptied, removed, changed = _left_over(engine, schema, earlier, entry, tables)
        entry = replace(entry, emptied=emptied)
        tables |= changed
        if "edges" in tables:  # nothing that was derived from the earlier graph may outlive it
            engine.clear_cache(schema)
    removed.update(tables if anew else ())
    engine.publish(schema, tables | {CATALOG: entry_table(engine, entry)}, removed, elsewhere)
    return entry


def _check_all_was_read(engine: Engine, schema: str, earlier: Entry, names: Container[str]) -> None:
    """The history is rewritten from its own rows, so any that a policy has hidden would be lost."""
    for table in (Table(schema, x) for x in HISTORY_TABLES if x in names and x in earlier.tables):
        if engine.hides_rows(table):
            raise DatabaseError(
                f"Row-level security applies to this role in {engine.spell(table)}, so gm cannot "
                "rewrite that table without losing rows. Run gm as its owner, and lift any FORCE."
            )


def _left_over(
    engine: Engine, schema: str, earlier: Entry, entry: Entry, tables: Mapping[str, Relation]
) -> tuple[list[str], set[str], dict[str, Relation]]:
    """Of the outdated tables, say which are to be empty, to go, and to be emptied."""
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
            changed[table.name] = without_rows(engine, table, labels)
        else:
            removed.add(table.name)
    return [*emptied, *changed], removed, changed


def without_rows(engine: Engine, table: Table, labels: tuple[Column, Column] | None) -> Table:
    """Make an empty table like this one. Its `labels`, if they had the old type, get the new.

    That way a view which cannot take the new type stops a reload, before any result is lost.
    """
    types = {column.name: column.type for column in engine.columns(table)}
    if labels:
        old, new = labels
        types |= {name: new.type for name in ID_COLUMNS if types.get(name) == old.type}
    return engine.table(SQL.without_rows(table=table, types=types))
