"""The Leiden method: see sql/analyses/communities/communities.sql."""

import math
import random

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.reference import find_roots
from graphminer.core.queries import Query, Table
from graphminer.store.partitions import is_worth_partitioning

SQL = SqlFile("analyses/communities/communities")

MIN_GAIN = 0.002
ONE_PASS_MODULARITY, ONE_PASS_LINKS = 0.7, 250_000


def leiden(
    run: Run, resolution: float, seed: int, passes: int | None, limit: int
) -> tuple[Table, int, bool | None]:
    """Return rows of id and community, the passes made, and whether they converged.

    That is None if `passes`, or the one-pass rule, ended the search before it was known.
    """
    graph, matrix = run.graph, run.graph.affinity
    # The scaled weights must sum to under 2⁵³, up to which doubles hold whole numbers exactly.
    scale = 2 ** (51 - graph.facts.edges.bit_length()) if matrix.weighted else 1
    links = graph.table(SQL.whole_weights(matrix=matrix, scale=scale))
    total, is_large = graph.row(SQL.total(links=links))[0] or 1.0, links.rows >= ONE_PASS_LINKS
    cost = resolution / total

    roots, _ = find_roots(graph, links)
    indivisible = graph.table(SQL.indivisible(links=links, roots=roots, cost=cost))
    set_aside = graph.table(SQL.set_aside(roots=roots, indivisible=indivisible))
    if set_aside.rows:
        links = graph.table(SQL.other_links(links=links, set_aside=set_aside))

    def finish(inner_links: Table) -> Table:
        roots, _ = find_roots(graph, inner_links)
        return graph.table(SQL.result(nodes=graph.nodes, set_aside=set_aside, roots=roots))

    if not links.rows:
        return finish(links), 0, True
    search = _Search(run, links.rows, total, cost, seed)
    state = graph.table(SQL.alone(edges=SQL.both_directions(links=links)))
    best, best_inner = -math.inf, links
    for number in range(1, limit + 1):
        trial = search.make_pass(links, state, number)
        inner = graph.table(SQL.inner_links(links=links, state=trial))
        (quality,) = graph.row(
            SQL.quality(inner_links=inner, state=trial, indivisible=indivisible, cost=cost)
        )
        gain = quality - best
        if gain > 0:
            state, best, best_inner = trial, quality, inner
        if gain <= max(MIN_GAIN, 0.01 / max(number - 1, 1)) * abs(quality):
            return finish(best_inner), number, True
        is_clear = is_large and quality >= ONE_PASS_MODULARITY * total
        if number == passes or (passes is None and number == 1 and is_clear):
            return finish(best_inner), number, None
    return finish(best_inner), limit, False


class _Search:
    def __init__(self, run: Run, links: int, total: float, cost: float, seed: int) -> None:
        self._run, self._graph, self._random = run, run.graph, random.Random(seed)
        self._links, self._total, self._cost = links, total, cost

    def make_pass(self, links: Table, state: Table, number: int, level: int = 1) -> Table:
        """Return better communities for this level and all coarser ones."""
        self._run.progress(f"pass {number}, level {level}, {state.rows:,} nodes")
        big = self._links > 100000
        anywhere = number == level == 1 and state.rows > 10000 and links.rows < 2 * state.rows
        if anywhere:
            pass
        elif big and links.rows * 8 < self._links:
            state = self._move(links, state, 8, 3)
        elif level == 1:
            state = self._move(links, state, 4 if big else 10, 1)
        elif level == 2 and number > 1:
            state = self._move(links, state, 5 if big else 8, 1)
        else:
            state = self._move(links, state, 0, 4 if number == 1 else 3)
        groups = self._refine(links, state, anywhere)
        if groups is None:
            return state
        coarser = self._table(SQL.between_groups(links=links, groups=groups), links)
        edges = SQL.both_directions(links=coarser)
        above = self._graph.table(SQL.ascend(state=state, groups=groups, edges=edges, anywhere=anywhere))
        if above.rows:
            above = self.make_pass(coarser, above, number, level + 1)
        self._run.progress(f"pass {number}, back at level {level}")
        state = self._table(SQL.descend(state=state, groups=groups, above=above), links)
        return self._move(links, state, 0, max(10 - 2 * level, 4))

    def _move(self, links: Table, state: Table, noisy: int, plain: int) -> Table:
        """Move nodes to the neighbouring communities where they gain most."""
        given = {"edges": SQL.both_directions(links=links), "seed": self._random.getrandbits(30)}
        given |= {"cost": self._cost, "nodes": self._graph.facts.nodes}
        enough = 0.0007 * self._total * (links.rows + 20000) / (self._links + 20000)
        for turn in range(noisy + plain):
            given |= {"state": state, "turn": turn, "noise": turn < noisy and 0.6 * (1 - turn / noisy)}
            neighboring = SQL.neighboring(candidates=state, **given)
            proposals = self._table(SQL.proposals(neighboring=neighboring, **given), links)
            if not proposals.rows:
                break
            state = self._table(SQL.moved(proposals=proposals, **given), links)
            if noisy <= turn < noisy + plain - 1 and self._graph.row(SQL.promise(proposals=proposals))[0] < enough:
                break
        return state

    def _refine(self, links: Table, state: Table, anywhere: bool) -> Table | None:
        given = {"edges": SQL.both_directions(links=links), "seed": self._random.getrandbits(30)}
        partners = self._table(SQL.partners(state=state, cost=self._cost, anywhere=anywhere, **given), links)
        groups = self._table(SQL.groups(partners=partners), links)
        count, communities = self._graph.row(SQL.counts(groups=groups, state=state))
        if (state.rows - count) * 4 > state.rows - communities:
            return groups
        return self._graph.table(SQL.whole_communities(state=state)) if communities < state.rows else None

    def _table(self, query: Query, links: Table) -> Table:
        return self._graph.table(query, parallel=is_worth_partitioning(links.rows, self._graph.workers))
