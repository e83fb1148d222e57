"""`gm inspect`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from graphminer.cli import flags
from graphminer.cli.checks import filter_keywords, is_stored_name, load_keywords, source_kind
from graphminer.cli.exits import retyped
from graphminer.cli.formats import export
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation
from graphminer.cli.streams import without_passwords
from graphminer.cli.tables import aligned
from graphminer.core.errors import UnclearColumns, message_of
from graphminer.core.messages import spelled
from graphminer.core.words import shortened

if TYPE_CHECKING:
    from graphminer.readers import Preview

_LONGEST_EXAMPLE = 28


@Command(
    "inspect",
    example="gm inspect payments.csv",
    argument=flags.GRAPH,
    flags={"Output": [flags.FORMAT], **flags.GRAPH_SECTIONS},
).runs
def inspect(call: Invocation) -> None:
    """Show each column's role and why, and the first edges. Nothing is stored.

    Only the first rows are read. The exit status is 0 even where a load would stop and ask.
    """
    terminal, preview = call.terminal, _preview(call)
    terminal.clear()
    layout = preview.layout
    remarks = [*layout.notes, *(f"Warning: {warning}" for warning in layout.warnings)]
    if filter_keywords(load_keywords(call.given)):
        remarks.append("These are all of the first rows: only a load applies the filter.")
    if problem := preview.problem:
        remarks.append(f"A load would stop. {message_of(problem)}")
    if isinstance(problem, UnclearColumns):
        advice = problem.advice(retyped(["load", *call["words"][1:]], "--format"))
        remarks += map(without_passwords, advice)
    uses = [use._replace(why=spelled(use.why)) for use in layout.uses]
    if call["format"] != "table":
        export(call["format"], ("column", "role", "why"), [use[:3] for use in uses])
        terminal.tell(*remarks)
        return
    rows = [
        (use.column, use.role, shortened(use.example, _LONGEST_EXAMPLE), use.why) for use in uses
    ]
    terminal.say(f"Read as: {layout.format}")
    if rows:
        terminal.say("", *aligned(("column", "role", "first value", "why"), rows, longest=200))
    if edges := preview.edges:
        cells = [[None if cell == math.inf else cell for cell in edge.values()] for edge in edges]
        terminal.say("", "The first edges:", *aligned(list(edges[0]), cells))
    if remarks:
        terminal.say("", *remarks)


def _preview(call: Invocation) -> Preview:
    from graphminer.api.inspection import Inspector  # it brings in NumPy

    keywords = call.checked_load_keywords()
    inspector = Inspector(call.settings.connection, call.terminal)
    if (kind := source_kind(call.given)) != "graph":
        return inspector.table(kind, call[kind], call["source_db"], keywords)
    if is_stored_name(call["graph"]):
        return inspector.stored(call["graph"])
    return inspector.file(call["graph"], keywords)
