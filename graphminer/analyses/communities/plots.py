"""How many communities have each size, on log-log axes."""

from graphminer.core.queries import Record
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_sizes
from graphminer.report.presentation import Details, Figure


def fetch(view: RunView) -> list[Record]:
    return view.whole("community_sizes")


def draw(sheet: Sheet, sizes: list[Record]) -> None:
    draw_sizes(sheet.panel(), "community", "communities", sizes)


PLOTS = [
    Plot(
        "communities",
        "Community sizes",
        fetch,
        draw,
        "How many communities have each size. One far to the right, with a low modularity, means "
        "that a single label flooded the graph's core.",
    )
]


def figures(run: Details) -> list[Figure]:
    return [Figure("Communities", run.get("count")), Figure("Modularity", run.get("modularity"))]
