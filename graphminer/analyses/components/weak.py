"""Connected components: see sql/analyses/components/components.sql."""

from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.iterate import Packer, can_pack
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/components/components")
FIRST_SQL = SqlFile("analyses/components/first_round")
_FIRST_JUMPS = 2


def whole_graph_components(graph: GraphTables) -> tuple[Table, int]:
    return components_among(graph)


def components_among(graph: GraphTables, nodes: Table | None = None) -> tuple[Table, int]:
    """Do as `components_of` does, for some nodes or all, with all the links among them."""
    if can_pack(graph) and graph.is_large:
        return _after_packed_round(graph, nodes)
    links = graph.table(SQL.links_among(links=graph.links, nodes=nodes)) if nodes else graph.links
    return components_of(graph, nodes or graph.nodes, links)


def components_of(graph: GraphTables, nodes: Relation, links: Relation) -> tuple[Table, int]:
    """Return rows of id and component (its least id) for a subgraph, and the rounds taken."""
    roots, rounds = _roots(graph, links)
    return graph.table(SQL.members(nodes=nodes, roots=roots)), rounds


def _roots(graph: GraphTables, links: Relation) -> tuple[Table, int]:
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
    return roots, len(levels)


def _after_packed_round(graph: GraphTables, nodes: Table | None) -> tuple[Table, int]:
    packer, lists = Packer(graph), graph.neighbor_lists
    inside = nodes and packer.pack(FIRST_SQL.inside(nodes=nodes))
    least = packer.pack(FIRST_SQL.least_neighbor(lists=lists, inside=inside), complete=True)
    parents = packer.pack(FIRST_SQL.hook(least=least), complete=True)
    for _ in range(_FIRST_JUMPS):
        parents = packer.pack(FIRST_SQL.jump(parents=parents), complete=True)
    roots, rounds = _roots(graph, graph.table(FIRST_SQL.contract(lists=lists, parents=parents)))
    members = FIRST_SQL.members(parents=packer.rows(parent=parents), roots=roots)
    return graph.table(members), rounds + 1


def group_sizes(graph: GraphTables, members: Table, column: str) -> tuple[Table, int, int]:
    """Return rows of size and count for the groups in a column, their number, and the largest."""
    sizes = graph.table(SQL.sizes(members=members, by=column))
    count, largest = graph.row(SQL.summary(sizes=sizes))
    return sizes, int(count or 0), int(largest or 0)
