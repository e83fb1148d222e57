"""The nodes, edges and events to export, as queries: see sql/export/subgraph.sql."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from graphminer.analyses.seeded import find_nodes
from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.core.queries import Query, SqlFile, Table, select_all
from graphminer.core.settings import Nodes, Settings, option, unknown
from graphminer.core.words import ID_COLUMNS
from graphminer.export.columns import EdgeColumn, NodeColumns, edge_columns, node_columns
from graphminer.export.findings import by_node
from graphminer.store.catalog import ATTRIBUTES, EDGE_ATTRIBUTES
from graphminer.store.graph import LoadedGraph

SQL = SqlFile("export/subgraph")
_PIECE_ROWS = 25_000
_MOST_PIECES = 100  # each reads the tables that it joins once more
_FEW_MEMBERS = 5_000


class Selection(Settings):
    sources: Nodes | None = option(None, "Only the nodes near these.")
    hops: int | None = option(None, "How near, in either direction.", at_least=0)
    top: int | None = option(None, "Only this many nodes, which rank highest.", at_least=1)
    by: str | None = option(None, "The column that ranks them.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sources == () or (self.hops is not None and self.sources is None):
            raise UsageError(f"Name a node to start from with {ref('sources')}.")
        if self.by is not None and self.top is None:
            raise UsageError(f"Say how many nodes to rank with {ref('top')}.")


class Oddities(NamedTuple):
    """The columns of `oddities` in sql/export/subgraph.sql."""

    other_lengths: int
    weightless: int


class Subgraph:
    """Its queries are good only while the graph's lock is held."""

    def __init__(
        self,
        graph: LoadedGraph,
        selection: Selection,
        *,
        results: Collection[str] | None = None,
        findings: Mapping[str, Table] | None = None,
    ) -> None:
        self.graph, self.engine = graph, graph.engine
        self._selection, self._results = selection, results
        self._findings = by_node(graph, findings) if findings else None
        self.ranked_by = selection.by
        self.members = self._near() if selection.sources else None
        if selection.top is not None:
            self.members = self._highest(selection.top)

    @cached_property
    def columns(self) -> list[NodeColumns]:
        return node_columns(self.graph, results=self._results, findings=self._findings)

    @cached_property
    def nodes(self) -> Query:
        """This is the wide table: node, its attributes, and its results."""
        return SQL.nodes(nodes=self.graph.tables.nodes, members=self.members, tables=self.columns)

    @property
    def id_columns(self) -> list[str]:
        """These are the columns of `nodes` that hold ids."""
        results = (
            pair
            for each in self.columns
            if each.name != ATTRIBUTES
            for pair in each.columns.items()
        )
        return ["node", *(title for title, column in results if column.name in ID_COLUMNS)]

    @cached_property
    def oddities(self) -> Oddities:
        counts = SQL.oddities(edges=self.graph.tables.edges, members=self.members)
        return Oddities(*self.engine.row(counts))

    def edge_columns(self, *, lengths: bool | None = None) -> dict[str, EdgeColumn]:
        """By default they have the lengths if a load would otherwise get other ones."""
        if lengths is None:
            lengths = bool(self.oddities.other_lengths)
        return edge_columns(self.graph, lengths=lengths)

    def edges(self, columns: Mapping[str, EdgeColumn]) -> Query:
        """These have source and target, and then the `columns`."""
        graph, has_attributes = self.graph, any(each.is_attribute for each in columns.values())
        return SQL.edges(
            edges=graph.tables.edges,
            nodes=graph.tables.nodes,
            members=self.members,
            attributes=graph.table(EDGE_ATTRIBUTES) if has_attributes else None,
            columns=columns,
        )

    @cached_property
    def events(self) -> Query:
        """These are the events between the nodes, in the order of time."""
        events = self.graph.events("this export").table
        given = {"nodes": self.graph.tables.nodes, "members": self.members}
        has_text_keys = self.engine.columns(events)[0].kind == "text"
        return SQL.events(events=events, has_text_keys=has_text_keys, **given)

    def is_unique(self, rows: Query, column: str) -> bool:
        return bool(self.engine.row(SQL.unique_values(rows=rows, column=column))[0])

    def node_pieces(self) -> Iterator[Query]:
        """Cut `nodes` into pieces, in order, if the whole would fill this process."""
        parts = self._parts(self.graph.tables.nodes, "id", None)
        return (self.nodes.with_arguments(nodes=part) for part in parts)

    def edge_pieces(self, edges: Query) -> Iterator[Query]:
        parts = self._parts(self.graph.tables.edges, "source", "target")
        return (edges.with_arguments(edges=part) for part in parts)

    def _parts(self, rows: Table, major: str, minor: str | None) -> Iterator[Table]:
        if not self.engine.in_process or (self.members and self.members.rows <= _FEW_MEMBERS):
            return iter([rows])
        base = self.graph.entry.facts.nodes + 1 if minor else 1
        key = {"rows": rows, "major": major, "minor": minor, "base": base}
        whole = self.engine.row(SQL.extent(**key, keys=None))
        size = max(_PIECE_ROWS, whole[0] // _MOST_PIECES)

        def cut(count: int, first: int, last: int) -> Iterator[Table]:
            # Even ranges of the key may have very uneven numbers of rows, so they are cut again.
            if count <= 2 * size:
                yield self.engine.table(SQL.piece(**key, keys=(first, last)))
                return
            width = (last - first) * size // count + 1
            for start in range(first, last + 1, width):
                keys = start, min(start + width - 1, last)
                if (extent := self.engine.row(SQL.extent(**key, keys=keys)))[0]:
                    yield from cut(*extent)

        return cut(*whole) if whole[0] > 2 * size else iter([rows])

    def _near(self) -> Table:
        tables, hops = self.graph.tables, self._selection.hops
        found = find_nodes(tables, self.graph.name, self._selection.sources)
        members = rim = tables.table(SQL.starts(found=found))
        for hop in range(1, 2 if hops is None else hops + 1):
            rim = tables.table(SQL.next_hop(rim=rim, members=members, edges=tables.edges, hop=hop))
            if not rim.rows:
                break
            tables.append(members, select_all(rim))
        return members

    def _highest(self, count: int) -> Table:
        graph, by = self.graph, self._selection.by
        scores = {
            title: SQL.scores(nodes=graph.tables.nodes, table=each.table, column=column.name)
            for each in self.columns
            for title, column in each.columns.items()
            if column.kind in ("integer", "number") and (by or each.name == "pagerank")
        }
        if by is not None and by not in scores:
            raise unknown("column of numbers named", by, list(scores))
        if by is None:
            by = self.ranked_by = next(iter(scores), "their number of edges")
            self.engine.listener.note(
                f"The nodes are ranked by {by}. Choose a column with {ref('by')}."
            )
        ranked = scores.get(by) or SQL.edge_counts(
            nodes=graph.tables.nodes, edges=graph.tables.edges
        )
        return graph.tables.table(SQL.highest(scores=ranked, members=self.members, limit=count))
