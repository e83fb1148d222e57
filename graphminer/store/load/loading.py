"""Decides under which name a source is stored, and whether it needs loading at all."""

from __future__ import annotations

from datetime import UTC, datetime
from itertools import count

from graphminer.engines.base import Engine
from graphminer.errors import InputError
from graphminer.queries import Relation
from graphminer.store.catalog import (
    CATALOG,
    Entry,
    Origin,
    check_own,
    entry_table,
    own_tables,
    read_entry,
    stored_names,
)
from graphminer.store.graph import StoredGraph, TemporaryGraph
from graphminer.store.load.building import Built, build
from graphminer.store.load.sources import Source
from graphminer.store.names import checked_name, name_from, schema_of


def load_temporary(engine: Engine, source: Source, name: str | None) -> TemporaryGraph:
    name = checked_name(name) if name is not None else name_from(source.stem)
    origin = source.origin()
    built = build(engine, source.lines(engine), source.options)
    return TemporaryGraph(
        engine, name, _entry(built, origin), built.nodes, engine.table(built.edges)
    )


def load_stored(engine: Engine, source: Source, name: str | None, replace: bool) -> StoredGraph:
    origin = source.origin()
    while True:
        chosen = checked_name(name) if name is not None else _own_name(engine, source.stem, origin)
        with engine.lock(schema_of(chosen)):
            earlier = read_entry(engine, chosen)
            if name is None and earlier and not _same_place(earlier.origin, origin):
                continue  # another gm took the name meanwhile
            if earlier and not replace and origin.fingerprint and earlier.origin == origin:
                engine.listener.note(
                    f"The file is unchanged, so the stored graph {chosen} is used."
                )
                return StoredGraph(engine, chosen, earlier)
            if name is None and not earlier and engine.tables_in(schema_of(chosen)) is not None:
                continue  # or someone else did
            if name is not None:
                _check_free(engine, chosen, earlier, replace)
            entry = _store(engine, source, origin, chosen, earlier)
            return StoredGraph(engine, chosen, entry)


def _store(
    engine: Engine, source: Source, origin: Origin, name: str, earlier: Entry | None
) -> Entry:
    schema = schema_of(name)
    built = build(engine, source.lines(engine), source.options)
    entry = _entry(built, origin, earlier)
    engine.listener.progress("loading", "storing")
    tables: dict[str, Relation] = {
        "nodes": built.nodes,
        "edges": built.edges,
        CATALOG: entry_table(engine, entry),
    }
    if earlier:
        check_own(engine, schema, earlier, ["nodes", "edges"])
    # Nothing that was computed from the earlier graph may outlive it.
    engine.forget_kept(schema)
    engine.publish(schema, tables, remove=own_tables(engine, schema, earlier) if earlier else ())
    if earlier:
        gone = ", and its results are removed" if earlier.results else ""
        engine.listener.note(f"The earlier graph {name} is replaced{gone}.")
    return entry


def _entry(built: Built, origin: Origin, earlier: Entry | None = None) -> Entry:
    now = datetime.now(UTC).isoformat()
    return Entry(
        built.facts,
        origin,
        built.reading,
        now,
        tables=["nodes", "edges"],
        tuning=earlier.tuning if earlier else {},
    )


def _own_name(engine: Engine, stem: str, origin: Origin) -> str:
    """The name that this source had before, or else the first that is free."""
    base = name_from(stem)
    for name in stored_names(engine):
        if name == base or name.removeprefix(f"{base}_").isdigit():
            entry = read_entry(engine, name)
            if entry and _same_place(entry.origin, origin):
                return name
    names = (base if number == 1 else f"{base}_{number}" for number in count(1))
    return next(name for name in names if engine.tables_in(schema_of(name)) is None)


def _same_place(one: Origin, other: Origin) -> bool:
    return (one.kind, one.place) == (other.kind, other.place)


def _check_free(engine: Engine, name: str, earlier: Entry | None, replace: bool) -> None:
    if earlier and not replace:
        raise InputError(
            f"A graph named {name} is already stored, from {earlier.origin.place}. "
            "Add --replace to overwrite it, or choose another --name."
        )
    if not earlier and engine.tables_in(schema_of(name)) is not None:
        raise InputError(
            f"The schema {schema_of(name)} exists and holds no graph of gm's, so it is left "
            "alone. Choose another --name."
        )
