"""Draws cells of a Kronecker power, several levels at a time, by Walker's alias method."""

from functools import reduce

import numpy as np
from numpy.typing import NDArray

from graphminer.generators.blocks import Integers
from graphminer.generators.recipe import Shares

_TABLE_CELLS = 2**14  # stays in the processor's cache


class CellSampler:
    def __init__(self, shares: Shares, random: np.random.Generator) -> None:
        self._shares = np.array(shares)
        self._random = random
        self._stride = max(n for n in range(1, 8) if self._shares.size**n <= _TABLE_CELLS)
        self._tables: dict[int, tuple[NDArray[np.float64], Integers]] = {}

    def draw(self, level: int, count: int) -> Integers:
        """Draw cells of a block of that level, with repeats, each as row * side + column."""
        base = len(self._shares)
        keys = np.zeros(count, np.int64)
        for done in range(0, level, self._stride):
            levels = min(self._stride, level - done)
            if levels not in self._tables:
                power = reduce(np.kron, [self._shares] * levels)
                self._tables[levels] = _alias_table(power.ravel())
            limits, outcomes = self._tables[levels]
            rows, columns = np.divmod(outcomes, base**levels)
            steps = (rows * base**level + columns) * base**done
            points = self._random.random(count) * len(limits)
            slots = points.astype(np.int64)
            keys += steps.take(2 * slots + (points >= limits.take(slots)))
        return keys


def _alias_table(chances: NDArray[np.float64]) -> tuple[NDArray[np.float64], Integers]:
    """Return limits and outcomes. A point in [i, i + 1) gives 2i below limit i, else 2i + 1."""
    size = len(chances)
    heights = (chances * size).tolist()
    # Rounding may leave a slot unpaired, and even that one must not give an impossible cell.
    aliases = [int(chances.argmax())] * size
    low = [slot for slot in range(size) if heights[slot] < 1]
    high = [slot for slot in range(size) if heights[slot] >= 1]
    while low and high:
        slot, donor = low.pop(), high[-1]
        aliases[slot] = donor
        heights[donor] -= 1 - heights[slot]
        if heights[donor] < 1:
            low.append(high.pop())
    slots = np.arange(size)
    return slots + np.array(heights), np.column_stack([slots, aliases]).ravel()
