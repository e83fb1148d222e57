"""Cliques of one size, grown a node at a time (Chiba and Nishizeki, 1985).

Links are turned towards the higher degree, so each clique is found once. Two cliques that differ
only in their last nodes make a larger one if those two are linked.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from graphminer.analyses import listing, triangles
from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/cliques/cliques")
_SAMPLE = 20_000


@dataclass(frozen=True, kw_only=True)
class Cliques(Analysis):
    """Count or list the cliques of one size.

    A clique is a set of nodes that are all linked to one another. Those inside larger cliques
    count too.
    """

    name = "cliques"
    position = 170
    purpose, blurb = GROUPS, "of a given size"
    example = "gm cliques edges.txt --size 5 --list --format csv"
    by_default = False

    size: int = option(4, "The nodes in a clique.", at_least=3, at_most=32, in_analyze=True)
    list: bool = option(False, "List each clique once.")
    max_rows: int = listing.max_rows()

    def table_names(self) -> Sequence[str]:
        return ["clique_list", "cliques"] if self.list else ["cliques"]

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        links = triangles.oriented(graph, weighted=False)
        smaller = graph.table(SQL.pairs(links=links))
        for size in range(3, self.size + self.list):
            work.progress(f"cliques of {size}")
            self._check_room(work, links, smaller, size)
            smaller = graph.table(SQL.grow(links=links, smaller=smaller, size=size, every=1))

        work.progress("counting")
        cliques: Query | Table = smaller
        tables = {}
        columns = [f"n{place}" for place in range(1, self.size + 1)]
        if self.list:
            tables["clique_list"] = listing.output(work, smaller, columns)
        else:
            cliques = SQL.grow(links=links, smaller=smaller, size=self.size, every=1)
        counts = graph.table(SQL.members(cliques=cliques, columns=columns))
        rows = graph.table(SQL.at_nodes(counts=counts, nodes=graph.nodes))
        total, members = map(int, work.row(SQL.summary(rows=rows)))
        count = total // self.size
        tables["cliques"] = Output(work.per_node(rows), ranking=("-cliques",))
        earlier = work.earlier(self.name)
        same_size = earlier and earlier["settings"]["size"] == self.size
        return Outcome(
            tables,
            {"count": count, "size": self.size, "nodes": members},
            f"{counted(count, 'clique')} of {self.size} nodes, among {counted(members, 'node')}.",
            obsolete=() if self.list or same_size else ("clique_list",),
        )

    def _check_room(self, work: Work, links: Table, smaller: Table, size: int) -> None:
        every = smaller.rows // _SAMPLE + 1
        sample = SQL.grow(links=links, smaller=smaller, size=size, every=every)
        (found,) = work.row(SQL.count(cliques=sample))
        on_the_way = "" if size == self.size else f", on the way to those of {self.size},"
        what = f"cliques of {size} nodes{on_the_way}"
        listing.check_room(found * every, size, what, self.max_rows)
