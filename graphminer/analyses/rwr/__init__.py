"""Random walk with restart (Tong, Faloutsos and Pan, 2006): PageRank seen from a few nodes."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import RANKS, Analysis, Outcome, Work
from graphminer.analyses.pagerank import PageRank
from graphminer.analyses.seeded import Seeded
from graphminer.core.queries import SqlFile
from graphminer.core.settings import option

SQL = SqlFile("analyses/rwr/rwr")


@dataclass(frozen=True, kw_only=True)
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

    def run(self, work: Work) -> Outcome:
        seeds = self.seeds(work)
        restart = work.space.vector(SQL.restart(seeds=seeds, share=1 / seeds.rows))
        return PageRank(
            damping=self.damping, tolerance=self.tolerance, max_iterations=self.max_iterations
        ).walk(work, restart)
