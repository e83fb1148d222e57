"""`gm inspect`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from graphminer.cli import flags
from graphminer.cli.checks import check_source, is_stored_name, load_keywords
from graphminer.cli.formats import export
from graphminer.cli.help import Command, Given
from graphminer.cli.settings import choose_settings
from graphminer.cli.streams import without_passwords
from graphminer.cli.tables import aligned
from graphminer.cli.terminal import Terminal
from graphminer.core.errors import UnclearColumns, without_flags

if TYPE_CHECKING:
    from graphminer.readers import Preview

_LONGEST_EXAMPLE = 28


def command() -> Command:
    return Command(
        "inspect",
        _inspect,
        blurb="how a table is read",
        example="gm inspect payments.csv",
        arguments=[flags.graph_argument()],
        flags={"Output": [flags.format_flag()], **flags.graph_sections()},
    )


def _inspect(given: Given) -> None:
    """Show each column's role and why, and the first edges. Nothing is stored.

    Only the first rows are read. The exit status is 0 even where a load would stop and ask.
    """
    terminal = Terminal(given)
    preview = _preview(given, terminal)
    layout = preview.layout
    remarks = [*layout.notes, *(f"Warning: {warning}" for warning in layout.warnings)]
    if problem := preview.problem:
        if isinstance(problem, UnclearColumns):
            problem.words = ["load", *without_flags(given["words"][1:], "--format")]
            remarks += [
                f"A load would stop. {problem.with_flags}",
                *map(without_passwords, problem.advice),
            ]
        else:
            remarks.append(f"A load would stop. {problem}")
    if given["format"] != "table":
        export(given["format"], ("column", "role", "why"), [use[:3] for use in layout.uses])
        terminal.tell(*remarks)
        return
    rows = [(use.column, use.role, _short(use.example), use.why) for use in layout.uses]
    terminal.say(f"Read as: {layout.format}")
    if rows:
        terminal.say("", *aligned(("column", "role", "first value", "why"), rows, longest=200))
    if edges := preview.edges:
        cells = [[None if cell == math.inf else cell for cell in edge.values()] for edge in edges]
        terminal.say("", "The first edges:", *aligned(list(edges[0]), cells))
    if remarks:
        terminal.say("", *remarks)


def _preview(given: Given, terminal: Terminal) -> Preview:
    from graphminer.api.inspection import Inspector  # it brings in NumPy

    settings = choose_settings(given)
    keywords: Any = load_keywords(given)
    check_source(given, keywords, settings)
    inspector = Inspector(settings.connection, terminal)
    try:
        for kind in "table", "query":
            if given[kind] is not None:
                return inspector.table(kind, given[kind], given["source_db"], keywords)
        if is_stored_name(given["graph"]):
            return inspector.stored(given["graph"])
        return inspector.file(given["graph"], keywords)
    finally:
        terminal.clear()


def _short(value: str) -> str:
    return value if len(value) <= _LONGEST_EXAMPLE else f"{value[: _LONGEST_EXAMPLE - 3]}..."
