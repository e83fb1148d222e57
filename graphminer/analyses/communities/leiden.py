"""The Leiden method: see sql/analyses/communities/communities.sql."""

import math
import random

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.communities import postgres
from graphminer.analyses.communities.level import Level, proposer
from graphminer.analyses.components import weak_components
from graphminer.core.queries import Table

SQL = SqlFile("analyses/communities/communities")

MIN_GAIN = 0.002  # Leiden has converged once a pass adds no more than this share to the modularity
# From so many links, a pass is dear. It must then add this much modularity for another to follow,
# and the second must add this share: after less, a third finds about a tenth as much.
LARGE_LINKS, LARGE_MIN_GAIN, LARGE_SECOND_GAIN = 100_000, 0.001, 0.01
# At so high a modularity a second pass adds under 1%, which on so many links is not worth its time.
ONE_PASS_MODULARITY, ONE_PASS_LINKS = 0.7, 250_000
# It adds less still if so many nodes are set aside, and under this share of the links is searched.
ONE_PASS_SET_ASIDE, _ONE_PASS_SHARE = 5_000, 0.25
# Among so many nodes with so few links each, as in a road map, communities are far larger than
# groups. So the first groups need no moves to guide them.
SPARSE_NODES, _SPARSE_LINKS_PER_NODE = 100_000, 2

_NOISE = 0.6  # in the first noisy round, from which it falls evenly
_FIXED_COST = 20_000  # any round takes as long as reading this many links
_WORTH_A_ROUND = 0.001  # what a round on all links must promise to add, for another to follow
_FAIR_SAMPLE = 20  # among so many nodes, those that rest in one round can be judged by the others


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
    total = graph.row(SQL.total(links=links))[0] or 1.0
    cost, all_links = resolution / total, links.rows

    components, _ = weak_components(Level(graph, links).graph)
    indivisible = graph.table(SQL.indivisible(links=links, components=components, cost=cost))
    set_aside = graph.table(SQL.set_aside(components=components, indivisible=indivisible))
    if set_aside.rows:
        links = graph.table(SQL.other_links(links=links, set_aside=set_aside))

    def connected(components: Table) -> Table:
        return graph.table(SQL.result(components=components, set_aside=set_aside))

    if not links.rows:
        return connected(components), 0, True
    is_remnant = set_aside.rows >= ONE_PASS_SET_ASIDE and links.rows < _ONE_PASS_SHARE * all_links
    may_stop_early = passes is None and (all_links >= ONE_PASS_LINKS or is_remnant)
    finest = Level(graph, links)
    search = _Search(run, finest, total, cost, seed)
    state = graph.table(SQL.alone(edges=finest.edges))
    best, best_inner = -math.inf, links
    converged: bool | None = False
    for number in range(1, limit + 1):
        trial = search.make_pass(finest, state, number, unguided=number == 1)
        inner = graph.table(SQL.inner_links(links=links, state=trial))
        sums = SQL.quality(inner_links=inner, state=trial, indivisible=indivisible, cost=cost)
        modularity = graph.row(sums)[0] / total
        gain = modularity - best
        if gain > 0:
            state, best, best_inner = trial, modularity, inner
        if gain <= least_gain(modularity, number, links.rows):
            converged = True
            break
        if number == passes or (may_stop_early and number == 1 and best >= ONE_PASS_MODULARITY):
            converged = None
            break
    components, _ = weak_components(Level(graph, best_inner).graph)
    return connected(components), number, converged


def least_gain(modularity: float, number: int, links: int) -> float:
    """Return what the pass of this number must add to the modularity for another to follow."""
    if links < LARGE_LINKS:
        return MIN_GAIN * abs(modularity)
    return max((LARGE_SECOND_GAIN if number == 2 else MIN_GAIN) * abs(modularity), LARGE_MIN_GAIN)


class _Search:
    def __init__(self, run: Run, finest: Level, total: float, cost: float, seed: int) -> None:
        self._run, self._random = run, random.Random(seed)
        self._links, self._total, self._cost = finest.links.rows, total, cost

    def make_pass(self, level: Level, state: Table, number: int, *, unguided: bool) -> Table:
        """Return better communities for this level and all coarser ones."""
        self._run.progress(f"pass {number}, level {level.depth + 1}, {state.rows:,} nodes")
        unguided &= state.rows >= max(SPARSE_NODES, level.links.rows / _SPARSE_LINKS_PER_NODE)
        if not unguided:
            state = self._move(level, state, *self._rounds_going_up(level, number))
        groups = self._refine(level, state, anywhere=unguided)
        if groups is None:
            return state
        coarser = level.contracted(groups)
        above = level.table(SQL.ascend(state=state, groups=groups, edges=coarser.edges))
        if above.rows:
            unguided &= 2 * above.rows < state.rows
            above = self.make_pass(coarser, above, number, unguided=unguided)
        self._run.progress(f"pass {number}, back at level {level.depth + 1}")
        state = level.table(SQL.descend(state=state, groups=groups, above=above))
        return self._move(level, state, noisy=0, plain=max(8 - 2 * level.depth, 4))

    def _rounds_going_up(self, level: Level, number: int) -> tuple[int, int]:
        """Return how many noisy rounds a level begins with, and how many plain ones may follow.

        Noise pays best on the finest two levels, once a pass has found communities to improve.
        A large graph can afford less of it there, and more on its coarse levels.
        """
        is_large = self._links >= LARGE_LINKS
        if level.depth == 0 and not is_large:
            return 10, 1
        if level.depth <= 1 and number > 1:
            return 8, 1
        if level.depth == 0:
            return 4, 1
        return (8 if is_large and level.links.rows < self._links / 8 else 0), 3

    def _move(self, level: Level, state: Table, noisy: int, plain: int) -> Table:
        """Move nodes to the neighbouring communities where they gain most."""
        propose = level.graph.choose(proposer, postgres=postgres.proposer)(level, state)
        given = {"cost": self._cost, "nodes": level.graph.facts.nodes}
        given["seed"] = self._random.getrandbits(30)
        effort = (level.links.rows + _FIXED_COST) / (self._links + _FIXED_COST)
        enough = _WORTH_A_ROUND * effort * self._total
        for turn in range(noisy + plain):
            noise = _NOISE * (1 - turn / noisy) if turn < noisy else 0
            query = propose(state=state, movers=state, turn=turn, noise=noise, **given)
            proposals = level.table(query)
            if proposals.rows:
                state = level.table(SQL.moved(state=state, proposals=proposals, cost=self._cost))
            if turn == noisy + plain - 1 or (turn == 0 and state.rows < _FAIR_SAMPLE):
                continue
            promise = SQL.promise(proposals=proposals)
            if not proposals.rows or (not noise and level.graph.row(promise)[0] < enough):
                break
        return state

    def _refine(self, level: Level, state: Table, *, anywhere: bool) -> Table | None:
        """Return each node's group as its `parent`, or None if no two nodes belong together."""
        given = {"edges": level.edges, "cost": self._cost, "seed": self._random.getrandbits(30)}
        partners = level.table(SQL.partners(state=state, anywhere=anywhere, **given))
        groups = level.table(SQL.groups(partners=partners))
        count, communities = level.graph.row(SQL.counts(groups=groups, state=state))
        # Along a chain of ever tighter links few nodes merge, and the levels would hardly shrink.
        if state.rows - count > (state.rows - communities) / 4:
            return groups
        return level.table(SQL.whole_communities(state=state)) if communities < state.rows else None
