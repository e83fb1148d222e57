"""PageRank (Brin and Page, 1998): where a random walker spends its time.

A plain step takes the ranks x to P(x). Here each step is extrapolated, to
ω P(x) + (1 − ω) x′ with x′ the ranks one step earlier, which takes fewer steps:

- Undirected, the walk's spectrum is real, and Chebyshev's sequence of ω is the best at worst.
- Directed, ω is 1 but for a step now and then that cancels the slowest mode (Haveliwala et al.,
  "Computing PageRank using power extrapolation", 2003).

Either way ‖x − truth‖₁ ≤ ‖P(x) − x‖₁ / (1 − damping), and that bound decides when to stop.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from graphminer.analyses.base import RANKS, Analysis, Outcome, Output, Work, convergence
from graphminer.core.queries import SqlFile
from graphminer.core.settings import option
from graphminer.core.words import counted
from graphminer.iterate import Product, Vector

SQL = SqlFile("analyses/pagerank/pagerank")
# A mode is taken to dominate once the error has shrunk at one rate, within this, for three steps.
_STEADY = 0.01
_STEPS_BETWEEN_JUMPS = 6
_ALWAYS_MEASURED = 6  # one step in this many is measured in any case


@dataclass(frozen=True, kw_only=True)
class PageRank(Analysis):
    """Rank nodes by the time that a random walker spends on them.

    The walker follows edges in proportion to their weight. With the chance 1 − damping, and from
    a node with no way out, it jumps to any node. The ranks sum to 1.
    """

    name = "pagerank"
    position = 20
    purpose, blurb = RANKS, "by a random walk"
    example = "gm pagerank web.txt --damping 0.9 --top 20"

    damping: float = option(
        0.85,
        "The chance of following an edge rather than jumping.",
        at_least=0,
        below=1,
        in_analyze=True,
    )
    tolerance: float = option(1e-6, "The greatest L1 distance from the true ranks.", above=0)
    max_iterations: int = option(2000, "Give up after this many steps.", at_least=1)
    iterations: int | None = option(
        None, "Run exactly this many plain power steps from the uniform vector.", at_least=0
    )

    def run(self, work: Work) -> Outcome:
        return self.walk(work, 1 / work.graph.facts.nodes)

    def walk(self, work: Work, restart: Vector | float) -> Outcome:
        """`restart` is each node's share of the jumps. The result is named after the work."""
        graph, space, damping = work.graph, work.space, self.damping
        outflow = _outflow(work)
        share, (stuck,) = space.step(SQL.start(outflow=outflow, rank=restart))
        earlier = share
        omegas: list[float] = []
        errors: list[float] = []
        exact_count = self.iterations is not None
        limit = self.max_iterations if self.iterations is None else self.iterations

        while len(errors) < limit:
            omega = 1.0 if exact_count else self._omega(graph.facts.directed, omegas, errors)
            # Chebyshev's rate is known, so far from the end most steps need no measuring.
            foreseen = errors[-1] * _chebyshev_rate(damping) if errors else 0.0
            steady = omega != 1 and not (graph.facts.directed or stuck)
            measured = not (
                steady and len(errors) % _ALWAYS_MEASURED and foreseen > 2 * self.tolerance
            )
            following, measures = space.step(
                SQL.step(
                    received=Product(graph.walk, share),
                    share=share,
                    earlier=earlier,
                    outflow=outflow,
                    damping=damping,
                    jump=1 - damping + damping * stuck,
                    restart=restart,
                    omega=omega,
                    measured=measured,
                )
            )
            omegas.append(omega)
            errors.append(measures[0] / (1 - damping) if measured else foreseen)
            stuck = measures[1] if measured else stuck
            work.progress(f"step {len(errors)}, error about {errors[-1]:.0e}")
            if errors[-1] <= self.tolerance and not exact_count:
                share = following if omega == 1 else share  # a plain step only improves it
                break
            earlier, share = share, following

        converged = bool(errors) and errors[-1] <= self.tolerance
        if not converged and not exact_count:
            work.warn(
                f"stopped after {counted(limit, 'step')} with an error of about {errors[-1]:.1e}, "
                f"above the tolerance of {self.tolerance:g}. Raise --max-iterations."
            )
        vectors = space.rows(share=share, outflow=outflow)
        ranks = SQL.ranks(vectors=vectors, column=work.name)
        return Outcome(
            {work.name: Output(work.per_node(ranks), ranking=(f"-{work.name}",))},
            {"iterations": len(errors), "converged": converged, "damping": damping},
            f"{convergence(converged, len(errors), 'step')}, with damping {damping:g}.",
        )

    def _omega(self, directed: bool, omegas: Sequence[float], errors: Sequence[float]) -> float:
        return (_extrapolation if directed else _chebyshev)(self.damping, omegas, errors)


def _outflow(work: Work) -> Vector:
    graph, space = work.graph, work.space
    if graph.facts.directed or graph.facts.weighted:
        return space.vector(SQL.outflow(walk=graph.walk))
    ones, _ = space.step(SQL.copy(entry=1.0))
    return space.step(SQL.copy(entry=Product(graph.walk, ones)))[0]


def _chebyshev_rate(damping: float) -> float:
    return damping / (1 + math.sqrt(1 - damping**2))


def _chebyshev(damping: float, omegas: Sequence[float], errors: Sequence[float]) -> float:
    """The next ω of the sequence. It starts once plain steps fall behind the rate that it gives."""
    if omegas and omegas[-1] != 1:
        return 1 / (1 - damping**2 * omegas[-1] / 4)
    if len(errors) < 2 or errors[-1] < _chebyshev_rate(damping) * errors[-2]:
        return 1.0
    return 1 / (1 - damping**2 / 2)


def _extrapolation(damping: float, omegas: Sequence[float], errors: Sequence[float]) -> float:
    """The ω that cancels modes of ± the present rate, or 1 if it is not the time for that."""
    if len(errors) < _STEPS_BETWEEN_JUMPS or any(o != 1 for o in omegas[-_STEPS_BETWEEN_JUMPS:]):
        return 1.0
    # Cycles longer than two give complex modes, which a jump makes worse: then jump no more.
    jumps = [step for step, omega in enumerate(omegas) if omega != 1]
    if jumps and errors[-1] > errors[jumps[-1]] * damping ** (len(errors) - jumps[-1]):
        return 1.0
    rates = [after / before for before, after in pairwise(errors[-4:])]
    if max(rates) - min(rates) > _STEADY:
        return 1.0
    return 1 / (1 - min(rates[-1], damping) ** 2)
