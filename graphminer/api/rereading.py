"""Builds a stored graph's recipe again, and makes sure that it still means the same."""

from collections.abc import Mapping
from typing import Any, cast

from graphminer.api.load_keywords import LoadKeywords, load_options
from graphminer.api.sources import open_source
from graphminer.core.errors import InputError, UnclearColumns, UsageError
from graphminer.core.messages import ref
from graphminer.core.words import counted, in_a_list
from graphminer.readers import MEASURES
from graphminer.store.catalog import Entry
from graphminer.store.graph import StoredGraph, TemporaryGraph
from graphminer.store.load.from_graph import GraphSource
from graphminer.store.load.loading import load_temporary

LEAST_SHARE_KEPT = 0.5  # a source seldom loses more of its rows on purpose
_PLACES = ("path", "table", "query")
_ROLES = ("source", "target", *MEASURES, "amount")
_NO_PLACE = {"memory": "It came from data in memory.", "generator": "It was generated."}


def reread(graph: StoredGraph, source_db: str | None) -> TemporaryGraph:
    """Return the graph that the source gives today. Needs the locks of it and of any parent."""
    earlier, recipe = graph.entry, graph.entry.recipe
    if source_db is not None and recipe.keys().isdisjoint(["table", "query"]):
        raise UsageError(f"It came from no table or query, so leave out {ref('source_db')}.")
    if parent := recipe.get("graph"):
        selection = {word: recipe.get(word) for word in ("where", "since", "until", "project")}
        options = load_options(cast(LoadKeywords, selection))
        source = GraphSource(StoredGraph.open(graph.engine, parent), options)
        return load_temporary(graph.engine, source, graph.name)
    _check_readable(earlier, source_db)
    draft = _with_same_roles(graph, source_db)
    _check_not_emptied(earlier, draft.entry)
    if earlier.rows and (rows := draft.entry.rows or 0) < LEAST_SHARE_KEPT * earlier.rows:
        graph.engine.listener.warn(
            f"It now has {counted(rows, 'row')}, where it had {earlier.rows:,}. The source may be "
            "incomplete, or a time that is far too late may have moved a window."
        )
    if _meaning(draft.entry) != _meaning(earlier):
        graph.engine.listener.warn(
            f"The source is now read as: {draft.entry.reading.in_words}. The earlier reading was: "
            f"{earlier.reading.in_words}."
        )
    if recipe.get("source_db") and draft.entry.origin.place != earlier.origin.place:
        graph.engine.listener.warn(f"From now on, its source is {draft.entry.origin.place}.")
    return draft


def _check_readable(entry: Entry, source_db: str | None) -> None:
    recipe, origin = entry.recipe, entry.origin
    if "-" in (origin.place, recipe.get("nodes")):
        raise InputError("It was read, or its node list was, from standard input or from memory.")
    if recipe.keys().isdisjoint(_PLACES):
        copied = "It is a copy, and what it was read from is in the original's database."
        otherwise = copied if entry.read else "An earlier gm stored it, with no recipe."
        raise InputError(_NO_PLACE.get(origin.kind, otherwise))
    if recipe.get("source_db", "") is None and source_db is None:
        raise InputError(
            f"gm has not stored the URL of its source. Give that with {ref('source_db', 'URL')}."
        )


def _with_same_roles(graph: StoredGraph, source_db: str | None) -> TemporaryGraph:
    """Build the recipe as it is. If gm would now choose other columns, insist on the old ones."""
    earlier = graph.entry
    try:
        draft = _built(graph, earlier.recipe, source_db)
        _check_present(earlier, draft.entry)
        if _used(earlier) <= _used(draft.entry):
            return draft
    except UnclearColumns:
        pass
    draft = _built(graph, _as_keywords(earlier) | earlier.recipe, source_db)
    if lost := sorted(_used(earlier) - _used(draft.entry)):
        raise InputError(f"The column {lost[0][0]} can no longer be read as the {lost[0][1]}.")
    return draft


def _built(graph: StoredGraph, recipe: Mapping[str, Any], source_db: str | None) -> TemporaryGraph:
    keywords = dict(recipe)
    (kind,) = keywords.keys() & _PLACES
    place, stored_url = keywords.pop(kind), keywords.pop("source_db", None)
    given = cast(LoadKeywords, keywords), source_db or stored_url
    with open_source(graph.engine, kind, place, *given) as source:
        return load_temporary(graph.engine, source, graph.name)


def _check_present(earlier: Entry, entry: Entry) -> None:
    needed = {column for column, _ in _used(earlier)}
    if events := earlier.events:
        needed.update(filter(None, [events.key_column, events.currency_column]))
    if missing := sorted(needed - {use["column"] for use in entry.reading.roles}):
        raise InputError(f"Its source no longer has {in_a_list(missing)} among its columns.")


def _check_not_emptied(earlier: Entry, entry: Entry) -> None:
    if earlier.rows and not entry.rows:
        raise InputError("Its source has no rows now.")
    if earlier.events and not entry.events:
        raise InputError("No row of its source has a time now.")
    if earlier.events and entry.events and earlier.events.has_amounts > entry.events.has_amounts:
        raise InputError("No row of its source has an amount now.")


def _used(entry: Entry) -> set[tuple[str, str]]:
    return {(use["column"], use["role"]) for use in entry.reading.roles if use["role"] != "unused"}


def _meaning(entry: Entry) -> tuple[object, ...]:
    return _used(entry), entry.facts.directed


def _as_keywords(entry: Entry) -> dict[str, str]:
    """Name the columns that have each role. One with no name goes by its number."""
    columns: dict[str, list[str]] = {}
    for number, use in enumerate(entry.reading.roles, 1):
        is_unnamed = use["column"] == f"column {number}"
        columns.setdefault(use["role"], []).append(str(number) if is_unnamed else use["column"])
    return {role: "+".join(columns[role]) for role in _ROLES if role in columns}
