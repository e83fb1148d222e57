"""The names of the nodes that a summary mentions, where a node list gave them any."""

from collections.abc import Iterator, Mapping
from typing import Any

from graphminer.core.words import NODE_COLUMNS
from graphminer.store.graph import LoadedGraph


def with_names(summary: dict[str, Any], graph: LoadedGraph) -> dict[str, Any]:
    return summary | {"names": graph.names(_mentioned(summary))}


def _mentioned(summary: Mapping[str, Any]) -> Iterator[Any]:
    for finding in summary["findings"]:
        yield from finding["nodes"]
        yield from (finding.get("drawing") or {}).get("nodes", ())
    for highlight in summary.get("highlights", {}).values():
        for index, column in enumerate(highlight.get("columns", ())):
            if column in NODE_COLUMNS:
                yield from (row[index] for row in highlight["rows"])
