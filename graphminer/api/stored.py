"""Reopens the runs that a graph has stored, and keeps their findings. All need the graph's lock."""

from collections.abc import Sequence
from dataclasses import replace

from graphminer.analyses import declared, presentations
from graphminer.core.errors import InputError
from graphminer.core.queries import select_all
from graphminer.core.settings import unknown
from graphminer.report.findings import Finding, from_json
from graphminer.report.presentation import findings_of
from graphminer.store.graph import LoadedGraph
from graphminer.store.reopening import finished_run
from graphminer.store.results import FinishedRun

_STORED_FIELDS = ("kind", "text", "nodes", "analysis", "odd", "surprise", "precedence", "subject")
_STORED_FIELDS += ("flagged", "pattern")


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


def stored_runs(graph: LoadedGraph, *, copy: bool) -> list[FinishedRun]:
    """Reopen all runs. Without a `copy`, their rows are good only while the lock is held."""
    runs, present = [], graph.table_names()
    for analysis in filter(graph.entry.results.get, declared()):
        if problem := _missing_table(graph, analysis, present):
            graph.engine.listener.warn(problem)
        else:
            runs.append(_reopened(graph, analysis, copy=copy))
    return runs


def store_findings(
    graph: LoadedGraph, finished: Sequence[FinishedRun], findings: Sequence[Finding]
) -> None:
    results = dict(graph.entry.results)
    for analysis in (run.analysis for run in finished):
        own = (each for each in findings if each.analysis == analysis)
        records = [{name: getattr(each, name) for name in _STORED_FIELDS} for each in own]
        results[analysis] = replace(results[analysis], findings=records)
    graph.update(replace(graph.entry, results=results))


def stored_findings(graph: LoadedGraph) -> list[Finding]:
    """Return the stored findings, and work out those of any analysis that ran alone."""
    records = graph.entry.results
    findings = [from_json(each) for run in records.values() for each in run.findings or ()]
    if any(record.findings is None for record in records.values()):
        alone = [run for run in stored_runs(graph, copy=False) if run.record.findings is None]
        findings += findings_of(graph, alone, presentations())
    return findings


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
