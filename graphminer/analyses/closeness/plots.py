"""Each node's harmonic centrality against its degree."""

from graphminer.report.drawing.scales import Linear
from graphminer.report.plots.against_degree import against_degree_plot

PLOTS = [
    against_degree_plot(
        "closeness",
        "harmonic",
        "Harmonic centrality",
        Linear,
        "A node high at the left has few links, but to well-placed nodes. Points far below the "
        "rest are in small components, or reach few others.",
    )
]
