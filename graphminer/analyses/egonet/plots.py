"""A drawing of the egonet, or of its nearest nodes."""

from typing import NamedTuple

from graphminer.core.queries import SqlFile
from graphminer.core.words import counted, label_text
from graphminer.report.plots import Plot, RunView, Sheet

SQL = SqlFile("analyses/egonet/report")
_MOST_NODES = 50


class EgonetDrawing(NamedTuple):
    labels: list[str]  # the nearest first
    hops: list[int]
    edges: list[tuple[int, int]]  # positions in `labels`
    directed: bool
    left_out: str  # in words


def fetch(view: RunView) -> EgonetDrawing:
    nodes = view.table("egonet_nodes")
    rings = view.counts(nodes, "hops")
    room, at = _MOST_NODES, 0
    while at + 1 < len(rings) and rings[at][1] < room:
        room -= rings[at][1]
        at += 1
    rim, size = rings[at]
    drawn = SQL.ego_nodes(nodes=nodes, rim=rim, room=room, size=size)
    rows = sorted(view.graph.rows(drawn), key=lambda row: (row[1], label_text(row[0])))
    index = {node: position for position, (node, _) in enumerate(rows)}
    pairs = view.graph.rows(SQL.ego_edges(edges=view.table("egonet"), drawn=drawn))
    left_out = []
    if room < size:
        left_out.append(f"{size - room:,} of the {size:,} nodes at {counted(rim, 'hop')}")
    if beyond := sum(count for _, count in rings[at + 1 :]):
        left_out.append(f"{counted(beyond, 'node')} further out")
    return EgonetDrawing(
        [label_text(node) for node, _ in rows],
        [hops for _, hops in rows],
        sorted((index[one], index[other]) for one, other in pairs),
        view.graph.facts.directed,
        " and ".join(left_out),
    )


def draw(sheet: Sheet, data: EgonetDrawing) -> None:
    names = ["starting node", "1 hop", "2 hops", "3 or more"]
    kinds = [names[min(hops, len(names) - 1)] for hops in data.hops]
    note = data.left_out and f"A sample. Not drawn: {data.left_out}, with their edges"
    sheet.panel().network(data.labels, kinds, data.edges, note, arrows=data.directed)


PLOTS = [
    Plot(
        "egonet",
        "Egonet",
        fetch,
        draw,
        f"The nearest {_MOST_NODES} nodes at most, and every edge among them. Neighbours with no "
        "links to one another make a star; a tight bunch is a group.",
    )
]
