"""Rules out further copies of some eigenvalues: see sql/analyses/eigen/repeats.sql."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from graphminer.analyses.eigen.algebra import Scaled, without
from graphminer.core.queries import SqlFile
from graphminer.iterate import Product, Vector, VectorSpace

SQL = SqlFile("analyses/eigen/repeats")
# The eigenvectors found are inexact, so they grow back. They are taken out after this much growth.
_REGROWTH = 1e12
# A vector that has become this much longer has met an eigenvalue outside the interval.
_MOST_GROWTH = 1e4


@dataclass(frozen=True)
class ChebyshevFilter:
    """`centre` and `radius` give an interval that is thought to hold the rest of the spectrum."""

    space: VectorSpace
    multiply: Callable[[Vector], Product]
    centre: float
    radius: float
    progress: Callable[[int], None]

    def rate(self, value: float) -> float:
        """Return the logarithm of how much a step magnifies an eigenvalue."""
        return math.acosh(max(abs(value - self.centre) / self.radius, 1.0))

    def rules_out(
        self,
        suspects: Sequence[float],
        locked: Sequence[tuple[float, Vector]],
        start: Vector,
        weight: float,
        most_steps: int,
    ) -> bool:
        """Tell whether `start` is shown to have under this `weight` on each suspect's copies."""
        rate = min(map(self.rate, suspects))
        if rate * most_steps < math.acosh(weight**-0.5):
            return False
        due = math.ceil(math.acosh(weight**-0.5) / rate)
        interval = max(int(math.log(_REGROWTH) / max(self.rate(value) for value, _ in locked)), 1)
        directions = [Scaled(vector, 1.0) for _, vector in locked]
        current, first_length = without(self.space, directions, start)
        previous = current
        for step in range(1, most_steps + 1):
            self.progress(step)
            previous, current = current, self._step(current, previous, is_first=step == 1)
            if step % interval and step != due:
                continue
            current, length = without(self.space, directions, current)
            growth = length / first_length
            if growth <= math.sqrt(weight) * math.cosh(min(rate * step, 700)):
                return True
            if growth > _MOST_GROWTH:
                return False
            due = max(due, step + 1 + int(math.log(max(growth, 1)) / rate))
            previous, _ = without(self.space, directions, previous)
        return False

    def _step(self, own: Vector, previous: Vector, *, is_first: bool) -> Vector:
        factor = (1 if is_first else 2) / self.radius
        query = SQL.chebyshev(
            image=self.multiply(own),
            own=own,
            previous=previous,
            factor=factor,
            shift=factor * self.centre,
            back=0.0 if is_first else 1.0,
        )
        return self.space.step(query)[0]
