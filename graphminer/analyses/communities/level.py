"""One of the ever smaller graphs on which a pass of Leiden moves nodes."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

from graphminer.core.queries import Query, SqlFile, Table
from graphminer.store.derived import GraphTables
from graphminer.store.partitions import is_worth_partitioning

SQL = SqlFile("analyses/communities/communities")


class Level:
    """The graph after `depth` contractions. A group has the id of one of the finest nodes."""

    def __init__(self, graph: GraphTables, links: Table, depth: int = 0) -> None:
        facts = replace(graph.facts, directed=False, edges=links.rows, self_loops=0)
        self.graph = graph.with_tables(facts, graph.nodes, links)
        self.links, self.depth = links, depth
        self.edges = SQL.both_directions(links=links)

    def table(self, query: Query) -> Table:
        is_shared = is_worth_partitioning(self.links.rows, self.graph.workers)
        return self.graph.table(query, parallel=is_shared)

    def contracted(self, groups: Table) -> "Level":
        links = self.table(SQL.between_groups(links=self.links, groups=groups))
        return Level(self.graph, links, self.depth + 1)

    @cached_property
    def lists(self) -> Table:
        """The edges as arrays, for the fast version only."""
        return self.table(self.graph.lists(self.edges, weighted=True))


def proposer(level: Level, state: Table) -> Callable[..., Query]:
    """Return the statement that proposes moves, for rounds that start from `state`."""
    return partial(SQL.proposals, edges=level.edges)
