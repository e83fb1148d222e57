"""Decides under which name a source is stored, and whether it needs loading at all."""

import dataclasses
from functools import partial
from pathlib import Path

from graphminer.core.clock import now
from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import SqlFile, Table
from graphminer.engines.base import Engine
from graphminer.readers import files_on_disk
from graphminer.store.catalog import EVENTS, READING_RULES, Entry, Origin, read_entry
from graphminer.store.graph import StoredGraph, TemporaryGraph
from graphminer.store.load.automatic_names import automatic_name
from graphminer.store.load.building import BuiltGraph, build
from graphminer.store.load.from_graph import GraphSource
from graphminer.store.load.projecting import project
from graphminer.store.load.sources import EdgeSource
from graphminer.store.names import checked_name, name_from, schema_of
from graphminer.store.storing import store

SQL = SqlFile("store/build")


def load_temporary(engine: Engine, source: EdgeSource, name: str | None) -> TemporaryGraph:
    origin, stem = _identity(source)
    name = checked_name(name) if name is not None else name_from(stem)
    entry, built = _built(engine, source, origin)
    tables = {
        table: rows if isinstance(rows, Table) else engine.table(rows)
        for table, rows in built.tables.items()
    }
    return TemporaryGraph(engine, name, entry, tables)


def load_stored(engine: Engine, source: EdgeSource, name: str | None, replace: bool) -> StoredGraph:
    (origin, stem), is_named = _identity(source), name is not None
    choose = partial(automatic_name, engine, stem, origin, replace)
    while True:
        chosen = choose() if name is None else checked_name(name)
        if (origin.kind, origin.place) == ("graph", chosen):
            raise InputError(
                f"A part or a projection of {chosen} cannot replace it. "
                f"Choose another {ref('name')}."
            )
        with engine.lock(schema_of(chosen)):
            if not is_named and chosen != choose():
                continue  # someone took the name meanwhile
            earlier = read_entry(engine, chosen)
            if earlier and not replace and origin.fingerprint and earlier.origin == origin:
                entry = _reuse(engine, source, chosen, earlier)
                current = dataclasses.replace(
                    entry,
                    named_by_user=is_named or entry.named_by_user,
                    other_inputs=_other_inputs(source, origin),
                    recipe=entry.recipe | source.locator(),
                )
                if current != entry:
                    store(engine, schema_of(chosen), entry, current, {})
                return StoredGraph(engine, chosen, current)
            if is_named:
                check_free(engine, chosen, earlier, replace)
            if not earlier:
                engine.check_storing(schema_of(chosen))
            entry, built = _built(engine, source, origin)
            entry = dataclasses.replace(entry, named_by_user=is_named)
            return StoredGraph(engine, chosen, _store(engine, built, entry, chosen, earlier))


def _identity(source: EdgeSource) -> tuple[Origin, str]:
    """Return the origin, and the stem of a name. What is derived never takes the whole's place."""
    options = source.options
    origin = dataclasses.replace(source.origin(), filter=options.derivation)
    stem = f"{source.stem}_part" if options.filter else source.stem
    return origin, f"{stem}_{options.projection.onto}" if options.projection else stem


def _reuse(engine: Engine, source: EdgeSource, name: str, earlier: Entry) -> Entry:
    """Reuse the graph of an unchanged source, unless it now gives another graph.

    It may, if the rules of reading have changed, or if a condition looks at other tables.
    """
    schema, entry = schema_of(name), earlier
    has_new_rules = earlier.reading.rules != READING_RULES
    if has_new_rules or source.options.read.where:
        renewed, built = _built(engine, source, earlier.origin)
        if not _is_stored(engine, built, schema, earlier):
            if has_new_rules:
                engine.listener.warn(
                    f"This gm reads the file differently than the one that stored {name}, so it "
                    f"is loaded again. The earlier reading was: {earlier.reading.in_words}."
                )
            return _store(engine, built, renewed, name, earlier)
        if has_new_rules:
            entry = dataclasses.replace(
                renewed.after(earlier),
                loaded=earlier.loaded,
                tables=list(dict.fromkeys([*earlier.tables, *built.others])),
                results=earlier.results,
                waiting=earlier.waiting,
            )
            entry = store(engine, schema, earlier, entry, built.others)
    subject = "selection" if source.options.filter else earlier.origin.kind
    engine.listener.note(f"The {subject} is unchanged, so the stored graph {name} is used.")
    return entry


def _is_stored(engine: Engine, built: BuiltGraph, schema: str, entry: Entry) -> bool:
    facts = built.facts
    if facts != dataclasses.replace(entry.facts, has_lengths=facts.has_lengths):
        return False
    if entry.events and not _has_same_events(engine, built, Table(schema, EVENTS), entry):
        return False
    stored = {"stored_nodes": Table(schema, "nodes"), "stored_edges": Table(schema, "edges")}
    common = engine.row(SQL.same_graph(nodes=built.nodes, edges=built.edges, **stored))
    return common == (facts.nodes, facts.edges + facts.self_loops)


def _has_same_events(engine: Engine, built: BuiltGraph, stored: Table, entry: Entry) -> bool:
    if built.events != entry.events or EVENTS not in (engine.tables_in(str(stored.schema)) or ()):
        return False
    events = built.others[EVENTS]
    is_alike = engine.columns(events) == engine.columns(stored)
    return is_alike and not engine.rows(SQL.other_event(events=events, stored=stored))


def _store(
    engine: Engine, built: BuiltGraph, entry: Entry, name: str, earlier: Entry | None
) -> Entry:
    engine.listener.progress("loading", "storing")
    entry = entry.after(earlier) if earlier else entry
    entry = store(engine, schema_of(name), earlier, entry, built.tables, anew=True)
    if earlier:
        emptied = ", and its results are emptied" if earlier.results else ""
        engine.listener.note(f"The earlier graph {name} is replaced{emptied}.")
    return entry


def _built(engine: Engine, source: EdgeSource, origin: Origin) -> tuple[Entry, BuiltGraph]:
    started = now()
    if isinstance(source, GraphSource) and not source.options.filter:
        built = source.whole()
    else:
        built = build(engine, source)
    if projection := source.options.projection:
        built = project(engine, built, projection)
    entry = Entry(
        built.facts,
        origin,
        built.reading,
        now(),
        tables=list(built.tables),
        name_column=built.name_column,
        named_by_user=False,
        other_inputs=_other_inputs(source, origin),
        recipe=source.locator() | source.options.as_keywords(),
        events=built.events,
        rows=built.rows,
        read=built.read or started,
    )
    return entry, built


def _other_inputs(source: EdgeSource, origin: Origin) -> list[str]:
    """List the node list, and the files of a folder or a pattern, which may gain others later."""
    nodes = source.options.nodes
    parts = files_on_disk(origin.place) if origin.kind == "file" else []
    paths = [*([nodes] if isinstance(nodes, str) else []), *parts]
    return [str(Path(path).absolute()) for path in paths if path not in ("-", origin.place)]


def check_free(engine: Engine, name: str, earlier: Entry | None, replace: bool) -> None:
    if earlier and not replace:
        raise InputError(
            f"A graph named {name} is already stored, from {earlier.origin.place!r}. "
            f"Add {ref(replace=True)} to overwrite it, or choose another {ref('name')}."
        )
    if not earlier and engine.tables_in(schema_of(name)) is not None:
        raise InputError(
            f"The schema {schema_of(name)} exists and holds no graph of gm's, so it is left "
            f"alone. Choose another {ref('name')}."
        )
