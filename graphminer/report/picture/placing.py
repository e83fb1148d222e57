"""Lays out each component, packs them together, and moves overlapping marks apart."""

import math

import numpy as np
from numpy.typing import NDArray

from graphminer.report.drawing.layout import Points, settled
from graphminer.report.picture.content import Content

WIDTH, HEIGHT = 1100, 800  # in pixels

_PULL_BETWEEN_COMMUNITIES = 0.12  # weaker than within one, so that they show as clusters
_MOST_STEPS = 250
_FEW_NODES = 20  # so few have room as they are
_SPOTS = 12_000  # where a component may go
_MOST_STRETCH = 1.4  # to fill the frame
_SEPARATING_STEPS = 40
_CLEARANCE = 1.2  # times the radii, which a shape's corners exceed


def places_of(content: Content, radii: NDArray[np.float64], seed: int) -> Points:
    """Return each node's place in the frame."""
    links, pulls = _springs(content)
    component = _components(len(radii), links)
    names, sizes = np.unique(component, return_counts=True)
    groups = [
        np.flatnonzero(component == name) for name in names[np.argsort(-sizes, kind="stable")]
    ]
    random, shapes = np.random.default_rng(seed), []
    for members in groups:
        inside = component[links[:, 0]] == component[members[0]]
        own_links = np.searchsorted(members, links[inside])
        shapes.append(_laid_out(len(members), own_links, pulls[inside], random))
    places = np.empty(len(radii), dtype=np.complex128)
    places[np.concatenate(groups)] = np.concatenate(_packed(shapes))
    return _separated(_framed(places, float(radii.max())), radii * _CLEARANCE + 0.5)


def _springs(content: Content) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    links = sorted({(min(edge[:2]), max(edge[:2])) for edge in content.edges})
    groups = [node.community for node in content.nodes]
    pulls = [1.0 if groups[a] == groups[b] else _PULL_BETWEEN_COMMUNITIES for a, b in links]
    return np.array(links, dtype=np.int64).reshape(-1, 2), np.array(pulls)


def _components(count: int, links: NDArray[np.int64]) -> NDArray[np.int64]:
    least = np.arange(count)
    while (least[links[:, 0]] != least[links[:, 1]]).any():
        np.minimum.at(least, links.ravel(), least[links[:, ::-1].ravel()])
        least = least[least]
    return least


def _laid_out(
    count: int, links: NDArray[np.int64], pulls: NDArray[np.float64], random: np.random.Generator
) -> Points:
    """Lay out one component around 0, lying flat, with about a unit of area for each node."""
    if count <= 3:
        return np.asarray(np.exp(1j * math.tau * np.arange(count) / count) * 0.4 * (count > 1))
    start = _smooth_start(count, links, pulls, random)
    places = settled(start, links, pulls, min(10 * count, _MOST_STEPS))
    places -= places.mean()
    # Halfway to an even disc, or a few outliers would squeeze a dense core into a blot.
    reach = np.abs(places)
    even = 1.5 * reach.mean() * np.sqrt(np.searchsorted(np.sort(reach), reach * 1.02) / count)
    if count > _FEW_NODES:
        places = np.exp(1j * np.angle(places)) * np.sqrt(reach * even)
    places *= np.exp(-0.5j * np.angle((places**2).sum()))
    return np.asarray(places * 0.4 * math.sqrt(count) / np.abs(places).mean())


def _smooth_start(
    count: int, links: NDArray[np.int64], pulls: NDArray[np.float64], random: np.random.Generator
) -> Points:
    """Average random places with their neighbours'. From there, meshes and chains tangle less."""
    ends, others, weights = links.ravel(), links[:, ::-1].ravel(), np.repeat(pulls, 2)
    strengths = np.bincount(ends, weights)
    noise = random.normal(size=(2, count))
    axes = noise.copy()
    for _ in range(2 * count):
        for axis in axes:
            axis += np.bincount(ends, weights * axis[others]) / strengths
            axis -= axis.mean()
        axes[1] -= axes[0] * (axes[0] @ axes[1]) / (axes[0] @ axes[0])
        axes /= axes.std(axis=1, keepdims=True)
    return np.asarray(np.array([1, 1j]) @ (axes.clip(-2, 2) + 0.02 * noise))


def _packed(shapes: list[Points]) -> list[Points]:
    """Put each component on the first spot of a spiral where it has room."""
    reaches = [float(np.abs(shape).max()) + 1 for shape in shapes]
    turns = np.arange(_SPOTS)
    spots = np.sqrt(turns / _SPOTS) * np.exp(1j * math.pi * (3 - math.sqrt(5)) * turns)
    spots = (spots.real * WIDTH / HEIGHT + 1j * spots.imag) * 2 * math.hypot(*reaches)
    room, placed = np.full(_SPOTS, np.inf), []
    for shape, reach in zip(shapes, reaches, strict=True):
        spot = spots[np.argmax(room >= min(reach, room.max()))]
        placed.append(shape + spot)
        room = np.minimum(room, np.abs(spots - spot) - (reach - 1))
    return placed


def _framed(places: Points, margin: float) -> Points:
    points = np.array([places.real, places.imag])
    points -= (points.min(axis=1, keepdims=True) + points.max(axis=1, keepdims=True)) / 2
    # A few nodes keep near the middle, where their edges are short enough to follow.
    share = min(1, 0.3 + math.sqrt(len(places)) / 8)
    room = share * (np.array([WIDTH, HEIGHT]) - 2 * margin)
    scales = room / np.maximum(np.ptp(points, axis=1), 1e-9)
    across, down = points * np.minimum(scales, _MOST_STRETCH * scales.min())[:, None]
    return np.asarray(across + WIDTH / 2 + 1j * (down + HEIGHT / 2))


def _separated(places: Points, radii: NDArray[np.float64]) -> Points:
    for step in range(_SEPARATING_STEPS):
        if step % 10 == 0:  # nodes move little, so the pairs that may touch change slowly
            near = np.abs(places[:, None] - places) < radii[:, None] + radii + 20
            one, other = np.nonzero(np.triu(near, 1))
        gaps = places[one] - places[other]
        overlaps = np.maximum(radii[one] + radii[other] - np.abs(gaps), 0)
        pushes = np.exp(1j * np.angle(gaps)) * overlaps * 0.7 / (radii[one] + radii[other])
        np.add.at(places, one, pushes * radii[other])
        np.add.at(places, other, -pushes * radii[one])
        across, down = (
            places.real.clip(radii, WIDTH - radii),
            places.imag.clip(radii, HEIGHT - radii),
        )
        places = across + 1j * down
    return places
