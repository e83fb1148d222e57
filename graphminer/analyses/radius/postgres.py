"""The fast version of radius: see sql/analyses/radius/postgres/."""

from graphminer.analyses.base import SqlFile
from graphminer.analyses.radius.reference import BUSY_HOP_SHARE, SAMPLES, SHARE, Measured, Radii
from graphminer.core.queries import Query
from graphminer.iterate import Frontier, Packer

SEARCH_SQL = SqlFile("analyses/radius/postgres/search")
SKETCH_SQL = SqlFile("analyses/radius/postgres/sketches")
_MOST_SKETCH_BYTES = 2**27  # in one array, which every worker builds in every hop
_SKETCH_COPIES = 3  # of that array, which a worker holds for a moment
_BYTES_PER_NODE, _BYTES_PER_EDGE = 100, 32  # in a recursive query's hash table and lists
_MOST_RECURSIVE_BYTES = 2**30  # which also keeps both ends of all edges within one array


class PostgresRadii(Radii):
    """Searches over adjacency lists, and replaces two steps if their arrays fit in memory."""

    def edges(self) -> Query:
        return SEARCH_SQL.listed_edges(lists=self.graph.indexed_lists)

    def merge_sketches(self, frontier: Frontier, grown: int) -> None:
        graph, nodes = self.graph, self.graph.facts.nodes
        size = nodes * self.words * 8
        fits = size <= _MOST_SKETCH_BYTES and graph.can_hold(_SKETCH_COPIES * size)
        if not fits or grown < BUSY_HOP_SHARE * nodes:
            if frontier.changed.rows > grown:  # the last hop wrote every node
                frontier.changed = graph.table(SKETCH_SQL.grown(state=frontier.state))
            return super().merge_sketches(frontier, grown)
        frontier.rounds += 1
        merged = SKETCH_SQL.merge_all(state=frontier.state, lists=graph.neighbor_lists)
        estimated = self.estimate(merged, hop=frontier.rounds)
        query = SKETCH_SQL.next_state(estimated=estimated, state=frontier.state)
        frontier.state = frontier.changed = graph.table(query)

    def sampled(self) -> Measured:
        graph, partitions = self.graph, self.graph.partitions()
        size = _BYTES_PER_NODE * graph.facts.nodes + _BYTES_PER_EDGE * graph.facts.edges
        if size > _MOST_RECURSIVE_BYTES or not graph.can_hold(size):
            return super().sampled()
        packed = Packer(graph).pack_lists(graph.neighbor_lists)
        blocks, sizes = graph.table(SEARCH_SQL.no_blocks()), self.sizes
        search = SEARCH_SQL.search(blocks=blocks, packed=packed, origins=self.origins(SAMPLES))
        for done in range(0, SAMPLES, len(partitions) or 1):
            self.run.progress(f"origin {done + 1} of {SAMPLES}", done / SAMPLES)
            query = search.with_arguments(first_place=done)
            graph.rows_by_partition(query, partitions[: SAMPLES - done])  # a worker for each place
        graph.index(sizes, "id")
        graph.index(blocks, "first")
        given = {"blocks": blocks, "sizes": sizes, "places": SAMPLES, "max_hops": self.max_hops}
        found = graph.table(SEARCH_SQL.radii(**given, share=SHARE))
        return Measured("sampled", found, self.sum_by_hop(SEARCH_SQL.new_pairs(**given)))
