"""The commands that manage graphs and settings."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

import click

from graphminer.cli import flags, params
from graphminer.cli.formats import export
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation
from graphminer.cli.settings import tables
from graphminer.cli.streams import say
from graphminer.cli.tables import aligned
from graphminer.store.age import Age

if TYPE_CHECKING:
    from graphminer import Graph

_LISTED = ("name", "nodes", "edges", "directed", "weighted", "results", "loaded", "source")
_AGE = flags.flag("--age", "In CSV and JSON, add when the data was read, and its last event.")


@Command(
    "list",
    example="gm list --format json",
    flags={"Options": [flags.FORMAT, _AGE, *flags.SESSION]},
).runs
def _list(call: Invocation) -> None:
    """List the stored graphs, with the age of their data."""
    with call.open_database() as database:
        graphs = database.graphs()
    if call["format"] != "table":
        columns = [*_LISTED, *(Age._fields if call["age"] else ())]
        export(call["format"], columns, [[x[key] for key in columns] for x in map(_exact, graphs)])
    elif graphs:
        rows = list(map(_for_people, graphs))
        say(*aligned(list(rows[0]), [list(row.values()) for row in rows]))
    else:
        call.terminal.note("No graph is stored here yet. `gm load FILE` stores one.")


def _exact(graph: "Graph") -> dict[str, Any]:
    return graph.summary | graph.age._asdict() | {"results": " ".join(graph.summary["results"])}


def _for_people(graph: "Graph") -> dict[str, Any]:
    summary, read = graph.summary, datetime.fromisoformat(graph.age.read).astimezone()
    return {key: summary[key] for key in _LISTED[:5]} | {
        "results": len(summary["results"]),
        "read": f"{read:%Y-%m-%d %H:%M}",
        "last event": graph.age.last_event_in_words,
        "source": f"{summary['source']} {summary.get('filter', '')}".strip(),
    }


@Command(
    "drop",
    example="gm drop enron",
    argument=click.Argument(["names"], metavar="NAME...", nargs=-1, required=True),
    flags={"Options": flags.SESSION},
).runs
def _drop(call: Invocation) -> None:
    """Remove stored graphs, with their results, findings and dismissals.

    Output files stay, and so do tables that gm did not make.
    """
    with call.open_database() as database:
        # All are looked up first, so that a misspelt name drops nothing.
        for name in dict.fromkeys([database.graph(name).name for name in call["names"]]):
            database.drop(name)
            call.terminal.note(f"Dropped {name}.")


@Command(
    "psql",
    example="gm psql -c 'SELECT * FROM gm_enron.pagerank ORDER BY pagerank DESC LIMIT 5'",
    argument=click.Argument(["arguments"], nargs=-1, type=click.UNPROCESSED),
    flags={"Options": flags.SERVER},
    ignore_unknown_options=True,
    help_option_names=["--help"],
).runs
def _psql(call: Invocation) -> int:
    """Open psql on the database, to query graphs and results.

    Any further arguments go to psql, and the exit status is psql's.
    """
    with call.open_database() as database:
        return database.shell(*call["arguments"])


@Command(
    "tune",
    example="gm tune enron --db postgresql://me@host/graphs",
    argument=flags.GRAPH,
    flags={"Output": [flags.FORMAT], **flags.GRAPH_SECTIONS},
).runs
def _tune(call: Invocation) -> None:
    """Time each plan and index on a graph, and keep the fastest.

    A product visits every node, as in pagerank; in a frontier round few nodes send, as in kcore.
    Times are in seconds, and the total is for building and 30 steps. Later runs on this graph
    apply what is chosen, unless --plan or --workers says otherwise.
    """
    with call.open_graph() as graph:
        call.terminal.describe(graph.description)
        trials = graph.tune()
    if call["format"] == "table":
        say(*aligned(trials[0]._fields, [(*t[:-1], "chosen" if t.chosen else "") for t in trials]))
    else:
        export(call["format"], trials[0]._fields, trials)


@Command("params", example="gm params > gm_params.toml").runs
def _params(_: Invocation) -> None:
    """Print a gm_params.toml with every setting and its default."""
    options = {name: [each.option for each in table.values()] for name, table in tables().items()}
    say(*params.with_defaults(options).splitlines())


COMMANDS = (_list, _drop, _psql, _tune, _params)
