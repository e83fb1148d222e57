"""Formats cases, and what a refresh has changed."""

from __future__ import annotations

import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

from graphminer.cli.findings import case_paragraphs
from graphminer.cli.tables import aligned
from graphminer.core.words import abridged, counted, local_time, shortened, visible
from graphminer.report.csv_files import guarded_text
from graphminer.report.history.cases import Case

if TYPE_CHECKING:
    from graphminer import Changes, Graph
    from graphminer.api.refreshing import Count

COLUMNS = [each.name for each in fields(Case)]
_NODES_SHOWN = 2
_LONGEST_LABEL = 20
_INDENT = " " * 8
_MOST_TOLD = 20  # of the new cases, and of the gone; a mail of hundreds would not be read


def case_rows(cases: Sequence[Case], format: str, *, raw_labels: bool) -> Iterator[list[Any]]:
    """A list of findings is for a spreadsheet, and anyone on the team may have written a reason."""
    for row in map(asdict, cases):
        if format == "csv":
            row["nodes"] = json.dumps(row["nodes"], ensure_ascii=False)
        guards = format == "csv" and not raw_labels
        yield [guarded_text(x) if guards and isinstance(x, str) else x for x in row.values()]


def case_table(cases: Sequence[Case]) -> list[str]:
    """Each text has a line under its row, which a screen would leave no room in."""
    names = "id", "status", "kind", "surprise", "first seen", "nodes"
    rows = [
        (
            case.id,
            case.status,
            case.kind,
            None if case.surprise is None else round(case.surprise),
            local_time(case.first_seen).partition(" ")[0],
            abridged([shortened(str(x), _LONGEST_LABEL) for x in case.nodes], _NODES_SHOWN),
        )
        for case in cases
    ]
    head, rule, *lines = aligned(names, rows)
    width = max(shutil.get_terminal_size((sys.maxsize, 0)).columns, len(rule)) - len(_INDENT)
    table = [head, rule]
    for line, case in zip(lines, cases, strict=True):
        table += [line, _INDENT + shortened(visible(case.text), width)]
        table += [_INDENT + remark] if (remark := _remark(case)) else []
    return table


def _remark(case: Case) -> str | None:
    if not case.dismissed_at:
        return case.remark
    return f"Dismissed by {case.dismissed_by} on {local_time(case.dismissed_at)}: {case.reason}"


def change_lines(graph: Graph, changes: Changes) -> list[str]:
    counts = {"row": changes.rows, "node": changes.nodes, "edge": changes.edges}
    lines = [f"{graph.name}: {', '.join(_counted(*pair) for pair in counts.items())}"]
    lines.append(f"{counted(len(changes.new), 'new finding')}, and {len(changes.gone):,} gone")
    for heading, cases in ("New", changes.new), ("Gone", changes.gone):
        told = cases[:_MOST_TOLD]
        names = graph.names(node for case in told for node in case.nodes)
        lines += case_paragraphs(heading, told, names)
        if more := len(cases) - len(told):
            lines.append(f"  And {more:,} more, which `gm findings {graph.name} --all` lists.")
    return lines


def _counted(noun: str, count: Count) -> str:
    gain = count.after - count.before
    steps = [gain] if count.added is None else [count.added, -(count.removed or 0)]
    change = ", ".join(f"{step:+,}" for step in steps if step)
    return f"{counted(count.after, noun)} ({change or 'as before'})"
