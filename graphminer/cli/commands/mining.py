"""`gm analyze`, and a command for each declared analysis."""

from __future__ import annotations

import inspect
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from graphminer.analyses.base import Analysis
from graphminer.api.results import Result
from graphminer.api.running import chosen_analyses
from graphminer.cli import flags
from graphminer.cli.checks import analyze_keywords, file_keywords
from graphminer.cli.findings import paragraphs
from graphminer.cli.formats import export
from graphminer.cli.help import Command, Given
from graphminer.cli.session import OUTPUT, open_graph
from graphminer.cli.settings import choose_settings, tables
from graphminer.cli.tables import aligned
from graphminer.cli.terminal import Headlines, Terminal
from graphminer.core.words import NODE_COLUMNS, label_text
from graphminer.report.folder import PAGE

if TYPE_CHECKING:
    from graphminer import Graph


def analyze_command() -> Command:
    return Command(
        "analyze",
        _analyze,
        blurb="nine, and a report",
        example="gm analyze edges.csv --undirected --out results",
        arguments=[flags.graph_argument()],
        flags={
            "Output": flags.folder_flags("Write the files here, instead of output/NAME/."),
            "Analyses": flags.analysis_flags(),
            **flags.graph_sections(),
        },
    )


def _analyze(given: Given) -> None:
    """Mine a graph, and write its tables, CSV files and plots.

    Each result is a table in the schema gm_NAME, and a CSV file in the output folder, beside the
    plots, summary.json and the page report.html.
    """
    terminal = Headlines(given)
    settings = choose_settings(given)
    keywords = analyze_keywords(given, settings, terminal)
    with open_graph(given, settings, terminal) as graph:
        terminal.describe(graph.description)
        folder = given["out"] or OUTPUT / graph.name
        report = graph.analyze(folder, **keywords)
        terminal.say(
            *paragraphs(report.findings, report.summary["names"]), "", f"Files in {folder}"
        )
        if not given["no_store"]:
            terminal.say(f"Tables in {graph.location}")
        if keywords["plots"]:
            terminal.say(f"Open {folder / PAGE} for the report")


def analysis_command(kind: type[Analysis]) -> Command:
    top = "Print the N rows that rank highest. A table shows 10 by default, or every snapshot."
    return Command(
        kind.name,
        partial(_run_one, kind.name),
        help=inspect.getdoc(kind),
        blurb=kind.blurb,
        example=kind.example,
        arguments=[flags.graph_argument()],
        flags={
            "Settings": [flags.setting_flag(each) for each in tables()[kind.name].values()],
            "Output": [
                flags.flag("--top N", top, type=click.IntRange(0, 2**62)),
                flags.format_flag(),
                *flags.folder_flags("Also write CSV files, plots and summary.json here."),
            ],
            **flags.graph_sections(),
        },
    )


def _run_one(name: str, given: Given) -> None:
    terminal = Terminal(given)
    settings = choose_settings(given)
    chosen_analyses([name], (), settings.analyses)
    keywords: dict[str, Any] = file_keywords(given) | {name: settings.analyses[name]}
    with open_graph(given, settings, terminal) as graph:
        terminal.describe(graph.description)
        result = graph.analyze(given["out"], only=[name], **keywords)[name]
        terminal.clear()
        if given["format"] == "table":
            terminal.note("")
            terminal.say(result.headline, *_highlights(graph, result, given["top"]))
            if places := _places(result, given):
                terminal.say("", *places)
        else:
            terminal.note(result.headline)
            rows = result.rows() if given["top"] is None else result.top(given["top"])
            export(given["format"], result.columns, rows)


def _highlights(graph: Graph, result: Result, top: int | None) -> list[str]:
    if not (rows := result.highlights(top)):
        return []
    titles, columns = [], []
    for title, values in zip(rows[0].keys(), zip(*rows, strict=True), strict=True):
        titles.append(title)
        # An id is never rounded.
        has_floats = title in NODE_COLUMNS and isinstance(values[0], float)
        columns.append(tuple(map(label_text, values)) if has_floats else values)
        if title in NODE_COLUMNS and (names := graph.names(values)):
            titles.append("name")
            columns.append(tuple(names.get(label_text(node)) for node in values))
    return ["", *aligned(titles, list(zip(*columns, strict=True)))]


def _places(result: Result, given: Given) -> list[str]:
    stored = [] if given["no_store"] else [f"Stored in {' and '.join(result.tables.values())}"]
    return [*stored, f"Files in {given['out']}"] if given["out"] else stored
