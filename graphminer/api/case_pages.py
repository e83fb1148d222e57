"""Single pages to hand on: of a node, of a finding, or of a trace. All need the graph's lock."""

from pathlib import Path
from typing import Any

from graphminer.analyses.trace.tree import largest_branches
from graphminer.api.cases import check_known
from graphminer.api.dossiers import CASE, Gatherer
from graphminer.api.explanation import FINDING_FIELDS
from graphminer.api.inputs import inputs_of
from graphminer.api.stored import stored_run
from graphminer.api.stored_findings import all_findings, tables_of_findings
from graphminer.core.errors import InputError
from graphminer.core.words import label_text, local_time
from graphminer.report.evidence import Dossier, Line
from graphminer.report.findings import Finding, subject_of
from graphminer.report.page import cases
from graphminer.report.page.diagrams import MOST_STEPS
from graphminer.report.page.files import write_page
from graphminer.report.summary import MOST_IN_QUEUE, Summary, summarise
from graphminer.store.graph import LoadedGraph


class FindingCase:
    """One odd finding, by its id."""

    def __init__(self, graph: LoadedGraph, id: str) -> None:
        self._graph, self._summary = graph, _summary(graph)
        self._finding = _find(graph, self._summary, id.strip().lower())
        subject = set(subject_of(self._finding))
        related = (each for each in self._summary.queue if subject & set(subject_of(each)))
        self._others = [each for each in related if each.rank != self._finding.rank]
        self._dossier = self._gathered()

    def as_json(self, top: int) -> dict[str, Any]:
        finding, dossier = self._finding, self._dossier
        evidence = dossier.evidence.get(finding.rank or 0)
        lines = sorted(evidence.lines[:top], key=lambda line: line.in_time) if evidence else []
        columns = Line._fields[:-1] if dossier.has_events else ("", "source", "target", "weight")
        rows = [{name: x for name, x in zip(columns, line, strict=False) if name} for line in lines]
        shown = {*map(str, finding.nodes), *(label_text(x) for line in lines for x in line[1:3])}
        return {
            "graph": self._graph.name,
            "finding": {name: getattr(finding, name) for name in FINDING_FIELDS},
            "names": {node: name for node, name in dossier.names.items() if node in shown},
            "count": evidence.count if evidence else 0,
            "events" if dossier.has_events else "edges": rows,
        }

    def write(self, path: Path, replace: bool) -> None:
        page = cases.finding_page(self._summary, self._dossier, self._finding, self._others)
        write_page(path, page, inputs_of(self._graph.entry), replace=replace)

    def _gathered(self) -> Dossier:
        gatherer, findings = Gatherer(self._graph, CASE), [self._finding, *self._others]
        gatherer.add_findings(self._summary, findings, tables_of_findings(self._graph))
        return gatherer.finished([*subject_of(self._finding), *self._finding.nodes])


def write_node_page(graph: LoadedGraph, found: dict[str, Any], path: Path, replace: bool) -> None:
    """`found` is what `Graph.explain` gives."""
    summary, gatherer, node = _summary(graph), Gatherer(graph, CASE), label_text(found["node"])
    gatherer.add_node(node)
    findings = []
    if summary.queue:
        naming = gatherer.ranks_naming(node, tables := tables_of_findings(graph))
        ranks = {x.merged_into or x.rank for x in summary.all_findings if x.rank in naming}
        findings = [each for each in summary.all_findings if each.odd and each.rank in ranks]
        # A shop may be a mere partner in hundreds of cases.
        findings.sort(key=lambda each: node not in map(str, subject_of(each)))
        gatherer.add_findings(summary, findings[:MOST_IN_QUEUE], tables)
    page = cases.node_page(summary, gatherer.finished([node]), found, findings)
    write_page(path, page, inputs_of(graph.entry), replace=replace)


def write_trace_page(graph: LoadedGraph, path: Path) -> None:
    trace, gatherer = stored_run(graph, "trace"), Gatherer(graph, CASE)
    gatherer.add_events(trace.tables["trace"].table, ["step", "previous"])
    branches = largest_branches(trace.tables["trace"], MOST_STEPS)
    drawn = [Line(*branch[1:6]) for branch in sorted(branches, key=lambda x: (x.time, x.step))]
    dossier = gatherer.finished(end for line in drawn for end in line[1:3])
    page = cases.trace_page(summarise(graph, [trace], [], {}, {}), dossier, drawn)
    write_page(path, page, inputs_of(graph.entry))


def _summary(graph: LoadedGraph) -> Summary:
    return summarise(graph, [], all_findings(graph), {}, {})


def _find(graph: LoadedGraph, summary: Summary, id: str) -> Finding:
    current = {each.id: each for each in summary.all_findings if each.id and not each.merged_into}
    if id not in current and (case := summary.cases.get(id)):
        raise InputError(
            f"The finding {id} was last seen on {local_time(case.last_seen)}, and the stored "
            f"results no longer have its evidence. It said: {case.text}"
        )
    check_known(graph, current, id)
    return current[id]
