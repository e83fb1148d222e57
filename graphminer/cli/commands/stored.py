"""The commands that use what is stored, and mine nothing: export, report and explain."""

import click

from graphminer.cli import flags
from graphminer.cli.checks import file_keywords
from graphminer.cli.commands.mining import print_report
from graphminer.cli.explanation import explanation_lines, finding_lines
from graphminer.cli.flags import ManyValues, flag
from graphminer.cli.formats import print_json
from graphminer.cli.help import Command
from graphminer.cli.session import OUTPUT, Invocation
from graphminer.core.errors import UsageError

_GRAPH = click.Argument(["graph"], type=click.Path(readable=False))
_DATABASE = {"The database (GRAPH is a stored graph, or the file that it came from)": flags.MINING}
_PART = "Only some of its rows, as a graph of their own"
_FILTERS = [*flags.FILTERS, flags.NAME]
_COUNT = click.IntRange(0, 2**31 - 1)
SOME_NODES = {
    "Only some nodes": [
        ManyValues(
            ["--from", "sources"],
            metavar="NODE...",
            multiple=True,
            help="The nodes near these.",
        ),
        flag("--hops K", "How near, in either direction. [default: 1]", type=_COUNT),
        flag("--top N", "The N nodes that rank highest.", type=_COUNT),
        flag("--by COLUMN", "What ranks them. By default, pagerank or else their edges."),
    ],
}


@Command(
    "export",
    example="gm export enron --top 500 --out enron.gexf",
    argument=_GRAPH,
    flags={
        "Output": [
            flag("--out FILE", "Write a .csv or .parquet of the nodes, or a .graphml or .gexf."),
            flag("--into TABLE", "Make it a table beside your own, [SCHEMA.]NAME."),
            flag("--replace", "Overwrite the file, or a table that gm made."),
            flag("--events", "Write a row for each event, in place of each node."),
            flag("--findings", "Add each node's flags, and the findings about it."),
            flag("--also A,B", "Add the columns of predict, features or sides.", multiple=True),
            flags.RAW_LABELS,
        ],
        **SOME_NODES,
        _PART: _FILTERS,
        **_DATABASE,
    },
).runs
def _export(call: Invocation) -> None:
    """Write a row for each node, with its attributes and every stored result.

    GraphML and GEXF have the edges too, and open in Gephi, Cytoscape and NetworkX.
    """
    names = "into", "replace", "raw_labels", "hops", "top", "by", "events", "findings"
    keywords = {name: call[name] for name in names}
    keywords["also"] = ",".join(call["also"])
    with call.open_stored() as graph:
        place = graph.export(call["out"], sources=call["sources"] or None, **keywords)
        call.terminal.note(f"Wrote {place}.")


@Command(
    "report",
    example="gm report enron --out results",
    argument=_GRAPH,
    flags={
        "Output": flags.folder_flags("Write the files here, instead of output/NAME/."),
        _PART: [*_FILTERS, flags.REPLACE],
        **_DATABASE,
    },
).runs
def _report(call: Invocation) -> None:
    """Write the CSV files, plots and report from the stored results, with no mining."""
    with call.open_stored(may_load=False) as graph:
        report = graph.report(call["out"] or OUTPUT / graph.name, **file_keywords(call.given))
        print_report(call, report)


@Command(
    "explain",
    example="gm explain enron --node 5038",
    argument=_GRAPH,
    flags={
        "Options": [
            flag("--node NODE", "The node's label."),
            flag("--finding ID", "In place of a node: a finding's id, as gm findings gives it."),
            flag(
                "--top N",
                "List this many neighbours or events. [default: 5]",
                type=_COUNT,
                default=5,
            ),
            flag("--out FILE", "Also write a page to hand on, such as case.html."),
            flags.format_flag("Tables for people, or JSON.", "json"),
        ],
        _PART: [*_FILTERS, flags.REPLACE],
        **_DATABASE,
    },
).runs
def _explain(call: Invocation) -> None:
    """Show what the stored results say of one node, or of one finding.

    A node has its attributes, its scores and their ranks, its groups, its heaviest links, the
    neighbours that give it most PageRank, and the findings that name it. A finding has its events.
    """
    if (call["node"] is None) == (call["finding"] is None):
        raise UsageError("Give either --node NODE or --finding ID.")
    keywords = {name: call[name] for name in ("top", "finding", "out", "replace")}
    with call.open_stored() as graph:
        found = graph.explain(call["node"], **keywords)
        call.terminal.clear()
        if call["format"] == "json":
            print_json(found)
        else:
            lines_of = explanation_lines if call["finding"] is None else finding_lines
            call.terminal.say(*lines_of(found, graph.summary))
        if call["out"]:
            call.terminal.note(f"Wrote {call['out']}.")
        if not graph.summary["results"]:
            call.terminal.note(f"No result is stored yet. `gm analyze {graph.name}` makes them.")


COMMANDS = (_report, _explain, _export)
