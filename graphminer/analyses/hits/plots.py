"""How hub and authority scores fall with their rank."""

from graphminer.report.plots.scores import scores_plot

PLOTS = [
    scores_plot(
        "hits",
        "Hubs and authorities",
        {"hub": "hub score", "authority": "authority score"},
        "Nodes in order of each score, the highest named. A plateau that ends in a cliff suggests "
        "one dense group that takes nearly all the score.",
    )
]
