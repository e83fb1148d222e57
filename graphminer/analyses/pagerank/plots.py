"""How many nodes reach each PageRank."""

import math

from graphminer.report.drawing.scales import Log
from graphminer.report.drawing.style import BLUE
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution, survival
from graphminer.report.plots.laws import draw_law
from graphminer.report.plots.scores import running_totals, score_bins
from graphminer.report.power_law import Bin, fit_bins
from graphminer.report.summary import Points


def fetch(view: RunView) -> list[Bin]:
    return score_bins(view, "pagerank", "pagerank")


def draw(sheet: Sheet, bins: list[Bin]) -> None:
    panel = sheet.panel()
    at_least, ranks = zip(*running_totals(bins), strict=True)
    if math.isclose(ranks[0], ranks[-1], rel_tol=1e-5):
        panel.say(f"Every node has a PageRank of about {ranks[0]:.3g}.")
        return
    mean = 1 / sheet.nodes
    panel.frame(
        Log("PageRank", [*ranks, mean]),
        Log("nodes with at least this PageRank", at_least, whole=True),
    )
    panel.upright(mean, "the mean, 1 / nodes")
    panel.dots(list(zip(ranks, at_least, strict=True)), BLUE, "logarithmic bins")
    if fit := fit_bins(bins, discrete=False):
        draw_law(panel, fit, fit.at_least)


PLOTS = [
    Plot(
        "pagerank",
        "PageRank distribution",
        fetch,
        draw,
        "The points at the lower right are the nodes with the highest PageRank. "
        "A straight line suggests a power law.",
    )
]


def _survival(view: RunView) -> Points:
    return survival((each.low * view.nodes, each.items) for each in fetch(view))


CHART = Distribution(
    "PageRank",
    _survival,
    "PageRank × nodes, so that the mean is 1",
    "share of nodes with at least this PageRank",
)
