"""Connected components: see sql/analyses/components/components.sql."""

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/components/components")


def whole_graph_components(graph: GraphTables) -> tuple[Table, int]:
    return components_of(graph, graph.nodes, graph.links)


def components_of(graph: GraphTables, nodes: Relation, links: Relation) -> tuple[Table, int]:
    """Return rows of id and component (its least id) for a subgraph, and the rounds taken."""
    levels: list[Table] = []
    while (least := graph.table(SQL.least_neighbor(links=links))).rows:
        parents = moved = graph.table(SQL.hook(least=least))
        while (moved := graph.table(SQL.jump(moved=moved, parents=parents))).rows:
            parents = graph.upsert(parents, moved)
        levels.append(parents)
        links = graph.table(SQL.contract(links=links, parents=parents))

    roots = levels[-1] if levels else graph.table(SQL.hook(least=least))
    for parents in reversed(levels[:-1]):
        roots = graph.table(SQL.descend(parents=parents, above=roots))
    return graph.table(SQL.members(nodes=nodes, roots=roots)), len(levels)


def group_sizes(graph: GraphTables, members: Table, column: str) -> tuple[Table, int, int]:
    """Return rows of size and count for the groups in a column, their number, and the largest."""
    sizes = graph.table(SQL.sizes(members=members, by=column))
    count, largest = graph.row(SQL.summary(sizes=sizes))
    return sizes, int(count or 0), int(largest or 0)
