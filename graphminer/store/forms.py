"""The forms in which analyses see a graph. Each is built once, when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, cast

from graphminer.core.queries import Part, Query, Relation, SqlFile, Table, select_all
from graphminer.engines.base import Column, Engine
from graphminer.store.catalog import Facts
from graphminer.store.parts import balanced_parts, is_worth_sharing

DERIVED_SQL = SqlFile("store/derived")
DEGREE_SQL = SqlFile("analyses/degree/degree")
T = TypeVar("T")

_RUNS = 256  # of ids, by which work is measured out
_SAMPLED_EDGES = 50_000
_NODE_WORK = 3  # a node costs a step about as much as this many edge ends


@dataclass(frozen=True)
class Matrix:
    """A sparse matrix: rows of source and target, and of weight unless every entry is 1."""

    name: str
    entries: Query
    weighted: bool = False


class Forms:
    """Nodes are numbered from 1 in the order of their labels: the least id is the least label."""

    def __init__(
        self, engine: Engine, facts: Facts, nodes: Table, edges: Table, schema: str | None = None
    ) -> None:
        self.engine = engine
        self.facts = facts
        self.nodes = nodes  # id, node
        self.edges = edges  # source, target, weight, length, time; self-loops too
        self._schema = schema
        self._shared: dict[object, Any] = {}

    def table(self, query: Query) -> Table:
        """A scratch table, with the work shared out if the template uses `in_part`."""
        return self.engine.table(query, self.parts)

    def form(self, name: str, query: Query, *, whole: bool = False) -> Table:
        """A table that depends on the graph alone, which a stored graph keeps for later runs.

        It is built in parts, unless `whole`.
        """
        name = f"_{name}"
        if name not in self._forms:
            table = self.engine.table(query, () if whole else self.parts)
            self._forms[name] = (
                self.engine.keep(table, self._schema, name) if self._schema else table
            )
        return self._forms[name]

    def lost_a_kept_table(self) -> bool:
        """Whether one has been removed since, as by a reload that then failed."""
        if not (self._schema and vars(self).get("_forms")):
            return False
        kept = {table.name for table in self._forms.values() if table.schema == self._schema}
        return bool(kept) and not kept <= (self.engine.tables_in(self._schema) or set())

    def shared(self, compute: Callable[[Forms], T]) -> T:
        """What `compute` gives for this graph, for all analyses of one session."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return cast(T, self._shared[compute])

    @cached_property
    def label(self) -> Column:
        """The column of labels, for its type."""
        return self.engine.columns(self.nodes)[1]

    @cached_property
    def parts(self) -> list[Part]:
        """Ranges of ids with about the same number of nodes and edges; none on a small graph."""
        nodes, edges = self.facts.nodes, self.facts.edges
        if not is_worth_sharing(nodes + edges, self.engine.workers):
            return []
        width, every = -(-nodes // _RUNS), edges // _SAMPLED_EDGES + 1
        query = DERIVED_SQL.edge_ends(edges=self.edges, width=width, every=every)
        ends: dict[int, int] = dict(self.engine.rows(query))
        loads = [width * _NODE_WORK + ends.get(run, 0) * every for run in range(-(-nodes // width))]
        return balanced_parts(nodes, self.engine.workers, width, loads)

    @cached_property
    def links(self) -> Relation:
        """The undirected form: source < target, and weight."""
        query = DERIVED_SQL.links(edges=self.edges, facts=self.facts)
        return self.form("links", query) if self.facts.directed else query

    @property
    def neighbors(self) -> Table:
        """For every node: id, neighbors and strength, in the undirected form."""
        return self.form("neighbors", DERIVED_SQL.neighbors(nodes=self.nodes, links=self.links))

    @property
    def adjacency(self) -> Matrix:
        """The 0/1 matrix of the undirected form."""
        return Matrix("adjacency", DERIVED_SQL.adjacency(links=self.links))

    @property
    def neighbor_lists(self) -> Table:
        """The adjacency matrix by source, as `sql/forms/lists.sql` has it on this engine."""
        query = DERIVED_SQL.lists(entries=self.adjacency.entries, weighted=False)
        return self.form("neighbor_lists", query)

    @property
    def weighted_adjacency(self) -> Matrix:
        """The undirected form with its self-loops, each weight divided by `heaviest`."""
        if not self.facts.weighted and not self.facts.self_loops:
            return self.adjacency
        entries = DERIVED_SQL.weighted_adjacency(arcs=self._both_ways, heaviest=self.heaviest)
        return Matrix("weighted_adjacency", entries, weighted=True)

    @cached_property
    def heaviest(self) -> float:
        table = self.form("heaviest", DERIVED_SQL.heaviest(arcs=self._both_ways), whole=True)
        return self.engine.row(select_all(table))[0] or 1.0

    @property
    def walk(self) -> Matrix:
        """The ways out of each node, self-loops too, weighed against that node's heaviest."""
        facts = self.facts
        if not (facts.directed or facts.weighted or facts.self_loops):
            return self.adjacency
        arcs = self.edges if facts.directed else self._both_ways
        return Matrix("walk", DERIVED_SQL.walk(arcs=arcs, weighted=facts.weighted), facts.weighted)

    @property
    def degrees(self) -> Query:
        """For every node, or one part of them: id, in_degree, out_degree and degree."""
        if self.facts.directed:
            return DEGREE_SQL.directed(nodes=self.nodes, edges=self.edges)
        return DEGREE_SQL.undirected(neighbors=self.neighbors)

    @property
    def affinity(self) -> Matrix:
        """The links that carry weight, both ways, each weight divided by `heaviest`."""
        if not self.facts.weighted:
            return self.adjacency
        entries = DERIVED_SQL.affinity(entries=self.weighted_adjacency.entries)
        return Matrix("affinity", entries, weighted=True)

    @property
    def arcs_and_reversed(self) -> tuple[Matrix, Matrix]:
        """The edges, self-loops too, with weights of at most 1; and the same turned round."""
        if not self.facts.directed:
            return self.weighted_adjacency, self.weighted_adjacency
        weighted = self.facts.weighted
        same = {"edges": self.edges, "heaviest": weighted and self.heaviest}
        return (
            Matrix("arcs", DERIVED_SQL.arcs(reversed=False, **same), weighted),
            Matrix("reversed_arcs", DERIVED_SQL.arcs(reversed=True, **same), weighted),
        )

    @property
    def lengths(self) -> Matrix:
        """The ways that a path can take, each with its length as the weight."""
        directed = self.facts.directed
        if not (directed or self.facts.has_lengths):
            return self.adjacency
        entries = DERIVED_SQL.lengths(edges=self.edges, directed=directed)
        return Matrix("lengths", entries, weighted=True)

    @property
    def stored_edges(self) -> Matrix:
        return Matrix("edges", DERIVED_SQL.stored_edges(edges=self.edges), weighted=True)

    @property
    def directory(self) -> Table:
        """Every node, to be looked up by id or by label: see `sql/forms/directory.sql`."""
        query = DERIVED_SQL.directory(nodes=self.nodes, label=self.label, matrix=self.affinity)
        directory = self.form("directory", query)
        self.engine.index(directory, "id")
        self.engine.index(directory, "label", hashed=True)  # a b-tree takes no long text
        return directory

    def by_source(self, matrix: Matrix) -> Table:
        """A matrix in which a few nodes' entries are quick to find."""
        entries = self.entries(matrix, "source", "clustered")
        self.engine.index(entries, "source")
        return entries

    def entries(self, matrix: Matrix, column: str, layout: str) -> Table:
        """A matrix as a table; in the clustered layout, sorted by `column`."""
        by = column if layout == "clustered" else None
        name = f"{matrix.name}_by_{by}" if by else matrix.name
        return self.form(name, DERIVED_SQL.entries(entries=matrix.entries, by=by))

    def index(self, entries: Table, column: str, layout: str) -> None:
        if layout != "none":
            self.engine.index(entries, column, hashed=layout == "hash")

    def trial_copy(self) -> Forms:
        """The same graph with only its links built, and whose forms are not kept."""
        copy = Forms(self.engine, self.facts, self.nodes, self.edges)
        copy.parts, copy.links = self.parts, self.links
        return copy

    @property
    def _both_ways(self) -> Query:
        return DERIVED_SQL.both_ways(links=self.links, edges=self.edges)

    @cached_property
    def _forms(self) -> dict[str, Table]:
        return self.engine.kept(self._schema) if self._schema else {}
