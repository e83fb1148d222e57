"""How the walk's scores fall with their rank."""

from graphminer.report.plots.scores import scores_plot

PLOTS = [
    scores_plot(
        "rwr",
        "Random walk with restart",
        {"rwr": "score"},
        "Nodes in order of their scores, the highest named. A cliff suggests the edge of the "
        "group around the starting nodes.",
    )
]
