"""A group of nodes, named in a sentence and sampled for a drawing."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import zip_longest
from typing import Any, TypeVar

from graphminer.core.queries import Relation, SqlFile
from graphminer.core.words import in_a_list, label_text
from graphminer.report.findings import MOST_NODES
from graphminer.report.view import RunView

SQL = SqlFile("report/findings")
T = TypeVar("T")

MOST_DRAWN = 40
_MOST_NAMED = 4
_LONGEST_LABEL = 40


def short(label: object) -> str:
    text = label_text(label)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def named(labels: Sequence[Any], total: int = 0) -> str:
    """List labels in words, such as "a, b, c, d and 21 more". They may be the first of `total`."""
    total = max(total, len(labels))
    words = [short(label) for label in labels[: _MOST_NAMED + 1]]
    if total > len(words):
        words[-1] = f"{total - _MOST_NAMED:,} more"
    return in_a_list(words)


def evenly(items: Sequence[T], count: int) -> list[T]:
    """Pick up to `count` items at even steps, so that a ranking's sample is not just its top."""
    count = min(count, len(items))
    return [items[index * len(items) // count] for index in range(count)]


def nodes_with(view: RunView, table: str, column: str, value: int) -> list[Any]:
    """Fetch the first labels of the nodes that have a value in a result's column."""
    tables = {"table": view.table(table), "nodes": view.graph.nodes}
    query = SQL.nodes_with(column=column, value=value, limit=MOST_NODES, **tables)
    return [node for (node,) in view.graph.rows(query)]


def linked_nodes_and_ends(view: RunView) -> tuple[int, int]:
    """Count the nodes that have a neighbour, and the ends of all links."""
    nodes, ends = view.graph.row(SQL.linked(table=view.graph.degrees))
    return int(nodes), int(ends)


def drawing(
    view: RunView, links: Relation | None, labels: Mapping[int, Any], marked: Collection[int]
) -> dict[str, Any]:
    """Describe some nodes, given as labels by id, with any of the `links` among them."""
    place = {node: index for index, node in enumerate(labels)}
    rows = view.graph.rows(SQL.links_among(links=links, ids=list(labels))) if links else []
    return {
        "nodes": list(labels.values()),
        "edges": [[place[one], place[other], weight] for one, other, weight in rows],
        "marked": [index for node, index in place.items() if node in marked],
    }


def flow_drawing(events: Sequence[Sequence[Any]], marked: Collection[Any]) -> dict[str, Any]:
    """Describe events, as rows of key, source, target and amount, so that money runs rightwards."""
    columns: dict[Any, int] = {}
    amounts: defaultdict[tuple[Any, Any], float] = defaultdict(float)
    for _, source, target, amount, *_ in events:
        columns.setdefault(source, max(columns.get(target, 0) - 1, 0))
        columns.setdefault(target, columns[source] + 1)
        amounts[source, target] += amount or 0
    # Each column gets its first node before any gets a second.
    stacks = [[node for node in columns if columns[node] == at] for at in {*columns.values()}]
    in_turn = [node for row in zip_longest(*stacks) for node in row if node is not None]
    place = {node: index for index, node in enumerate(in_turn[:MOST_DRAWN])}
    picture = {
        "nodes": list(place),
        "edges": [
            [place[source], place[target], amount]
            for (source, target), amount in amounts.items()
            if source in place and target in place
        ],
        "marked": [index for node, index in place.items() if node in marked],
        "shape": "flow",
        "columns": [columns[node] for node in place],
    }
    return picture | ({"caption": "Drawn in part"} if len(place) < len(columns) else {})
