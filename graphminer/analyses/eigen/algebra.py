"""Linear combinations and projections of vectors that are in the database."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from graphminer.core.queries import SqlFile
from graphminer.iterate import Vector, VectorSpace

SQL = SqlFile("analyses/eigen/eigen")


@dataclass(frozen=True)
class Scaled:
    """A vector that has length 1 once multiplied by `factor`, which saves a pass to divide."""

    vector: Vector
    factor: float


def without(space: VectorSpace, directions: Sequence[Scaled], own: Vector) -> tuple[Vector, float]:
    """Project orthogonal directions out of a vector, and return the rest with its length."""
    overlaps = []
    for start in range(0, len(directions), space.widest):
        some = as_columns(each.vector for each in directions[start : start + space.widest])
        overlaps += space.sums(SQL.dot_products(own=own, others=some), *some)
    return subtract(space, own, directions, overlaps)


def subtract(
    space: VectorSpace, own: Vector, directions: Sequence[Scaled], overlaps: Sequence[float]
) -> tuple[Vector, float]:
    terms = [
        (-overlap * each.factor**2, each.vector)
        for overlap, each in zip(overlaps, directions, strict=True)
    ]
    return combine(space, [(1.0, own), *terms])


def combine(space: VectorSpace, terms: list[tuple[float, Vector]]) -> tuple[Vector, float]:
    """Form a linear combination and its length, taking a few vectors at a time."""
    while True:
        some, terms = terms[: space.widest], terms[space.widest :]
        factors, vectors = map(as_columns, zip(*some, strict=True))
        vector, (square,) = space.step(SQL.combine(factors=factors, terms=vectors), "square")
        if not terms:
            return vector, math.sqrt(square)
        terms.insert(0, (1.0, vector))


def as_columns(items: Iterable[Any]) -> dict[str, Any]:
    return {f"q{number}": item for number, item in enumerate(items)}
