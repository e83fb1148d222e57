"""Leiden's proposals on arrays: see sql/analyses/communities/postgres/proposals.sql."""

from collections.abc import Callable
from functools import partial

from graphminer.analyses.communities import level as reference
from graphminer.core.queries import Query, SqlFile, Table

SQL = SqlFile("analyses/communities/postgres/proposals")
LEAST_LINKS_PER_NODE = 3  # each round fills arrays for all nodes, which fewer links do not repay
# For each node, PostgreSQL clears a hash table that is as large as any node has needed.
MOST_COMMUNITIES = 1000


def proposer(level: reference.Level, state: Table) -> Callable[..., Query]:
    graph = level.graph
    if (
        level.links.rows < LEAST_LINKS_PER_NODE * graph.facts.nodes
        or graph.row(SQL.communities(state=state))[0] > MOST_COMMUNITIES
    ):
        return reference.proposer(level, state)
    return partial(SQL.proposals, lists=level.lists)
