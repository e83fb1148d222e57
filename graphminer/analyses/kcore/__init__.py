"""Core numbers: see sql/analyses/kcore/kcore.sql."""

from itertools import islice

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.components import group_sizes, weak_components
from graphminer.analyses.kcore import postgres, reference
from graphminer.core.queries import Table
from graphminer.core.words import counted

SQL = SqlFile("analyses/kcore/kcore")
_MAX_SIZES = 1000  # in the summary, which must not grow with the graph


class KCore(Analysis):
    """Find each node's core number, and the components of one k-core.

    The k-core is what remains when nodes with fewer than k neighbours are removed, again and
    again. A node's core number is the largest k whose core holds it.
    """

    name = "kcore"
    position = 80
    purpose, blurb = GROUPS, "core numbers"
    example = "gm kcore edges.txt -k 10"

    k: int = option(5, "The core whose components are listed.", at_least=0, in_analyze=True)

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        cores, rounds = core_numbers(run)
        inside = graph.table(SQL.core_nodes(cores=cores, k=self.k))
        members, _ = weak_components(graph, inside)
        size_table, components, largest = group_sizes(graph, members, "component")
        counts = sorted(graph.rows(size_table), reverse=True)
        sizes = list(islice((size for size, count in counts for _ in range(count)), _MAX_SIZES))
        (deepest,) = graph.row(SQL.max_core(cores=cores))
        rows, described = SQL.result(cores=cores, members=members), _described(components, largest)
        return Outcome(
            {"kcore": ResultTable(run.labelled(rows, "component"), ranking=("-core",))},
            {
                "max_core": deepest,
                "k": self.k,
                "sizes": sizes,
                "size_counts": [list(pair) for pair in counts],
                "iterations": rounds,
            },
            f"The innermost core is the {deepest}-core. The {self.k}-core {described}.",
        )


def core_numbers(run: Run) -> tuple[Table, int]:
    """Return rows of id and core, and the rounds taken."""
    return run.graph.choose(reference.core_numbers, postgres=postgres.core_numbers)(run)


def _described(components: int, largest: int) -> str:
    if components > 1:
        return f"has {components:,} components, the largest of {counted(largest, 'node')}"
    return f"is one component of {counted(largest, 'node')}" if components else "is empty"
