"""One pass of Leiden, up through ever smaller levels and back: see communities.sql."""

import random
from functools import partial
from typing import NamedTuple

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.communities import postgres
from graphminer.analyses.communities.level import Level, proposer
from graphminer.core.queries import Table

SQL = SqlFile("analyses/communities/communities")

LARGE_LINKS = 100_000  # from so many, reading the links is what a round costs
# Among so many nodes with so few links each, as in a road map, communities are far larger than
# pairs. So the first pass merges pairs with no moves to guide them, for as long as a level keeps
# under this share of the nodes.
SPARSE_NODES, _SPARSE_LINKS_PER_NODE, _PAIRING_KEEPS = 100_000, 2, 0.8
# Along a chain of ever tighter links few nodes merge, and the levels would hardly shrink. So
# refining must make this share of the merges that whole communities would.
_LEAST_MERGED = 0.25

# The noise of a level's first round, from which it falls evenly. A large graph that needs a third
# pass has no clear communities, and many local optima to leave in its few passes.
_NOISE, _LATE_NOISE, _LATE_PASS = 0.6, 0.9, 3
_FIXED_COST = 20_000  # any round takes as long as reading this many links
_WORTH_A_ROUND = 0.001  # what a round on all links must promise to add, for another to follow
_FAIR_SAMPLE = 20  # among so many nodes, those that rest in one round can be judged by the others
_CHEAP_SHARE = 1 / 8  # a level with under this share of the links costs little beside the finest


class Rounds(NamedTuple):
    noisy: int
    plain: int  # at most, after the noisy ones
    noise: float = 0.0


def rounds_going_up(number: int, depth: int, links: int, all_links: int) -> Rounds:
    """Plan a level's rounds in the pass of this number.

    Noise pays best on the finest two levels, once a pass has found communities to improve. A large
    graph can afford less of it there, and more on its coarse levels.
    """
    is_large = all_links >= LARGE_LINKS
    rounds = partial(Rounds, noise=_LATE_NOISE if is_large and number >= _LATE_PASS else _NOISE)
    if depth == 0 and not is_large:
        return rounds(noisy=10, plain=1)
    if depth <= 1 and number > 1:
        return rounds(noisy=8, plain=1)
    if depth == 0:
        return rounds(noisy=4, plain=1)
    return rounds(noisy=8 if is_large and links < _CHEAP_SHARE * all_links else 0, plain=3)


def rounds_going_down(depth: int) -> Rounds:
    """Plan the rounds that mend the communities' borders, which a finer level has more of."""
    return Rounds(noisy=0, plain=max(8 - 2 * depth, 4))


def is_worth_a_round(promise: float, links: int, all_links: int) -> bool:
    """Tell whether so much more modularity repays a round on a level with so many links."""
    return promise >= _WORTH_A_ROUND * (links + _FIXED_COST) / (all_links + _FIXED_COST)


class Passes:
    def __init__(self, run: Run, finest: Level, total: float, cost: float, seed: int) -> None:
        self._run, self._random = run, random.Random(seed)
        self._finest, self._total, self._cost = finest, total, cost

    def make(self, state: Table, number: int) -> Table:
        """Return better communities than those of `state`, which stays as it is."""
        return self._improve(self._finest, state, number, unguided=number == 1)

    def _improve(self, level: Level, state: Table, number: int, *, unguided: bool) -> Table:
        self._run.progress(f"pass {number}, level {level.depth + 1}, {state.rows:,} nodes")
        links, all_links = level.links.rows, self._finest.links.rows
        unguided &= state.rows >= max(SPARSE_NODES, links / _SPARSE_LINKS_PER_NODE)
        if not unguided:
            state = self._move(level, state, rounds_going_up(number, level.depth, links, all_links))
        groups = self._refine(level, state, unguided=unguided)
        if groups is None:
            return state
        coarser = level.contracted(groups)
        above = level.table(SQL.ascend(state=state, groups=groups, edges=coarser.edges))
        if above.rows:
            unguided &= above.rows < _PAIRING_KEEPS * state.rows
            above = self._improve(coarser, above, number, unguided=unguided)
        self._run.progress(f"pass {number}, back at level {level.depth + 1}")
        state = level.table(SQL.descend(state=state, groups=groups, above=above))
        return self._move(level, state, rounds_going_down(level.depth))

    def _move(self, level: Level, state: Table, rounds: Rounds) -> Table:
        """Move nodes to the neighbouring communities where they gain most."""
        propose = level.graph.choose(proposer, postgres=postgres.proposer)(level, state)
        given = {"cost": self._cost, "nodes": level.graph.facts.nodes}
        given["seed"] = self._random.getrandbits(30)
        turns = rounds.noisy + rounds.plain
        least_turns = 1 if state.rows >= _FAIR_SAMPLE else 2
        for turn in range(turns):
            noise = rounds.noise * (1 - turn / rounds.noisy) if turn < rounds.noisy else 0
            query = propose(state=state, movers=state, turn=turn, noise=noise, **given)
            proposals = level.table(query)
            if proposals.rows:
                state = level.table(SQL.moved(state=state, proposals=proposals, cost=self._cost))
            if least_turns <= turn + 1 < turns and self._has_settled(level, proposals, noise):
                break
        return state

    def _has_settled(self, level: Level, proposals: Table, noise: float) -> bool:
        if noise or not proposals.rows:  # what noisy moves promise means nothing
            return not proposals.rows
        promise = level.graph.row(SQL.promise(proposals=proposals))[0] / self._total
        return not is_worth_a_round(promise, level.links.rows, self._finest.links.rows)

    def _refine(self, level: Level, state: Table, *, unguided: bool) -> Table | None:
        """Return each node's group as its `parent`, or None if no two nodes belong together."""
        given = {"edges": level.edges, "cost": self._cost, "seed": self._random.getrandbits(30)}
        partners = level.table(SQL.partners(state=state, unguided=unguided, **given))
        groups = level.table(SQL.groups(partners=partners, unguided=unguided))
        count, communities = level.graph.row(SQL.counts(groups=groups, state=state))
        if state.rows - count > _LEAST_MERGED * (state.rows - communities):
            return groups
        return level.table(SQL.whole_communities(state=state)) if communities < state.rows else None
