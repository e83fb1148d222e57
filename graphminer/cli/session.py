"""From a command's parameters to an open database, and to the graph that they name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from graphminer.cli.checks import check_file, check_source, is_stored_name, load_keywords
from graphminer.cli.help import Given
from graphminer.cli.settings import Chosen
from graphminer.cli.terminal import Terminal
from graphminer.core.errors import InputError

if TYPE_CHECKING:
    from graphminer import Database, Graph

OUTPUT = Path("output")


@contextmanager
def open_database(given: Given, settings: Chosen, terminal: Terminal) -> Iterator[Database]:
    from graphminer import Database

    try:
        with Database(settings.connection, not given.get("no_store"), terminal) as database:
            yield database
    finally:
        terminal.clear()


@contextmanager
def open_graph(given: Given, settings: Chosen, terminal: Terminal) -> Iterator[Graph]:
    """What can be checked without a server is checked before one is started."""
    graph, keywords = given["graph"], load_keywords(given)
    check_source(given, keywords, settings)
    with open_database(given, settings, terminal) as database:
        if given["table"] is not None:
            yield database.load_table(given["table"], source_db=given["source_db"], **keywords)
        elif given["query"] is not None:
            yield database.load_query(given["query"], source_db=given["source_db"], **keywords)
        elif is_stored_name(graph):
            yield _stored(database, graph)
        else:
            yield database.load(graph, **keywords)


def _stored(database: Database, name: str) -> Graph:
    try:
        return database.graph(name)
    except InputError as error:
        if Path(name).is_dir():
            check_file(name)
        cause = error.with_flags
        raise InputError(f"{name} is not a file, and {cause[0].lower()}{cause[1:]}") from None
