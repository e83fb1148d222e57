"""The commands that store a graph and say how it was made: load and project."""

from graphminer.cli import flags
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation


def _store(call: Invocation) -> None:
    with call.open_graph() as graph:
        call.terminal.say(*graph.description.split("\n"))


@Command(
    "load",
    example="gm load email-Enron.txt.gz --name enron",
    argument=flags.GRAPH,
    flags=flags.GRAPH_SECTIONS,
).runs
def _load(call: Invocation) -> None:
    """Store a graph, and say how it was understood.

    Other commands then take its name in place of the file.
    """
    _store(call)


@Command(
    "project",
    example="gm project orders --onto right --name bought_together",
    argument=flags.GRAPH,
    flags={"The projection": flags.PROJECTION, **flags.GRAPH_SECTIONS},
).runs
def _project(call: Invocation) -> None:
    """Store the graph of one side's nodes, which are linked if they share a neighbour.

    That makes co-authors of papers and authors, or co-purchases of orders and products. The nodes
    get their own ids back, and keep their attributes. --name and --replace are for the projection.
    """
    _store(call)


COMMANDS = (_load, _project)
