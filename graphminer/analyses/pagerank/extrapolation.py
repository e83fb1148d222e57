"""A speed-up of power iteration, which mixes each step with the ranks of one step earlier.

A plain step takes the ranks x to P(x). An extrapolated one takes them to ω P(x) + (1 − ω) x′.

- Undirected, the walk's spectrum is real, and Chebyshev's sequence of ω is the best at worst.
- Directed, ω is 1 but for a step now and then that cancels the slowest mode (Haveliwala et al.,
  "Computing PageRank using power extrapolation", 2003).
"""

import math
from collections.abc import Sequence
from itertools import pairwise

# A mode is taken to dominate once the error has shrunk at one rate, within this, for three steps.
_STEADY = 0.01
_STEPS_BETWEEN_JUMPS = 6


def chebyshev_rate(damping: float) -> float:
    return damping / (1 + math.sqrt(1 - damping**2))


def chebyshev_omega(damping: float, omegas: Sequence[float], errors: Sequence[float]) -> float:
    """Return the next ω of the sequence, which starts once plain steps fall behind its rate."""
    if omegas and omegas[-1] != 1:
        return 1 / (1 - damping**2 * omegas[-1] / 4)
    if len(errors) < 2 or errors[-1] < chebyshev_rate(damping) * errors[-2]:
        return 1.0
    return 1 / (1 - damping**2 / 2)


def cancelling_omega(damping: float, omegas: Sequence[float], errors: Sequence[float]) -> float:
    """Return the ω that cancels modes of ± the present rate, or 1 if no jump is due."""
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
