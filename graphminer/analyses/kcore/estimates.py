"""Lowers each node's estimate to its core number: see sql/analyses/kcore/kcore.sql."""

from bisect import bisect_left
from itertools import accumulate

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.weak import components_of
from graphminer.core.queries import Table
from graphminer.iterate import Packer, can_pack
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/kcore/kcore")
PACKED_SQL = SqlFile("analyses/kcore/packed")
BANDS_SQL = SqlFile("analyses/kcore/bands")
CHAINS_SQL = SqlFile("analyses/kcore/chains")
# Finding chains reads every edge, so it waits until rounds have cost about as much.
_LEAST_CHAIN_INTERVAL = 48
_EDGES_PER_ROUND = 5_000
# A band adds rounds, which cost by the node, and saves work on links.
_MEAN_DEGREE_PER_BAND = 4
_MOST_BANDS = 8


def core_numbers(run: Run) -> tuple[Table, int]:
    """Return rows of id and core, and the rounds taken."""
    graph = run.graph
    estimates = _PackedEstimates(graph) if can_pack(graph) else _Estimates(graph)
    ceiling, *ceilings = _band_ceilings(graph)
    calm = 2 * graph.facts.edges / (len(ceilings) + 1)
    chain_interval = max(_LEAST_CHAIN_INTERVAL, graph.facts.edges // _EDGES_PER_ROUND)
    candidates: Table | None = None  # for all nodes
    rounds = 0
    while (changed := estimates.lower(candidates, ceiling)).rows or ceilings:
        rounds += 1
        run.progress(f"round {rounds}, {changed.rows:,} nodes lowered")
        estimates.update(changed)
        if rounds % chain_interval == 0:
            estimates.update(_falling_chains(graph, estimates.table()))
            candidates, ceiling, ceilings = None, graph.facts.nodes, []
            continue
        candidates = estimates.affected(changed)
        degrees = graph.degrees
        if ceilings and graph.row(BANDS_SQL.volume(changed=changed, degrees=degrees))[0] < calm:
            band = {"above": ceiling, "up_to": ceilings[0]}
            ceiling = ceilings.pop(0)
            joined = BANDS_SQL.with_band(affected=candidates, degrees=degrees, **band)
            candidates = graph.table(joined)
    return estimates.table(), rounds + 1


class _Estimates:
    def __init__(self, graph: GraphTables) -> None:
        self._graph = graph
        self._edges = graph.entries(graph.adjacency, "source", "clustered")
        self._state = graph.table(SQL.start(degrees=graph.degrees))

    def lower(self, candidates: Table | None, ceiling: int) -> Table:
        given = {"state": self._state, "edges": self._edges, "ceiling": ceiling}
        return self._graph.table(SQL.lower(candidates=candidates, **given))

    def update(self, changed: Table) -> None:
        self._state = self._graph.upsert(self._state, changed)

    def affected(self, changed: Table) -> Table:
        given = {"state": self._state, "edges": self._edges}
        return self._graph.table(SQL.affected(changed=changed, **given))

    def table(self) -> Table:
        return self._state


class _PackedEstimates:
    """This has the methods of `_Estimates`: see sql/analyses/kcore/packed.sql."""

    def __init__(self, graph: GraphTables) -> None:
        self._graph, self._packer, self._edges = graph, Packer(graph), graph.neighbor_lists
        self._state = self._packer.pack(PACKED_SQL.start(edges=self._edges), complete=True)
        graph.index(self._edges, "source")

    def lower(self, candidates: Table | None, ceiling: int) -> Table:
        given = {"state": self._state, "edges": self._edges, "ceiling": ceiling}
        return self._graph.table_in_shares(PACKED_SQL.lower(candidates=candidates, **given))

    def update(self, changed: Table) -> None:
        self._state = self._packer.with_changes(self._state, changed, "core")

    def affected(self, changed: Table) -> Table:
        given = {"state": self._state, "edges": self._edges}
        return self._graph.table_in_shares(PACKED_SQL.affected(changed=changed, **given))

    def table(self) -> Table:
        return self._graph.table(PACKED_SQL.cores(state=self._packer.rows(core=self._state)))


def _band_ceilings(graph: GraphTables) -> list[int]:
    """Return the highest degree of each band. The bands have about equal numbers of links."""
    facts = graph.facts
    bands = min(2 * facts.edges // facts.nodes // _MEAN_DEGREE_PER_BAND, _MOST_BANDS)
    if bands < 2 or not graph.is_large:
        return [facts.nodes]
    counts = graph.rows(BANDS_SQL.degree_counts(degrees=graph.degrees))
    links = list(accumulate(degree * count for degree, count in counts))
    places = (bisect_left(links, links[-1] * band // bands) for band in range(1, bands + 1))
    return sorted({counts[place][0] for place in places})


def _falling_chains(graph: GraphTables, state: Table) -> Table:
    fragile = graph.table(CHAINS_SQL.fragile(edges=graph.adjacency.entries, state=state))
    links = graph.table(CHAINS_SQL.links(links=graph.links, fragile=fragile))
    chains, _ = components_of(graph, fragile, links)
    return graph.table(CHAINS_SQL.falling(fragile=fragile, chains=chains))
