"""Random walk with restart, which is PageRank seen from a few nodes."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, Run, SqlFile, option
from graphminer.analyses.pagerank import PageRank
from graphminer.analyses.seeded import Seeded

SQL = SqlFile("analyses/rwr/rwr")


class RandomWalkWithRestart(Seeded, Analysis):
    """Rank nodes by how close they are to some given nodes.

    This is PageRank whose walker, when it jumps or meets a dead end, goes back to one of those
    nodes. The scores sum to 1.
    """

    name = "rwr"
    position = 110
    purpose, blurb = RANKS, "near some nodes"
    example = "gm rwr edges.txt --from alice bob"
    by_default = False

    damping: float = option(
        0.85, "The chance of following an edge rather than restarting.", at_least=0, below=1
    )
    tolerance: float = option(1e-6, "The greatest L1 distance from the true scores.", above=0)
    max_iterations: int = option(2000, "Give up after this many steps.", at_least=1)

    def compute(self, run: Run) -> Outcome:
        restart = run.space.vector(SQL.restart(seeds=self.seeds(run)))
        return PageRank(
            damping=self.damping, tolerance=self.tolerance, max_iterations=self.max_iterations
        ).walk(run, restart)
