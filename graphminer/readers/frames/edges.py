"""Edges in memory, which follow the rules of a Parquet file but keep their ids' type."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import pyarrow
from pyarrow import types

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.arrow_blocks import ArrowBlock, read_arrow
from graphminer.readers.edgelist.cells import RowSource
from graphminer.readers.frames.conversion import (
    as_baskets,
    batch_of,
    batches_of,
    columns_of,
    is_a,
    kind_of,
)
from graphminer.readers.frames.multigraph_keys import without_keys
from graphminer.readers.frames.spool import Spool
from graphminer.readers.model import (
    ENDS,
    EVENT_ROLES,
    MEASURES,
    Batches,
    Layout,
    NodeBatch,
    ReadOptions,
)
from graphminer.readers.roles.chosen import IS_UNDIRECTED

# Polars' types of ids, beside Enum, that not every database has.
_REMEMBERED_TYPES = ("UInt64", "Int128", "UInt128", "Categorical")


class EdgeFrame:
    """`layout`, `label_types` and the attributes are final once `batches` is exhausted."""

    node_attributes: Any = None  # a batch whose first column is the node
    _kept_roles: tuple[str, ...] = ("unused", "time", *EVENT_ROLES)

    def __init__(self, data: Any, options: ReadOptions) -> None:
        for name in "delim", "encoding", "header", "sheet":
            if getattr(options, name) is not None:
                raise UsageError(f"Leave out {name}=, since load_edges reads no file.")
        if options.input_format not in (None, "edgelist", "matrix", "baskets"):
            raise UsageError("For load_edges, input_format is 'edgelist', 'matrix' or 'baskets'.")
        self.layout = Layout(kind_of(data), kept_roles=self._kept_roles)
        self._data, self._options = data, options
        self._source = RowSource(f"The {self.layout.format}")
        self._types: defaultdict[int, set[Any]] = defaultdict(set)
        # Which columns are attributes is settled only by the last row.
        self._originals: Iterable[Any] = Spool()

    def batches(self, listener: Listener) -> Batches:
        return read_arrow(self._source, self._noted(), self._options, listener, self.layout)

    @property
    def label_types(self) -> set[Any]:
        """These are Arrow's types of the two ends. A matrix, a joined id and lists have none."""
        return set().union(*(self._types[at] for at in self._ends())) - {pyarrow.null()}

    @property
    def id_type(self) -> dict[str, Any]:
        """This is what frames need to give the ids a type back: see `Reading.id_type`."""
        if not is_a(self._data, "polars", "DataFrame"):
            return {"type": "UInt64"} if self.label_types == {pyarrow.uint64()} else {}
        kinds = [self._data.dtypes[at] for at in self._ends()]
        if not kinds or kinds[0] != kinds[1]:
            return {}
        if (name := kinds[0].base_type().__name__) == "Enum":
            return {"type": name, "categories": kinds[0].categories.to_list()}
        return {"type": name} if name in _REMEMBERED_TYPES else {}

    def _ends(self) -> list[int]:
        roles = [use.role for use in self.layout.uses]
        if "sequence" in roles:
            return [roles.index("sequence")] * 2
        ends = [at for at, role in enumerate(roles) if role in ENDS]
        return ends if len(ends) == len(ENDS) and not self.layout.lists else []

    def edge_attributes(self) -> Iterator[Any]:
        """Yield the columns to keep beside the edges, if there are any, in batches of all rows."""
        if self.layout.details and (kept := self._kept_columns()):
            yield from (batch.select(kept) for batch in self._originals)

    def _kept_columns(self) -> list[int]:
        def is_kept(at: int, role: str) -> bool:
            # A number of seconds comes back as the edge's time, but a date would lose its type.
            is_number = all(types.is_integer(x) or types.is_floating(x) for x in self._types[at])
            return role in ("unused", *EVENT_ROLES) or (role == "time" and not is_number)

        return [at for at, use in enumerate(self.layout.uses) if is_kept(at, use.role)]

    def _noted(self) -> Iterator[Any]:
        is_matrix = self._options.input_format == "matrix"
        data = self._data
        if self._options.has_baskets:
            data = as_baskets(data)
        # Whoever numbers a column has counted the fields as they are.
        elif not (is_matrix or any(map(str.isdecimal, self._options.columns.values()))):
            data = without_keys(data, self.layout)
        lists = self._options.reads_lists
        for batch in batches_of(data, self._source.name, matrix=is_matrix, lists=lists):
            for at, kind in enumerate(batch.schema.types):
                self._types[at].add(kind)
            yield batch
            if self.layout.details and isinstance(self._originals, Spool):
                self._originals.add(batch)


class NetworkFrame(EdgeFrame):
    """A NetworkX graph. An edge with no weight weighs 1, as it does there."""

    _kept_roles = ("unused", *MEASURES, *EVENT_ROLES)

    def __init__(self, graph: Any, options: ReadOptions) -> None:
        if options.bipartite or options.reshapes or options.columns.keys() & ENDS:
            raise UsageError(
                "A NetworkX graph has its own ends: leave out source=, target=, split=, sequence= "
                "and bipartite=."
            )
        super().__init__(graph, replace(options, source=1, target=2, input_format="edgelist"))
        self._graph = graph
        self._labels = labels = batch_of([("node", list(graph))])[0]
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
        self._originals = [batch_of([*ends, *attributes.items()])]  # already in memory
        if (weight := options.weight or "weight") in attributes:
            attributes[weight] = [1 if each is None else each for each in attributes[weight]]
        # The graph says what direction its edges have, whatever an attribute calls them.
        for name in [name for name, values in attributes.items() if _are_directions(values)]:
            attributes[name] = [None] * len(edges)
        self._data = pyarrow.table(batch_of([*ends, *attributes.items()]))

    def batches(self, listener: Listener) -> Batches:
        graph, layout = self._graph, self.layout
        if lone := [self._place[node] for node, degree in graph.degree if not degree]:
            block = ArrowBlock(self._source, batch_of([("node", self._take(lone))]), 1)
            yield NodeBatch(block.labels(0, "node"))
        if self._data.num_rows:
            yield from super().batches(listener)
        layout.directed, layout.undirected = graph.is_directed(), not graph.is_directed()
        layout.direction_stated, layout.ends = True, None

    @property
    def label_types(self) -> set[Any]:
        return {self._labels.type}

    def _kept_columns(self) -> list[int]:
        uses = list(enumerate(self.layout.uses))[len(ENDS) :]
        return [at for at, use in uses if (use.column, use.role) != ("weight", "weight")]

    def _take(self, places: list[int]) -> Any:
        return self._labels.take(pyarrow.array(places, "int64"))


def _are_directions(values: Sequence[Any]) -> bool:
    return any(isinstance(each, str) and each.strip().lower() in IS_UNDIRECTED for each in values)
