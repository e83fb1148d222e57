"""The Leiden method: see sql/analyses/communities/communities.sql."""

import math

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.communities.level import Level
from graphminer.analyses.communities.passes import LARGE_LINKS, Passes
from graphminer.analyses.components import weak_components
from graphminer.core.queries import Table

SQL = SqlFile("analyses/communities/communities")

MIN_GAIN = 0.002  # Leiden has converged once a pass adds no more than this share to the modularity
# On a large graph a pass is dear. It must then add this much modularity for another to follow,
# and the second must add this share: after less, a third finds about a tenth as much.
LARGE_MIN_GAIN, LARGE_SECOND_GAIN = 0.001, 0.01
# At so high a modularity a second pass adds under 1%, which on so many links is not worth its time.
ONE_PASS_MODULARITY, ONE_PASS_LINKS = 0.7, 250_000
# It adds less still if so many nodes are set aside, and under this share of the links is searched.
ONE_PASS_SET_ASIDE, _ONE_PASS_SHARE = 5_000, 0.25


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
    search = Passes(run, finest, total, cost, seed)
    state = graph.table(SQL.alone(edges=finest.edges))
    best, best_inner = -math.inf, links
    converged: bool | None = False
    for number in range(1, limit + 1):
        trial = search.make(state, number)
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
