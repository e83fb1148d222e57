"""A finding's timeline, as the shapes of a small SVG."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graphminer.core.words import moments

_WIDTH, _HEIGHT = 240, 70


class Bar(NamedTuple):
    x: float
    width: float
    height: float
    marked: bool


class Timeline(NamedTuple):
    bars: list[Bar]
    expected: str  # the points of a line
    highest: int
    start: str
    end: str
    width: int = _WIDTH
    height: int = _HEIGHT


def timeline(counts: Mapping[str, Any], unit: str | None = None) -> Timeline:
    observed, expected = counts["observed"], counts["expected"]
    step, scale = _WIDTH / len(observed), _HEIGHT / max([*observed, *expected])
    bars = [
        Bar(
            round(at * step, 1),
            round(step - 0.8, 1),
            round(max(count * scale, 1), 1),
            at in counts["marked"],
        )
        for at, count in enumerate(observed)
        if count
    ]
    line = (
        f"{(at + 0.5) * step:.1f},{_HEIGHT - count * scale:.1f}"
        for at, count in enumerate(expected)
    )
    start, end = moments([counts["start"], counts["end"]], unit)
    return Timeline(
        bars, " ".join(line) or f"0,{_HEIGHT} {_WIDTH},{_HEIGHT}", max(observed), start, end
    )
