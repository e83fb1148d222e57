"""How many components have each size, on log-log axes."""

from graphminer.analyses.components.sizes import fit_sizes
from graphminer.core.queries import Record
from graphminer.core.words import counted
from graphminer.report.drawing.style import ORANGE
from graphminer.report.page.charts import Distribution, Points, Rows
from graphminer.report.plots import Panel, Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_counts
from graphminer.report.power_law import Fit
from graphminer.report.presentation import Details, Figure


def fetch(view: RunView) -> list[Record]:
    strong = view.has("strong_component_sizes")
    return view.whole("strong_component_sizes" if strong else "component_sizes")


def draw(sheet: Sheet, sizes: list[Record]) -> None:
    draw_sizes(sheet.panel(), sizes, fit_sizes(sizes))


def draw_sizes(panel: Panel, sizes: list[Record], fit: Fit | None = None) -> None:
    """`sizes` has pairs of a size and its number of components, smallest first."""
    largest, ties = sizes[-1]
    if len(sizes) == 1:
        subject = "There is one component," if ties == 1 else f"There are {ties:,} components, each"
        panel.say(f"{subject} of {counted(largest, 'node')}.")
        return
    draw_counts(panel, "nodes in the component", "components", sizes, fit)
    panel.call_out([(largest, ties, f"largest: {counted(largest, 'node')}", ORANGE)])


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


def _sizes(rows: Rows) -> Points:
    return [(int(row["size"]), int(row["count"])) for row in rows]


CHART = Distribution(
    "Component sizes", "component_sizes", _sizes, "nodes", "components", joined=False
)
