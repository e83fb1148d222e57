"""Degrees: see sql/analyses/degree/degree.sql."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile
from graphminer.core.queries import Query
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/degree/degree")


class Degree(Analysis):
    """Count each node's links, in, out and in all.

    Self-loops and repeats do not count. In a directed graph, degree = in + out; in an undirected
    one, all three are equal.
    """

    name = "degree"
    position = 10
    purpose, blurb = RANKS, "links in and out"
    example = "gm degree edges.txt --top 20"
    other_tables = ("degree_distribution",)

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        degrees = graph.table(directed_degrees(graph))
        most, most_in, most_out, mean = graph.row(SQL.summary(degrees=degrees))
        distribution = SQL.distribution(degrees=degrees)
        return Outcome(
            {
                "degree": ResultTable(run.labelled(degrees), ranking=("-degree",)),
                "degree_distribution": ResultTable(distribution, order=("kind", "degree")),
            },
            {
                "max_degree": most,
                "max_in_degree": most_in,
                "max_out_degree": most_out,
                "mean_degree": mean,
            },
            f"The mean degree is {mean:,.2f}, and the largest {most:,}.",
        )


def directed_degrees(graph: GraphTables) -> Query:
    """Return each node's id, in_degree, out_degree and degree."""
    if graph.facts.directed:
        return SQL.directed(nodes=graph.nodes, edges=graph.edges)
    return SQL.undirected(degrees=graph.degrees)
