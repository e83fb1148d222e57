"""The flags that commands share, and the flags that follow from declared settings."""

from pathlib import Path
from typing import Any

import click
from click.shell_completion import CompletionItem

from graphminer.analyses import declared
from graphminer.cli.settings import DATABASE, Setting, all_settings, tables
from graphminer.report.plot_files import PLOT_FORMATS

_OWN_METAVARS = {"database.url": "URL", "database.memory": "SIZE", "database.warehouse": "PLACE"}
_WHERE = ("url", "warehouse")  # the settings that say where graphs are stored
_OVERRIDES = ("allow_publication", "allow_low_disk")  # those that lift a refusal to store


class ManyValues(click.Option):
    """It takes every word up to the next flag."""


def flag(names: str, help: str, parameter: str = "", **details: Any) -> click.Option:
    """Declare a flag as the help shows it: `--out DIR` takes a value, and `-q --quiet` none."""
    words = names.split()
    if words[-1].startswith("-"):
        details["is_flag"] = True
    else:
        details["metavar"] = metavar = words.pop()
        details["shell_complete"] = {"FILE": _files, "A,B": _analyses}.get(metavar)
    return click.Option([*words, parameter] if parameter else words, help=help, **details)


def _files(_context: click.Context, _flag: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="file")]  # the shell lists them


def _analyses(_context: click.Context, _flag: click.Parameter, typed: str) -> list[CompletionItem]:
    earlier, comma, last = typed.rpartition(",")
    return [CompletionItem(earlier + comma + name) for name in declared() if name.startswith(last)]


def setting_flag(setting: Setting, help_prefix: str = "", default: str = "") -> click.Option:
    """Declare a flag that is None unless given, so that the environment and the file apply."""
    option, name = setting.option, setting.flag
    help = help_prefix + option.help
    if option.default is not None and option.default is not False:
        help += f" [default: {default or option.default}]"
    if option.kind is bool:
        both = f"{name}/--no-{name.lstrip('-')}"
        return click.Option([both, setting.parameter], default=None, help=help)
    if option.kind is tuple:
        return ManyValues([name, setting.parameter], metavar="NODE...", multiple=True, help=help)
    if option.choices:
        return click.Option([name, setting.parameter], type=click.Choice(option.choices), help=help)
    metavar = _OWN_METAVARS.get(setting.key, option.placeholder)
    return flag(f"{name} {metavar}", help, setting.parameter, multiple=option.kind in (list, dict))


def analysis_flags() -> list[click.Option]:
    """Declare the flags of the commands that run many analyses."""
    by_flag: dict[str, list[Setting]] = {}
    for setting in all_settings():
        if setting.option.in_analyze:
            by_flag.setdefault(setting.flag, []).append(setting)
    other = "Any other setting, such as pagerank.tolerance=1e-8. `gm params` lists them."
    return [
        flag("--only A,B", "Run only these analyses, of all there are.", multiple=True),
        flag("--also A,B", "Run the usual nine and these.", multiple=True),
        flag("--skip A,B", "Run the usual nine but for these.", multiple=True),
        *map(_shared_flag, by_flag.values()),
        flag("--set KEY=VALUE", other, "assignments", multiple=True),
    ]


def _shared_flag(settings: list[Setting]) -> click.Option:
    """Declare the one flag of a setting that one or more analyses have."""
    differ = len({each.option.default for each in settings}) > 1
    defaults = ", ".join(f"{each.option.default} in {each.table}" for each in settings)
    prefix = f"{', '.join(each.table for each in settings)}: "
    return setting_flag(settings[0], prefix, defaults if differ else "")


def format_flag(help: str, *others: str) -> click.Option:
    kind, help = click.Choice(["table", *others]), f"{help} [default: table]"
    return click.Option(["--format"], type=kind, default="table", help=help)


def folder_flags(out_help: str, *, or_page: bool = False) -> list[click.Option]:
    return [
        flag("--out DIR", out_help, type=click.Path(file_okay=or_page, path_type=Path)),
        flag("--no-plots", "Draw no plots, and write no HTML page."),
        click.Option(
            ["--plot-format"],
            type=click.Choice(PLOT_FORMATS, case_sensitive=False),
            default="png",
            help="Write each plot in this format, as well as PNG.",
        ),
        RAW_LABELS,
    ]


RAW_LABELS = flag("--raw-labels", "In CSV files, do not guard labels that look like formulas.")
FORMAT = format_flag("A table for people, or every row exactly.", "csv", "json")
NAME = flag("--name NAME", "Store the graph under this name. By default, the file's.")
SOURCE = [
    flag("--table NAME", "Instead of GRAPH: the edges in this table or view, [SCHEMA.]NAME."),
    flag("--query SQL", "Instead of GRAPH: the edges that this SELECT gives."),
    flag("--source-db URL", "Read --table or --query from this database: any SQLAlchemy URL."),
    NAME,
]
REPLACE = flag("--replace", "Load anew, and overwrite a stored graph of the same name.")
READING = [
    REPLACE,
    flag("--undirected", "Edges have no direction."),
    flag("--directed", "Edges have a direction, whatever the file suggests."),
    flag("--unweighted", "Every edge weighs 1."),
    flag("--source COLUMN", "The column of sources: its name, or its number from 1; or A+B."),
    flag("--target COLUMN", "The column of targets."),
    flag("--weight COLUMN", "The column of weights."),
    flag("--length COLUMN", "The column of lengths, for paths."),
    flag("--time COLUMN", "The column of times."),
    flag("--split COLUMN", "This end's cells are lists or arrays: make an edge for each member."),
    flag("--split-on TEXT", "What separates the members. By default, each of , ; and |."),
    flag("--sequence COLUMN", "Make an edge from each row's value here to the next row's."),
    flag("--group COLUMN", "What the rows of one sequence share, such as a trip; or A+B."),
    flag("--order COLUMN", "The numbers, dates or times that sort a sequence's rows."),
    flag("--amount COLUMN", "The column of the events' amounts. It does not become the weight."),
    flag("--keep COLUMNS", "Further columns to store with the events, separated by commas."),
    flag("--events/--no-events", "Whether to store each row too, if it has a time.", default=None),
    flag("--min-weight X", "Drop the edges that weigh less, and keep their nodes.", type=float),
    flag(
        "--bipartite/--no-bipartite",
        "Whether sources and targets are two kinds of thing, whose ids are kept apart.",
        default=None,
    ),
    flag("--nodes FILE", "A list of nodes, with any names and other attributes."),
    flag("--node-table TABLE", "The same, from a table or view."),
    flag("--header/--no-header", "Whether the first line names the columns.", default=None),
    flag("--delim CHARACTER", "What separates the columns. By default, detected."),
    flag("--encoding NAME", "The text's encoding, such as cp1252, if it is not Unicode."),
    flag("--input-format NAME", "The file's format, such as edgelist. By default, detected."),
    flag("--sheet NAME", "The sheet of an Excel workbook. By default, detected."),
    flag("--skip-bad-lines", "Leave out lines that cannot be read, and say how many."),
]
FILTERS = [
    flag("--where CONDITION", "Only the rows that meet this SQL, such as \"status = 'settled'\"."),
    flag("--since TIME", "Only the rows from this date or number, or of a last span such as 30d."),
    flag("--until TIME", "Only the rows before this time. A bare date is taken whole."),
]
PROJECTION = [
    click.Option(
        ["--onto"],
        type=click.Choice(["left", "right"]),
        required=True,
        help="The side whose nodes stay. Sources and baskets are on the left.",
    ),
    click.Option(
        ["--weighting"],
        type=click.Choice(["count", "jaccard", "lift", "newman"]),
        help="How the shared neighbours give an edge its weight. [default: count]",
    ),
    flag("--min-count N", "Link only nodes that share this many.", type=click.IntRange(1, 2**62)),
    flag(
        "--max-group N",
        "Leave out the other side's nodes that have more neighbours.",
        type=click.IntRange(2, 2**62),
    ),
]
SERVER = [
    *(setting_flag(tables()[DATABASE][name]) for name in _WHERE),
    flag(
        "--config FILE",
        "Read settings from this file, instead of ./gm_params.toml.",
        type=click.Path(readable=False, path_type=Path),
    ),
]
SESSION = [
    *SERVER,
    flag("--show-sql", "Print each statement, with its time."),
    flag("-q --quiet", "Print only results, warnings and errors."),
]
STORING = [*SESSION, *(setting_flag(tables()[DATABASE][name]) for name in _OVERRIDES)]
MINING = [
    *SESSION,
    flag("--no-store", "Work in temporary tables, and leave nothing in the database."),
    *(setting_flag(each) for name, each in tables()[DATABASE].items() if name not in _WHERE),
]

# For every command that takes a GRAPH.
GRAPH = click.Argument(["graph"], required=False, type=click.Path(readable=False))
GRAPH_SECTIONS = {
    "The graph (GRAPH is a file, a folder of parts, - for standard input, or a stored graph)": [
        *SOURCE,
        *READING,
    ],
    "Only some of its rows, as a graph of their own": FILTERS,
    "The database": MINING,
}
