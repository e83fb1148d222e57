"""Radii in a long graph, from sampled origins: see sql/analyses/radius/sampled.sql."""

from collections.abc import Iterator
from itertools import islice

from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Query, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/radius/sampled")
ORIGINS = 64
_LEAST_NODES = 10_000  # in the largest component; below that, a hop costs little either way
_PROBED_HOPS = 32
_HOPS_AT_ONCE = 64


def may_sample(largest: int) -> bool:
    return largest >= _LEAST_NODES


def is_long(graph: GraphTables, sizes: Table, largest: int) -> bool:
    """Tell whether no early hop of a search adds a 64th of the largest component."""
    if not may_sample(largest):
        return False
    hops = islice(_search(graph, SQL.largest(sizes=sizes), [1]), _PROBED_HOPS)
    return all(changed.rows * 2 * _PROBED_HOPS < largest for changed in hops)


def sampled_radii(
    run: Run, sizes: Table, total: int, share: float, max_hops: int, seed: int
) -> tuple[Query, list[float]]:
    """Return the radii, and the pairs that each hop adds."""
    graph, partitions = run.graph, run.graph.partitions()
    lanes = [each.first for each in partitions] or [1]
    search = enumerate(_search(graph, SQL.origins(sizes=sizes, seed=seed), lanes))
    counts = graph.table(SQL.no_counts(sizes=sizes, share=share))
    radii = graph.table_of({"id": "integer", "radius": "integer"})
    gains: list[float] = []
    while hops := dict(islice(search, min(_HOPS_AT_ONCE, max_hops + 1 - len(gains)))):
        gains += [0.0] * len(hops)
        for hop, pairs in graph.rows_by_partition(SQL.gains(hops=hops), partitions):
            gains[hop] += pairs
        counts = graph.table(SQL.add_counts(counts=counts, hops=hops))
        graph.append(radii, SQL.crossings(counts=counts, hops=hops))
        run.progress(f"hop {len(gains) - 1}", sum(gains) / total)
        hops.clear()  # so that the next ones can reuse their tables
    return SQL.radii(radii=radii, counts=counts, hops=len(gains) - 1), gains[1:]


def _search(graph: GraphTables, origins: Query, lanes: list[int]) -> Iterator[Table]:
    """Yield the nodes that are first reached in each hop, from hop 0."""
    edges = graph.neighbor_lists
    graph.index(edges, "source")
    recent = [graph.table(SQL.start(origins=origins, lanes=lanes))]
    while (changed := recent[-1]).rows:
        yield changed
        hop = SQL.hop(sent=SQL.sent(changed=changed, edges=edges), recent=recent)
        recent = [changed, graph.table(hop, parallel=len(lanes) > 1)]
