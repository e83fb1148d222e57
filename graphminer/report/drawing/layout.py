"""Places for the nodes of a graph. The same input gives the same places."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]

_STEPS = 120
_GRAVITY = 0.6  # keeps parts that no edge joins in sight
_BLOCK = 64  # so many nodes' distances to all others fit in the processor's cache


def layout(nodes: Sequence[Hashable], edges: Iterable[Sequence[Any]]) -> NDArray[np.float64]:
    """Return a row of x and y, from -1 to 1, for each node. An edge starts with its two nodes."""
    count = len(nodes)
    if count < 2:
        return np.zeros((count, 2))
    index = {node: number for number, node in enumerate(nodes)}
    links = sorted({tuple(sorted((index[one], index[other]))) for one, other, *_ in edges})
    start = np.random.default_rng(0).normal(size=(count, 2)) @ np.array([1, 1j])
    places = settled(start, np.array(links, dtype=np.int64).reshape(-1, 2), np.ones(len(links)))

    points: NDArray[np.float64] = np.column_stack([places.real, places.imag])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return points / max(float(np.abs(points).max()), 1e-12)


def settled(
    start: Points, links: NDArray[np.int64], pulls: NDArray[np.float64], steps: int = _STEPS
) -> Points:
    """Let nodes repel and links pull (Fruchterman and Reingold, 1991).

    Time grows with the square of the nodes, so it suits a few thousand.
    """
    places, count = start.copy(), len(start)
    one, other = links.T
    # Softer springs between busy nodes, or a clique would shrink to a blot.
    degrees = np.bincount(links.ravel(), minlength=count)
    spacing = 2 / np.sqrt(count)
    springs = pulls / np.sqrt(np.minimum(degrees[one], degrees[other])) / spacing
    for reach in np.geomspace(0.5, 0.005, steps):
        forces = spacing**2 * _repulsion(places) - _GRAVITY * places
        gaps = places[other] - places[one]
        tensions = gaps * np.abs(gaps) * springs
        np.add.at(forces, one, tensions)
        np.add.at(forces, other, -tensions)
        places += forces * np.minimum(0.5, reach / np.maximum(np.abs(forces), 1e-12))
    return places


def _repulsion(places: Points) -> Points:
    xs, ys = places.real.astype(np.float32), places.imag.astype(np.float32)
    forces = np.empty_like(places)
    for first in range(0, len(places), _BLOCK):
        rows = slice(first, first + _BLOCK)
        across, down = xs[rows, None] - xs, ys[rows, None] - ys
        nearness = 1 / (across * across + down * down + np.float32(1e-12))
        forces.real[rows] = np.einsum("ij,ij->i", across, nearness)
        forces.imag[rows] = np.einsum("ij,ij->i", down, nearness)
    return forces
