"""Core numbers: see sql/analyses/kcore/kcore.sql."""

from itertools import islice

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.components.weak import components_of
from graphminer.core.queries import Table
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/kcore/kcore")
COMPONENTS_SQL = SqlFile("analyses/components/components")
CHAINS_SQL = SqlFile("analyses/kcore/chains")
# Finding chains reads every edge, so it waits until rounds have cost about as much.
_LEAST_CHAIN_INTERVAL = 48
_EDGES_PER_ROUND = 5_000
# Following one link by index costs about as much as reading this many nodes.
_LOOKUP_COST = 10
_MOST_SIZES = 1000  # in the summary, which must not grow with the graph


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

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        cores, rounds = _core_numbers(run)
        inside = graph.table(SQL.core_nodes(cores=cores, k=self.k))
        links = graph.table(SQL.core_links(links=graph.links, inside=inside))
        members, _ = components_of(graph, inside, links)
        counts = sorted(
            graph.rows(COMPONENTS_SQL.sizes(members=members, by="component")), reverse=True
        )
        sizes = list(islice((size for size, count in counts for _ in range(count)), _MOST_SIZES))
        (deepest,) = graph.row(SQL.max_core(cores=cores))
        rows = SQL.result(cores=cores, members=members)
        return Outcome(
            {"kcore": ResultTable(run.labelled(rows, "component"), ranking=("-core",))},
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


def _core_numbers(run: Run) -> tuple[Table, int]:
    graph, nodes, edges = run.graph, run.graph.facts.nodes, run.graph.facts.edges
    lists = graph.derived("neighbor_lists", graph.lists(graph.adjacency.entries))
    frontier = run.frontier(lists, graph.table(SQL.start(degrees=graph.degrees)))
    chain_interval = max(_LEAST_CHAIN_INTERVAL, edges // _EDGES_PER_ROUND)
    while True:
        everyone = frontier.rounds % chain_interval == 0
        links_read = frontier.changed.rows * max(2 * edges / nodes, 1) ** 2  # two hops out
        sparse = not everyone and links_read * _LOOKUP_COST < nodes
        candidates = SQL.all_candidates if everyone else SQL.affected_candidates
        given = {**frontier.tables, "sparse": sparse}
        frontier.step(SQL.lower(candidates=candidates(**given), **given))
        run.progress(f"round {frontier.rounds}, {frontier.changed.rows:,} nodes lowered")
        if frontier.done:
            return frontier.state, frontier.rounds
        if frontier.rounds % chain_interval == 0:
            frontier.update(_falling_chains(graph, frontier.state))


def _falling_chains(graph: GraphTables, state: Table) -> Table:
    fragile = graph.table(CHAINS_SQL.fragile(edges=graph.adjacency.entries, state=state))
    links = graph.table(CHAINS_SQL.links(links=graph.links, fragile=fragile))
    chains, _ = components_of(graph, fragile, links)
    return graph.table(CHAINS_SQL.falling(fragile=fragile, chains=chains))
