"""Connected components on any engine: see sql/analyses/components/components.sql."""

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/components/components")


def weak_components(graph: GraphTables, nodes: Table | None) -> tuple[Table, int]:
    links = graph.table(SQL.links_among(links=graph.links, nodes=nodes)) if nodes else graph.links
    return components_of(graph, nodes or graph.nodes, links)


def components_of(graph: GraphTables, nodes: Relation, links: Relation) -> tuple[Table, int]:
    """Return rows of id and component (its least id) for a subgraph, and the rounds taken."""
    roots, rounds = find_roots(graph, links)
    return graph.table(SQL.members(nodes=nodes, roots=roots)), rounds


def find_roots(graph: GraphTables, links: Relation) -> tuple[Table, int]:
    """Return rows of id and parent, which is the least id in the component, and the rounds."""
    levels: list[Table] = []
    while (least := graph.table(SQL.least_neighbor(links=links))).rows:
        levels.append(hooked(graph, least))
        links = graph.table(SQL.contract(links=links, parents=levels[-1]))
    no_parents = SQL.hook(least=least)  # for a graph with no links
    return final_roots(graph, levels or [graph.table(no_parents)]), len(levels)


def hooked(graph: GraphTables, least: Table) -> Table:
    """Hook each node to its least neighbour. Return rows of id and parent, its tree's root."""
    parents = moved = graph.table(SQL.hook(least=least))
    while (moved := graph.table(SQL.jump(moved=moved, parents=parents))).rows:
        parents = graph.upsert(parents, moved)
    return parents


def final_roots(graph: GraphTables, levels: list[Table]) -> Table:
    """Follow each node of the first round through the parents of all rounds."""
    roots = levels[-1]
    for parents in reversed(levels[:-1]):
        roots = graph.table(SQL.descend(parents=parents, above=roots))
    return roots
