"""Keeps a graph's findings up to date with its stored runs. All need the graph's lock.

Each run's record has that analysis's own findings. The tables have those of all, merged and ranked,
and the history follows them from run to run.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from graphminer.analyses import declared, presentations
from graphminer.api.stored import stored_runs
from graphminer.core.errors import InputError
from graphminer.core.queries import Table, select_all
from graphminer.core.words import counted
from graphminer.report.findings import Finding, from_json
from graphminer.report.findings.shortlist import shortlist
from graphminer.report.findings.tables import finding_table_names, finding_tables, ranked_table
from graphminer.report.history.cases import History
from graphminer.report.history.tables import history_tables, identity, read_history, sightings
from graphminer.report.presentation import findings_of
from graphminer.store.catalog import FINDINGS, HISTORY, HISTORY_TABLES
from graphminer.store.graph import LoadedGraph, StoredGraph
from graphminer.store.records import RunRecord
from graphminer.store.reopening import finished_run
from graphminer.store.results import FinishedRun

# A record keeps only these fields, since every command reads the catalogue.
_SHOWN = "id", "kind", "text", "nodes", "analysis", "odd", "surprise", "pattern"
_STORED_FIELDS = *_SHOWN, "precedence", "subject", "flagged", "period"


def store_findings(graph: LoadedGraph, finished: Sequence[FinishedRun] = ()) -> list[Finding]:
    """Work out and return the findings of these runs, and store them with those of the others."""
    found = findings_of(graph, finished, presentations())
    if not graph.entry.results or (_are_stored(graph) and HISTORY in graph.table_names()):
        return found
    own = _by_analysis(found, [run.analysis for run in finished])
    worked_out = _worked_out(graph, [name for name in _outdated(graph) if name not in own]) | own
    findings = _gathered(graph.entry.results, worked_out)
    listed, further = shortlist(findings)
    tables, history = finding_tables(graph, listed, further), read_history(graph)
    ranked = [*listed, *further]
    by_rank = history.follow(sightings(graph, ranked, tables), worked_out, graph.entry.results)
    ids = {identity(each): by_rank.get(each.merged_into or each.rank or 0) for each in ranked}
    _store(graph, [replace(each, id=ids[identity(each)]) for each in findings], history, tables)
    return found


def renew_findings(graph: LoadedGraph, finished: FinishedRun) -> None:
    """An analysis that runs alone is wanted soon, so it only keeps stored findings true."""
    if _outdated(graph) and {FINDINGS, HISTORY}.intersection(graph.entry.tables):
        store_findings(graph, [finished])


def with_current_findings(graph: StoredGraph) -> LoadedGraph:
    """Return the graph with its findings and their history up to date, and store nothing."""
    borrowed = graph.as_temporary()
    store_findings(borrowed)
    return borrowed


def current_history(graph: LoadedGraph) -> History:
    if taken := sorted(graph.foreign_tables().intersection(HISTORY_TABLES)):
        raise InputError(f"{_left_alone(graph, taken[0])} Rename it, and run the command again.")
    store_findings(graph)
    return read_history(graph)


def store_history(graph: LoadedGraph, history: History) -> None:
    """Store the current history with new decisions, and the list of findings that follows."""
    _store(graph, all_findings(graph), history, {})


def _store(
    graph: LoadedGraph, findings: Sequence[Finding], history: History, tables: Mapping[str, Table]
) -> None:
    """Store all findings in their runs' records and in the table of them, with the history."""
    results, dismissals = dict(graph.entry.results), history.dismissals
    for analysis, own in _by_analysis(findings, [x for x in results if x in declared()]).items():
        records = [{name: getattr(each, name) for name in _STORED_FIELDS} for each in own]
        if records != results[analysis].findings:
            results[analysis] = replace(results[analysis], findings=records)
    tables = {**tables, **history_tables(graph, history)}
    if results:
        marked = (replace(each, dismissed=each.id in dismissals) for each in findings)
        tables[FINDINGS] = ranked_table(graph, *shortlist(marked))
    taken = graph.foreign_tables().intersection(tables)
    for name in sorted(taken):
        graph.engine.listener.warn(
            f"{_left_alone(graph, name)} gm's table of that name is not stored. Rename it, and run "
            "the command again."
        )
        del tables[name]
    names = [name for name in dict.fromkeys([*graph.entry.tables, *tables]) if name not in taken]
    graph.update(replace(graph.entry, tables=names, results=results), tables)


def _left_alone(graph: LoadedGraph, name: str) -> str:
    return f"{graph.engine.spell(graph.table(name))} was not made by gm, so it is left alone."


def all_findings(graph: LoadedGraph) -> list[Finding]:
    """Return the stored findings, and work out those of any analysis that ran alone."""
    return _gathered(graph.entry.results, _worked_out(graph, _outdated(graph)))


def tables_of_findings(graph: LoadedGraph) -> dict[str, Table]:
    """Return the stored tables, or else scratch tables with what they would hold."""
    if _are_stored(graph):
        return {name: graph.table(name) for name in finding_table_names(graph)}
    return finding_tables(graph, *shortlist(all_findings(graph)))


def reopened_findings(graph: LoadedGraph) -> FinishedRun:
    """Give the stored tables as if they were one run's."""
    if not _are_stored(graph):
        raise InputError(f"The graph {graph.name} has no stored findings. Analyze it first.")
    stored = tables_of_findings(graph)
    copies = {name: graph.engine.table(select_all(table)) for name, table in stored.items()}
    count = copies[FINDINGS].rows
    record = RunRecord({}, {"count": count}, list(copies), headline=f"{counted(count, 'finding')}.")
    return finished_run(graph, FINDINGS, copies, record)


def _are_stored(graph: LoadedGraph) -> bool:
    return not _outdated(graph) and set(finding_table_names(graph)) <= set(graph.table_names())


def _outdated(graph: LoadedGraph) -> list[str]:
    """Name the analyses with no findings in their records, or with those of an earlier gm."""
    return [
        name
        for name, record in graph.entry.results.items()
        if name in declared()
        and (record.findings is None or any("id" not in each for each in record.findings))
    ]


def _worked_out(graph: LoadedGraph, analyses: Sequence[str]) -> dict[str, list[Finding]]:
    runs = stored_runs(graph, copy=False, only=analyses) if analyses else []
    return _by_analysis(findings_of(graph, runs, presentations()), analyses)


def _by_analysis(findings: Sequence[Finding], analyses: Sequence[str]) -> dict[str, list[Finding]]:
    return {name: [each for each in findings if each.analysis == name] for name in analyses}


def _gathered(
    results: Mapping[str, RunRecord], worked_out: Mapping[str, list[Finding]]
) -> list[Finding]:
    """List the findings of all runs, in the order of the analyses."""
    return [
        finding
        for name in filter(results.__contains__, declared())
        for finding in worked_out.get(name, map(from_json, results[name].findings or ()))
    ]
