"""How the walk's scores fall with their rank."""

from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.scores import Scores, draw_scores, fetch_scores


def fetch(view: RunView) -> Scores:
    return fetch_scores(view, "rwr", "rwr", "score")


def draw(sheet: Sheet, scores: Scores) -> None:
    draw_scores(sheet.panel(), scores)


PLOTS = [
    Plot(
        "rwr",
        "Random walk with restart",
        fetch,
        draw,
        "Nodes in order of their scores, the highest named. A cliff suggests the edge of the "
        "group around the starting nodes.",
    )
]
