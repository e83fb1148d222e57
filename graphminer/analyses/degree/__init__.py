"""Degrees: how many distinct other nodes link to each node, and how many it links to."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import RANKS, Analysis, Outcome, Output, Work
from graphminer.core.queries import SqlFile

SQL = SqlFile("analyses/degree/degree")


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        degrees = graph.engine.table(graph.degrees, graph.parts)
        most, most_in, most_out, mean = work.row(SQL.summary(degrees=degrees))
        distribution = SQL.distribution(degrees=degrees)
        return Outcome(
            {
                "degree": Output(work.per_node(degrees), ranking=("-degree",)),
                "degree_distribution": Output(distribution, order=("kind", "degree")),
            },
            {
                "max_degree": most,
                "max_in_degree": most_in,
                "max_out_degree": most_out,
                "mean_degree": mean,
            },
            f"The mean degree is {mean:,.2f}, and the largest {most:,}.",
        )
