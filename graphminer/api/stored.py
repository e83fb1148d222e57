"""Reopens the runs that a graph has stored. All need the graph's lock."""

from collections.abc import Collection, Sequence

from graphminer.analyses import declared
from graphminer.core.errors import InputError
from graphminer.core.queries import select_all
from graphminer.core.settings import unknown
from graphminer.store.graph import LoadedGraph
from graphminer.store.reopening import finished_run
from graphminer.store.results import FinishedRun


def stored_run(graph: LoadedGraph, analysis: str) -> FinishedRun:
    if analysis not in declared():
        raise unknown("analysis", analysis, list(declared()))
    if analysis not in graph.entry.results:
        stored = ", ".join(graph.entry.results) or "none"
        raise InputError(
            f"The graph {graph.name} has no stored result of {analysis}. Run it first. "
            f"Its results are: {stored}."
        )
    if problem := _missing_table(graph, analysis, graph.table_names()):
        raise InputError(problem)
    return _reopened(graph, analysis, copy=True)


def stored_runs(graph: LoadedGraph, *, copy: bool, only: Collection[str] = ()) -> list[FinishedRun]:
    """Reopen all runs, or `only` some. Without a `copy`, their rows last while the lock is held."""
    runs, present = [], graph.table_names()
    for analysis in filter(graph.entry.results.get, only or declared()):
        if problem := _missing_table(graph, analysis, present):
            graph.engine.listener.warn(problem)
        else:
            runs.append(_reopened(graph, analysis, copy=copy))
    return runs


def _missing_table(graph: LoadedGraph, analysis: str, present: Sequence[str]) -> str | None:
    gone = [name for name in graph.entry.results[analysis].tables if name not in present]
    if not gone:
        return None
    return f"The table {gone[0]} of {graph.name} was dropped or replaced. Run {analysis} again."


def _reopened(graph: LoadedGraph, analysis: str, *, copy: bool) -> FinishedRun:
    tables = {name: graph.table(name) for name in graph.entry.results[analysis].tables}
    if copy:
        tables = {name: graph.engine.table(select_all(table)) for name, table in tables.items()}
    return finished_run(graph, analysis, tables)
