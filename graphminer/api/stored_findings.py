"""Keeps a graph's findings up to date with its stored runs. All need the graph's lock.

Each run's record has that analysis's own findings. The tables have those of all, merged and ranked.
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
from graphminer.report.findings.tables import finding_table_names, finding_tables
from graphminer.report.presentation import findings_of
from graphminer.store.catalog import FINDINGS
from graphminer.store.graph import LoadedGraph
from graphminer.store.records import RunRecord
from graphminer.store.reopening import finished_run
from graphminer.store.results import FinishedRun

# A record keeps only these fields, since every command reads the catalogue.
_SHOWN = "kind", "text", "nodes", "analysis", "odd", "surprise", "pattern"
_STORED_FIELDS = *_SHOWN, "precedence", "subject", "flagged"


def store_findings(graph: LoadedGraph, finished: Sequence[FinishedRun]) -> list[Finding]:
    """Work out and return the findings of these runs, and store them with those of the others."""
    found = findings_of(graph, finished, presentations())
    if _are_stored(graph):
        return found
    own = _by_analysis(found, [run.analysis for run in finished])
    worked_out = _worked_out(graph, [name for name in _outdated(graph) if name not in own]) | own
    results = dict(graph.entry.results)
    for analysis, findings in worked_out.items():
        records = [{name: getattr(each, name) for name in _STORED_FIELDS} for each in findings]
        results[analysis] = replace(results[analysis], findings=records)

    tables = finding_tables(graph, *shortlist(_in_records(results)))
    taken = graph.foreign_tables().intersection(tables)
    for name in sorted(taken):
        graph.engine.listener.warn(
            f"{graph.engine.spell(graph.table(name))} was not made by gm, so it is left alone, and "
            "gm's table of that name is not stored. Rename it, and run the command again."
        )
        del tables[name]
    names = [name for name in dict.fromkeys([*graph.entry.tables, *tables]) if name not in taken]
    graph.update(replace(graph.entry, tables=names, results=results), tables)
    return found


def renew_findings(graph: LoadedGraph, finished: FinishedRun) -> None:
    """An analysis that runs alone is wanted soon, so it only keeps stored findings true."""
    if _outdated(graph) and set(graph.entry.tables).intersection(finding_table_names(graph)):
        store_findings(graph, [finished])


def all_findings(graph: LoadedGraph) -> list[Finding]:
    """Return the stored findings, and work out those of any analysis that ran alone."""
    worked_out = _worked_out(graph, _outdated(graph))
    current = {name: each for name, each in graph.entry.results.items() if name not in worked_out}
    return [*_in_records(current), *(each for own in worked_out.values() for each in own)]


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
        and (record.findings is None or any("pattern" not in each for each in record.findings))
    ]


def _worked_out(graph: LoadedGraph, analyses: Sequence[str]) -> dict[str, list[Finding]]:
    runs = stored_runs(graph, copy=False, only=analyses) if analyses else []
    return _by_analysis(findings_of(graph, runs, presentations()), analyses)


def _by_analysis(findings: Sequence[Finding], analyses: Sequence[str]) -> dict[str, list[Finding]]:
    return {name: [each for each in findings if each.analysis == name] for name in analyses}


def _in_records(results: Mapping[str, RunRecord]) -> list[Finding]:
    records = (results[name] for name in declared() if name in results)
    return [from_json(each) for record in records for each in record.findings or ()]
