"""Opens the source that a recipe names, for a load or a refresh."""

import dataclasses
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext

from graphminer.api.load_keywords import LoadKeywords, load_options
from graphminer.engines.base import Engine
from graphminer.store.load.foreign_table import foreign_table
from graphminer.store.load.from_file import FileSource
from graphminer.store.load.from_table import TableSource
from graphminer.store.load.own_table import OwnTable
from graphminer.store.load.sources import EdgeSource, LoadOptions
from graphminer.store.load.user_table import UserTable


@contextmanager
def open_source(
    engine: Engine, kind: str, place: str, keywords: LoadKeywords, source_db: str | None = None
) -> Iterator[EdgeSource]:
    """`kind` is path, table or query."""
    with open_options(engine, keywords, source_db) as options, ExitStack() as stack:
        if kind == "path":
            yield FileSource(place, options)
        else:
            table = stack.enter_context(_user_table(engine, kind, place, source_db))
            yield TableSource(table, options)


@contextmanager
def open_options(
    engine: Engine, keywords: LoadKeywords, source_db: str | None = None
) -> Iterator[LoadOptions]:
    options = load_options(keywords)
    if name := keywords.get("node_table"):
        with _user_table(engine, "table", name, source_db) as nodes:
            yield dataclasses.replace(options, nodes=nodes)
    else:
        yield options


def _user_table(
    engine: Engine, kind: str, text: str, source_db: str | None
) -> AbstractContextManager[UserTable]:
    if source_db is None:
        return nullcontext(OwnTable(engine, kind, text))
    return foreign_table(source_db, kind, text, engine.listener)
