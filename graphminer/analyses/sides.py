"""Whether a graph has two sides, and their degrees: see sql/analyses/sides.sql."""

from collections import Counter
from typing import NamedTuple

from graphminer.core.queries import SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/sides")
CHECKS_SQL = SqlFile("store/checks")
_FIRST_EDGES = 10_000  # among so many, most graphs have a node at both ends, which spares a count


class TwoSides(NamedTuple):
    nodes: Table  # id, side and degree
    degrees: list[Counter[int]]  # for each side, how many nodes have each degree, lowest first

    @property
    def sizes(self) -> list[int]:
        return [counts.total() for counts in self.degrees]


def two_sides(graph: GraphTables) -> TwoSides | None:
    return graph.shared(_sides)


def _sides(graph: GraphTables) -> TwoSides | None:
    if graph.facts.self_loops or not graph.facts.edges:
        return None
    at_both_ends = CHECKS_SQL.at_both_ends(lines=graph.edges, limit=_FIRST_EDGES)
    if graph.is_large and graph.row(at_both_ends)[0] is not None:
        return None
    nodes = graph.table(SQL.sides(edges=graph.edges))
    if graph.row(SQL.on_both_sides(sides=nodes))[0]:
        return None
    degrees = [Counter[int](), Counter[int]()]
    for side, degree, count in graph.rows(SQL.degree_counts(sides=nodes)):
        degrees[side][degree] = count
    return TwoSides(nodes, degrees)
