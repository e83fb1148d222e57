"""PageRank by power iteration: see sql/analyses/pagerank/pagerank.sql."""

import math
from typing import Any

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.pagerank.speedups import Iterates, extrapolated_iteration, is_simple
from graphminer.core.queries import Query
from graphminer.core.words import convergence, counted
from graphminer.iterate import Product, Vector
from graphminer.store.derived import GraphTables, Matrix

SQL = SqlFile("analyses/pagerank/pagerank")


class PageRank(Analysis):
    """Rank nodes by the time that a random walker spends on them.

    The walker follows edges in proportion to their weight. With the chance 1 − damping, and from
    a node with no way out, it jumps to any node. The ranks sum to 1.
    """

    name = "pagerank"
    position = 20
    purpose, blurb = RANKS, "by a random walk"
    example = "gm pagerank web.txt --damping 0.9 --top 20"

    damping: float = option(
        0.85,
        "The chance of following an edge rather than jumping.",
        at_least=0,
        below=1,
        in_analyze=True,
    )
    tolerance: float = option(1e-6, "The greatest L1 distance from the true ranks.", above=0)
    max_iterations: int = option(2000, "Give up after this many steps.", at_least=1)
    iterations: int | None = option(
        None, "Run exactly this many plain power steps from the uniform vector.", at_least=0
    )
    reverse: bool = option(False, "Go against the edges' directions.")

    def compute(self, run: Run) -> Outcome:
        return self.walk(run, 1 / run.graph.facts.nodes)

    def walk(self, run: Run, restart: Vector | float) -> Outcome:
        """The run names the table."""
        ranks, steps, converged = self.ranks(run, restart, run.name)
        return Outcome(
            {run.name: ResultTable(run.labelled(ranks), ranking=(f"-{run.name}",))},
            {"iterations": steps, "converged": converged, "damping": self.damping},
            f"{convergence(converged, steps, 'step')}, with damping {self.damping:g}.",
        )

    def ranks(self, run: Run, restart: Vector | float, column: str) -> tuple[Query, int, bool]:
        """Return rows of id and `column`, the steps taken, and whether they converged.

        `restart` is each node's share of the jumps.
        """
        matrix = _walk_matrix(run.graph, self.reverse and run.graph.facts.directed)
        out_weight, damping = _out_weights(run, matrix), self.damping
        given = {"out_weight": out_weight, "restart": restart, "damping": damping}
        if self.iterations is None:
            iterates = extrapolated_iteration(run, matrix, given, self.tolerance)
        else:
            iterates = power_iteration(run, matrix, given)
        limit = self.max_iterations if self.iterations is None else self.iterations

        steps, (share, error) = 0, next(iterates)
        while steps < limit and (error > self.tolerance or self.iterations is not None):
            steps, (share, error) = steps + 1, next(iterates)
            run.progress(f"step {steps}, error about {error:.0e}")

        converged = error <= self.tolerance
        if not converged and self.iterations is None:
            run.warn_of_limit(
                f"stopped after {counted(limit, 'step')} with an error of about {error:.1e}, "
                f"above the tolerance of {self.tolerance:g}."
            )
        vectors = run.space.rows(share=share, out_weight=out_weight)
        return SQL.ranks(vectors=vectors, column=column), steps, converged


def power_iteration(run: Run, matrix: Matrix, given: dict[str, Any]) -> Iterates:
    """Yield the shares at the start and after each step, with a bound on the ranks' L1 error."""
    damping = given["damping"]
    share, (dangling,) = run.space.step(SQL.start(**given), "dangling")
    yield share, math.inf
    while True:
        jump = 1 - damping + damping * dangling
        step = SQL.step(received=Product(matrix, share), share=share, jump=jump, **given)
        share, (moved, dangling) = run.space.step(step, "moved", "dangling")
        yield share, moved / (1 - damping)


def _walk_matrix(graph: GraphTables, reverse: bool) -> Matrix:
    """Return the edges out of each node, self-loops too."""
    facts = graph.facts
    if is_simple(facts):
        return graph.adjacency
    edges = graph.arcs(reverse=reverse) if facts.directed else graph.both_directions
    entries = SQL.scale_weights(edges=edges) if facts.weighted else edges
    return Matrix("reversed_walk" if reverse else "walk", entries, facts.weighted)


def _out_weights(run: Run, matrix: Matrix) -> Vector:
    graph = run.graph
    if is_simple(graph.facts):
        return run.space.vector(graph.degree_values, complete=True)
    return run.space.vector(SQL.out_weights(matrix=matrix))
