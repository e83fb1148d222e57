"""A session with a database: loading graphs, finding them again, and dropping them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, Self, TypedDict, Unpack

from graphminer.api.graph import Graph
from graphminer.api.load_keywords import LoadKeywords
from graphminer.api.sources import open_options, open_source
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener, Relay
from graphminer.core.messages import ref
from graphminer.core.settings import Data, is_data
from graphminer.core.words import counted
from graphminer.engines import open_engine
from graphminer.engines.options import EngineOptions
from graphminer.generators.edges import check_possible
from graphminer.generators.recipe import recipe_for
from graphminer.readers import is_large
from graphminer.report.history.tables import read_history
from graphminer.store.elsewhere import note_graphs_elsewhere
from graphminer.store.graph import LoadedGraph, StoredGraph
from graphminer.store.load.generated import GeneratedSource
from graphminer.store.load.loading import load_stored, load_temporary
from graphminer.store.load.sources import EdgeSource


class GenerateKeywords(TypedDict, total=False):
    """The keywords of `generate`. Each means what the flag of the same name does."""

    edges: int | None
    nodes: int | None
    seed: int
    undirected: bool
    a: float
    b: float
    c: float
    d: float
    initiator: str | Sequence[Sequence[float]]


def connect(
    url: str | None = None,
    *,
    store: bool = True,
    plan: Literal["auto", "join", "blocks"] = "auto",
    workers: int | None = None,
    memory: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
    allow_publication: bool = False,
    allow_low_disk: bool = False,
    listener: Listener | None = None,
) -> Database:
    """Open the database that `url` or `GM_DB` names, or else the embedded server.

    Where no PostgreSQL can be had for that, and it has no data, DuckDB stands in.

    With `store=False`, graphs and results are temporary tables that end with the session.
    """
    url = url or os.environ.get("GM_DB") or None
    warehouse = os.fspath(warehouse or os.environ.get("GM_WAREHOUSE", "")) or None
    settings = ConnectionSettings(
        url=url,
        plan=plan,
        workers=workers,
        memory=memory,
        warehouse=warehouse,
        allow_publication=allow_publication,
        allow_low_disk=allow_low_disk,
    )
    return Database(settings, store, Listener() if listener is None else Relay(listener))


class Database:
    """A session, for one thread at a time. Use it in a `with` block, or `close` it."""

    def __init__(self, settings: ConnectionSettings, store: bool, listener: Listener) -> None:
        self._engine = open_engine(settings.url, EngineOptions.of(settings, store=store), listener)
        self._settings = settings
        self._store = store
        self._may_suggest_duckdb = self._engine.embedded

    def load(self, path: str | os.PathLike[str], **keywords: Unpack[LoadKeywords]) -> Graph:
        """Load a file, or standard input for `-`. One that is unchanged is not loaded again."""
        if is_data(path):
            raise UsageError("load takes a path. For a data frame or a graph, call load_edges.")
        file = os.fspath(path)
        with open_source(self._engine, "path", file, keywords) as source:
            if self._may_suggest_duckdb and is_large(file):
                self._may_suggest_duckdb = False
                note = f"This file is large, and {ref(url='duckdb')} would mine it faster."
                self._engine.listener.note(note)
            return self._load(source, keywords)

    def load_edges(self, data: Data, **keywords: Unpack[LoadKeywords]) -> Graph:
        """Load a data frame, an Arrow stream, rows such as tuples, or a NetworkX graph."""
        from graphminer.store.load.from_memory import MemorySource  # it brings in Arrow

        with open_options(self._engine, keywords) as options:
            return self._load(MemorySource(data, options), keywords)

    def load_table(
        self, table: str, *, source_db: str | None = None, **keywords: Unpack[LoadKeywords]
    ) -> Graph:
        """Load the edges in a table or view, `[SCHEMA.]NAME`. It is only read.

        It is in this database, or in the one that the SQLAlchemy URL `source_db` names.
        """
        return self._load_rows("table", table, source_db, keywords)

    def load_query(
        self, query: str, *, source_db: str | None = None, **keywords: Unpack[LoadKeywords]
    ) -> Graph:
        """Load the edges that a SELECT gives, in this database or in `source_db`."""
        return self._load_rows("query", query, source_db, keywords)

    def generate(
        self,
        model: Literal["rmat", "kronecker", "random"],
        *,
        name: str | None = None,
        replace: bool = False,
        **keywords: Unpack[GenerateKeywords],
    ) -> Graph:
        """Make a seeded `rmat`, `kronecker` or `random` graph, with no file in between."""
        recipe = recipe_for(model, keywords)
        check_possible(recipe)
        return self._load(GeneratedSource(recipe), {"name": name, "replace": replace})

    def graph(self, name: str) -> Graph:
        """Open a stored graph."""
        return self._opened(StoredGraph.open(self._engine, name))

    def graphs(self) -> list[Graph]:
        """Open every stored graph that this role can read, in the order of their names."""
        note_graphs_elsewhere(self._engine)
        return [self._opened(stored) for stored in StoredGraph.all(self._engine)]

    def drop(self, name: str) -> None:
        """Remove a stored graph and its results, and with them its dismissals."""
        graph, dismissals = StoredGraph.open(self._engine, name), 0
        with graph.locked():
            with suppress(InputError):  # a damaged history is no reason to keep the graph
                dismissals = len(read_history(graph).dismissals)
            graph.drop()
        if dismissals:
            self._engine.listener.warn(f"This removed {counted(dismissals, 'dismissal')} too.")

    def shell(self, *arguments: str) -> int:
        """Run psql on this database, and return its exit status."""
        return self._engine.shell(arguments)

    def close(self) -> None:
        self._engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _opened(self, stored: StoredGraph) -> Graph:
        return Graph(stored if self._store else stored.as_temporary(), self._settings, self._load)

    def _load_rows(
        self, kind: str, text: str, source_db: str | None, keywords: LoadKeywords
    ) -> Graph:
        with open_source(self._engine, kind, text, keywords, source_db) as source:
            return self._load(source, keywords)

    def _load(self, source: EdgeSource, keywords: LoadKeywords) -> Graph:
        name = keywords.get("name")
        loaded: LoadedGraph
        if self._store:
            loaded = load_stored(self._engine, source, name, keywords.get("replace", False))
        else:
            loaded = load_temporary(self._engine, source, name)
        for warning in loaded.entry.reading.marked(*loaded.entry.reading.warnings):
            self._engine.listener.warn(warning)
        return Graph(loaded, self._settings, self._load)
