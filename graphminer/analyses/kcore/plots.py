"""The size of every core, and the components of the chosen one."""

from itertools import accumulate

from graphminer.analyses.kcore.shell_plot import SHELLS
from graphminer.core.queries import Record
from graphminer.report.drawing.scales import Linear, Log
from graphminer.report.drawing.style import BLUE, ORANGE
from graphminer.report.plots import Panel, Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution, survival
from graphminer.report.plots.laws import draw_sizes
from graphminer.report.presentation import Details, Figure


def fetch(view: RunView) -> list[Record]:
    return view.counts(view.table("kcore"), "core")


def draw(sheet: Sheet, shells: list[Record]) -> None:
    sizes = sorted(map(tuple, sheet.summary["size_counts"]))
    panels = sheet.panels(2 if len(sizes) > 1 else 1)
    _draw_shells(panels[0], shells)
    if len(panels) > 1:
        draw_sizes(panels[1], "component", "components", sizes)
        panels[1].note(f"Components of the {sheet.summary['k']}-core")


def _draw_shells(panel: Panel, shells: list[Record]) -> None:
    cores, counts = zip(*shells, strict=True)
    if len(shells) == 1:
        panel.say(f"Every node has core number {cores[0]:,}.")
        return
    nodes: dict[int, int] = dict(shells)
    inwards = range(cores[-1], cores[0] - 1, -1)
    sizes = list(accumulate(nodes.get(k, 0) for k in inwards))
    panel.frame(Linear("k", cores, whole=True), Log("nodes", [*counts, *sizes], whole=True))
    panel.line(list(zip(inwards, sizes, strict=True)), ORANGE, "in the k-core")
    panel.dots(shells, BLUE, "with core number k")


PLOTS = [
    Plot(
        "kcore",
        "Core sizes",
        fetch,
        draw,
        "The size of each k-core, and the nodes at each core number; a high last point is a "
        "large innermost core. A second panel, if any, shows the chosen k-core's components.",
    ),
    SHELLS,
]


def figures(run: Details) -> list[Figure]:
    return [Figure("Innermost core", run.get("max_core"), "max_core")]


CHART = Distribution(
    "Cores", lambda view: survival(fetch(view)), "k", "share of nodes in the k-core"
)
