"""Triangles and clustering: exactly, or from eigenvalues (Tsourakakis, 2008).

Each link is turned towards its end of higher degree. Then no node has more than √(2m) links out,
and every triangle is found once, from its lowest corner (Schank and Wagner, 2005).

In a skewed graph most triangles have two hubs or three. Those are counted by intersecting bitmaps.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from graphminer.analyses import listing
from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.analyses.eigen import Eigen
from graphminer.core.queries import Query, SqlFile, Table, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted

if TYPE_CHECKING:
    from graphminer.store.forms import Forms

SQL = SqlFile("analyses/triangles/triangles")
HUBS_SQL = SqlFile("analyses/triangles/hubs")
DERIVED_SQL = SqlFile("store/derived")
# Below this degree, a node's wedges cost less than its bitmap.
_HUB_DEGREE = 100
_MOST_HUBS = 4096


@dataclass(frozen=True, kw_only=True)
class Triangles(Analysis):
    """Count triangles, in all and at each node, and the clustering.

    A node's clustering is the share of its pairs of neighbours that are linked, and 0 below two
    neighbours. Transitivity is that share over all nodes' pairs together.
    """

    name = "triangles"
    position = 70
    purpose, blurb = GROUPS, "and clustering"
    example = "gm triangles edges.txt --top 20"

    method: str = option(
        "exact",
        "Count exactly, or only estimate from the leading eigenvalues.",
        choices=("exact", "spectral"),
    )
    eigenvalues: int = option(
        6, "How many eigenvalues the spectral method uses.", at_least=1, at_most=200
    )
    list: bool = option(False, "List each triangle once.")
    max_rows: int = listing.max_rows()

    def reason_to_skip(self) -> str | None:
        estimated = self.list and self.method != "exact"
        return "--list needs --method exact" if estimated else None

    def table_names(self) -> Sequence[str]:
        return ["triangle_list", "triangles"] if self.list else ["triangles"]

    def run(self, work: Work) -> Outcome:
        exact = self.method == "exact"
        if exact:
            counts: Query | Table = work.graph.shared(triangles_at_nodes)
            values = _earlier_eigenvalues(work)
            extra = {}
        else:
            counts, values, converged = self._estimate(work)
            extra = {"converged": converged}
        rows = work.graph.table(SQL.clustering(counts=counts, neighbors=work.graph.neighbors))
        corners, average, wedges = work.row(SQL.summary(rows=rows, neighbors=work.graph.neighbors))
        count = int(corners) // 3 if exact else None
        estimate = sum(value**3 for value in values) / 6 if values else None
        transitivity = min(max(float(corners) / wedges, 0.0), 1.0) if wedges else 0.0
        found = f"About {estimate:,.0f} triangles" if count is None else counted(count, "triangle")
        tables = {}
        if self.list:
            listing.check_room(count or 0, 3, "triangles", self.max_rows)
            each = work.graph.table(select_all(listed(work.graph, weighted=False)))
            tables["triangle_list"] = listing.output(work, each, ("a", "b", "c"))
        return Outcome(
            tables | {"triangles": Output(work.per_node(rows), ranking=("-triangles",))},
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
        )

    def _estimate(self, work: Work) -> tuple[Query, Sequence[float], bool]:
        spectrum = Eigen(count=self.eigenvalues).solve(work)
        values = [pair.value for pair in spectrum.pairs]
        cubes = {name: value**3 for name, value in zip(spectrum.columns, values, strict=True)}
        vectors = work.space.rows(**spectrum.columns)
        return SQL.spectral(vectors=vectors, cubes=cubes), values, spectrum.converged


def _earlier_eigenvalues(work: Work) -> Sequence[float] | None:
    """Those of the 0/1 adjacency matrix, if the latest run of eigen found them."""
    eigen = work.earlier("eigen")
    if not eigen or eigen["settings"]["weighted"] or eigen["settings"].get("matrix") == "laplacian":
        return None
    values: Sequence[float] = eigen["summary"]["values"]
    return values if eigen["summary"]["converged"] else None


def triangles_at_nodes(graph: Forms) -> Table:
    """Rows of id and triangles, for the nodes that have any."""
    engine = graph.engine
    choice = HUBS_SQL.hubs(neighbors=graph.neighbors, least=_HUB_DEGREE, most=_MOST_HUBS)
    hubs = engine.table(choice)
    counts = [corners(graph, weighted=False, hubs=hubs if hubs.rows else None)]
    if hubs.rows:
        words = -(-hubs.rows // 64)
        links = graph.table(HUBS_SQL.hub_links(entries=graph.adjacency.entries, hubs=hubs))
        sets = graph.table(HUBS_SQL.hub_sets(hub_links=links, words=words))
        counts.append(
            graph.table(HUBS_SQL.hub_corners(hubs=hubs, hub_links=links, sets=sets, words=words))
        )
    return graph.table(SQL.add_up(counts=counts))


def corners(graph: Forms, *, weighted: bool, hubs: Table | None = None) -> Table:
    """Partial counts, to be added up by id. With `weighted`, also the far sides' weight."""
    triangles = listed(graph, weighted, hubs)
    return graph.table(SQL.corners(listed=triangles, weighted=weighted))


def oriented(graph: Forms, weighted: bool) -> Table:
    return graph.table(
        SQL.oriented(
            links=graph.links,
            neighbors=graph.neighbors,
            nodes=graph.facts.nodes,
            weighted=weighted,
        )
    )


def listed(graph: Forms, weighted: bool, hubs: Table | None = None) -> Query:
    """Each triangle once, as a, b and c, but for those with two or more `hubs`.

    With `weighted`, also its sides ab, ac and bc.
    """
    lists = graph.table(DERIVED_SQL.lists(entries=oriented(graph, weighted), weighted=weighted))
    onward = graph.table(HUBS_SQL.without_hubs(lists=lists, hubs=hubs)) if hubs else lists
    return SQL.listed(lists=lists, onward=onward, weighted=weighted)
