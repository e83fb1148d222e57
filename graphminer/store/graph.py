"""A loaded graph: its tables, its derived tables, and the results published beside it."""

from __future__ import annotations

import difflib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import asdict, replace
from typing import Any

from graphminer.core.errors import DatabaseError, InputError, message_of
from graphminer.core.messages import ref
from graphminer.core.queries import SqlFile, Table
from graphminer.core.words import counted, label_text
from graphminer.engines.base import Engine
from graphminer.store.age import Age
from graphminer.store.catalog import (
    ATTRIBUTES,
    CATALOG,
    EVENTS,
    FIRST_RULES_WITH_EVENTS,
    Entry,
    foreign_tables,
    own_tables,
    read_entry,
    stored_names,
)
from graphminer.store.derived import GraphTables
from graphminer.store.elsewhere import graph_elsewhere
from graphminer.store.events import Events
from graphminer.store.names import is_name, name_from, schema_of
from graphminer.store.records import RunRecord
from graphminer.store.storing import store

SQL = SqlFile("store/results")


class LoadedGraph(ABC):
    def __init__(self, engine: Engine, name: str, entry: Entry, tables: GraphTables) -> None:
        self.engine = engine
        self.name = name
        self.entry = entry
        self.tables = tables

    @property
    def summary(self) -> dict[str, Any]:
        entry = self.entry
        source: dict[str, Any] = {"source": entry.origin.place, "loaded": entry.loaded}
        if entry.origin.filter:
            source["filter"] = entry.origin.filter
        if entry.events:
            source |= {"events": entry.events.count, "time_unit": entry.events.clock.unit}
        return {"name": self.name, **asdict(entry.facts), **source, "results": list(entry.results)}

    @property
    def age(self) -> Age:
        return Age.of(self.entry)

    @property
    def description(self) -> str:
        facts, reading = self.entry.facts, self.entry.reading
        size = f"{counted(facts.nodes, 'node')}, {counted(facts.edges, 'edge')}"
        repeats, loops = counted(facts.duplicates, "repeat"), counted(facts.self_loops, "self-loop")
        lines = [
            f"{self.name}: {size}, {repeats} merged, {loops}",
            "; ".join(filter(None, [reading.format, reading.columns])),
            f"{reading.direction}; {'weighted' if facts.weighted else 'unweighted'}",
            *reading.marked(*reading.notes),
        ]
        return "\n  ".join(lines)

    @property
    def location(self) -> str:
        return "temporary tables, which end with the session"

    def names(self, nodes: Iterable[Any]) -> dict[str, str]:
        """Return the names that the node list gave to some nodes, by their labels as text."""
        labels = list(dict.fromkeys(map(label_text, nodes)))
        if not (labels and self.entry.name_column):
            return {}
        given = {"attributes": self.table(ATTRIBUTES), "column": self.entry.name_column}
        # PostgreSQL writes the float 1.0 as 1.
        if self.tables.label.kind == "number":
            labels += [label.removesuffix(".0") for label in labels]
        graph = {"nodes": self.tables.nodes, "label": self.tables.label}
        rows = self.engine.rows(SQL.names(labels=labels, **graph, **given))
        named = ((label_text(node), name) for node, name in rows)
        return {label: name for label, name in named if name and name != label}

    def events(self, purpose: str) -> Events:
        """Return the events, or raise an error that says how to get them for this purpose."""
        entry = self.entry
        if entry.events and EVENTS in self.table_names():
            return Events(
                self.table(EVENTS), entry.events, entry.facts.directed, self._index_events
            )
        remedy = f"Load it again from rows that have a time, with {ref('time', 'COLUMN')}."
        if entry.recipe.get("events") is False:
            remedy = f"Load it again without {ref(events=False)}."
        elif entry.events or (entry.facts.timed and entry.reading.rules < FIRST_RULES_WITH_EVENTS):
            remedy = f"Load it again from its file or table, with {ref(replace=True)}."
        raise InputError(f"The graph {self.name} has no events, and {purpose} needs them. {remedy}")

    def _index_events(self, column: str) -> None:  # noqa: B027
        """Index the events, if they are stored. One search does not repay an index."""

    @abstractmethod
    def locked(self) -> AbstractContextManager[None]:
        """Lock the graph against other sessions, and bring it up to date."""

    def publish(self, analysis: str, record: RunRecord, tables: Mapping[str, Table]) -> None:
        """Store a run, and remove the tables of the last that it does not keep, all or nothing."""
        obsolete = set(self.tables_of(analysis)).difference(record.tables, record.kept)
        names = dict.fromkeys([*self.entry.tables, *tables])
        current = [name for name in names if name not in obsolete]
        results = self.entry.results | {analysis: record}
        waiting = {name: each for name, each in self.entry.waiting.items() if name != analysis}
        self.update(replace(self.entry, tables=current, results=results, waiting=waiting), tables)

    def update(self, entry: Entry, tables: Mapping[str, Table] | None = None) -> None:
        """Store a new entry, with any tables that it describes. Needs the graph's lock."""
        self.entry = self._store(entry, tables or {})

    @abstractmethod
    def table(self, name: str) -> Table:
        """Return one of the graph's tables by name."""

    def table_names(self) -> list[str]:
        """List the tables that gm made, and that are still there."""
        return self.entry.tables

    def foreign_tables(self) -> set[str]:
        """Return the names that gm cannot store a table under, since a user's has them."""
        return set()

    def tables_of(self, analysis: str) -> list[str]:
        """List those of them that belong to an analysis."""
        if not (record := self.entry.results.get(analysis)):
            return []
        return [name for name in self.table_names() if name in (*record.tables, *record.kept)]

    @abstractmethod
    def _store(self, entry: Entry, tables: Mapping[str, Table]) -> Entry: ...


class TemporaryGraph(LoadedGraph):
    """A graph in scratch tables, which ends with its session."""

    def __init__(
        self, engine: Engine, name: str, entry: Entry, tables: Mapping[str, Table]
    ) -> None:
        graph = GraphTables(engine, entry.facts, tables["nodes"], tables["edges"])
        super().__init__(engine, name, entry, graph)
        self._tables = dict(tables)

    def locked(self) -> AbstractContextManager[None]:
        return nullcontext()

    def _store(self, entry: Entry, tables: Mapping[str, Table]) -> Entry:
        for name in set(self.entry.tables).difference(entry.tables):
            self._tables.pop(name, None)
        self._tables |= tables
        return entry

    def table(self, name: str) -> Table:
        return self._tables[name]


class _BorrowedGraph(TemporaryGraph):
    """A stored graph and its results, with any new ones in scratch tables."""

    def __init__(self, stored: StoredGraph) -> None:
        tables = {name: stored.table(name) for name in ("nodes", "edges")}
        super().__init__(stored.engine, stored.name, stored.entry, tables)
        self._stored = stored
        self._own_results: dict[str, RunRecord] = {}

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self._stored.locked():
            entry = self._stored.entry
            if entry.loaded != self.entry.loaded:
                self.tables = GraphTables(
                    self.engine, entry.facts, self.tables.nodes, self.tables.edges
                )
                self._tables, self._own_results = {}, {}
            self.entry = replace(entry, results=entry.results | self._own_results)
            yield

    def _store(self, entry: Entry, tables: Mapping[str, Table]) -> Entry:
        earlier = self.entry.results
        self._own_results |= {
            name: record
            for name, record in entry.results.items()
            if record is not earlier.get(name)
        }
        return super()._store(entry, tables)

    def table(self, name: str) -> Table:
        return self._tables.get(name) or self._stored.table(name)

    def table_names(self) -> list[str]:
        return list(dict.fromkeys([*self._stored.table_names(), *self._tables]))


class StoredGraph(LoadedGraph):
    """A graph in a schema of its own."""

    def __init__(self, engine: Engine, name: str, entry: Entry) -> None:
        self.schema = schema_of(name)
        super().__init__(engine, name, entry, self._new_tables(engine, entry))

    @classmethod
    def open(cls, engine: Engine, name: str) -> StoredGraph:
        return cls(engine, name.lower(), _required_entry(engine, name))

    @classmethod
    def all(cls, engine: Engine) -> Iterator[StoredGraph]:
        """Yield the stored graphs, and warn of each that this gm cannot read."""
        for name in stored_names(engine):
            try:
                if is_name(name) and (entry := read_entry(engine, name)):
                    yield cls(engine, name, entry)
            except InputError as error:
                engine.listener.warn(message_of(error))
            except DatabaseError as error:
                engine.listener.warn(f"The graph {name} cannot be read. {message_of(error)}")

    @property
    def location(self) -> str:
        return self.engine.location(self.schema)

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self.engine.lock(self.schema):
            self.renew(_required_entry(self.engine, self.name))
            yield

    def renew(self, entry: Entry) -> None:
        """Take up the entry that is stored now."""
        if entry.loaded != self.entry.loaded or self.tables.cache_is_stale():
            self.tables = self._new_tables(self.engine, entry)
        self.entry = entry

    def _store(self, entry: Entry, tables: Mapping[str, Table]) -> Entry:
        return store(self.engine, self.schema, self.entry, entry, tables)

    def table(self, name: str) -> Table:
        return Table(self.schema, name)

    def table_names(self) -> list[str]:
        present = self.engine.tables_in(self.schema) or ()
        own = own_tables(self.engine, self.schema, self.entry)
        return [name for name in self.entry.tables if name in own and name in present]

    def foreign_tables(self) -> set[str]:
        return foreign_tables(self.engine, self.schema, self.entry)

    def _index_events(self, column: str) -> None:
        with suppress(DatabaseError):  # a label may be too long for it, and it only saves time
            self.engine.index(self.table(EVENTS), column)

    def as_temporary(self) -> TemporaryGraph:
        """Return the same graph, for a session that writes nothing into its schema."""
        return _BorrowedGraph(self)

    def drop(self) -> None:
        with self.locked():
            tables = own_tables(self.engine, self.schema, self.entry)
            self.engine.drop_schema(self.schema, [*tables, CATALOG])

    def _new_tables(self, engine: Engine, entry: Entry) -> GraphTables:
        return GraphTables(
            engine, entry.facts, self.table("nodes"), self.table("edges"), self.schema
        )


def _required_entry(engine: Engine, name: str) -> Entry:
    entry = read_entry(engine, name.lower()) if is_name(name) else None
    if entry is None:
        near = difflib.get_close_matches(name_from(name), stored_names(engine), n=1)
        hint = f"Did you mean {near[0]}?" if near else "`gm list` shows those there are."
        hint = graph_elsewhere(engine, name.lower(), otherwise=hint)
        raise InputError(f"There is no stored graph named {name!r}. {hint}")
    return entry
