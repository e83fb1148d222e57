"""Densification, and the diameter over time."""

from statistics import geometric_mean
from typing import NamedTuple

from graphminer.core.words import moment
from graphminer.report.drawing.scales import Linear, Log, Time
from graphminer.report.drawing.style import BLUE, GREY, INK
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.presentation import Details, Figure


class Growth(NamedTuple):
    sizes: list[tuple[int, int]]  # nodes and edges
    exponent: float | None


class Diameters(NamedTuple):
    points: list[tuple[float, float]]
    gelling_point: float


def fetch_growth(view: RunView) -> Growth:
    sizes = {(nodes, edges) for _, nodes, edges, *_ in view.whole("evolve") if edges}
    return Growth(sorted(sizes), view.summary["densification_exponent"])


def draw_growth(sheet: Sheet, data: Growth) -> None:
    panel, exponent = sheet.panel(), data.exponent
    if exponent is None:
        panel.say("A fit takes two snapshots with different numbers of nodes.")
        return
    nodes, edges = zip(*data.sizes, strict=True)
    panel.frame(Log("nodes", nodes, whole=True), Log("edges", edges, whole=True))
    # A least-squares line passes through the mean of its points.
    x, y = geometric_mean(nodes), geometric_mean(edges)
    panel.curve(lambda n: y * n / x, GREY, "constant mean degree", dashes="--")
    panel.curve(lambda n: y * (n / x) ** exponent, INK, f"fit: exponent {exponent:.2f}")
    panel.dots(data.sizes, BLUE, "snapshot")


def fetch_diameters(view: RunView) -> Diameters:
    points = [(time, diameter) for time, *_, diameter in view.whole("evolve")]
    return Diameters(points, view.summary["gelling_point"])


def draw_diameters(sheet: Sheet, data: Diameters) -> None:
    panel = sheet.panel()
    times, diameters = zip(*data.points, strict=True)
    if len(times) == 1:
        panel.say(f"There is one snapshot, with an effective diameter of {diameters[0]:.2f}.")
        return
    panel.frame(Time("time", times), Linear("effective diameter", [0, *diameters]))
    panel.upright(data.gelling_point, f"gelling point, {moment(data.gelling_point)}")
    panel.line(data.points, BLUE)
    panel.dots(data.points, BLUE)
    if data.gelling_point in (times[0], times[-1]):
        panel.note("The peak is at an end, so the true gelling point may lie beyond it")


PLOTS = [
    Plot(
        "densification",
        "Densification",
        fetch_growth,
        draw_growth,
        "Each snapshot's edges against its nodes. A fit that is steeper than the dashed line means "
        "that degrees rise as the graph grows.",
    ),
    Plot(
        "diameter",
        "Diameter over time",
        fetch_diameters,
        draw_diameters,
        "Each snapshot's effective diameter. It peaks at the gelling point, when the parts join "
        "into a giant component, and in most real graphs shrinks after it.",
    ),
]


def figures(run: Details) -> list[Figure]:
    return [Figure("Densification exponent", run.get("densification_exponent"))]
