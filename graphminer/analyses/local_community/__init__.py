"""The community around a few nodes (Andersen, Chung and Lang, 2006).

A walk that restarts at the nodes is approximated by pushing: a node with enough residual for its
degree keeps a share of it, and passes the rest on. The work is bounded by 1 / (ε (1 − damping)),
whatever the graph's size. A sweep over the scores then finds the best cut.
"""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import GROUPS, Analysis, Outcome, Output, Work
from graphminer.analyses.local_community.sweep import sweep_cut
from graphminer.analyses.seeded import Seeded
from graphminer.core.queries import SqlFile, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/local_community/local_community")


@dataclass(frozen=True, kw_only=True)
class LocalCommunity(Seeded, Analysis):
    """Find the community around some given nodes, reading only that region.

    Its conductance is the share of its links' weight that leaves it: the lower, the better it
    stands apart. A smaller --epsilon looks further, and can find a larger community.
    """

    name = "local-community"
    position = 150
    purpose, blurb = GROUPS, "around some nodes"
    example = "gm local-community friends.txt --from alice"
    other_tables = ("sweep",)
    by_default = False
    is_local = True

    damping: float = option(
        0.85, "The chance of following an edge rather than restarting.", above=0, at_most=0.999
    )
    epsilon: float = option(
        1e-5, "The residual for each link at which a node passes it on.", at_least=1e-12, below=1
    )

    def run(self, work: Work) -> Outcome:
        graph, engine = work.graph, work.graph.engine
        directory, matrix = graph.directory, graph.affinity
        seeds = self.seeds(work)
        region = {"directory": directory, "entries": graph.by_source(matrix)}
        state = engine.table(SQL.start(seeds=seeds, **region))
        pushers, rounds = state, 0
        while pushers.rows:
            rounds += 1
            work.progress(f"round {rounds}, {state.rows:,} nodes touched")
            arguments = {"weighted": matrix.weighted, "damping": self.damping, **region}
            state = engine.table(SQL.push(state=state, pushers=pushers, **arguments))
            pushers = engine.table(SQL.pushers(state=state, epsilon=self.epsilon))

        cut = sweep_cut(
            engine,
            SQL.scores(state=state, seeds=seeds),
            region["entries"],
            weighted=matrix.weighted,
            volume=work.rows(SQL.volume(directory=directory))[0][0],
        )
        members = SQL.result(members=cut.members)
        apart = "" if cut.conductance is None else f", with a conductance of {cut.conductance:.4f}"
        return Outcome(
            {
                "local_community": Output(
                    work.per_node(members, nodes=directory), ranking=("-score",)
                ),
                "sweep": Output(select_all(cut.profile), order=("size",)),
            },
            {
                "size": cut.size,
                "conductance": cut.conductance,
                "touched": state.rows,
                "iterations": rounds,
            },
            f"The community around {self.origin} has {counted(cut.size, 'node')}{apart}.",
        )
