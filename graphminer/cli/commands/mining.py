"""`gm analyze`, and a command for each declared analysis."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import click

from graphminer.analyses.base import Analysis
from graphminer.api.results import Report, Result
from graphminer.api.running import chosen_analyses
from graphminer.cli import flags
from graphminer.cli.checks import analyze_keywords, file_keywords
from graphminer.cli.findings import paragraphs
from graphminer.cli.formats import export
from graphminer.cli.help import Command
from graphminer.cli.session import OUTPUT, Invocation
from graphminer.cli.settings import tables
from graphminer.cli.tables import LONGEST_CELL, aligned
from graphminer.cli.trees import tree_lines
from graphminer.core.errors import UsageError
from graphminer.core.words import NODE_COLUMNS, in_a_list, label_text
from graphminer.report.folder import PAGE
from graphminer.report.page.files import check_page, is_page
from graphminer.report.plot_files import check_plot_format

_LONGEST_REASON = 100


@Command(
    "analyze",
    blurb="nine, and a report",
    example="gm analyze edges.csv --undirected --out results",
    argument=flags.GRAPH,
    flags={
        "Output": flags.folder_flags("Write the files here, instead of output/NAME/."),
        "Analyses": flags.analysis_flags(),
        **flags.GRAPH_SECTIONS,
    },
).runs
def analyze(call: Invocation) -> None:
    """Mine a graph, and write its tables, CSV files and plots.

    Each result is a table in the schema gm_NAME, and a CSV file in the output folder, beside the
    plots, summary.json and the page report.html.
    """
    terminal = call.terminal
    terminal.print_headline = terminal.say
    keywords = analyze_keywords(call.given, call.settings, terminal)
    with call.open_graph() as graph:
        terminal.describe(graph.description)
        folder = call["out"] or OUTPUT / graph.name
        print_report(
            call, graph.analyze(folder, **keywords), None if call["no_store"] else graph.location
        )


def print_report(call: Invocation, report: Report, location: str | None = None) -> None:
    say, summary = call.terminal.say, report._model
    say(*paragraphs(summary.findings, summary.names, summary.further_findings, summary.news_of))
    say("", f"Files in {report.folder}")
    if location:
        say(f"Tables in {location}")
    if report.folder and not call["no_plots"]:
        say(f"Open {report.folder / PAGE} for the report")


def analysis_command(kind: type[Analysis]) -> Command:
    top = "Print the N rows that rank highest. A table shows 10 by default, or every snapshot."
    out, is_trace = "Also write CSV files, plots and summary.json here.", kind.name == "trace"
    out += " A name that ends in .html gets one page, with the flow drawn." if is_trace else ""
    return Command(
        kind.name,
        blurb=kind.blurb,
        example=kind.example,
        argument=flags.GRAPH,
        flags={
            "Settings": [flags.setting_flag(each) for each in tables()[kind.name].values()],
            "Output": [
                flags.flag("--top N", top, type=click.IntRange(0, 2**62)),
                flags.FORMAT,
                *flags.folder_flags(out, or_page=is_trace),
            ],
            **flags.GRAPH_SECTIONS,
        },
    ).runs(partial(_run_one, kind.name), help=inspect.getdoc(kind))


def _run_one(name: str, call: Invocation) -> None:
    terminal, settings = call.terminal, call.settings
    chosen_analyses([name], (), settings.analyses)
    keywords: dict[str, Any] = file_keywords(call.given) | {name: settings.analyses[name]}
    page = call["out"] if name == "trace" and call["out"] and is_page(call["out"]) else None
    if page:
        if call["no_plots"]:
            raise UsageError(f"{page} is a page, which --no-plots forbids.")
        check_page(page)
    check_plot_format(call["plot_format"], is_drawn=bool(call["out"] and not page))
    with call.open_graph() as graph:
        terminal.describe(graph.description)
        if call["out"] and not page:
            result = graph.analyze(call["out"], only=[name], **keywords)[name]
        else:
            result = graph._run(name, dict(keywords[name]))
        if page:
            graph.draw_trace(page)
        terminal.clear()
        if call["format"] == "table":
            terminal.note("")
            if name == "trace":
                lines = tree_lines(graph.names, result._finished, call["top"])
            else:
                lines = _highlights(graph.names, result, call["top"])
            terminal.say(result.headline, *lines)
            if places := _places(result, call, bool(page)):
                terminal.say("", *places)
        else:
            terminal.note(result.headline)
            rows = result.rows() if call["top"] is None else result.top(call["top"])
            export(call["format"], result.columns, rows)


def _highlights(
    names_of: Callable[..., dict[str, str]], result: Result, top: int | None
) -> list[str]:
    if not (rows := result.highlights(top, result._finished.record.displayed)):
        return []
    titles, columns = [], []
    for title, values in zip(rows[0].keys(), zip(*rows, strict=True), strict=True):
        titles.append(title)
        # An id is never rounded.
        has_floats = title in NODE_COLUMNS and any(isinstance(value, float) for value in values)
        columns.append(
            tuple(node if node is None else label_text(node) for node in values)
            if has_floats
            else values
        )
        if title in NODE_COLUMNS and (names := names_of(values)):
            titles.append("name")
            columns.append(tuple(names.get(label_text(node)) for node in values))
    cells, longest = list(zip(*columns, strict=True)), LONGEST_CELL
    if titles[-1] == "reasons":
        cells, longest = list(_a_line_for_each_reason(cells)), _LONGEST_REASON
    return ["", *aligned(titles, cells, longest, result._finished.time_unit)]


def _a_line_for_each_reason(rows: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    for *others, reasons in rows:
        for at, reason in enumerate(reasons.split("; ")):
            yield *([None] * len(others) if at else others), reason


def _places(result: Result, call: Invocation, is_one_page: bool) -> list[str]:
    tables = in_a_list(list(result.tables.values()))
    stored = [] if call["no_store"] else [f"Stored in {tables}"]
    written = f"Wrote {call['out']}" if is_one_page else f"Files in {call['out']}"
    return [*stored, written] if call["out"] else stored
