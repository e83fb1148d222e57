"""How the cliques are shared among the nodes."""

from graphminer.report.plots.scores import scores_plot

PLOTS = [
    scores_plot(
        "cliques",
        "Cliques at each node",
        {"cliques": "number of {size}-cliques"},
        "Nodes in order of the cliques that they are in, the highest named. A plateau suggests "
        "the members of one larger clique.",
    )
]
