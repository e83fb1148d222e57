"""How many components have each size, on log-log axes."""

from graphminer.analyses.components.sizes import fit_sizes
from graphminer.core.queries import Record
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution
from graphminer.report.plots.laws import draw_sizes
from graphminer.report.presentation import Details, Figure
from graphminer.report.summary import Points


def fetch(view: RunView) -> list[Record]:
    strong = view.has("strong_component_sizes")
    return view.whole("strong_component_sizes" if strong else "component_sizes")


def draw(sheet: Sheet, sizes: list[Record]) -> None:
    draw_sizes(sheet.panel(), "component", "components", sizes, fit_sizes(sizes))


PLOTS = [
    Plot(
        "components",
        "Component sizes",
        fetch,
        draw,
        "How many components have each size. A giant stands alone at the right; a spike among "
        "the small ones suggests copies of one pattern.",
        lambda run: not run.get("strong"),
    ),
    Plot(
        "strong_components",
        "Strong component sizes",
        fetch,
        draw,
        "How many strong components have each size. A node that is on no cycle is one by "
        "itself, so most directed graphs have a giant and many of size 1.",
        lambda run: bool(run.get("strong")),
    ),
]


def figures(run: Details) -> list[Figure]:
    kind = "strong component" if run.get("strong") else "component"
    return [
        Figure(f"{kind.capitalize()}s", run.get("count"), "components"),
        Figure(f"Largest {kind}", run.get("largest"), "largest", share_of_nodes=True),
    ]


def _sizes(view: RunView) -> Points:
    return view.whole("component_sizes") if view.has("component_sizes") else []


CHART = Distribution(
    "Component sizes", _sizes, "nodes in the component", "components", joining="dots"
)
