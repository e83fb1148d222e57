"""Leads from a command's parameters to an open database, and to the graph that they name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphminer.cli.checks import (
    check_file,
    check_source,
    filter_keywords,
    is_stored_name,
    load_keywords,
)
from graphminer.cli.settings import ChosenSettings, Given, choose_settings
from graphminer.cli.terminal import Terminal
from graphminer.core.errors import InputError, UsageError, message_of
from graphminer.core.words import in_a_list

if TYPE_CHECKING:
    from graphminer import Database, Graph

OUTPUT = Path("output")


class Invocation:
    """One run of a command. `call["top"]` is a parameter, and `call["words"]` is what was typed."""

    def __init__(self, given: Given) -> None:
        self.given = given
        self.terminal = Terminal(given)

    def __getitem__(self, parameter: str) -> Any:
        return self.given[parameter]

    @cached_property
    def settings(self) -> ChosenSettings:
        return choose_settings(self.given)

    def checked_load_keywords(self) -> Any:
        settings, keywords = self.settings, load_keywords(self.given)
        check_source(self.given, keywords, settings)
        return keywords

    @contextmanager
    def open_database(self) -> Iterator[Database]:
        from graphminer import Database

        store = not self.given.get("no_store")
        with Database(self.settings.connection, store, self.terminal) as database:
            yield database
        self.terminal.clear()

    @contextmanager
    def open_graph(self) -> Iterator[Graph]:
        keywords = self.checked_load_keywords()  # before a server is started
        with self.open_database() as database:
            if self["table"] is not None:
                yield database.load_table(self["table"], source_db=self["source_db"], **keywords)
            elif self["query"] is not None:
                yield database.load_query(self["query"], source_db=self["source_db"], **keywords)
            elif is_stored_name(self["graph"]):
                graph = self._stored(database)
                yield graph._derived(**keywords) if keywords else graph
            else:
                yield database.load(self["graph"], **keywords)

    @contextmanager
    def open_stored(self, *, may_load: bool = True) -> Iterator[Graph]:
        """Open a graph with its results, which loading its file again might remove."""
        keywords = filter_keywords(load_keywords(self.given))
        if self["name"] is not None and not keywords:
            raise UsageError("--name is for the part that --where, --since or --until selects.")
        with self.open_database() as database:
            if not keywords:
                yield self._with_results(database, may_load)
                return
            if is_stored_name(self["graph"]):
                graph = self._stored(database).filter(**keywords)
            else:
                check_file(self["graph"])
                graph = database.load(self["graph"], **keywords)
            self.terminal.describe(graph.description)
            yield graph

    @contextmanager
    def open_named(self, *, with_age: bool = True) -> Iterator[Graph]:
        """Open a stored graph, whatever files there are of its name."""
        with self.open_database() as database:
            graph = database.graph(self["graph"])
            if with_age:
                self.terminal.note(graph.age.as_of_now)
            yield graph

    def _with_results(self, database: Database, may_load: bool) -> Graph:
        name = self["graph"]
        if is_stored_name(name):
            return self._stored(database)
        place = str(Path(name).resolve())
        wholes = (each for each in database.graphs() if "filter" not in each.summary)
        same = [each for each in wholes if each.summary["source"] == place]
        if len(same) > 1:
            names = in_a_list([each.name for each in same])
            raise InputError(f"The graphs {names} all came from {name}. Name one of them.")
        if same:
            self.terminal.note(f"The stored graph {same[0].name} is used, as it was loaded.")
            self.terminal.note(same[0].age.as_of_now)
            return same[0]
        check_file(name)
        if not may_load:
            raise InputError(f"No stored graph came from {name}. Run gm analyze on it.")
        graph = database.load(name)
        self.terminal.describe(graph.description)
        return graph

    def _stored(self, database: Database) -> Graph:
        name = self["graph"]
        try:
            graph = database.graph(name)
        except InputError as error:
            if Path(name).is_dir():
                check_file(name)
            cause = message_of(error)
            raise InputError(f"{name} is not a file, and {cause[0].lower()}{cause[1:]}") from None
        self.terminal.note(graph.age.as_of_now)
        return graph
