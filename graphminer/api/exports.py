"""Exports into a table, which the graph remembers, so that a refresh can refill the table."""

from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from graphminer.api.stored_findings import tables_of_findings
from graphminer.core.clock import now
from graphminer.core.errors import DatabaseError, InputError, UsageError, message_of
from graphminer.core.queries import Query, Table
from graphminer.engines.signatures import Signature
from graphminer.export.subgraph import Selection, Subgraph
from graphminer.export.tables import write_table
from graphminer.store.graph import LoadedGraph, StoredGraph, TemporaryGraph
from graphminer.store.names import schema_of
from graphminer.store.storing import without_rows


def part_of(
    graph: LoadedGraph, selection: Selection, findings: bool, results: Collection[str]
) -> Subgraph:
    tables = tables_of_findings(graph) if findings else None
    return Subgraph(graph, selection, results=results, findings=tables)


def export_into(
    graph: LoadedGraph,
    into: str,
    selection: Selection,
    results: list[str],
    *,
    overwrite: bool,
    **content: bool,
) -> str:
    """`content` says whether it has the `events` and the `findings`. Needs the graph's lock."""
    # With the same results, a refill has the same columns, whatever is run later.
    export = {"selection": selection.as_json(), "results": results, **content}
    table = write_table(graph.engine, _rows(graph, export), into, replace=overwrite)
    name = graph.engine.spell(table)
    if isinstance(graph, StoredGraph):
        export |= {"table": [table.schema, table.name], "written": now()}
        try:
            graph.update(replace(graph.entry, exports=graph.entry.exports | {name: export}))
        except DatabaseError as error:  # another role's graph
            graph.engine.listener.warn(f"No refresh will refill {name}. {message_of(error)}")
    return name


def refills(draft: LoadedGraph, locks: ExitStack) -> tuple[dict[str, Any], dict[Table, Table]]:
    """Return the exports that still stand, and the new rows of each table that may be refilled."""
    engine, standing, rows = draft.engine, {}, {}
    for name, export in sorted(draft.entry.exports.items()):
        table = Table(*export["table"])
        locks.enter_context(engine.lock(str(table.schema)))
        if table.name not in (engine.tables_in(str(table.schema)) or ()):
            engine.listener.note(f"{name} was dropped, so it is no longer refilled.")
        elif other := _later_writer(draft, name, export["written"]):
            engine.listener.note(f"{name} now has the rows of {other}, so it is left to that.")
        else:
            standing[name] = export
            if refill := _refill(draft, table, export):
                rows[table] = refill
    return standing, rows


def _refill(draft: LoadedGraph, table: Table, export: dict[str, Any]) -> Table | None:
    engine, name = draft.engine, draft.engine.spell(table)
    if engine.signature(table) != Signature.of(table, (x.name for x in engine.columns(table))):
        engine.listener.warn(f"{name} is no longer as gm made it, so it is not refilled.")
        return None
    missing = [each for each in export["results"] if each not in draft.table_names()]
    if missing and export["selection"]["top"]:
        problem = f"Its nodes may have been ranked by {missing[0]}, which is empty."
    else:
        try:
            return engine.table(_rows(_with_empty(draft, missing), export))
        except (InputError, UsageError) as error:
            problem = message_of(error)
    engine.listener.warn(f"{name} is left empty. {problem}")
    return without_rows(engine, table, None)


def _with_empty(draft: LoadedGraph, missing: Collection[str]) -> LoadedGraph:
    """Add results that did not run, with no rows, so that no column goes or takes another name."""
    engine, schema = draft.engine, schema_of(draft.name)
    tables = {name: draft.table(name) for name in draft.table_names()}
    for name in (engine.tables_in(schema) or set()).intersection(missing):
        labels = engine.columns(stored := Table(schema, name))[0], draft.tables.label
        tables[name] = without_rows(engine, stored, labels)
    return TemporaryGraph(engine, draft.name, replace(draft.entry, tables=list(tables)), tables)


def _rows(graph: LoadedGraph, export: dict[str, Any]) -> Query:
    selection = Selection.from_values(export["selection"])
    part = part_of(graph, selection, export["findings"], export["results"])
    return part.events if export["events"] else part.nodes


def _later_writer(graph: LoadedGraph, name: str, written: str) -> str | None:
    """Name another graph that has been exported into the table since."""
    others = (each for each in StoredGraph.all(graph.engine) if each.name != graph.name)
    later = (
        each for each in others if each.entry.exports.get(name, {}).get("written", "") > written
    )
    return next((each.name for each in later), None)
