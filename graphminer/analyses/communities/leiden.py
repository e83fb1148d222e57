"""The Leiden method: see sql/analyses/communities/communities.sql."""

import random
from dataclasses import replace
from typing import Any

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.weak import components_of
from graphminer.core.queries import Relation, Table, select_all
from graphminer.iterate import contract
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/communities/communities")

_LEAST_GAIN = 0.002  # the share of its modularity that a pass must add, to be followed by another
# At so high a modularity a second pass adds under 1%, which on so many links is not worth its time.
_CLEAR, _LARGE = 0.7, 250_000
# A sweep is two rounds, in which each candidate gets one turn. Small graphs can afford more.
_SWEEPS, _MOST_SWEEPS, _SMALL_GRAPH_WORK = 3, 12, 50_000
_REFINING_SWEEPS = 2
_FEW = 8  # with fewer than one node in this many moving, it pays to find who need not look again
_SETTLED = 1000  # moving ends when fewer than one node in this many would move
# Passes after the first start by shaking the two finest levels, with these temperatures in turn.
_SHAKEN_LEVELS = 2
_COOLING = (0.6, 0.48, 0.36, 0.24, 0.12)


def leiden(run: Run, resolution: float, seed: int, most_passes: int) -> tuple[Table, int, bool]:
    """Return rows of id and community, the passes taken, and whether they had stopped gaining."""
    graph, matrix = run.graph, run.graph.affinity
    scale = 2 ** (51 - graph.facts.edges.bit_length()) if matrix.weighted else 1
    links = graph.table(SQL.whole_weights(matrix=matrix, scale=scale))
    passes, converged, best_inner = 0, not links.rows, links
    if links.rows:
        facts = replace(graph.facts, directed=False, edges=links.rows)
        finest = graph.with_tables(facts, graph.nodes, links)
        state = graph.table(SQL.alone(state=graph.table(SQL.strengths(links=links))))
        (total,) = graph.row(SQL.total(state=state))
        search = _LeidenSearch(run, resolution / total, seed)
        best = None
        while passes < most_passes and not converged:
            passes += 1
            trial = search.make_pass(finest, state, passes)
            inner = graph.table(SQL.inner_links(links=links, state=trial))
            (quality,) = graph.row(SQL.quality(inner_links=inner, state=trial, cost=search.cost))
            if best is None:
                converged = links.rows >= _LARGE and quality >= _CLEAR * total
            else:
                converged = quality - best <= _LEAST_GAIN * abs(quality)
            if best is None or quality > best:
                state, best_inner, best = trial, inner, quality
    pieces, _ = components_of(graph, graph.nodes, best_inner)
    return graph.table(SQL.result(pieces=pieces)), passes, converged


class _LeidenSearch:
    def __init__(self, run: Run, cost: float, seed: int) -> None:
        self._run, self._random = run, random.Random(seed)
        self.cost = cost

    def make_pass(self, graph: GraphTables, state: Table, number: int, level: int = 1) -> Table:
        """Improve the communities of one level and of all coarser ones. This consumes no table."""
        self._run.progress(f"pass {number}, level {level}, {state.rows:,} nodes")
        shaken = number > 1 and level <= _SHAKEN_LEVELS
        state = self._move(graph, state, _COOLING if shaken else ())
        for groups in self._refine(graph, state), state:
            if graph.row(SQL.count(state=groups))[0] < state.rows:
                break
        else:
            return state
        coarser, members = contract(graph, graph.table(SQL.labelling(state=groups)))
        above = graph.table(SQL.ascend(state=state, members=members))
        above = self.make_pass(coarser, above, number, level + 1)
        self._run.progress(f"pass {number}, back at level {level}")
        return self._move(graph, SQL.descend(state=state, members=members, above=above))

    def _move(self, graph: GraphTables, start: Relation, cooling: tuple[float, ...] = ()) -> Table:
        state = graph.table(SQL.renamed(state=start))
        edges, candidates = SQL.both_directions(links=graph.edges), None
        sweeps = min(max(_SMALL_GRAPH_WORK // (graph.edges.rows + 1), _SWEEPS), _MOST_SWEEPS)
        temperatures = [*cooling, *[0.0] * (sweeps - len(cooling) // 2)]
        for sweep, temperature in enumerate(temperatures, 1):
            given = {"edges": edges, "temperature": temperature, "refining": False}
            given["seed"], halves = self._random.getrandbits(30), []
            for half in 0, 1:
                state, proposals = self._round(graph, state, candidates or state, half, **given)
                halves.append(proposals)
            wanting = sum(each.rows for each in halves)
            if sweep == len(temperatures) or wanting * _SETTLED < state.rows:
                break
            candidates = None
            if wanting * _FEW < state.rows:
                graph.append(proposals, select_all(halves[0]))
                unsettled = SQL.unsettled(state=state, proposals=proposals, edges=edges)
                candidates = graph.table(unsettled)
        return state

    def _refine(self, graph: GraphTables, communities: Table) -> Table:
        links = graph.table(SQL.inner_links(links=graph.edges, state=communities))
        state = graph.table(SQL.alone(state=communities))
        given = {"edges": SQL.both_directions(links=links), "temperature": 0, "refining": True}
        for _ in range(_REFINING_SWEEPS if links.rows else 0):
            given["seed"] = self._random.getrandbits(30)
            for half in 0, 1:
                state, _ = self._round(graph, state, SQL.singletons(state=state), half, **given)
        return state

    def _round(
        self, graph: GraphTables, state: Table, candidates: Relation, half: int, **given: Any
    ) -> tuple[Table, Table]:
        """Return the next state, and the proposals."""
        given |= {"state": state, "cost": self.cost, "nodes": graph.facts.nodes}
        proposals = graph.table(SQL.proposals(candidates=candidates, half=half, **given))
        if proposals.rows:
            state = graph.upsert(state, graph.table(SQL.moves(proposals=proposals, cost=self.cost)))
        return state, proposals
