"""Reopens a run from its record, to read its tables in their order."""

from collections.abc import Mapping, Sequence

from graphminer.core.queries import Table
from graphminer.store.catalog import FINDING_EVENTS, FINDING_NODES, FINDINGS
from graphminer.store.graph import LoadedGraph
from graphminer.store.records import Ordering, RunRecord
from graphminer.store.results import FinishedRun, TableReader

# What format 1 did not record. Any other table of it is ranked by the column of its own name.
_RANKED_BY = {
    "distances": "distance",
    "eigenvectors": "v1",
    "gimv": "value",
    "hits": "authority",
    "kcore": "core",
    "local_community": "score",
}
_ORDERINGS = {
    "anomalies": Ordering(ranking=("-score",), grouped_by="kind"),
    "egonet": Ordering(("source", "target"), ("-weight",)),
    "eigenspokes": Ordering(("spoke", "-score", "node")),
    "flags": Ordering(("node", "kind"), ("-surprise",), "kind"),
    # These belong to no one run.
    FINDINGS: Ordering(("finding",)),
    FINDING_NODES: Ordering(("finding", "place", "node", "role")),
    FINDING_EVENTS: Ordering(("finding", "time", "event", "source")),
}


def finished_run(
    graph: LoadedGraph, analysis: str, tables: Mapping[str, Table], record: RunRecord | None = None
) -> FinishedRun:
    """Describe a run, by default the latest of an analysis, whose rows are read from `tables`."""
    record, readers = record or graph.entry.results[analysis], readers_of(graph, tables)
    time_unit = graph.entry.events.clock.unit if graph.entry.events else None
    return FinishedRun(analysis, record, readers, graph.entry.reading.id_type, time_unit)


def readers_of(graph: LoadedGraph, tables: Mapping[str, Table]) -> dict[str, TableReader]:
    engine, readers = graph.engine, {}
    for name, table in tables.items():
        order, ranking, grouped_by, other = ordering_of(graph, name)
        home = engine.spell(graph.table(name))
        beside = tables.get(other or "")
        readers[name] = TableReader(engine, table, home, order, ranking, grouped_by, beside)
    return readers


def ordering_of(graph: LoadedGraph, table: str) -> Ordering:
    for record in graph.entry.results.values():
        if table in record.orderings:
            return record.orderings[table]
    if table in _ORDERINGS:
        return _ORDERINGS[table]
    return _usual_ordering(table, [each.name for each in graph.engine.columns(graph.table(table))])


def _usual_ordering(table: str, columns: Sequence[str]) -> Ordering:
    if table.endswith("_sizes"):
        return Ordering(("size",), ("-size",))
    ranked_by = _RANKED_BY.get(table, table)
    ranking = (f"-{ranked_by}",) if ranked_by in columns else ()
    return Ordering(("node",) if columns[0] == "node" else columns, ranking)
