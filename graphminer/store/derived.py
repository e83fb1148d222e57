"""A graph's tables as analyses see them. Each derived table is built when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ParamSpec, TypeVar, cast

from graphminer.core.queries import Code, IdRange, Query, Relation, SqlFile, Table
from graphminer.engines.base import Column, Engine
from graphminer.store.arrays import arrays_fit
from graphminer.store.catalog import Facts
from graphminer.store.partitions import balanced_partitions, even_partitions, is_worth_partitioning
from graphminer.store.workspace import Workspace

SQL = SqlFile("store/derived")
LISTS_SQL = SqlFile("store/lists")
P = ParamSpec("P")
T = TypeVar("T")

# To balance the partitions, the work in each of 256 buckets of ids is estimated from a sample.
_BUCKETS = 256
_SAMPLED_EDGES = 50_000
_NODE_WORK = 8  # a node costs a step about as much as this many edge ends
_MOST_STRIPES = 64  # each scans the whole vector, so that cost grows as the square of the nodes


@dataclass(frozen=True)
class Matrix:
    """A sparse matrix: rows of source and target, and of weight unless every entry is 1.

    Its tables are cached under its name, so it must depend on the graph alone.
    """

    name: str
    entries: Relation
    weighted: bool = False

    @property
    def weight(self) -> Code:
        return Code("weight" if self.weighted else "1")


class GraphTables(Workspace):
    """Nodes are numbered from 1 in the order of their labels: the least id is the least label."""

    def __init__(
        self, engine: Engine, facts: Facts, nodes: Table, edges: Table, schema: str | None = None
    ) -> None:
        super().__init__(engine)
        self.facts = facts
        self.nodes = nodes  # id, node
        self.edges = edges  # source, target, weight, length, time; self-loops too
        self._schema = schema
        self._results: dict[object, Any] = {}

    @property
    def uses_arrays(self) -> bool:
        """The fast versions run on PostgreSQL, unless --plan join or --memory bars them."""
        return arrays_fit(self.facts.nodes, self.workers, self._engine.worker_memory)

    def choose(self, reference: Callable[P, T], *, postgres: Callable[P, T]) -> Callable[P, T]:
        """Choose between an algorithm's portable reference and its fast version."""
        return postgres if self.uses_arrays else reference

    def derived(self, name: str, rows: Query | Callable[[], Table]) -> Table:
        """Build a table that depends on the graph alone. A stored graph caches it for later."""
        name = f"_{name}"
        if name not in self._cache:
            table, schema = self.table(rows) if isinstance(rows, Query) else rows(), self._schema
            self._cache[name] = self._engine.cache(table, schema, name) if schema else table
        return self._cache[name]

    def cache_is_stale(self) -> bool:
        """Tell whether a cached table has gone, as after a reload that failed."""
        if not (self._schema and vars(self).get("_cache")):
            return False
        names = {table.name for table in self._cache.values() if table.schema == self._schema}
        return bool(names) and not names <= (self._engine.tables_in(self._schema) or set())

    def shared(self, compute: Callable[[GraphTables], T]) -> T:
        """Return what `compute` gives for this graph, calling it once for all analyses."""
        if compute not in self._results:
            self._results[compute] = compute(self)
        return cast(T, self._results[compute])

    def with_tables(self, facts: Facts, nodes: Table, edges: Table) -> GraphTables:
        """Return another graph in the same session, which caches nothing for later."""
        return GraphTables(self._engine, facts, nodes, edges)

    def uncached_copy(self) -> GraphTables:
        """Return the same graph with only its links built, to time the building of the rest."""
        copy = self.with_tables(self.facts, self.nodes, self.edges)
        copy._partitions, copy.links = self._partitions, self.links
        return copy

    def partitions(self) -> list[IdRange]:
        return self._partitions

    @property
    def is_large(self) -> bool:
        """Tell whether speed-ups repay the statements that they add."""
        return is_worth_partitioning(self.facts.nodes + self.facts.edges, workers=2)

    @cached_property
    def label(self) -> Column:
        """The column of labels, which gives their type."""
        return self.columns(self.nodes)[1]

    @cached_property
    def links(self) -> Relation:
        """The undirected form: source, target and weight, with source < target."""
        facts = self.facts
        if not facts.directed:
            return SQL.undirected_links(edges=self.edges, self_loops=facts.self_loops)
        return self.derived("links", SQL.directed_links(edges=self.edges, weighted=facts.weighted))

    @property
    def degrees(self) -> Table:
        """Each node's id, degree (`neighbors`) and weighted degree (`strength`)."""
        if self.uses_arrays and not self.facts.weighted:
            return self.derived(
                "neighbors", lambda: self.table(LISTS_SQL.list_lengths(lists=self.neighbor_lists))
            )
        return self.derived("neighbors", SQL.degrees(nodes=self.nodes, links=self.links))

    @property
    def degree_values(self) -> Query:
        """The degrees as rows of id and value, to make a vector from."""
        return SQL.degree_values(degrees=self.degrees)

    @property
    def both_directions(self) -> Query:
        """Each link in both directions, and each self-loop once."""
        return SQL.both_directions(links=self.links, edges=self.edges)

    @cached_property
    def heaviest(self) -> float:
        table = self.derived("heaviest", SQL.heaviest(edges=self.both_directions))
        return self.row(table)[0] or 1.0

    @property
    def adjacency(self) -> Matrix:
        """The symmetric 0/1 adjacency matrix, without self-loops."""
        return Matrix("adjacency", SQL.adjacency(links=self.links))

    @property
    def weighted_adjacency(self) -> Matrix:
        """The weighted adjacency matrix, with self-loops, divided by its largest weight."""
        if not self.facts.weighted and not self.facts.self_loops:
            return self.adjacency
        entries = SQL.scaled(edges=self.both_directions, heaviest=self.heaviest)
        return Matrix("weighted_adjacency", entries, weighted=True)

    @property
    def affinity(self) -> Matrix:
        """The same as `weighted_adjacency`, but without self-loops or zero weights."""
        if not self.facts.weighted:
            return self.adjacency
        return Matrix("affinity", SQL.affinity(entries=self.weighted_adjacency.entries), True)

    def arcs(self, *, reverse: bool = False) -> Relation:
        """Return the stored edges, or the same edges reversed."""
        return SQL.reversed(edges=self.edges) if reverse else self.edges

    def transposed(self, entries: Relation, *, weighted: bool = False) -> Query:
        return SQL.transposed(entries=entries, weighted=weighted)

    def lengths(self, *, reverse: bool = False) -> Matrix:
        """Return the edges that a path can take. Any weight is the edge's length."""
        directed = self.facts.directed
        if not (directed or self.facts.has_lengths):
            return self.adjacency
        entries = SQL.lengths(edges=self.arcs(reverse=reverse and directed), directed=directed)
        return Matrix("reversed_lengths" if reverse and directed else "lengths", entries, True)

    @property
    def directory(self) -> Table:
        """The nodes with their degrees, indexed by id and by label, for local analyses."""
        query = SQL.directory(nodes=self.nodes, label=self.label, matrix=self.affinity)
        directory = self.derived("directory", query)
        self.index(directory, "id")
        self.index(directory, "label", "hash")  # a b-tree takes no long text
        return directory

    def entries(self, matrix: Matrix, column: str, layout: str) -> Table:
        """Return a matrix as a table, which the clustered layout sorts by `column`."""
        entries = SQL.entries(entries=matrix.entries, weighted=matrix.weighted)
        if layout != "clustered":
            return self.derived(matrix.name, entries)
        in_order = SQL.by_source if column == "source" else SQL.by_target
        return self.derived(f"{matrix.name}_by_{column}", in_order(entries=entries))

    def stripes(self, matrix: Matrix) -> dict[IdRange, Table]:
        """Cut a matrix by ranges of sources, if that speeds a join. Each is sorted by target."""
        facts, width = self.facts, self._engine.stripe_width
        count = -(-facts.nodes // width) if width else 1
        if not 1 < count <= _MOST_STRIPES:
            return {}
        entries = SQL.entries(entries=matrix.entries, weighted=matrix.weighted)
        size = 2 * facts.edges * (16 if matrix.weighted else 8)  # at most: ids have 4 bytes

        def stripe(sources: IdRange) -> Table:
            query = SQL.by_target(entries=SQL.stripe(entries=entries, sources=sources))
            name = f"{matrix.name}_from_{sources.first}"
            return self.derived(name, lambda: self._engine.fixed_table(query, size))

        return {sources: stripe(sources) for sources in even_partitions(facts.nodes, count)}

    def by_source(self, matrix: Matrix) -> Table:
        """Return a matrix as a table that is sorted and indexed by source."""
        entries = self.entries(matrix, "source", "clustered")
        self.index(entries, "source")
        return entries

    # Lists are arrays, so only fast versions may use them.

    def lists(self, entries: Relation, *, weighted: bool = False) -> Query:
        """Return a row for each source, with its targets in a sorted array."""
        return LISTS_SQL.lists(entries=entries, weighted=weighted)

    @property
    def neighbor_lists(self) -> Table:
        """The `lists` of `adjacency` for every node: source, neighbors (a count) and targets."""
        return self.derived("neighbor_lists", lambda: self._all_lists(self.adjacency.entries))

    @property
    def indexed_lists(self) -> Table:
        """The table `neighbor_lists`, with an index on its source."""
        self.index(lists := self.neighbor_lists, "source")
        return lists

    def senders(self, matrix: Matrix) -> Table:
        """Return a list for every node, of the sources of the entries that lead to it."""
        if matrix.name == self.adjacency.name:
            return self.neighbor_lists
        entries = self.transposed(matrix.entries, weighted=matrix.weighted)
        return self._all_lists(entries, weighted=matrix.weighted)

    def _all_lists(self, entries: Relation, *, weighted: bool = False) -> Table:
        lists = self.table(self.lists(entries, weighted=weighted))
        if lists.rows < self.facts.nodes:
            empty = LISTS_SQL.empty_lists(nodes=self.nodes, lists=lists, weighted=weighted)
            self.append(lists, empty)
        return lists

    @cached_property
    def _partitions(self) -> list[IdRange]:
        nodes, edges, workers = self.facts.nodes, self.facts.edges, self._engine.workers
        if not is_worth_partitioning(nodes + edges, workers):
            return []
        width, every = -(-nodes // _BUCKETS), edges // _SAMPLED_EDGES + 1
        sampled = SQL.edge_ends(edges=self.edges, width=width, every=every)
        ends: dict[int, int] = dict(self.rows(sampled))
        loads = [width * _NODE_WORK + ends.get(at, 0) * every for at in range(-(-nodes // width))]
        return balanced_partitions(nodes, workers, width, loads)

    @cached_property
    def _cache(self) -> dict[str, Table]:
        return self._engine.cached(self._schema) if self._schema else {}
