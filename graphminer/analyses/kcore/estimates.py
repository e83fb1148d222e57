"""Lowers each node's estimate to its core number: see sql/analyses/kcore/kcore.sql."""

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.weak import components_of
from graphminer.analyses.kcore.packed import PackedEstimates
from graphminer.core.queries import Table
from graphminer.iterate import can_pack
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/kcore/kcore")
CHAINS_SQL = SqlFile("analyses/kcore/chains")
# Finding chains reads every edge, so it waits until rounds have cost about as much.
_LEAST_CHAIN_INTERVAL = 48
_EDGES_PER_ROUND = 5_000
_NODES_PER_EDGE = 40  # each round also rewrites every estimate, which adds to its cost


def core_numbers(run: Run) -> tuple[Table, int]:
    """Return rows of id and core, and the rounds taken."""
    graph = run.graph
    estimates = PackedEstimates(graph) if can_pack(graph) else _Estimates(graph)
    round_cost = _EDGES_PER_ROUND + graph.facts.nodes // _NODES_PER_EDGE
    chain_interval = max(_LEAST_CHAIN_INTERVAL, graph.facts.edges // round_cost)
    rounds = 1
    while (changed := estimates.lower()) is not None:
        run.progress(f"round {rounds}, {changed.rows:,} nodes lowered")
        if rounds % chain_interval == 0:
            estimates.update(_falling_chains(graph, estimates.table()))
        rounds += 1
    return estimates.table(), rounds


class _Estimates:
    def __init__(self, graph: GraphTables) -> None:
        self._graph = graph
        self._edges = graph.entries(graph.adjacency, "source", "clustered")
        self._state = graph.table(SQL.start(degrees=graph.degrees, edges=self._edges))

    def lower(self) -> Table | None:
        """Take one round, and return what it changed; or None if the estimates are final."""
        changed = self._graph.table(SQL.lower(state=self._state, edges=self._edges))
        if not changed.rows:
            return None
        self.update(changed)
        return changed

    def update(self, changed: Table) -> None:
        query = SQL.next_state(state=self._state, changed=changed, edges=self._edges)
        self._state = self._graph.table(query)

    def table(self) -> Table:
        return self._state


def _falling_chains(graph: GraphTables, state: Table) -> Table:
    fragile = graph.table(CHAINS_SQL.fragile(edges=graph.adjacency.entries, state=state))
    links = graph.table(CHAINS_SQL.links(links=graph.links, fragile=fragile))
    chains, _ = components_of(graph, fragile, links)
    return graph.table(CHAINS_SQL.falling(fragile=fragile, chains=chains))
