"""Each node's betweenness against its degree."""

from graphminer.report.drawing.scales import Log
from graphminer.report.plots.against_degree import against_degree_plot

PLOTS = [
    against_degree_plot(
        "betweenness",
        "betweenness",
        "Betweenness",
        Log,
        "Betweenness usually rises with degree. A node high at the left is a broker: its few links "
        "join parts that have little else between them.",
    )
]
