"""How many nodes reach each PageRank."""

import math
from itertools import accumulate
from typing import NamedTuple

from graphminer.core.queries import Record, SqlFile
from graphminer.report.drawing.scales import Log
from graphminer.report.drawing.style import BLUE
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_law
from graphminer.report.power_law import Bin, Fit, fit_bins

SQL = SqlFile("analyses/pagerank/report")
_BINS_PER_DECADE = 100


class Ranks(NamedTuple):
    bins: list[Record]  # the least rank in each, and its number of nodes; highest first
    nodes: int
    fit: Fit | None


def fetch(view: RunView) -> Ranks:
    ranks = view.table("pagerank")
    rows = view.graph.rows(SQL.rank_bins(ranks=ranks, per_decade=_BINS_PER_DECADE))
    bins = [Bin(*row) for row in rows]
    # A bin stands at its least rank, so running totals are exact.
    counts: list[Record] = [(each.low, each.items) for each in bins]
    return Ranks(counts, view.nodes, fit_bins(bins, discrete=False))


def draw(sheet: Sheet, data: Ranks) -> None:
    panel = sheet.panel()
    ranks, counts = zip(*data.bins, strict=True)
    if math.isclose(ranks[0], ranks[-1], rel_tol=1e-5):
        panel.say(f"Every node has a PageRank of about {ranks[0]:.3g}.")
        return
    at_least = list(accumulate(counts))
    mean = 1 / data.nodes
    panel.frame(
        Log("PageRank", [*ranks, mean]),
        Log("nodes with at least this PageRank", at_least, whole=True),
    )
    panel.upright(mean, "the mean, 1 / nodes")
    panel.dots(list(zip(ranks, at_least, strict=True)), BLUE, "logarithmic bins")
    if data.fit:
        draw_law(panel, data.fit, data.fit.at_least)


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
