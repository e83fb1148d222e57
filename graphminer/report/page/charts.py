"""Small charts of several graphs' distributions, on axes that they all share."""

import csv
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from graphminer.report.drawing.scales import Log, Scale
from graphminer.report.presentation import Presentations

Points = list[tuple[float, float]]
Rows = list[dict[str, str]]

# The frame, in the SVG's units
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 288, 8, 142


class Distribution(NamedTuple):
    title: str
    table: str
    points: Callable[[Rows], Points]
    x: str
    y: str
    x_scale: type[Scale] = Log
    joined: bool = True


class Chart(NamedTuple):
    distribution: Distribution
    x_ticks: dict[int, str]
    y_ticks: dict[int, str]
    places: list[tuple[int, int]]


def charts(
    outputs: Sequence[tuple[Path, Mapping[str, Any]]], presentations: Presentations
) -> list[list[Chart]]:
    """Chart, for each output folder and its summary, each distribution that any of them has."""
    found: list[list[Chart]] = [[] for _ in outputs]
    for name, presentation in presentations.items():
        if not (kind := presentation.chart()):
            continue
        series = [_read(kind, folder) if name in run["analyses"] else [] for folder, run in outputs]
        if not any(series):
            continue
        xs, ys = zip(*(point for points in series for point in points), strict=True)
        x, y = kind.x_scale(kind.x, xs, whole=True), Log(kind.y, ys, whole=min(ys) >= 1)
        x_ticks = {_along(x, at, _LEFT, _RIGHT): text for at, text in _few(x).items()}
        y_ticks = {_along(y, at, _BOTTOM, _TOP): text for at, text in _few(y).items()}
        for row, points in zip(found, series, strict=True):
            places = (
                (_along(x, x.place(a), _LEFT, _RIGHT), _along(y, y.place(b), _BOTTOM, _TOP))
                for a, b in points
            )
            row.append(Chart(kind, x_ticks, y_ticks, list(dict.fromkeys(places))))
    return found


def _read(kind: Distribution, folder: Path) -> Points:
    try:
        with (folder / f"{kind.table}.csv").open(encoding="utf-8", newline="") as file:
            return kind.points(list(csv.DictReader(file)))
    except (OSError, LookupError, ValueError):  # removed or edited since an earlier run
        return []


def _few(scale: Scale) -> dict[float, str]:
    ticks = list(scale.ticks(4).items())
    return dict(ticks[:: len(ticks) // 7 + 1])


def _along(scale: Scale, place: float, start: int, end: int) -> int:
    return round(start + (end - start) * (place - scale.low) / (scale.high - scale.low))
