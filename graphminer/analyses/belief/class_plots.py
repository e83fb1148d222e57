"""The size of each class, and how sure the beliefs are."""

from typing import NamedTuple

from graphminer.report.drawing.scales import Linear
from graphminer.report.drawing.style import BLUE, ORANGE
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.scores import Scores, draw_scores, fetch_scores
from graphminer.report.presentation import Details

_NAMED = 6


class Classes(NamedTuple):
    sizes: list[tuple[str, int]]  # the largest first
    beliefs: Scores


def has_classes(run: Details) -> bool:
    return bool(run.get("classes"))


def fetch(view: RunView) -> Classes:
    sizes = sorted(view.summary["classes"].items(), key=lambda each: -each[1])
    return Classes(sizes, fetch_scores(view, "belief", "belief", "belief in its class"))


def draw(sheet: Sheet, data: Classes) -> None:
    left, right = sheet.panels(2)
    points = [(rank, nodes) for rank, (_, nodes) in enumerate(data.sizes, start=1)]
    left.frame(
        Linear("class, by falling size", [0.5, len(points) + 0.5], whole=True),
        Linear("nodes", [0, points[0][1] * 1.1], whole=True),
    )
    left.stems(points, BLUE, base=0)
    named = zip(points, data.sizes[:_NAMED], strict=False)
    left.call_out([(*point, left.short(name), ORANGE) for point, (name, _) in named])
    draw_scores(right, data.beliefs)


CLASSES = Plot(
    "belief",
    "Classes and beliefs",
    fetch,
    draw,
    "Left: the nodes in each class. Right: nodes in order of their belief. Those with a prior make "
    "the first plateau, and each step down is about a hop further from them.",
    has_classes,
)
