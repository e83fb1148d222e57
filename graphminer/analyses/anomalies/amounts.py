"""What a usual weight is in a graph."""

from typing import NamedTuple

from graphminer.core.queries import Name, SqlFile
from graphminer.store.catalog import Reading
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/amounts")
_MAD_TO_DEVIATION = 1.4826
_SAMPLED_EDGES = 50_000


class Amounts(NamedTuple):
    """The positive values of a column of the edges."""

    column: Name
    median: float
    deviation: float  # of their logarithms, from the MAD


def least_amount(reading: Reading) -> Name:
    """An edge's length is the least weight on its lines, unless the input has lengths."""
    return Name("weight" if reading.has_column_for("length") else "length")


def usual_amounts(graph: GraphTables, column: Name) -> Amounts | None:
    every = graph.facts.edges // _SAMPLED_EDGES + 1
    median, distance = graph.row(SQL.usual(edges=graph.edges, amount=column, every=every))
    return None if median is None else Amounts(column, median, _MAD_TO_DEVIATION * distance)
