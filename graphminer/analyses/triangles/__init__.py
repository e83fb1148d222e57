"""Triangles and clustering: see sql/analyses/triangles/triangles.sql."""

from collections.abc import Sequence
from typing import Literal

from graphminer.analyses import listing
from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.eigen import Eigen
from graphminer.analyses.triangles import postgres, reference
from graphminer.analyses.triangles.reference import oriented as oriented
from graphminer.core.queries import Query, Table
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/triangles/triangles")


class Triangles(Analysis):
    """Count triangles, in all and at each node, and the clustering.

    A node's clustering is the share of its pairs of neighbours that are linked, and 0 below two
    neighbours. Transitivity is that share over all nodes' pairs together.
    """

    name = "triangles"
    position = 70
    purpose, blurb = GROUPS, "and clustering"
    example = "gm triangles edges.txt --top 20"

    method: Literal["exact", "spectral"] = option(
        "exact", "Count exactly, or only estimate from the leading eigenvalues."
    )
    eigenvalues: int = option(
        6, "How many eigenvalues the spectral method uses.", at_least=1, at_most=200
    )
    list: bool = option(False, "List each triangle once.")
    max_rows: int = listing.max_rows()

    def reason_to_skip(self) -> str | None:
        if self.list and self.method != "exact":
            return f"{self.setting('list', True)} needs {self.setting('method', 'exact')}"
        return None

    def table_names(self) -> Sequence[str]:
        return ["triangle_list", "triangles"] if self.list else ["triangles"]

    def compute(self, run: Run) -> Outcome:
        exact = self.method == "exact"
        if exact:
            counts: Query | Table = run.graph.shared(triangles_at_nodes)
            values = _earlier_eigenvalues(run)
            extra = {}
        else:
            counts, values, converged = self._estimate(run)
            extra = {"converged": converged}
        rows = clustering(run.graph, counts)
        corners, average, wedges = run.graph.row(SQL.summary(rows=rows, degrees=run.graph.degrees))
        count = int(corners) // 3 if exact else None
        estimate = sum(value**3 for value in values) / 6 if values else None
        transitivity = min(max(float(corners) / wedges, 0.0), 1.0) if wedges else 0.0
        found = f"About {estimate:,.0f} triangles" if count is None else counted(count, "triangle")
        tables = {}
        if self.list:
            listing.check_room(run, count or 0, 3, "triangles", self.max_rows)
            each = run.graph.table(each_triangle(run.graph, weighted=False))
            tables["triangle_list"] = listing.result_table(run, each, ("a", "b", "c"))
        return Outcome(
            tables | {"triangles": ResultTable(run.labelled(rows), ranking=("-triangles",))},
            {
                "count": count,
                "average_clustering": average,
                "transitivity": transitivity,
                "spectral_estimate": estimate,
                "exact": exact,
            }
            | extra,
            f"{found}; the average clustering is {average:.4f}, "
            f"and the transitivity {transitivity:.4f}.",
            keeps=("triangle_list",),
        )

    def _estimate(self, run: Run) -> tuple[Query, Sequence[float], bool]:
        spectrum = Eigen(count=self.eigenvalues).solve(run)
        if not spectrum.converged:
            run.warn(
                f"the eigenvalues are not converged after {counted(spectrum.steps, 'step')}, so "
                f"the estimate may be far off. Count with {self.setting('method', 'exact')} "
                "instead."
            )
        values = [pair.value for pair in spectrum.pairs]
        cubes = {name: value**3 for name, value in zip(spectrum.columns, values, strict=True)}
        vectors = run.space.rows(**spectrum.columns)
        return SQL.spectral(eigenvectors=vectors, cubes=cubes), values, spectrum.converged


def _earlier_eigenvalues(run: Run) -> Sequence[float] | None:
    """Return those of the 0/1 adjacency matrix, if the latest run of eigen found them."""
    eigen = run.earlier().get("eigen")
    if not eigen or eigen.settings["weighted"] or eigen.settings.get("matrix") == "laplacian":
        return None
    values: Sequence[float] = eigen.summary["values"]
    return values if eigen.summary["converged"] else None


def triangles_at_nodes(graph: GraphTables) -> Table:
    """Return rows of id and triangles. A node with no triangle may have no row."""
    return graph.choose(reference.triangles_at_nodes, postgres=postgres.triangles_at_nodes)(graph)


def clustering(graph: GraphTables, counts: Query | Table) -> Table:
    """Return each node's id, triangles and clustering."""
    return graph.table(SQL.clustering(counts=counts, degrees=graph.degrees))


def each_triangle(graph: GraphTables, weighted: bool) -> Query:
    """Return rows of the corners a, b and c. With `weighted`, also of the sides ab, ac and bc."""
    return graph.choose(reference.each_triangle, postgres=postgres.each_triangle)(graph, weighted)


def corners(graph: GraphTables, *, weighted: bool) -> Table:
    """Return partial counts to add up by id. With `weighted`, also the opposite sides' weight."""
    return graph.table(SQL.corners(triangles=each_triangle(graph, weighted), weighted=weighted))
