"""Connected components, by hooking and contracting (after Borůvka, and Shiloach and Vishkin).

Every node hooks to its least neighbour, the trees that this makes are flattened by pointer
jumping, and each becomes one node of a smaller graph. A tree has at least two nodes, so there are
at most log₂ n rounds, whatever the diameter.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphminer.core.queries import Relation, SqlFile, Table

if TYPE_CHECKING:
    from graphminer.store.forms import Forms

SQL = SqlFile("analyses/components/components")


def whole_graph_components(graph: Forms) -> tuple[Table, int]:
    return components_of(graph, graph.nodes, graph.links)


def components_of(graph: Forms, nodes: Relation, links: Relation) -> tuple[Table, int]:
    """Rows of id and component (its least id) for a subgraph, and the rounds that it took."""
    levels: list[Table] = []
    while (least := graph.table(SQL.least_neighbor(links=links))).rows:
        parents = moved = graph.table(SQL.hook(least=least))
        while (moved := graph.table(SQL.jump(moved=moved, parents=parents))).rows:
            parents = graph.engine.overlay(parents, moved, graph.parts)
        levels.append(parents)
        links = graph.table(SQL.contract(links=links, parents=parents))

    roots = None
    for parents in reversed(levels):
        roots = graph.table(SQL.descend(parents=parents, above=roots)) if roots else parents
    return graph.table(SQL.members(nodes=nodes, roots=roots)), len(levels)
