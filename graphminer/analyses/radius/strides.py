"""Several hops in one round, for graphs that are hundreds of hops across.

Whatever is within h + s hops of a node is within h of it, or of a node that is s hops away. On a
road network few nodes are, so a round along those longer links costs little more than one hop.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphminer.core.queries import SqlFile
from graphminer.iterate import Spread

if TYPE_CHECKING:
    from graphminer.store.forms import Forms

SQL = SqlFile("analyses/radius/strides")
# Hops inside a stride are interpolated, so it stays a small part of the distance covered.
_HOPS_PER_STRIDE = 12
_LEAST_NODES = 10_000
_MOST_PATHS_PER_NODE = 64
_NODE_COST = 8  # in a round, against a link's


class Strides:
    def __init__(self, graph: Forms, spread: Spread) -> None:
        self._graph, self._spread = graph, spread
        self._links = {1: spread.entries}
        self._may_grow = graph.facts.nodes >= _LEAST_NODES

    def choose(self, hops: int, hops_left: int) -> int:
        """Point the spread at the links for its next round, and say how many hops they span."""
        longest = max(self._links)
        busy = 2 * self._spread.changed.rows > self._graph.facts.nodes
        if self._may_grow and busy and min(hops // _HOPS_PER_STRIDE, hops_left // 8) >= 2 * longest:
            self._may_grow = self._double(longest)
        stride = max(stride for stride in self._links if stride <= hops_left)
        self._spread.entries = self._links[stride]
        return stride

    def _double(self, stride: int) -> bool:
        """Whether links of twice this stride pay."""
        graph, links = self._graph, self._links[stride]
        nodes = graph.facts.nodes
        count, paths = graph.engine.row(SQL.two_step_paths(links=links))
        if paths > _MOST_PATHS_PER_NODE * nodes:
            return False
        longer = graph.table(SQL.longer_links(links=links))
        if not longer.rows or longer.rows > 2 * count + _NODE_COST * nodes:
            return False
        self._links[2 * stride] = longer
        self._spread.changed = self._spread.state  # nothing has been sent along them yet
        return True
