"""The command that draws a graph."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from graphminer.cli import flags
from graphminer.cli.checks import load_keywords
from graphminer.cli.commands.stored import SOME_NODES
from graphminer.cli.flags import flag
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation

if TYPE_CHECKING:
    from graphminer import Graph

_READING = [each for each in flags.READING if each is not flags.REPLACE]


@Command(
    "draw",
    example="gm draw enron --top 300 --size pagerank --out enron.html",
    argument=flags.GRAPH,
    flags={
        "Output": [
            flag("--out FILE", "Write a .html, .svg, .png or .dot.", required=True),
            flag("--replace", "Overwrite the file."),
            flag("--color COLUMN", "A stored result or an attribute. [default: community]"),
            flag("--categories", "Take its numbers as classes, and not as ranges."),
            flag("--size COLUMN", "One that holds numbers. [default: degree]"),
            flag("--seed N", "Another gives another layout. [default: 1]", type=int, default=1),
        ],
        **SOME_NODES,
        "Only some of its rows, as a graph of their own": [*flags.FILTERS, flags.NAME],
        "Read a graph for this picture alone (else GRAPH is a stored graph, or a file)": [
            *(each for each in flags.SOURCE if each is not flags.NAME),
            *_READING,
        ],
        "The database": flags.MINING,
    },
).runs
def draw(call: Invocation) -> None:
    """Draw a graph, as a page to explore or as a figure.

    A large graph is drawn as its communities. If none are stored, some are found for the picture.
    """
    from graphminer.api.draw_methods import checked_ending

    checked_ending(Path(call["out"]))  # before a long load
    names = "color", "categories", "size", "hops", "top", "by", "seed", "replace"
    keywords = {name: call[name] for name in names}
    with _opened(call) as graph:
        graph.draw(call["out"], sources=call["sources"] or None, **keywords)
        call.terminal.note(f"Wrote {call['out']}.")


def _opened(call: Invocation) -> AbstractContextManager["Graph"]:
    """Open GRAPH as `gm export` does. Any other load is temporary, so that it replaces nothing."""
    has_reading_flags = any(each.name in load_keywords(call.given) for each in _READING)
    has_other_source = any(call[name] is not None for name in ("table", "query", "source_db"))
    if call["graph"] and not (has_reading_flags or has_other_source):
        return call.open_stored()
    call.given = {**call.given, "no_store": True, "replace": False}
    return call.open_graph()
