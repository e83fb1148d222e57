"""Shows how an input would be read, or how a stored graph was, and stores nothing."""

from contextlib import closing

from graphminer.api.load_keywords import LoadKeywords, load_options
from graphminer.core.connection import ConnectionSettings
from graphminer.core.events import Listener
from graphminer.core.queries import SqlFile
from graphminer.core.words import label_text
from graphminer.engines import open_engine
from graphminer.engines.base import Engine
from graphminer.engines.options import EngineOptions
from graphminer.readers import (
    SHOWN_EDGES,
    ColumnUse,
    Layout,
    Preview,
    ReadOptions,
    preview_file,
    preview_sample,
)
from graphminer.store.graph import StoredGraph
from graphminer.store.load.foreign_table import foreign_table
from graphminer.store.load.own_table import OwnTable
from graphminer.store.load.user_table import UserTable

SQL = SqlFile("store/build")


class Inspector:
    """A database is opened only for what is in it."""

    def __init__(self, settings: ConnectionSettings, listener: Listener) -> None:
        self._settings = settings
        self._listener = listener

    def file(self, path: str, keywords: LoadKeywords) -> Preview:
        return preview_file(path, load_options(keywords).read)

    def table(self, kind: str, text: str, source_db: str | None, keywords: LoadKeywords) -> Preview:
        """`kind` is table or query."""
        options = load_options(keywords).read
        if source_db is not None:
            with foreign_table(source_db, kind, text, self._listener) as table:
                return _preview(table, options)
        with self._engine() as engine:
            return _preview(OwnTable(engine, kind, text), options)

    def stored(self, name: str) -> Preview:
        with self._engine() as engine:
            graph = StoredGraph.open(engine, name)
            engine.listener.note(graph.age.as_of_now)
            tables = {table: graph.table(table) for table in ("nodes", "edges")}
            rows = engine.rows(SQL.first_edges(limit=SHOWN_EDGES, **tables))
        reading = graph.entry.reading
        uses = [ColumnUse(use["column"], use["role"], use["why"]) for use in reading.roles]
        layout = Layout(reading.in_words, notes=reading.notes, warnings=reading.warnings, uses=uses)
        edges = [
            {"source": label_text(a), "target": label_text(b), "weight": weight}
            for a, b, weight in rows
        ]
        return Preview(layout, edges)

    def _engine(self) -> closing[Engine]:
        options = EngineOptions(store=False, warehouse=self._settings.warehouse or None)
        return closing(open_engine(self._settings.url, options, self._listener))


def _preview(table: UserTable, options: ReadOptions) -> Preview:
    preview = preview_sample(table.kind, table.sample, options)
    preview.layout.warnings += table.warnings
    return preview
