"""How the cliques are shared among the nodes."""

from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.scores import Scores, draw_scores, fetch_scores


def fetch(view: RunView) -> Scores:
    return fetch_scores(view, "cliques", "cliques", f"number of {view.summary['size']}-cliques")


def draw(sheet: Sheet, scores: Scores) -> None:
    draw_scores(sheet.panel(), scores)


PLOTS = [
    Plot(
        "cliques",
        "Cliques at each node",
        fetch,
        draw,
        "Nodes in order of the cliques that they are in, the highest named. A plateau suggests "
        "the members of one larger clique.",
    )
]
