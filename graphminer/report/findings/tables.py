"""Ranked findings as scratch tables: see sql/report/finding_tables.sql."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Query, Record, SqlFile, Table
from graphminer.report.findings import Finding, subject_of
from graphminer.store.catalog import EVENTS, FINDING_EVENTS, FINDING_NODES, FINDINGS
from graphminer.store.graph import LoadedGraph
from graphminer.store.workspace import Kind

SQL = SqlFile("report/finding_tables")
_OF_A_FINDING: dict[str, Kind] = {
    "finding": "integer",
    "kind": "text",
    "analysis": "text",
    "odd": "integer",
    "surprise": "number",
    "listed": "integer",
    "merged_into": "integer",
    "also": "text",
    "pattern": "integer",
    "stored_pattern": "integer",
    "subject": "text",
    "id": "text",
    "text": "text",
}
_OF_A_NODE: dict[str, Kind] = {
    "finding": "integer",
    "label": "text",
    "place": "integer",
    "is_subject": "integer",
}
_SIGNS = {"→": "->", "…": "..."}


def finding_table_names(graph: LoadedGraph) -> list[str]:
    return [FINDINGS, FINDING_NODES, *([FINDING_EVENTS] if EVENTS in graph.table_names() else [])]


def finding_tables(
    graph: LoadedGraph,
    listed: Sequence[Finding],
    further: Sequence[Finding],
    *,
    of_stored_patterns: bool = True,
) -> dict[str, Table]:
    """Make the tables of what `shortlist` gave. Needs the graph's lock.

    Findings of an earlier run than the stored one have only the nodes that they name.
    """
    tables, present = graph.tables, set(graph.table_names())
    has_patterns = of_stored_patterns and "patterns" in present
    findings = _ingested(graph, listed, further, has_patterns)
    alone = (each for each in (*listed, *further) if not (has_patterns and each.pattern))
    named = tables.table_of(_OF_A_NODE, (row for each in alone for row in _node_rows(each)))
    parts = [SQL.named_nodes(named=named, nodes=tables.nodes, label=tables.label)]
    if has_patterns:
        flags = "pattern_flags" in present and graph.table("pattern_flags")
        patterns = graph.table("patterns")
        parts.append(SQL.pattern_nodes(findings=findings, patterns=patterns, flags=flags))
    queries: dict[str, Query] = {
        FINDINGS: SQL.findings(findings=findings),
        FINDING_NODES: SQL.finding_nodes(parts=parts),
    }
    if {EVENTS, "pattern_events"} <= present:
        evidence = graph.table("pattern_events")
        queries[FINDING_EVENTS] = SQL.finding_events(findings=findings, events=evidence)
    elif EVENTS in present:
        queries[FINDING_EVENTS] = SQL.no_events(events=graph.table(EVENTS))
    return {name: tables.table(query) for name, query in queries.items()}


def ranked_table(
    graph: LoadedGraph, listed: Sequence[Finding], further: Sequence[Finding]
) -> Table:
    """Make the table `findings` alone, which is all that ids and dismissals change."""
    return graph.tables.table(SQL.findings(findings=_ingested(graph, listed, further, False)))


def _ingested(
    graph: LoadedGraph, listed: Sequence[Finding], further: Sequence[Finding], has_patterns: bool
) -> Table:
    rows = [
        (
            each.rank,
            each.kind,
            each.analysis,
            int(each.odd),
            math.inf if each.surprise is None else each.surprise,
            int(findings is listed),
            each.merged_into or 0,
            ", ".join(each.also),
            each.pattern or 0,
            (has_patterns and each.pattern) or 0,
            each.subject,
            each.id or "",
            each.text,
        )
        for findings in (listed, further)
        for each in findings
    ]
    labels = (node for each in (*listed, *further) for node in each.nodes)
    return table_of_texts(graph, _OF_A_FINDING, rows, labels)


def table_of_texts(
    graph: LoadedGraph,
    columns: Mapping[str, Kind],
    rows: Sequence[Record],
    labels: Iterable[object],
) -> Table:
    """Make a table of rows that end in a finding's text, which names these labels."""
    try:
        return graph.tables.table_of(columns, rows)
    except DatabaseError:
        # The database's encoding has the labels' letters, but it may lack gm's own signs.
        letters = {x for label in labels for x in str(label)}
        plain = [(*row, _with_only(letters, text)) for *row, text in rows]
        return graph.tables.table_of(columns, plain)


def _with_only(letters: set[str], text: object) -> str:
    return "".join(
        x if x.isascii() or x in letters else _SIGNS.get(x, ascii(x)[1:-1]) for x in str(text)
    )


def _node_rows(finding: Finding) -> Iterator[Record]:
    subjects = set(subject_of(finding))
    for place, node in enumerate(finding.nodes, 1):
        yield finding.rank, str(node), place, int(node in subjects)
