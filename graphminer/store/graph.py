"""A loaded graph: its tables, its derived tables, and the results published beside it."""

from __future__ import annotations

import difflib
import json
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import asdict, replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.queries import SqlFile, Table
from graphminer.core.words import label_text
from graphminer.engines.base import Engine
from graphminer.store.catalog import (
    ATTRIBUTES,
    CATALOG,
    Entry,
    check_own,
    entry_table,
    own_tables,
    read_entry,
    stored_names,
)
from graphminer.store.derived import GraphTables
from graphminer.store.describing import describe
from graphminer.store.elsewhere import graph_elsewhere
from graphminer.store.names import is_name, name_from, schema_of
from graphminer.store.results import Guard, ResultTable, TableReader
from graphminer.store.tuning import Tuning

SQL = SqlFile("store/results")
Tables = Mapping[str, ResultTable]
# For each session, by schema and analysis: the stored tables that a `Result` still reads.
_IN_USE: WeakKeyDictionary[Engine, dict[tuple[str, str], WeakSet[TableReader]]] = (
    WeakKeyDictionary()
)


class LoadedGraph(ABC):
    def __init__(self, engine: Engine, name: str, entry: Entry, tables: GraphTables) -> None:
        self.engine = engine
        self.name = name
        self.entry = entry
        self.tables = tables

    @property
    def summary(self) -> dict[str, Any]:
        entry = self.entry
        source = {"source": entry.origin.place, "loaded": entry.loaded}
        return {"name": self.name, **asdict(entry.facts), **source, "results": list(entry.results)}

    @property
    def description(self) -> str:
        return describe(self.name, self.entry)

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

    @abstractmethod
    def locked(self) -> AbstractContextManager[None]:
        """Lock the graph against other sessions, and bring it up to date."""

    def publish(
        self, analysis: str, tables: Tables, record: dict[str, Any], obsolete: Collection[str]
    ) -> dict[str, TableReader]:
        """Store an analysis's tables and its record, and remove obsolete ones, all or nothing."""
        names = dict.fromkeys([*self.entry.tables, *tables])
        current = [name for name in names if name not in obsolete]
        entry = replace(self.entry, tables=current, results=self.entry.results | {analysis: record})
        readers = self._store(analysis, tables, entry)
        self.entry = entry
        return readers

    @abstractmethod
    def table(self, name: str) -> Table:
        """Return one of the graph's tables by name."""

    def store_tuning(self, tuning: Tuning) -> None:
        self.entry = replace(self.entry, tuning=tuning.as_json())

    @abstractmethod
    def _store(self, analysis: str, tables: Tables, entry: Entry) -> dict[str, TableReader]: ...

    def _readers(self, tables: Tables, guard: Guard = nullcontext) -> dict[str, TableReader]:
        readers = {
            name: TableReader(
                self.engine, self.table(name), out.order, out.ranking, out.grouped_by, guard
            )
            for name, out in tables.items()
        }
        for name, out in tables.items():
            readers[name].ranked_with = readers.get(out.ranked_with or "")
        return readers


class TemporaryGraph(LoadedGraph):
    """A graph in scratch tables, which ends with its session."""

    def __init__(
        self,
        engine: Engine,
        name: str,
        entry: Entry,
        nodes: Table,
        edges: Table,
        attributes: Table | None = None,
    ) -> None:
        super().__init__(engine, name, entry, GraphTables(engine, entry.facts, nodes, edges))
        self._attributes = {ATTRIBUTES: attributes} if attributes else {}
        self._tables: dict[str, Table] = {}

    def locked(self) -> AbstractContextManager[None]:
        return nullcontext()

    def _store(self, analysis: str, tables: Tables, entry: Entry) -> dict[str, TableReader]:
        self._tables |= {name: self.engine.table(out.query) for name, out in tables.items()}
        return self._readers(tables)

    def table(self, name: str) -> Table:
        return (self._attributes | self._tables)[name]


class _BorrowedGraph(TemporaryGraph):
    """A stored graph's nodes and edges, with all else in scratch tables."""

    def __init__(self, stored: StoredGraph) -> None:
        tables = map(stored.table, ("nodes", "edges", ATTRIBUTES))
        super().__init__(stored.engine, stored.name, stored.entry, *tables)
        self._stored = stored

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self._stored.locked():
            if self._stored.entry.loaded != self.entry.loaded:
                self.entry = self._stored.entry
                self.tables = GraphTables(
                    self.engine, self.entry.facts, self.tables.nodes, self.tables.edges
                )
                self._tables = {}
            yield


class StoredGraph(LoadedGraph):
    """A graph in a schema of its own."""

    def __init__(self, engine: Engine, name: str, entry: Entry) -> None:
        self.schema = schema_of(name)
        super().__init__(engine, name, entry, self._new_tables(engine, entry))
        self._is_locked = False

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
                engine.listener.warn(error.with_flags)
            except DatabaseError as error:
                engine.listener.warn(f"The graph {name} cannot be read. {error.with_flags}")

    @property
    def location(self) -> str:
        return self.engine.location(self.schema)

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self.engine.lock(self.schema):
            entry = _required_entry(self.engine, self.name)
            if entry.loaded != self.entry.loaded or self.tables.cache_is_stale():
                self.tables = self._new_tables(self.engine, entry)
            self.entry = entry
            before, self._is_locked = self._is_locked, True
            try:
                yield
            finally:
                self._is_locked = before

    def _store(self, analysis: str, tables: Tables, entry: Entry) -> dict[str, TableReader]:
        engine, schema = self.engine, self.schema
        check_own(engine, schema, self.entry, tables)
        in_use = _IN_USE.setdefault(engine, {}).setdefault((schema, analysis), WeakSet())
        while in_use:
            in_use.pop().detach()
        obsolete = set(self.entry.tables).difference(entry.tables)
        removed = obsolete and obsolete.intersection(own_tables(engine, schema, self.entry))
        queries = {name: out.query for name, out in tables.items()}
        engine.publish(schema, {**queries, CATALOG: entry_table(engine, entry)}, removed)
        readers = self._readers(tables, partial(self._guard, analysis, entry))
        in_use.update(readers.values())
        return readers

    def table(self, name: str) -> Table:
        return Table(self.schema, name)

    def store_tuning(self, tuning: Tuning) -> None:
        super().store_tuning(tuning)
        self.engine.publish(self.schema, {CATALOG: entry_table(self.engine, self.entry)})

    def as_temporary(self) -> TemporaryGraph:
        """Return the same graph, for a session that writes nothing into its schema."""
        return _BorrowedGraph(self)

    def drop(self) -> None:
        with self.locked():
            tables = own_tables(self.engine, self.schema, self.entry)
            self.engine.drop_schema(self.schema, [*tables, CATALOG])

    @contextmanager
    def _guard(self, analysis: str, stored: Entry) -> Iterator[None]:
        """Check after reading, since a reader might wait hours for the lock."""
        try:
            yield
        except DatabaseError:
            self._check_current(analysis, stored)
            raise
        self._check_current(analysis, stored)

    def _check_current(self, analysis: str, stored: Entry) -> None:
        def settings(entry: Entry) -> str:
            return json.dumps(entry.results.get(analysis, {}).get("settings"))

        entry = self.entry if self._is_locked else read_entry(self.engine, self.name)
        if entry is None or entry.loaded != stored.loaded:
            change = "loaded again" if entry else "dropped"
            raise InputError(
                f"The graph {self.name} was {change}, and this result of {analysis} went with it. "
                f"Run {analysis} again."
            ) from None
        if settings(entry) != settings(stored):
            raise InputError(
                f"Another run of {analysis} on {self.name}, with other settings, has replaced "
                "this result. Run it again; under --no-store, results are private."
            ) from None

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
