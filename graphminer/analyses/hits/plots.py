"""How hub and authority scores fall with their rank."""

from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.scores import Scores, draw_scores, fetch_scores


def fetch(view: RunView) -> list[Scores]:
    return [fetch_scores(view, "hits", kind, f"{kind} score") for kind in ("hub", "authority")]


def draw(sheet: Sheet, kinds: list[Scores]) -> None:
    for panel, scores in sheet.panels_for(kinds):
        draw_scores(panel, scores)


PLOTS = [
    Plot(
        "hits",
        "Hubs and authorities",
        fetch,
        draw,
        "Nodes in order of each score, the highest named. A plateau that ends in a cliff suggests "
        "one dense group that takes nearly all the score.",
    )
]
