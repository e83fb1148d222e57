"""Turns values into colours, shapes and sizes. Each colour has a shape of its own."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphminer.core.words import label_text
from graphminer.report.drawing.layout import Points
from graphminer.report.drawing.style import BLUE, GOLD, GREEN, ORANGE, PURPLE
from graphminer.report.picture.texts import LONGEST_LABEL, is_on_scale, shown, told_apart

# Readers cannot tell more of either apart. The ramp is from viridis, and darkens evenly.
HUES = (BLUE, ORANGE, GREEN, PURPLE, GOLD, "#56B4E9", "#5D3A9B", "#7A4B22")
RAMP = ("#E8D21D", "#5EC962", "#21918C", "#3B528B", "#440154")
_OTHERS, _MISSING = "#A3ABB5", "#CDD2D8"
# In pixels
_LEAST_RADII = (2.4, 7)  # among very many nodes, and among few
_GREATEST_RADIUS = 30
_INK = 40_000  # the area that the marks may add to their least sizes


def _outline(radii: Sequence[float], repeats: int, turn: float = 0) -> Points:
    """Return the corners of a shape, with the area of a circle whose radius is 1."""
    count = len(radii) * repeats
    corners = (
        -1j * np.tile(radii, repeats) * np.exp(1j * math.tau * (np.arange(count) / count + turn))
    )
    area = abs((corners.conj() * np.roll(corners, -1)).imag.sum()) / 2
    return np.asarray(corners * math.sqrt(math.pi / area))


# These go by Graphviz's names, but for the two that it lacks.
SHAPES = {
    "circle": _outline([1], 32),
    "square": _outline([1], 4, 1 / 8),
    "triangle": _outline([1], 3),
    "diamond": _outline([1, 0.8], 2),
    "invtriangle": _outline([1], 3, 1 / 2),
    "star": _outline([1, 0.55], 5),
    "plus": _outline([1, 1, 0.5], 4, -1 / 24),
    "cross": _outline([1, 1, 0.5], 4, 1 / 12),
    "hexagon": _outline([1], 6),
    "pentagon": _outline([1], 5),
}


class Style(NamedTuple):
    """A line of the legend."""

    text: str
    color: str
    shape: str


def styles_of(values: Sequence[Any], *, are_quantities: bool) -> tuple[list[Style], list[int]]:
    """Return the legend, and each value's place in it."""
    styles, places = _by_range(values) if are_quantities else _by_category(values)
    missing = [Style("no value", _MISSING, "pentagon")] if None in places else []
    return styles + missing, [len(styles) if place is None else place for place in places]


def _by_category(values: Sequence[Any]) -> tuple[list[Style], list[int | None]]:
    texts = [None if value is None else label_text(value) for value in values]
    counts = Counter(text for text in texts if text is not None)
    ranks = {text: rank for rank, (text, _) in enumerate(counts.most_common(len(HUES)))}
    names = (shown(text, LONGEST_LABEL) for text in ranks)
    styles = list(map(Style, names, HUES, SHAPES))
    if others := len(counts) - len(ranks):
        styles.append(Style(f"{others:,} more", _OTHERS, "hexagon"))
    return styles, [None if text is None else ranks.get(text, len(ranks)) for text in texts]


def _by_range(values: Sequence[Any]) -> tuple[list[Style], list[int | None]]:
    """Cut at quantiles of the distinct values, so that no common value takes several ranges."""
    distinct = np.array(sorted(set(filter(is_on_scale, values))), dtype=object)
    ranges = [each for each in np.array_split(distinct, len(RAMP)) if len(each)]
    ends = [sorted({each[0], each[-1]}) for each in ranges]
    written = told_apart([end for pair in ends for end in pair])
    texts = [" to ".join(written[end] for end in pair) for pair in ends]
    colors = [RAMP[round(at)] for at in np.linspace(len(RAMP) - 1, 0, len(ranges))][::-1]
    starts = [pair[0] for pair in ends]
    places = [bisect_right(starts, each) - 1 if is_on_scale(each) else None for each in values]
    return list(map(Style, texts, colors, SHAPES)), places


def radii_of(values: Sequence[Any]) -> tuple[NDArray[np.float64], dict[str, float]]:
    """Return radii whose areas grow with the values, and a few values' radii for the legend."""
    numbers = np.array([each if is_on_scale(each) else None for each in values], dtype=float)
    least = float(np.clip(100 / math.sqrt(len(values)), *_LEAST_RADII))
    known = np.unique(numbers[~np.isnan(numbers)])
    if len(known) < 2:
        texts = told_apart(known.tolist()).values()
        return np.full(len(values), 1.4 * least), dict.fromkeys(texts, 1.4 * least)
    scaled = numbers / np.abs(known).max()  # or a difference might overflow
    low, high = min(np.nanmin(scaled), 0), np.nanmax(scaled)
    shares = np.nan_to_num((scaled - low) / (high - low))
    gain = min(_GREATEST_RADIUS**2, _INK / math.pi / shares.sum(), 10 * least**2 * len(known))
    radii = np.sqrt(least**2 + gain * shares)
    examples = np.nanargmin(numbers), np.abs(shares - 0.25).argmin(), np.nanargmax(numbers)
    keys = {values[at]: radii[at] for at in map(int, examples) if is_on_scale(values[at])}
    return radii, {text: keys[value] for value, text in told_apart(list(keys)).items()}
