"""Core numbers, by the h-index iteration (Lü et al., 2016; Montresor et al., 2013).

Every node starts at its degree, and drops to the largest h for which h of its neighbours are at h
or above. Only the nodes that may have lost such a neighbour look again.

A drop travels one link a round, which is slow along a chain. So now and then, all the chains that
are bound to fall are found at once, as connected components.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.analyses.components.weak import components_of
from graphminer.core.queries import SqlFile, Table
from graphminer.core.settings import option
from graphminer.core.words import counted
from graphminer.iterate import Spread

if TYPE_CHECKING:
    from graphminer.store.forms import Forms

SQL = SqlFile("analyses/kcore/kcore")
COMPONENTS_SQL = SqlFile("analyses/components/components")
CHAINS_SQL = SqlFile("analyses/kcore/chains")
# Finding chains reads every edge, so it waits until rounds have cost about as much.
_LEAST_PATIENCE = 48
_EDGES_PER_ROUND = 5_000
# Following one link by index costs about as much as reading this many nodes.
_LOOKUP_COST = 10
_MOST_SIZES = 1000  # in the summary, which must not grow with the graph


@dataclass(frozen=True, kw_only=True)
class KCore(Analysis):
    """Find each node's core number, and the components of one k-core.

    The k-core is what remains when nodes with fewer than k neighbours are removed, again and
    again. A node's core number is the largest k whose core holds it.
    """

    name = "kcore"
    position = 80
    purpose, blurb = GROUPS, "core numbers"
    example = "gm kcore edges.txt -k 10"

    k: int = option(5, "The core whose components are listed.", at_least=0, in_analyze=True)

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        cores, rounds = _core_numbers(work)
        inside = graph.table(SQL.inside(cores=cores, k=self.k))
        links = graph.table(SQL.links_inside(links=graph.links, inside=inside))
        members, _ = components_of(graph, inside, links)
        counts = sorted(work.rows(COMPONENTS_SQL.sizes(members=members)), reverse=True)
        sizes = list(islice((size for size, count in counts for _ in range(count)), _MOST_SIZES))
        (deepest,) = work.row(SQL.deepest(cores=cores))
        rows = SQL.result(cores=cores, members=members)
        return Outcome(
            {"kcore": Output(work.per_node(rows, labels=("component",)), ranking=("-core",))},
            {
                "max_core": deepest,
                "k": self.k,
                "sizes": sizes,
                "size_counts": [list(pair) for pair in counts],
                "iterations": rounds,
            },
            f"The innermost core is the {deepest}-core. The {self.k}-core {_described(counts)}.",
        )


def _described(counts: list[tuple[int, int]]) -> str:
    if not counts:
        return "is empty"
    components, largest = sum(count for _, count in counts), counted(counts[0][0], "node")
    if components > 1:
        return f"has {components:,} components, the largest of {largest}"
    return f"is one component of {largest}"


def _core_numbers(work: Work) -> tuple[Table, int]:
    graph = work.graph
    start = graph.table(SQL.start(neighbors=graph.neighbors))
    spread = work.spread(graph.neighbor_lists, start, changed=start)
    nodes, edges = graph.facts.nodes, graph.facts.edges
    patience = max(_LEAST_PATIENCE, edges // _EDGES_PER_ROUND)
    while True:
        everyone = spread.rounds % patience == 0
        links_read = spread.changed.rows * max(2 * edges / nodes, 1) ** 2  # two hops out
        sparse = not everyone and links_read * _LOOKUP_COST < nodes
        spread.round(SQL.lower(everyone=everyone, sparse=sparse, nodes=nodes))
        work.progress(f"round {spread.rounds}, {spread.changed.rows:,} nodes lowered")
        if spread.done:
            return spread.state, spread.rounds
        if spread.rounds % patience == 0:
            spread.apply(_falling_chains(graph, spread))


def _falling_chains(graph: Forms, spread: Spread) -> Table:
    fragile = graph.table(CHAINS_SQL.fragile(entries=graph.adjacency.entries, state=spread.state))
    links = graph.table(CHAINS_SQL.chain_links(links=graph.links, fragile=fragile))
    chains, _ = components_of(graph, fragile, links)
    return graph.table(CHAINS_SQL.falling(fragile=fragile, chains=chains))
