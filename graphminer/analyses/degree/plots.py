"""How many nodes have each degree, on log-log axes."""

from graphminer.core.words import counted
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution, survival
from graphminer.report.plots.laws import draw_counts
from graphminer.report.power_law import fit_counts
from graphminer.report.presentation import Details, Figure
from graphminer.report.summary import Points

# By the axis's name: pairs of a degree and its number of nodes.
Distributions = dict[str, list[tuple[int, int]]]

_DIRECTED = {"in": "in-degree", "out": "out-degree", "total": "total degree"}
_UNDIRECTED = {"total": "degree"}


def fetch(view: RunView) -> Distributions:
    rows = view.whole("degree_distribution")
    names = _DIRECTED if view.graph.facts.directed else _UNDIRECTED
    return {
        name: [(degree, count) for kind, degree, count in rows if kind == wanted]
        for wanted, name in names.items()
    }


def draw(sheet: Sheet, distributions: Distributions) -> None:
    for panel, (name, counts) in sheet.panels_for(distributions.items()):
        if len(counts) == 1:
            panel.say(f"Every node has {name} {counts[0][0]:,}.")
            continue
        shown = [(degree, count) for degree, count in counts if degree]
        draw_counts(panel, name, "nodes", shown, fit_counts(shown))
        if zeros := dict(counts).get(0):
            panel.note(f"Not shown: {counted(zeros, 'node')} of {name} 0")


PLOTS = [
    Plot(
        "degree",
        "Degree distribution",
        fetch,
        draw,
        "How many nodes have each degree, on log-log axes. A straight line suggests a power "
        "law, and a spike a limit or a template.",
    )
]


def figures(run: Details) -> list[Figure]:
    return [
        Figure("Mean degree", run.get("mean_degree")),
        Figure("Largest degree", run.get("max_degree"), "max_degree"),
    ]


def _survival(view: RunView) -> Points:
    return survival(row[1:] for row in view.whole("degree_distribution") if row[0] == "total")


CHART = Distribution("Degrees", _survival, "degree", "share of nodes with at least this degree")
