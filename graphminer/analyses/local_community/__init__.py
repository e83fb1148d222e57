"""The community around a few nodes: see sql/analyses/local_community/local_community.sql."""

from graphminer.analyses.base import GROUPS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.seeded import Seeded
from graphminer.core.words import counted

SQL = SqlFile("analyses/local_community/local_community")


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

    def compute(self, run: Run) -> Outcome:
        graph, seeds = run.graph, self.start_nodes(run)
        directory, matrix = graph.directory, graph.affinity
        region = {"directory": directory, "edges": graph.by_source(matrix), "weight": matrix.weight}
        pushers = state = graph.table(SQL.start(seeds=seeds, directory=directory))
        rounds = 0
        while pushers.rows:
            rounds += 1
            run.progress(f"round {rounds}, {state.rows:,} nodes touched")
            push = SQL.push(state=state, pushers=pushers, damping=self.damping, **region)
            state = graph.table(push)
            pushers = graph.table(SQL.pushers(state=state, epsilon=self.epsilon))

        ranked = graph.table(SQL.ranked(state=state, seeds=seeds))
        (volume,) = graph.row(SQL.volume(directory=directory))
        sweep = graph.table(SQL.sweep(ranked=ranked, volume=volume, **region))
        # There is no cut if no set has links both inside and outside.
        ((size, conductance),) = graph.rows(SQL.best_cut(sweep=sweep)) or [(ranked.rows, None)]
        members = run.labelled(SQL.members(ranked=ranked, size=size), nodes=directory)
        apart = "" if conductance is None else f", with a conductance of {conductance:.4f}"
        return Outcome(
            {
                "local_community": ResultTable(members, ranking=("-score",)),
                "sweep": ResultTable(sweep, order=("size",)),
            },
            {"size": size, "conductance": conductance, "touched": state.rows, "iterations": rounds},
            f"The community around {self.origin} has {counted(size, 'node')}{apart}.",
        )
