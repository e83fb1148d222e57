"""The commands that manage graphs and settings."""

from __future__ import annotations

from datetime import datetime
from typing import Any

import click

from graphminer.cli import flags, params
from graphminer.cli.formats import export
from graphminer.cli.help import Command, Given
from graphminer.cli.session import open_database, open_graph
from graphminer.cli.settings import choose_settings, tables
from graphminer.cli.streams import say
from graphminer.cli.tables import aligned
from graphminer.cli.terminal import Terminal

_LISTED = ("name", "nodes", "edges", "directed", "weighted", "results", "loaded", "source")


def commands() -> list[Command]:
    return [
        Command(
            "load",
            _load,
            blurb="store a graph",
            example="gm load email-Enron.txt.gz --name enron",
            arguments=[flags.graph_argument()],
            flags=flags.graph_sections(),
        ),
        Command(
            "list",
            _list,
            blurb="the stored graphs",
            example="gm list --format json",
            flags={"Options": [flags.format_flag(), *flags.session_flags()]},
        ),
        Command(
            "drop",
            _drop,
            blurb="remove a graph",
            example="gm drop enron",
            arguments=[click.Argument(["names"], metavar="NAME...", nargs=-1, required=True)],
            flags={"Options": flags.session_flags()},
        ),
        Command(
            "psql",
            _psql,
            blurb="query the results",
            example="gm psql -c 'SELECT * FROM gm_enron.pagerank ORDER BY pagerank DESC LIMIT 5'",
            arguments=[click.Argument(["arguments"], nargs=-1, type=click.UNPROCESSED)],
            flags={"Options": flags.server_flags()},
            ignore_unknown_options=True,
            help_option_names=["--help"],
        ),
        Command(
            "tune",
            _tune,
            blurb="time plans, indexes",
            example="gm tune enron --db postgresql://me@host/graphs",
            arguments=[flags.graph_argument()],
            flags={"Output": [flags.format_flag()], **flags.graph_sections()},
        ),
        Command(
            "params", _params, blurb="print the settings", example="gm params > gm_params.toml"
        ),
    ]


def _load(given: Given) -> None:
    """Store a graph, and say how it was understood.

    Other commands then take its name in place of the file.
    """
    terminal = Terminal(given)
    with open_graph(given, choose_settings(given), terminal) as graph:
        terminal.say(*graph.description.split("\n"))


def _list(given: Given) -> None:
    """List the stored graphs."""
    terminal = Terminal(given)
    with open_database(given, choose_settings(given), terminal) as database:
        summaries = [graph.summary for graph in database.graphs()]
    if given["format"] != "table":
        rows = [summary | {"results": " ".join(summary["results"])} for summary in summaries]
        export(given["format"], _LISTED, [[row[key] for key in _LISTED] for row in rows])
    elif summaries:
        say(*aligned(_LISTED, [_for_people(summary) for summary in summaries]))
    else:
        terminal.note("No graph is stored here yet. `gm load FILE` stores one.")


def _for_people(summary: dict[str, Any]) -> list[Any]:
    loaded = datetime.fromisoformat(summary["loaded"]).astimezone()
    brief = summary | {"results": len(summary["results"]), "loaded": f"{loaded:%Y-%m-%d %H:%M}"}
    return [brief[key] for key in _LISTED]


def _drop(given: Given) -> None:
    """Remove stored graphs and their result tables.

    Output files stay, and so do tables that gm did not make.
    """
    terminal = Terminal(given)
    with open_database(given, choose_settings(given), terminal) as database:
        # All are looked up first, so that a misspelt name drops nothing.
        for name in dict.fromkeys([database.graph(name).name for name in given["names"]]):
            database.drop(name)
            terminal.note(f"Dropped {name}.")


def _psql(given: Given) -> int:
    """Open psql on the database, to query graphs and results.

    Any further arguments go to psql, and the exit status is psql's.
    """
    with open_database(given, choose_settings(given), Terminal(given)) as database:
        return database.shell(*given["arguments"])


def _tune(given: Given) -> None:
    """Time each plan and index on a graph, and keep the fastest.

    A product visits every node, as in pagerank; in a frontier round few nodes send, as in kcore.
    Times are in seconds, and the total is for building and 30 steps. Later runs on this graph
    apply what is chosen, unless --plan or --workers says otherwise.
    """
    terminal = Terminal(given)
    with open_graph(given, choose_settings(given), terminal) as graph:
        terminal.describe(graph.description)
        trials = graph.tune()
    if given["format"] == "table":
        say(*aligned(trials[0]._fields, [(*t[:-1], "chosen" if t.chosen else "") for t in trials]))
    else:
        export(given["format"], trials[0]._fields, trials)


def _params(_: Given) -> None:
    """Print a gm_params.toml with every setting and its default."""
    options = {name: [each.option for each in table.values()] for name, table in tables().items()}
    say(*params.with_defaults(options).splitlines())
