"""Turns a command's parameters into the library's keywords, and checks them early."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from graphminer.api.running import chosen_analyses
from graphminer.cli.flags import FILTERS, PROJECTION, READING
from graphminer.cli.settings import ChosenSettings, Given
from graphminer.cli.terminal import Terminal
from graphminer.core.clock import checked_bound
from graphminer.core.errors import InputError, UsageError
from graphminer.core.settings import unknown
from graphminer.core.words import in_a_list
from graphminer.report.own_files import MANIFEST
from graphminer.report.plot_files import check_plot_format
from graphminer.store.names import checked_name

_ONLY_FOR_FILES = ("header", "delim", "input_format", "sheet")
_YES_OR_NO = ("header", "bipartite", "events")
_FILTERS = [str(flag.name) for flag in FILTERS]


def analyze_keywords(given: Given, settings: ChosenSettings, terminal: Terminal) -> dict[str, Any]:
    """Return the keywords of `Graph.analyze`."""
    only = ",".join(given["only"]) if given["only"] else None
    skip, also = ",".join(given["skip"]), ",".join(given["also"])
    analyses, _ = chosen_analyses(only, skip, settings.analyses, also)
    if not analyses:
        raise UsageError("No analysis is left to run. Check --only and --skip.")
    running = {analysis.name: settings.analyses[analysis.name] for analysis in analyses}
    for names in sorted(settings.flagged):
        if running.keys().isdisjoint(names):
            terminal.warn(_no_effect(names))
    return {"only": only, "skip": skip, "also": also, **file_keywords(given), **running}


def _no_effect(analyses: Sequence[str]) -> str:
    if len(analyses) == 1:
        return f"{analyses[0]} is not among the analyses that run, so its flags have no effect."
    return f"{in_a_list(analyses)} do not run, so the flag that they share has no effect."


def file_keywords(given: Given) -> dict[str, Any]:
    plots, plot_format = not given["no_plots"], given["plot_format"]
    check_plot_format(plot_format, is_drawn=plots)
    return {"plots": plots, "plot_format": plot_format, "raw_labels": given["raw_labels"]}


def load_keywords(given: Given) -> dict[str, Any]:
    """Return the load flags that were given, as keywords."""
    from graphminer.readers.formats import FORMATS

    names = ["name", *(str(flag.name) for flag in READING), *_FILTERS]
    keywords = {
        name: value
        for name in names
        if (value := given.get(name)) is not None and (value is not False or name in _YES_OR_NO)
    }
    if given.get("onto"):
        settings = ((str(flag.name), given[str(flag.name)]) for flag in PROJECTION)
        keywords["project"] = {name: value for name, value in settings if value is not None}
    if "directed" in keywords and "undirected" in keywords:
        raise UsageError("Give --directed or --undirected, but not both.")
    if "input_format" in keywords and keywords["input_format"] not in FORMATS:
        raise unknown("--input-format", keywords["input_format"], list(FORMATS))
    if "name" in keywords:
        checked_name(keywords["name"])
    for name in "since", "until":
        if name in keywords:
            checked_bound(keywords[name], f"--{name}")
    if "nodes" in keywords:
        check_file(keywords["nodes"], node_lists=True)
    return keywords


def filter_keywords(keywords: Given) -> dict[str, Any]:
    """Return those of the load's keywords that make a part or a projection, if they ask for one."""
    deriving = [*_FILTERS, "project"]
    if keywords.keys().isdisjoint(deriving):
        return {}
    return {name: keywords[name] for name in (*deriving, "name", "replace") if name in keywords}


def check_source(given: Given, keywords: Given, settings: ChosenSettings) -> None:
    """Check that there is one source of edges, and that every load flag applies to it."""
    if given["source_db"] is not None:
        if given["table"] is None and given["query"] is None:
            raise UsageError("--source-db needs --table or --query, to say which edges to read.")
        from graphminer.engines.source_db import Address

        Address(given["source_db"])
    kind = source_kind(given)
    misplaced = {name: keywords[name] for name in _ONLY_FOR_FILES if name in keywords}
    if misplaced.get("input_format") == "baskets":  # any rows may be those
        del misplaced["input_format"]
    if misplaced and kind != "graph":
        raise UsageError(f"Leave out {_flags(misplaced)}: --{kind} reads no file.")
    graph = given["graph"]
    values = (value for table in settings.analyses.values() for value in table.values())
    if sum(str(file) == "-" for file in (graph, given["nodes"], *values)) > 1:
        raise UsageError("Standard input can be read only once. Give - for one file at most.")
    if graph is None:
        return
    of_part = filter_keywords(keywords)
    if not is_stored_name(graph):
        check_file(graph)
    elif others := {name: keywords[name] for name in keywords if name not in of_part}:
        raise UsageError(
            f"{graph} is not a file, and {_flags(others)} cannot change a stored graph. "
            "Give the graph's file instead of its name, to load it anew."
        )


def source_kind(given: Given) -> str:
    """Tell which one of graph, table and query was given."""
    kinds = [name for name in ("graph", "table", "query") if given[name] is not None]
    if not kinds or not given[kinds[0]]:
        raise UsageError(
            "Name a graph: a file, - for standard input, a stored graph, --table or --query."
        )
    if len(kinds) > 1:
        raise UsageError("Give only one of GRAPH, --table and --query.")
    return kinds[0]


def is_stored_name(graph: str) -> bool:
    """Tell whether GRAPH means a stored graph. A file wins, as does a folder of edge files."""
    if graph == "-" or any(mark in graph for mark in "./*?["):
        return False
    if not Path(graph).is_dir():
        return not Path(graph).exists()
    if Path(graph, MANIFEST).exists():
        return True
    try:
        check_file(graph)
    except InputError:
        return True
    return False


def check_file(name: str, node_lists: bool = False) -> None:
    from graphminer.readers import files_on_disk

    path = Path(name)
    if path.is_dir() and (path / "summary.json").exists():
        raise InputError(f"{name} is a folder of results. Name a graph, or a file in the folder.")
    if name != "-" and not Path(files_on_disk(name, node_lists)[0]).exists():
        near = get_close_matches(path.name, [each.name for each in path.parent.glob("*")], n=1)
        hint = f"Did you mean {path.with_name(near[0])}?" if near else "Check the name and folder."
        raise InputError(f"There is no file {name}. {hint}")


def _flags(keywords: Given) -> str:
    return " and ".join(
        f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
        for name, value in keywords.items()
    )
