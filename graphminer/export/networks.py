"""A graph as NetworkX holds it."""

from collections.abc import Iterator
from typing import Any

from graphminer.core.extras import optional
from graphminer.core.queries import Query
from graphminer.export.arrow import arrow_stream
from graphminer.export.subgraph import Subgraph


def as_networkx(part: Subgraph) -> Any:
    networkx = optional("networkx", purpose="to_networkx")
    network = networkx.DiGraph() if part.graph.entry.facts.directed else networkx.Graph()
    network.add_nodes_from((row.pop("node"), row) for row in _records(part, part.nodes))
    network.add_edges_from(
        (row.pop("source"), row.pop("target"), row) for row in _records(part, part.edges)
    )
    return network


def _records(part: Subgraph, rows: Query) -> Iterator[dict[str, Any]]:
    for batch in arrow_stream(part.engine, rows):
        for row in batch.to_pylist():
            yield {name: value for name, value in row.items() if value is not None}
