"""Strongly connected components, by shrinking the graph until no arc is left.

- Trim: a node with no way in, or none out, is a component by itself.
- Colour (Orzan, 2004): the least label spreads forwards and backwards. A node that gets the same
  both ways is on a cycle with its owner, and merges into it. Once the labels have settled, an arc
  between nodes that differ in either is on no cycle.
- Labels move one arc a round, so colouring is cut short on long, thin graphs. Then pairs that link
  both ways are merged, and nodes with few arcs are bypassed, a good share of them at a time.

A node that is removed leaves its ties: the nodes before and after it. It is in whichever
component it has ties to on both sides.
"""

from __future__ import annotations

from itertools import count

from graphminer.analyses.base import Work
from graphminer.analyses.components.weak import components_of
from graphminer.core.queries import Query, SqlFile, Table, select_all

STRONG_SQL = SqlFile("analyses/components/strong")
PRODUCT_SQL = SqlFile("iterate/product")
_FIRST_PATIENCE = 24  # rounds of colouring
_MOST_NEW_ARCS = 16  # for one bypassed node
_WORTH_GOING_ON = 0.05  # the share of the graph that a step must remove


def strong_components(work: Work) -> tuple[Table, int]:
    """Rows of id and component (its least id), and the rounds that it took."""
    graph = work.graph
    shrinking = _Shrinking(work)
    shrinking.run()
    leaders = graph.engine.table(STRONG_SQL.no_leaders())
    for ties in reversed(shrinking.ties):
        graph.engine.append(leaders, STRONG_SQL.leaders(ties=ties, leaders=leaders))
    return graph.table(STRONG_SQL.members(nodes=graph.nodes, leaders=leaders)), shrinking.rounds


class _Shrinking:
    def __init__(self, work: Work) -> None:
        self._work, self._graph = work, work.graph
        self._arcs = self._graph.table(STRONG_SQL.arcs(edges=self._graph.edges))
        self.ties: list[Table] = []
        self.rounds = 0

    def run(self) -> None:
        patience = _FIRST_PATIENCE
        for seed in count():
            self._trim()
            if not self._arcs.rows:
                return
            if not self._colour(seed, patience):
                self._merge_mutual()
                while self._arcs.rows and self._bypass():
                    self._trim()
                patience *= 2

    def _trim(self) -> None:
        while before := self._arcs.rows:
            self._replace(STRONG_SQL.trim())
            if self._arcs.rows > before * (1 - _WORTH_GOING_ON):
                return

    def _colour(self, seed: int, patience: int) -> bool:
        """Whether the labels settled."""
        graph, colours, settled = self._graph, [], True
        for entries in self._arcs, graph.table(STRONG_SQL.reversed(arcs=self._arcs)):
            start = graph.table(STRONG_SQL.labels(arcs=self._arcs, seed=seed))
            spread = self._work.spread(entries, start, changed=start)
            while not spread.done and spread.rounds < patience:
                self._work.progress(f"{self._arcs.rows:,} arcs left, colouring")
                spread.round(PRODUCT_SQL.least(step="nothing"))
            colours.append(spread.state)
            settled &= spread.done
            self.rounds += spread.rounds
        both = graph.table(STRONG_SQL.colours(forward=colours[0], backward=colours[1]))
        if settled:
            self._replace(STRONG_SQL.within_colours(colours=both))
        self._merge(STRONG_SQL.on_cycles(colours=both))
        return settled

    def _merge_mutual(self) -> None:
        graph = self._graph
        mutual = graph.table(STRONG_SQL.mutual(arcs=self._arcs))
        if mutual.rows:
            members, rounds = components_of(graph, graph.nodes, mutual)
            self.rounds += rounds
            self._merge(select_all(members))

    def _merge(self, members: Query) -> None:
        self.ties.append(self._graph.table(STRONG_SQL.merged_ties(members=members)))
        self._replace(STRONG_SQL.contract(ties=self.ties[-1]))

    def _bypass(self) -> bool:
        """Whether it was worth it."""
        graph, arcs = self._graph, self._arcs
        costs = graph.table(STRONG_SQL.costs(arcs=arcs, most=_MOST_NEW_ARCS, seed=self.rounds))
        chosen = graph.table(STRONG_SQL.bypassed(arcs=arcs, costs=costs))
        self.ties.append(graph.table(STRONG_SQL.bypassed_ties(arcs=arcs, chosen=chosen)))
        self._replace(STRONG_SQL.bypass(chosen=chosen, ties=self.ties[-1]))
        return chosen.rows >= _WORTH_GOING_ON * costs.rows

    def _replace(self, query: Query) -> None:
        self._arcs = self._graph.table(query.with_arguments(arcs=self._arcs))
        self.rounds += 1
        self._work.progress(f"{self._arcs.rows:,} arcs left")
