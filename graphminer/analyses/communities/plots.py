"""How many communities have each size, on log-log axes."""

from graphminer.core.queries import Record
from graphminer.core.words import counted
from graphminer.report.drawing.style import ORANGE
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_counts
from graphminer.report.presentation import Details, Figure


def fetch(view: RunView) -> list[Record]:
    return view.whole("community_sizes")


def draw(sheet: Sheet, sizes: list[Record]) -> None:
    panel = sheet.panel()
    largest, ties = sizes[-1]
    if len(sizes) == 1:
        subject = (
            "There is one community," if ties == 1 else f"There are {ties:,} communities, each"
        )
        panel.say(f"{subject} of {counted(largest, 'node')}.")
        return
    draw_counts(panel, "nodes in the community", "communities", sizes, None)
    panel.call_out([(largest, ties, f"largest: {counted(largest, 'node')}", ORANGE)])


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
