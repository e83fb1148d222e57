"""Degrees: see sql/analyses/degree/degree.sql."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.core.queries import Query, Relation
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

    weighted: bool = option(False, "Add the weight of the edges in, out and in all.")

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        degrees = graph.table(directed_degrees(graph))
        most, most_in, most_out, mean = graph.row(SQL.summary(degrees=degrees))
        rows: Relation = degrees
        if self.weighted:
            rows = SQL.with_weights(
                degrees=degrees, edges=graph.edges, directed=graph.facts.directed
            )
        ranking = "-weight" if self.weighted else "-degree"
        distribution = SQL.distribution(degrees=degrees)
        return Outcome(
            {
                "degree": ResultTable(run.labelled(rows), ranking=(ranking,)),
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
