"""Stores a graph that was put together in scratch tables, as a refresh and a copy do."""

from contextlib import ExitStack
from dataclasses import replace

from graphminer.api.exports import refills
from graphminer.store.catalog import Entry
from graphminer.store.graph import TemporaryGraph
from graphminer.store.names import schema_of
from graphminer.store.storing import store


def store_draft(draft: TemporaryGraph, earlier: Entry | None) -> Entry:
    """Store its tables and refill the exported ones, all at once. Needs the lock of its name."""
    engine, schema = draft.engine, schema_of(draft.name)
    tables = {name: draft.table(name) for name in draft.table_names()}
    changed = {name: table for name, table in tables.items() if table.schema != schema}
    with ExitStack() as locks:
        exports, elsewhere = refills(draft, locks)
        engine.listener.progress("storing", draft.name)
        entry = replace(draft.entry, exports=exports)
        entry = store(engine, schema, earlier, entry, changed, elsewhere=elsewhere)
    for table in elsewhere:
        engine.listener.note(f"Refilled {engine.spell(table)}.")
    return entry
