"""Edges in memory, which follow the rules of a Parquet file but keep their ids' type."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pyarrow

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.arrow_blocks import ArrowBlock, read_arrow
from graphminer.readers.edgelist.cells import RowSource
from graphminer.readers.frames.conversion import as_array, batch_of, batches_of, columns_of, kind_of
from graphminer.readers.model import ENDS, Batches, Layout, NodeBatch, ReadOptions
from graphminer.readers.roles.chosen import IS_UNDIRECTED


class EdgeFrame:
    """`layout` and `label_types` are final once `batches` is exhausted."""

    node_attributes: Any = None  # a batch whose first column is the node

    def __init__(self, data: Any, options: ReadOptions) -> None:
        for name in "delim", "encoding", "header", "sheet":
            if getattr(options, name) is not None:
                raise UsageError(f"Leave out {name}=, since load_edges reads no file.")
        if options.input_format not in (None, "edgelist", "matrix"):
            raise UsageError("For load_edges, input_format may be 'edgelist' or 'matrix'.")
        self.layout = Layout(kind_of(data))
        self._data, self._options = data, options
        self._source = RowSource(f"The {self.layout.format}")
        self._types: defaultdict[int, set[Any]] = defaultdict(set)

    def batches(self, listener: Listener) -> Batches:
        return read_arrow(self._source, self._noting_types(), self._options, listener, self.layout)

    @property
    def label_types(self) -> set[Any]:
        """These are Arrow's types of the two ends. There are none for a matrix or a joined id."""
        ends = [at for at, use in enumerate(self.layout.uses) if use.role in ENDS]
        types = set().union(*(self._types[at] for at in ends if len(ends) == 2))
        return types - {pyarrow.null()}

    def edge_attributes(self) -> Any:
        """Return a batch of source, target and the attributes to keep, if there are any."""
        return None

    def _noting_types(self) -> Iterator[Any]:
        for batch in batches_of(
            self._data, self._source.name, matrix=self._options.input_format == "matrix"
        ):
            for at, kind in enumerate(batch.schema.types):
                self._types[at].add(kind)
            yield batch


class NetworkFrame(EdgeFrame):
    """A NetworkX graph. An edge with no weight weighs 1, as it does there."""

    def __init__(self, graph: Any, options: ReadOptions) -> None:
        if options.bipartite or options.columns.keys() & ENDS:
            raise UsageError(
                "A NetworkX graph has its own ends: leave out source=, target= and bipartite=."
            )
        super().__init__(graph, replace(options, source=1, target=2, input_format="edgelist"))
        self._graph = graph
        self._labels = labels = as_array(list(graph))
        if labels.null_count or len(set(labels.to_pylist())) < len(graph):
            raise InputError(
                "Two nodes of the graph are written alike, as 1 and '1' are, or one is NaN. "
                "Relabel them, so that all ids have one type."
            )
        if attributes := columns_of([values for _, values in graph.nodes(data=True)]):
            self.node_attributes = batch_of([("node", labels), *attributes.items()])

        self._place = place = {node: at for at, node in enumerate(graph)}
        edges = list(graph.edges(data=True))
        ends = [
            (role, self._take([place[edge[at]] for edge in edges])) for at, role in enumerate(ENDS)
        ]
        attributes = columns_of([values for *_, values in edges])
        self._edges = batch_of([*ends, *attributes.items()])
        if (weight := options.weight or "weight") in attributes:
            attributes[weight] = [1 if each is None else each for each in attributes[weight]]
        # The graph says what direction its edges have, whatever an attribute calls them.
        measures = [pair for pair in attributes.items() if not _are_directions(pair[1])]
        self._data = pyarrow.table(batch_of([*ends, *measures]))

    def batches(self, listener: Listener) -> Batches:
        graph, layout = self._graph, self.layout
        if lone := [self._place[node] for node, degree in graph.degree if not degree]:
            block = ArrowBlock(self._source, batch_of([("node", self._take(lone))]), 1)
            yield NodeBatch(block.labels(0, "node"))
        if self._edges.num_rows:
            yield from super().batches(listener)
        layout.directed, layout.undirected = graph.is_directed(), not graph.is_directed()
        layout.direction_stated, layout.ends = True, None
        layout.notes[:] = [
            note.replace("Not used:", "Kept as attributes:") for note in layout.notes
        ]

    @property
    def label_types(self) -> set[Any]:
        return {self._labels.type}

    def edge_attributes(self) -> Any:
        is_stored = any((use.column, use.role) == ("weight", "weight") for use in self.layout.uses)
        names = self._edges.schema.names
        kept = [at for at, name in enumerate(names) if not (is_stored and name == "weight")]
        return self._edges.select(kept) if kept[2:] else None

    def _take(self, places: list[int]) -> Any:
        return self._labels.take(pyarrow.array(places, "int64"))


def _are_directions(values: Sequence[Any]) -> bool:
    return any(isinstance(each, str) and each.strip().lower() in IS_UNDIRECTED for each in values)
