"""Formats rows as an aligned table, for people."""

import math
from collections.abc import Sequence
from numbers import Number
from typing import Any

from graphminer.core.words import event_texts, label_text, shortened, visible

LONGEST_CELL = 70
_MOST_DECIMALS = 8


def aligned(
    names: Sequence[str],
    rows: Sequence[Sequence[Any]],
    longest: int = LONGEST_CELL,
    time_unit: str | None = None,
) -> list[str]:
    """Return the lines of the table. Numbers are rounded and set to the right."""
    values = [[row[index] for row in rows] for index in range(len(names))]
    written = event_texts(dict(zip(names, values, strict=True)), time_unit)
    columns = [
        _column(name, each, longest, written.get(name))
        for name, each in zip(names, values, strict=True)
    ]
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _column(name: str, values: Sequence[Any], longest: int, texts: list[str] | None) -> list[str]:
    from rich.cells import cell_len

    style = _float_style([value for value in values if isinstance(value, float)])
    cells = [name, *(texts or (_cell(value, style, longest) for value in values))]
    width = max(map(cell_len, cells))
    cells.insert(1, "-" * width)
    gaps = [" " * (width - cell_len(cell)) for cell in cells]
    if any(isinstance(value, Number) and not isinstance(value, bool) for value in values):
        return [gap + cell for gap, cell in zip(gaps, cells, strict=True)]
    return [cell + gap for gap, cell in zip(gaps, cells, strict=True)]


def _cell(value: Any, float_style: str, longest: int) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format(value, f"z{float_style}")
    return shortened(visible(label_text(value)), longest)


def _float_style(values: Sequence[float]) -> str:
    """Choose one format for a whole column, so that the decimal points line up."""
    sizes = [abs(value) for value in values if value and math.isfinite(value)]
    if sizes and not 1e-4 <= max(sizes) < 1e15:
        return ".2e"
    if all(size.is_integer() for size in sizes):
        return ".0f"
    if min(sizes) >= 1000:
        return ".1f"
    # Four digits of the smallest, unless it is mere rounding noise beside the largest.
    smallest = min(size for size in sizes if size > max(sizes) * 1e-9)
    return f".{min(max(4, 3 - math.floor(math.log10(smallest))), _MOST_DECIMALS)}f"
