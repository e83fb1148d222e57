"""The flags that commands share, and the flags that follow from declared settings."""

from pathlib import Path
from typing import Any

import click

from graphminer.cli.completion import completer
from graphminer.cli.help import ManyValues
from graphminer.cli.settings import DATABASE, Setting, tables

_METAVARS = {int: "N", float: "X", Path: "FILE", str: "TEXT"}
_OWN_METAVARS = {"database.url": "URL", "database.memory": "SIZE", "database.warehouse": "PLACE"}
_WHERE = ("url", "warehouse")  # the settings that say where graphs are stored


def flag(names: str, help: str, **details: Any) -> click.Option:
    """`names` is as in the help: `--out DIR` takes a value, and `-q --quiet` takes none."""
    words = names.split()
    if words[-1].startswith("-"):
        return click.Option(words, is_flag=True, help=help, **details)
    *spellings, metavar = words
    return click.Option(
        spellings, metavar=metavar, help=help, shell_complete=completer(metavar), **details
    )


def setting_flag(setting: Setting, help_prefix: str = "") -> click.Option:
    """It is None unless given, so that the environment and the file show through."""
    option, name = setting.option, setting.flag
    help = help_prefix + option.help
    if option.default is not None and option.default is not False:
        help += f" [default: {option.default}]"
    if option.kind is bool:
        both = f"{name}/--no-{name.lstrip('-')}"
        return click.Option([both, setting.parameter], default=None, help=help)
    if option.kind is tuple:
        return ManyValues([name, setting.parameter], metavar="NODE...", multiple=True, help=help)
    if option.choices:
        return click.Option([name, setting.parameter], type=click.Choice(option.choices), help=help)
    metavar = _OWN_METAVARS.get(setting.key, _METAVARS[option.kind])
    return click.Option(
        [name, setting.parameter], metavar=metavar, help=help, shell_complete=completer(metavar)
    )


def analysis_flags() -> list[click.Option]:
    """For the commands that run many analyses."""
    by_flag: dict[str, list[Setting]] = {}
    for settings in tables().values():
        for setting in settings.values():
            if setting.option.in_analyze:
                by_flag.setdefault(setting.flag, []).append(setting)
    return [
        flag("--only A,B", "Run only these analyses, of all there are.", multiple=True),
        flag("--skip A,B", "Run the usual nine but for these.", multiple=True),
        *(
            setting_flag(settings[0], f"{', '.join(each.table for each in settings)}: ")
            for settings in by_flag.values()
        ),
        click.Option(
            ["--set", "assignments"],
            metavar="KEY=VALUE",
            multiple=True,
            help="Any other setting, such as pagerank.tolerance=1e-8. `gm params` lists them.",
        ),
    ]


def folder_flags(out_help: str) -> list[click.Option]:
    return [
        flag("--out DIR", out_help, type=click.Path(file_okay=False, path_type=Path)),
        flag("--no-plots", "Draw no plots, and write no HTML page."),
        flag("--raw-labels", "In CSV files, do not guard labels that look like formulas."),
    ]


def format_flag() -> click.Option:
    return click.Option(
        ["--format"],
        type=click.Choice(["table", "csv", "json"]),
        default="table",
        help="A table for people, or every row exactly. [default: table]",
    )


def source_flags() -> list[click.Option]:
    return [
        flag("--table NAME", "Instead of GRAPH: the edges in this table or view, [SCHEMA.]NAME."),
        flag("--query SQL", "Instead of GRAPH: the edges that this SELECT gives."),
        flag("--source-db URL", "Read --table or --query from this database: any SQLAlchemy URL."),
        flag("--name NAME", "Store the graph under this name. By default, the file's."),
    ]


def reading_flags() -> list[click.Option]:
    return [
        flag("--replace", "Load anew, and overwrite a stored graph of the same name."),
        flag("--undirected", "Edges have no direction."),
        flag("--directed", "Edges have a direction, whatever the file suggests."),
        flag("--unweighted", "Every edge weighs 1."),
        flag("--source COLUMN", "The column of sources: its name, or its number from 1; or A+B."),
        flag("--target COLUMN", "The column of targets."),
        flag("--weight COLUMN", "The column of weights."),
        flag("--length COLUMN", "The column of lengths, for paths."),
        flag("--time COLUMN", "The column of times."),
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


def server_flags() -> list[click.Option]:
    return [
        *(setting_flag(tables()[DATABASE][name]) for name in _WHERE),
        flag(
            "--config FILE",
            "Read settings from this file, instead of ./gm_params.toml.",
            type=click.Path(readable=False, path_type=Path),
        ),
    ]


def session_flags() -> list[click.Option]:
    return [
        *server_flags(),
        flag("--show-sql", "Print each statement, with its time."),
        flag("-q --quiet", "Print only results, warnings and errors."),
    ]


def storing_flags() -> list[click.Option]:
    return [*session_flags(), setting_flag(tables()[DATABASE]["allow_publication"])]


def mining_flags() -> list[click.Option]:
    return [
        *session_flags(),
        flag("--no-store", "Work in temporary tables, and leave nothing in the database."),
        *(setting_flag(each) for name, each in tables()[DATABASE].items() if name not in _WHERE),
    ]


def graph_argument() -> click.Argument:
    return click.Argument(["graph"], required=False, type=click.Path(readable=False))


def graph_sections() -> dict[str, list[click.Option]]:
    """The flags of every command that takes a GRAPH."""
    return {
        "The graph (GRAPH is a file, a folder of parts, - for standard input, or a stored graph)": [
            *source_flags(),
            *reading_flags(),
        ],
        "The database": mining_flags(),
    }
