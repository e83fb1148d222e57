"""A rooted spanning forest: see sql/analyses/cuts/forest.sql."""

from typing import NamedTuple

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.reference import final_roots, hooked
from graphminer.core.queries import Relation, Table
from graphminer.iterate import depths
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/cuts/forest")
COMPONENTS_SQL = SqlFile("analyses/components/components")


class Forest(NamedTuple):
    """Its tables have a row for each node that has a link."""

    subtrees: Table  # id, parent (0 for a root), first_place, last_place and size
    roots: Table  # id, and its tree's root as parent
    rounds: int


def spanning_forest(run: Run) -> Forest:
    graph = run.graph
    run.progress("finding a spanning forest")
    forest, roots, rounds = _boruvka(graph)
    run.progress("walking round the forest")
    arcs = depths(graph, SQL.tour(forest=forest))
    return Forest(graph.table(SQL.subtrees(forest=forest, arcs=arcs)), roots, rounds)


def _boruvka(graph: GraphTables) -> tuple[Table, Table, int]:
    """Return the forest's links, each node's root, and the rounds taken."""
    links: Relation = SQL.own_ends(links=graph.links)
    levels, hooks = [], []
    while True:
        least = graph.table(COMPONENTS_SQL.least_neighbor(links=links))
        levels.append(parents := hooked(graph, least))
        hooks.append(SQL.hooks(links=links, least=least, parents=parents))
        links = graph.table(SQL.contract(links=links, parents=parents))
        if not links.rows:
            break
    roots = final_roots(graph, levels)
    return graph.table(SQL.forest(hooks=hooks, roots=roots)), roots, len(levels)
