"""Copies a stored graph to another database, with its results, findings and dismissals."""

from contextlib import closing
from dataclasses import replace
from typing import Any

from graphminer.api import stored_findings
from graphminer.api.drafts import store_draft
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.core.queries import Table, select_all
from graphminer.core.words import in_a_list
from graphminer.engines import open_engine
from graphminer.engines.base import Engine
from graphminer.engines.options import EngineOptions
from graphminer.report.history.tables import read_history
from graphminer.store.catalog import read_entry
from graphminer.store.graph import LoadedGraph, StoredGraph, TemporaryGraph
from graphminer.store.load.loading import check_free
from graphminer.store.names import checked_name, schema_of
from graphminer.store.transfer import transferred


def copy_graph(
    graph: LoadedGraph, connection: ConnectionSettings, url: str, name: str, overwrite: bool
) -> str:
    """Return where the copy is, in words."""
    name, is_here = checked_name(name), (url or None) == connection.url
    if is_here and name == graph.name and isinstance(graph, StoredGraph):
        raise UsageError(f"{name} is in that database already. Give the copy a {ref('name')}.")
    schema, options = schema_of(name), EngineOptions.of(connection, store=True)
    with closing(open_engine(url or None, options, graph.engine.listener)) as target:
        check_free(target, name, read_entry(target, name), overwrite)
        # One lock at a time, since two URLs may lead to one database.
        with graph.locked():
            draft = _draft(graph, target, name, is_here)
        with target.lock(schema):
            earlier = read_entry(target, name)
            check_free(target, name, earlier, overwrite)
            if earlier:
                _succeed(draft, StoredGraph(target, name, earlier))
            store_draft(draft, earlier)
        return target.location(schema)


def _draft(graph: LoadedGraph, target: Engine, name: str, is_here: bool) -> TemporaryGraph:
    tables = {}
    for each in graph.table_names():
        target.listener.progress("copying", each)
        rows = transferred(graph.engine, graph.table(each), target)
        tables[each] = rows if isinstance(rows, Table) else target.table(select_all(rows))
    recipe = graph.entry.recipe if is_here else _recipe_elsewhere(graph.entry.recipe)
    local: dict[str, Any] = {"emptied": [], "exports": {}, "tuning": {}}
    entry = replace(graph.entry, tables=list(tables), recipe=recipe, named_by_user=True, **local)
    return TemporaryGraph(target, name, entry, tables)


def _recipe_elsewhere(recipe: dict[str, Any]) -> dict[str, Any]:
    """In another database, the same name may mean another table or graph."""
    if "path" in recipe and "node_table" not in recipe:
        return recipe
    if recipe.keys() & {"table", "query"}:
        return {"source_db": None} | recipe
    return {key: value for key, value in recipe.items() if key not in ("path", "graph")}


def _succeed(draft: TemporaryGraph, earlier: StoredGraph) -> None:
    """Keep what belongs to the graph that is replaced: its dismissals, exports and tuning."""
    own, theirs = draft.entry, read_history(earlier)
    if own.loaded == earlier.entry.loaded:  # it may be the original, under another URL
        own = replace(own, recipe=earlier.entry.recipe)
    draft.update(replace(own, tuning=earlier.entry.tuning, exports=earlier.entry.exports))
    if lost := [name for name in earlier.entry.results if name not in own.results]:
        draft.engine.listener.warn(
            f"The copy has no result of {in_a_list(lost)}, so that is emptied."
        )
    if theirs.decisions:
        history = stored_findings.current_history(draft)
        history.take_decisions(theirs)
        stored_findings.store_history(draft, history)
