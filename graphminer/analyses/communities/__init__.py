"""Communities: see sql/analyses/communities/communities.sql."""

from typing import Literal

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.communities.labels import ldbc_labels, settled_labels
from graphminer.analyses.communities.leiden import leiden
from graphminer.analyses.components import group_sizes
from graphminer.core.queries import Query, Table
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/communities/profiles")
NEAR_ZERO = 0.05  # a split with a lower modularity is about as good as a random one


class Communities(Analysis):
    """Split the graph into groups that are linked mostly within themselves.

    The Leiden method seeks the highest modularity, which runs up to 1, and is 0 for a random split.
    Each of its communities is connected, and is named by its smallest label.
    """

    name = "communities"
    position = 140
    purpose, blurb = GROUPS, "by modularity"
    example = "gm communities friends.txt --resolution 2"
    other_tables = ("community_sizes", "community_profiles")
    by_default = False

    method: Literal["leiden", "labels"] | None = option(
        None, "Leiden, or label propagation. By default Leiden, unless --iterations is given."
    )
    resolution: float = option(
        1.0,
        "Above 1, Leiden finds smaller communities; below 1, larger ones.",
        at_least=1e-9,
        at_most=1e9,
        in_analyze=True,
    )
    passes: int | None = option(
        None,
        "At most this many passes of Leiden. By default they repeat until one gains next to "
        "nothing, but clear communities get only one if the graph is large or mostly small "
        "components.",
        at_least=1,
    )
    iterations: int | None = option(
        None,
        "Run exactly this many rounds of label propagation as LDBC Graphalytics defines them: all "
        "nodes at once, unweighted, with ties to the smallest label.",
        at_least=0,
    )
    max_iterations: int = option(
        500, "Give up after this many passes of Leiden, or rounds of labels.", at_least=1
    )
    seed: int = option(1, "The seed that decides ties, and who moves.", at_least=0, below=2**30)

    def reason_to_skip(self) -> str | None:
        if self.iterations is not None and self.method == "leiden":
            return f"{self.setting('iterations')} is for {self.setting('method', 'labels')}"
        if not self._is_leiden and (self.resolution != 1 or self.passes):
            given = self.setting("passes" if self.passes else "resolution")
            return f"{given} is for {self.setting('method', 'leiden')}"
        return None

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        if self._is_leiden:
            limits = self.passes, self.max_iterations
            state, rounds, converged = leiden(run, self.resolution, self.seed, *limits)
        elif self.iterations is None:
            state, rounds, converged = settled_labels(run, self.seed, self.max_iterations)
        else:
            state, rounds, converged = ldbc_labels(run, self.iterations)
        if converged is False and self.iterations is None:
            run.warn_of_limit("the communities were still changing at the end.")
        sizes, count, largest = group_sizes(graph, state, "community")
        profiles, modularity = _profiles(graph, state)
        if modularity < NEAR_ZERO:
            run.warn(
                f"the modularity is only {modularity:z.4f}, so this split is about as good as a "
                f"random one. {self._remedy}"
            )
        caveat = f" Leiden stopped after pass {rounds}; more passes may raise that."
        return Outcome(
            {
                "communities": ResultTable(run.labelled(state, "community")),
                "community_sizes": ResultTable(sizes, ("size",), ("-size",)),
                "community_profiles": ResultTable(
                    run.labelled(profiles, "community", "best_linked"), ("community",), ("-size",)
                ),
            },
            {
                "count": count,
                "largest": largest,
                "modularity": modularity,
                "iterations": rounds,
                "converged": converged,
                "method": "leiden" if self._is_leiden else "labels",
            },
            f"{count:,} communit{'y' if count == 1 else 'ies'}; the largest has "
            f"{counted(largest, 'node')}, and the modularity is {modularity:z.4f}."
            f"{caveat if converged is None else ''}",
            shown="community_sizes",
            displayed="community_profiles",
        )

    @property
    def _is_leiden(self) -> bool:
        return self.method != "labels" and self.iterations is None

    @property
    def _remedy(self) -> str:
        if not self._is_leiden:
            return "Leiden, which is the default, may find a better one."
        if self.resolution != 1:
            return f"Try a value nearer to 1 for {self.setting('resolution')}."
        return "The graph may have no communities."


def _profiles(graph: GraphTables, state: Table) -> tuple[Query, float]:
    """Return a row for each community, and the modularity."""
    matrix = graph.weighted_adjacency
    members = graph.table(SQL.members(state=state, entries=matrix.entries, weight=matrix.weight))
    sums = graph.table(SQL.sums(members=members))
    (total,) = graph.row(SQL.total(sums=sums))
    modularity = graph.row(SQL.modularity(sums=sums, total=total))[0] if total else 0.0
    return SQL.profiles(sums=sums, total=total), modularity
