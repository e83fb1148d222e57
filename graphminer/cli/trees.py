"""Draws a trace as a tree, in which each event hangs from the one before."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from graphminer.analyses.trace.tree import Branch, largest_branches
from graphminer.cli.tables import aligned
from graphminer.core.words import label_text, named, shortened
from graphminer.store.results import FinishedRun

_LONGEST_NODE = 50
_DEEPEST_INDENT = 12  # further down, only the column of steps shows the depth


def tree_lines(
    names_of: Callable[..., dict[str, str]], trace: FinishedRun, top: int | None
) -> list[str]:
    total = trace.record.summary["events"]
    if not (most := min(trace.record.rows_shown if top is None else top, total)):
        return []
    chosen = largest_branches(trace.tables["trace"], most)
    names = names_of(node for each in chosen for node in (each.source, each.target))

    def cells(indent: str, branch: Branch, hidden: int) -> dict[str, Any]:
        labels = map(label_text, (branch.source, branch.target))
        ends = " -> ".join(shortened(named(label, names), _LONGEST_NODE) for label in labels)
        return {
            "step": branch.step,
            "source -> target": indent + ends,
            "amount": branch.amount,
            "time": branch.time,
            "event": label_text(branch.event),
            "more": f"+{hidden:,}" if hidden else None,
        }

    rows = [cells(*each) for each in _depth_first(chosen)]
    titles = [title for title in rows[0] if any(row[title] is not None for row in rows)]
    table = [[row[title] for title in titles] for row in rows]
    lines = ["", *aligned(titles, table, longest=200, time_unit=trace.time_unit)]
    if hidden := total - len(rows):
        lines.append(f"... and {hidden:,} more. --top N shows N, and --event ID follows one.")
    return lines


def _depth_first(chosen: Sequence[Branch]) -> Iterator[tuple[str, Branch, int]]:
    """Yield each event with the lines that lead to it, and how many followers are not drawn."""
    following: defaultdict[Any, list[Branch]] = defaultdict(list)
    for branch in chosen:
        following[branch.previous].append(branch)
    stack = [("", "", branch) for branch in reversed(following[None])]
    while stack:
        indent, fork, branch = stack.pop()
        later = following[branch.event]
        yield indent + fork, branch, branch.followers - len(later)
        if branch.step <= _DEEPEST_INDENT:
            indent += {"": "", "|- ": "|  ", "`- ": "   "}[fork]
        stack += [(indent, "|- " if at else "`- ", each) for at, each in enumerate(reversed(later))]
