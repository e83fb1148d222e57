"""The largest communities, and the links between them."""

from itertools import chain
from typing import Any, NamedTuple

from graphminer.core.queries import SqlFile
from graphminer.report.view import RunView

SQL = SqlFile("analyses/communities/report")
_MOST = 20
_TIES_OF_EACH = 4


class Community(NamedTuple):
    id: int
    hub: Any
    size: int
    conductance: float | None


def largest(view: RunView) -> list[Community]:
    given = {"profiles": view.table("community_profiles"), "nodes": view.graph.nodes}
    return [Community(*row) for row in view.graph.rows(SQL.largest(limit=_MOST, **given))]


def links_between(view: RunView, communities: list[Community]) -> list[tuple[int, int, int]]:
    """Return each one's strongest ties: two positions in `communities`, and their links."""
    graph, place = view.graph, {each.id: at for at, each in enumerate(communities)}
    members = graph.table(
        SQL.members(communities=view.table("communities"), nodes=graph.nodes, ids=list(place))
    )
    rows = graph.rows(SQL.links_between(links=graph.links, members=members))
    ties = ([row for row in rows if id in row[:2]][:_TIES_OF_EACH] for id in place)
    return [(place[one], place[other], links) for one, other, links in sorted(set(chain(*ties)))]
