"""Chooses how many hops a round covers: see sql/analyses/radius/strides.sql."""

from graphminer.core.queries import SqlFile
from graphminer.iterate import Frontier
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/radius/strides")
# Hops inside a stride are interpolated, so it stays a small part of the distance covered.
_HOPS_PER_STRIDE = 12
_LEAST_NODES = 10_000
_MOST_PATHS_PER_NODE = 64
_NODE_COST = 8  # in a round, against a link's


class Strides:
    def __init__(self, graph: GraphTables, frontier: Frontier) -> None:
        self._graph, self._frontier = graph, frontier
        self._links = {1: frontier.edges}
        self._may_grow = graph.facts.nodes >= _LEAST_NODES

    def choose(self, hops: int, hops_left: int) -> int:
        """Give the frontier the links for its next round, and return how many hops they span."""
        longest = max(self._links)
        busy = 2 * self._frontier.changed.rows > self._graph.facts.nodes
        if self._may_grow and busy and min(hops // _HOPS_PER_STRIDE, hops_left // 8) >= 2 * longest:
            self._may_grow = self._double(longest)
        stride = max(stride for stride in self._links if stride <= hops_left)
        self._frontier.follow(self._links[stride])
        return stride

    def _double(self, stride: int) -> bool:
        """Add links of twice this stride if they pay, and tell whether they do."""
        graph, links = self._graph, self._links[stride]
        nodes = graph.facts.nodes
        count, paths = graph.row(SQL.two_step_paths(links=links))
        if paths > _MOST_PATHS_PER_NODE * nodes:
            return False
        longer = graph.table(SQL.longer_links(first=links, second=links))
        if not longer.rows or longer.rows > 2 * count + _NODE_COST * nodes:
            return False
        self._links[2 * stride] = longer
        self._frontier.follow(longer, send_all=True)  # nothing has been sent along them yet
        return True
