"""Finds the user's table or query, in the engine's database or in another."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager

from graphminer.core.events import Listener
from graphminer.engines.base import Engine
from graphminer.store.load.foreign_table import ForeignTable
from graphminer.store.load.own_table import OwnTable


def own_table(engine: Engine, kind: str, text: str) -> OwnTable:
    """`kind` is table or query."""
    if kind == "query":
        return OwnTable(engine, engine.user_query(text), text)
    found = engine.user_table(text)
    return OwnTable(engine, found, engine.spell(found))


@contextmanager
def foreign_table(url: str, kind: str, text: str, listener: Listener) -> Iterator[ForeignTable]:
    # SQLAlchemy is slow to import, and not every load needs it.
    from graphminer.engines.source_db import Address, ForeignDatabase

    with closing(ForeignDatabase(Address(url), listener)) as database:
        if kind == "query":
            yield ForeignTable(database, database.user_query(text), text)
        else:
            found = database.user_table(text)
            yield ForeignTable(database, found, database.spell(found))
