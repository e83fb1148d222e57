"""Communities by label propagation (Raghavan, Albert and Kumara, 2007).

Each node takes the label that weighs most among its neighbours. If all move at once, two sides can
swap labels for ever. So by default a node keeps its label in a tie, and of those that would move,
a random half does.
"""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.core.queries import SqlFile, Table, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/communities/communities")
COMPONENTS_SQL = SqlFile("analyses/components/components")
_FEW = 20  # one node in this many


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        state = graph.table(SQL.start(nodes=graph.nodes))
        if self.iterations is None:
            state, rounds, converged = self._settle(work, state)
        else:
            state, rounds, converged = _all_at_once(work, state, self.iterations)
        sizes = graph.engine.table(COMPONENTS_SQL.sizes(members=state, by="community"))
        count, largest = map(int, work.row(COMPONENTS_SQL.summary(sizes=sizes)))
        (modularity,) = work.row(SQL.modularity(matrix=graph.affinity, state=state))
        return Outcome(
            {
                "communities": Output(work.per_node(state, labels=("community",))),
                "community_sizes": Output(select_all(sizes), ("size",), ("-size",)),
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

    def _settle(self, work: Work, state: Table) -> tuple[Table, int, bool]:
        graph = work.graph
        matrix = graph.affinity
        spread = work.spread(matrix, state, changed=state)
        candidates = state
        while True:
            wishes = spread.changes(
                SQL.wishes(
                    candidates=candidates,
                    weighted=matrix.weighted,
                    seed=self.seed,
                )
            )
            work.progress(f"round {spread.rounds + 1}, {wishes.rows:,} nodes would move")
            if not wishes.rows or spread.rounds == self.max_iterations:
                break
            spread.rounds += 1
            turn = self.seed + spread.rounds
            few = wishes.rows * _FEW < graph.facts.nodes
            spread.apply(spread.changes(SQL.moves(wishes=wishes, turn=turn, few=few)))
            candidates = spread.changes(SQL.candidates(waiting=wishes))
        if wishes.rows:
            work.warn(
                f"{counted(wishes.rows, 'node')} would still move after "
                f"{counted(spread.rounds, 'round')}. Raise --max-iterations."
            )
        return graph.table(SQL.named(state=spread.state)), spread.rounds, not wishes.rows


def _all_at_once(work: Work, state: Table, rounds: int) -> tuple[Table, int, bool]:
    graph = work.graph
    settled = False
    for done in range(rounds):
        work.progress(f"round {done + 1}", done / rounds)
        changes = graph.table(SQL.commonest(edges=graph.edges, state=state))
        if settled := not changes.rows:
            break
        state = graph.engine.overlay(state, changes, graph.parts)
    return state, rounds, settled
