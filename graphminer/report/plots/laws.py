"""A fitted power law, drawn over log-binned points."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from graphminer.core.queries import Record
from graphminer.core.words import counted
from graphminer.report.drawing.scales import Log, number
from graphminer.report.drawing.style import BLUE, GREY, INK, ORANGE, PALE_BLUE
from graphminer.report.plots import Panel
from graphminer.report.power_law import Fit

_GROWTH = 1.6  # of each bin over the last
_POINTS_ON_LINE = 40


def draw_counts(
    panel: Panel, x_label: str, y_label: str, counts: Sequence[Record], fit: Fit | None
) -> None:
    """`counts` has pairs of a positive whole number and how often it occurs, smallest first."""
    binned = log_binned([row for row in counts if row[0] <= fit.largest]) if fit else []
    values, heights = zip(*counts, *binned, strict=True)
    panel.frame(Log(x_label, values, whole=True), Log(y_label, heights, whole=not binned))
    if fit is None:
        panel.dots(counts, BLUE)
        return
    panel.dots(counts, PALE_BLUE, "count")
    panel.dots(binned, BLUE, "mean in a logarithmic bin", marker="D")
    draw_law(panel, fit, fit.at)


def draw_sizes(
    panel: Panel, one: str, many: str, sizes: Sequence[Record], fit: Fit | None = None
) -> None:
    """Draw how many groups have each size. `one` and `many` are what such groups are called."""
    largest, ties = sizes[-1]
    if len(sizes) == 1:
        subject = f"There is one {one}," if ties == 1 else f"There are {ties:,} {many}, each"
        panel.say(f"{subject} of {counted(largest, 'node')}.")
        return
    draw_counts(panel, f"nodes in the {one}", many, sizes, fit)
    panel.call_out([(largest, ties, f"largest: {counted(largest, 'node')}", ORANGE)])


def draw_law(panel: Panel, fit: Fit, height: Callable[[float], float]) -> None:
    step = math.pow(fit.largest / fit.cutoff, 1 / _POINTS_ON_LINE)
    values = [fit.cutoff * step**index for index in range(_POINTS_ON_LINE + 1)]
    points = [(value, height(value)) for value in values]
    if fit.holds:
        panel.overline(points, INK, "power law")
    else:
        panel.overline(points, GREY, "best fit, not accepted", dashes=":")
    verdict = {"fits": "Power law", "near": "Nearly a power law"}.get(fit.verdict)
    opening = f"{verdict}\nexponent" if verdict else "No clear power law\nbest fit:"
    panel.corner(f"{opening} {fit.exponent:.2f} from {number(fit.cutoff, 3)}")


def log_binned(counts: Sequence[Record]) -> list[tuple[float, float]]:
    """Return each bin's middle, and its mean count over its whole numbers, absent ones too."""
    totals: Counter[tuple[int, int]] = Counter()
    first = last = counts[0][0]
    for value, count in counts:
        while value > last:
            first = last + 1
            last = max(first, round(first * _GROWTH) - 1)
        totals[first, last] += count
    return [(math.sqrt(a * b), total / (b - a + 1)) for (a, b), total in totals.items()]
