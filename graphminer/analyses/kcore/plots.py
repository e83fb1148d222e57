"""The size of every core, and the components of the chosen one."""

from itertools import accumulate
from typing import NamedTuple

from graphminer.analyses.kcore.shell_plot import SHELLS
from graphminer.core.queries import Record, SqlFile
from graphminer.report.drawing.scales import Linear, Log
from graphminer.report.drawing.style import BLUE, ORANGE
from graphminer.report.plots import Panel, Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_sizes
from graphminer.report.presentation import Details, Figure

SQL = SqlFile("report/plots")


class Cores(NamedTuple):
    shells: list[Record]  # a core number, and how many nodes have it; lowest first
    k: int
    components: list[Record]  # of the k-core: a size, and how many have it


def fetch(view: RunView) -> Cores:
    shells = view.graph.rows(SQL.counts(table=view.table("kcore"), column="core"))
    return Cores(shells, view.summary["k"], sorted(map(tuple, view.summary["size_counts"])))


def draw(sheet: Sheet, data: Cores) -> None:
    panels = sheet.panels(2 if len(data.components) > 1 else 1)
    _draw_shells(panels[0], data.shells)
    if len(panels) > 1:
        draw_sizes(panels[1], "component", "components", data.components)
        panels[1].note(f"Components of the {data.k}-core")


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
