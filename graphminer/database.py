"""A session with a database: loading graphs, finding them again, and dropping them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self, TypedDict, Unpack

from graphminer.connection import ConnectionSettings
from graphminer.engines import open_engine
from graphminer.engines.options import EngineOptions, parse_memory
from graphminer.errors import UsageError
from graphminer.events import Listener
from graphminer.generators.edges import check_possible
from graphminer.generators.recipe import recipe_for
from graphminer.graph import Graph
from graphminer.options import unknown
from graphminer.readers import ReadOptions, is_large
from graphminer.store.graph import LoadedGraph, StoredGraph
from graphminer.store.load.from_file import FileSource
from graphminer.store.load.from_foreign import ForeignSource
from graphminer.store.load.from_table import DatabaseSource
from graphminer.store.load.generated import GeneratedSource
from graphminer.store.load.loading import load_stored, load_temporary
from graphminer.store.load.sources import LoadOptions, Source

if TYPE_CHECKING:
    from graphminer.engines.foreign import ForeignDatabase


class LoadKeywords(TypedDict, total=False):
    """The keywords of the `load` methods. Each means what the flag of the same name does."""

    name: str | None
    replace: bool
    undirected: bool
    directed: bool
    unweighted: bool
    nodes: str | os.PathLike[str] | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    time: str | int | None
    input_format: str | None
    delim: str | None
    encoding: str | None
    header: bool | None
    skip_bad_lines: bool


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
    plan: str = "auto",
    workers: int | None = None,
    memory: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
    listener: Listener | None = None,
) -> Database:
    """Open the database that `url` or `GM_DB` names, or else the embedded server.

    With `store=False`, graphs and results are temporary tables that end with the session.
    """
    url = url or os.environ.get("GM_DB") or None
    warehouse = os.fspath(warehouse or os.environ.get("GM_WAREHOUSE", "")) or None
    settings = ConnectionSettings(
        url=url, plan=plan, workers=workers, memory=memory, warehouse=warehouse
    )
    return Database(settings, store, listener or Listener())


class Database:
    """A session, for one thread at a time. Use it in a `with` block, or `close` it."""

    def __init__(self, settings: ConnectionSettings, store: bool, listener: Listener) -> None:
        memory = parse_memory(settings.memory) if settings.memory else None
        options = EngineOptions(settings.workers, memory, store, settings.warehouse or None)
        self._engine = open_engine(settings.url, options, listener)
        self._settings = settings
        self._store = store
        self._may_suggest_duckdb = self._engine.embedded

    def load(self, path: str | os.PathLike[str], **keywords: Unpack[LoadKeywords]) -> Graph:
        """Load a file, or standard input for `-`. One that is unchanged is not loaded again."""
        source = FileSource(os.fspath(path), _load_options(keywords))
        if self._may_suggest_duckdb and is_large(source.path):
            self._may_suggest_duckdb = False
            self._engine.listener.note("This file is large, and --db duckdb would mine it faster.")
        return self._load(source, keywords)

    def load_table(
        self, table: str, *, source_db: str | None = None, **keywords: Unpack[LoadKeywords]
    ) -> Graph:
        """Load the edges in a table or view, `[SCHEMA.]NAME`. It is only read.

        It is in this database, or in the one that the SQLAlchemy URL `source_db` names.
        """
        options = _load_options(keywords)
        if source_db is not None:
            with closing(self._foreign(source_db)) as other:
                found = other.user_table(table)
                return self._load(
                    ForeignSource(other, found, other.spell(found), options), keywords
                )
        found = self._engine.user_table(table)
        source = DatabaseSource(found, "table", self._engine.spell(found), found.name, options)
        return self._load(source, keywords)

    def load_query(
        self, query: str, *, source_db: str | None = None, **keywords: Unpack[LoadKeywords]
    ) -> Graph:
        """Load the edges that a SELECT gives, in this database or in `source_db`."""
        options = _load_options(keywords)
        if source_db is not None:
            with closing(self._foreign(source_db)) as other:
                checked = other.user_query(query)
                return self._load(ForeignSource(other, checked, query, options), keywords)
        source = DatabaseSource(self._engine.user_query(query), "query", query, "query", options)
        return self._load(source, keywords)

    def generate(
        self,
        model: str,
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
        """A stored graph."""
        return self._opened(StoredGraph.open(self._engine, name))

    def graphs(self) -> list[Graph]:
        """Every stored graph that this role can read, by name."""
        return [self._opened(stored) for stored in StoredGraph.all(self._engine)]

    def drop(self, name: str) -> None:
        """Remove a stored graph and its results."""
        StoredGraph.open(self._engine, name).drop()

    def shell(self, *arguments: str) -> int:
        """Run psql on this database, and return its exit status."""
        return self._engine.shell(arguments)

    def close(self) -> None:
        self._engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        self.close()

    def _opened(self, stored: StoredGraph) -> Graph:
        return Graph(stored if self._store else stored.as_temporary(), self._settings)

    def _foreign(self, url: str) -> ForeignDatabase:
        # SQLAlchemy is slow to import, and not every engine needs it.
        from graphminer.engines.foreign import Address, ForeignDatabase

        return ForeignDatabase(Address(url), self._engine.listener)

    def _load(self, source: Source, keywords: LoadKeywords) -> Graph:
        name = keywords.get("name")
        loaded: LoadedGraph
        if self._store:
            loaded = load_stored(self._engine, source, name, keywords.get("replace", False))
        else:
            loaded = load_temporary(self._engine, source, name)
        for warning in loaded.entry.reading.warnings:
            self._engine.listener.warn(warning)
        return Graph(loaded, self._settings)


def _load_options(keywords: LoadKeywords) -> LoadOptions:
    known = list(LoadKeywords.__annotations__)
    for word in keywords:
        if word not in known:
            raise unknown("keyword", word, known)
    given: dict[str, Any] = dict(keywords)
    if given.get("directed") and given.get("undirected"):
        raise UsageError("A graph cannot be both directed and undirected. Give one of the two.")
    directed = True if given.get("directed") else False if given.get("undirected") else None
    nodes = os.fspath(given["nodes"]) if given.get("nodes") else None
    read = {word: value for word, value in given.items() if word in ReadOptions.__annotations__}
    return LoadOptions(ReadOptions(**read), directed, nodes)
