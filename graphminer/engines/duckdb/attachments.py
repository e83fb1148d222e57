"""A user's views and indexes on gm's tables, which DuckDB would break or drop without a word."""

from __future__ import annotations

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import SqlFile, Table
from graphminer.engines.duckdb.database import Database

SQL = SqlFile("engines/duckdb")


def indexed_tables(database: Database, schema: str) -> set[str]:
    return {name for (name,) in database.run(SQL.indexed(schema=schema))}


def check_droppable(database: Database, schema: str, name: str) -> None:
    if name in indexed_tables(database, schema):
        attached = "an index or a key"
    elif views := database.run(SQL.views_on(schema=schema, name=name)):
        attached = f"the view {database.spell(Table(*views[0]))}"
    else:
        return
    raise DatabaseError(
        f"{database.spell(Table(schema, name))} has to be dropped, and {attached} depends on it. "
        "Drop that first, or use another --name."
    )
