"""A graph's vital figures: those that its summary has."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graphminer.core.words import percent
from graphminer.report.page.rendering import figure
from graphminer.report.presentation import Presentations, details_in


class Vital(NamedTuple):
    name: str
    value: str
    remark: str = ""


def vitals(summary: Mapping[str, Any], presentations: Presentations) -> list[Vital]:
    graph = summary["graph"]
    found = [
        Vital("Nodes", figure(graph["nodes"])),
        Vital("Edges", figure(graph["edges"]), "directed" if graph["directed"] else "undirected"),
    ]
    for name in (name for name in presentations if name in summary["analyses"]):
        for each in presentations[name].figures(details_in(summary, name)):
            if each.value is None:
                continue
            text = f"{each.value:,.{each.decimals}f}" if each.decimals else figure(each.value)
            share = each.share_of_nodes and f"{percent(each.value, graph['nodes'])} of the nodes"
            found.append(Vital(each.title, text, share or caveat(summary["analyses"][name])))
    return found


def caveat(figures: Mapping[str, Any]) -> str:
    """Say why an analysis's figures are not exact, if they are not."""
    if figures.get("converged") is False:
        return "not converged"
    return "estimated" if figures.get("exact") is False else ""
