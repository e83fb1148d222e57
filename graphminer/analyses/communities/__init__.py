"""Communities by label propagation: see sql/analyses/communities/communities.sql."""

from functools import partial

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.components.weak import group_sizes
from graphminer.core.queries import Table
from graphminer.core.words import counted

SQL = SqlFile("analyses/communities/communities")
_FEW = 20  # one node in this many


class Communities(Analysis):
    """Split the graph into communities, by label propagation.

    In the end, each node is in the community that has the most weight among its neighbours. A
    community is named by its smallest label. Modularity runs up to 1, and is 0 for a random split.
    """

    name = "communities"
    position = 140
    purpose, blurb = GROUPS, "label propagation"
    example = "gm communities friends.txt --seed 2"
    other_tables = ("community_sizes",)
    by_default = False

    iterations: int | None = option(
        None,
        "Run exactly this many rounds as LDBC Graphalytics defines them: all nodes at once, "
        "unweighted, with ties to the smallest label.",
        at_least=0,
    )
    max_iterations: int = option(500, "Give up after this many rounds.", at_least=1)
    seed: int = option(1, "The seed that decides ties, and who moves.", at_least=0, below=2**30)

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        state = graph.table(SQL.start(nodes=graph.nodes))
        if self.iterations is None:
            state, rounds, converged = self._settle(run, state)
        else:
            state, rounds, converged = _all_at_once(run, state, self.iterations)
        sizes, count, largest = group_sizes(graph, state, "community")
        (modularity,) = graph.row(SQL.modularity(matrix=graph.affinity, state=state))
        return Outcome(
            {
                "communities": ResultTable(run.labelled(state, "community")),
                "community_sizes": ResultTable(sizes, ("size",), ("-size",)),
            },
            {
                "count": count,
                "largest": largest,
                "modularity": modularity,
                "iterations": rounds,
                "converged": converged,
            },
            f"{count:,} communit{'y' if count == 1 else 'ies'}; the largest has "
            f"{counted(largest, 'node')}, and the modularity is {modularity:.4f}.",
            shown="community_sizes",
        )

    def _settle(self, run: Run, state: Table) -> tuple[Table, int, bool]:
        graph, matrix = run.graph, run.graph.affinity
        frontier = run.frontier(matrix, state)
        propose = partial(SQL.proposals, weighted=matrix.weighted, seed=self.seed)
        candidates, rounds = state, 0
        while True:
            proposals = frontier.select(propose(**frontier.tables, candidates=candidates))
            run.progress(f"round {rounds + 1}, {proposals.rows:,} nodes would move")
            if not proposals.rows or rounds == self.max_iterations:
                break
            rounds += 1
            given = {"seed": self.seed + rounds, "few": proposals.rows * _FEW < graph.facts.nodes}
            frontier.step(SQL.moves(edges=frontier.edges, proposals=proposals, **given))
            candidates = frontier.select(SQL.candidates(**frontier.tables, proposals=proposals))
        if proposals.rows:
            run.warn(
                f"{counted(proposals.rows, 'node')} would still move after "
                f"{counted(rounds, 'round')}. Raise --max-iterations."
            )
        return graph.table(SQL.named(state=frontier.state)), rounds, not proposals.rows


def _all_at_once(run: Run, state: Table, rounds: int) -> tuple[Table, int, bool]:
    graph = run.graph
    settled = False
    for done in range(rounds):
        run.progress(f"round {done + 1}", done / rounds)
        changes = graph.table(SQL.ldbc_round(edges=graph.edges, state=state))
        if settled := not changes.rows:
            break
        state = graph.upsert(state, changes)
    return state, rounds, settled
