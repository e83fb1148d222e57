"""The radius plot and the hop plot."""

from graphminer.core.queries import Record
from graphminer.core.words import counted
from graphminer.report.drawing.scales import Linear, Log
from graphminer.report.drawing.style import BLUE
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution
from graphminer.report.presentation import Details, Figure
from graphminer.report.summary import Points


def fetch_radii(view: RunView) -> list[Record]:
    return view.counts(view.table("radius"), "radius")


def draw_radii(sheet: Sheet, counts: list[Record]) -> None:
    panel = sheet.panel()
    radii, nodes = zip(*counts, strict=True)
    if len(counts) == 1:
        bound = "" if sheet.converged else "at least "
        panel.say(f"Every node has a radius of {bound}{counted(radii[0], 'hop')}.")
        return
    panel.frame(
        Linear("radius: hops to reach 90% of the component", radii, whole=True),
        Log("nodes", [1, *nodes], whole=True),
    )
    panel.stems(counts, BLUE)
    if not sheet.converged:
        panel.note("The largest radius is a lower bound")


def fetch_hops(view: RunView) -> list[Record]:
    return view.whole("hop_plot")


def draw_hops(sheet: Sheet, points: list[Record]) -> None:
    panel, diameter = sheet.panel(), sheet.summary["effective_diameter"]
    if len(points) == 1:
        panel.say("No node is linked to another.")
        return
    hops, pairs = zip(*points, strict=True)
    panel.frame(
        Linear("hops", hops, whole=True), Log("pairs of nodes within reach", pairs, whole=True)
    )
    bound = "" if sheet.converged else "at least "
    panel.upright(diameter, f"effective diameter, {bound}{diameter:.2f}")
    panel.line(points, BLUE)
    panel.dots(points, BLUE)


PLOTS = [
    Plot(
        "radius",
        "Radius plot",
        fetch_radii,
        draw_radii,
        "How many nodes have each radius. Where there is a giant component it makes the main "
        "peak, with its whiskers to the right and small components to the left.",
    ),
    Plot(
        "hop_plot",
        "Hop plot",
        fetch_hops,
        draw_hops,
        "The pairs of nodes within each number of hops. The dashed line is where 90% of the "
        "connected pairs are reached.",
    ),
]


def figures(run: Details) -> list[Figure]:
    return [
        Figure(
            "Effective diameter",
            run.get("effective_diameter"),
            "diameter",
            decimals=2,
            meaning="the effective diameter: 90% of connected pairs are within that many hops",
        ),
        Figure("Average distance", run.get("average_distance"), decimals=2),
    ]


def _shares_of_pairs(points: Points, nodes: int) -> Points:
    return [(hops, pairs / nodes**2) for hops, pairs in points if hops]


CHART = Distribution(
    "Hop plot",
    fetch_hops,
    "hops",
    "share of all pairs of nodes within reach",
    x_scale=Linear,
    y_scale=Linear,
    joining="line",
    shown=_shares_of_pairs,
)
