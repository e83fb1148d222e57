"""Priors against beliefs, or the size of each class, and how strongly the nodes lean."""

from typing import NamedTuple

from graphminer.core.queries import Record, SqlFile
from graphminer.report.drawing.scales import Linear, Log
from graphminer.report.drawing.style import BLUE, GREEN, GREY, ORANGE
from graphminer.report.plots import Cell, Panel, Plot, RunView, Sheet
from graphminer.report.plots.scores import Scores, draw_scores, fetch_scores

SQL = SqlFile("analyses/belief/report")
_BINS_PER_DECADE = 2
_NAMED_CLASSES = 6


class Beliefs(NamedTuple):
    cells: list[Cell]
    leanings: list[Record]  # is it positive, a magnitude, and its number of nodes without a prior


def fetch(view: RunView) -> Beliefs:
    beliefs = view.table("belief")
    (prior, belief) = view.graph.row(SQL.belief_units(beliefs=beliefs))
    if not prior:
        return Beliefs([], [])
    shares = view.cells(SQL.beliefs(beliefs=beliefs, prior_unit=prior, belief_unit=belief))
    return Beliefs(
        [Cell(x * prior, y * belief, nodes) for x, y, nodes in shares],
        view.graph.rows(SQL.leanings(beliefs=beliefs, per_decade=_BINS_PER_DECADE)),
    )


def draw(sheet: Sheet, data: Beliefs) -> None:
    if not data.cells:
        sheet.panel().say("Every prior is 0, and so is every belief.")
        return
    panels = sheet.panels(2 if data.leanings else 1)
    priors, beliefs, _ = zip(*data.cells, strict=True)
    panels[0].frame(Linear("prior", [0, *priors]), Linear("belief", [0, *beliefs]))
    panels[0].curve(lambda prior: prior, GREY, "belief = prior", dashes="--")
    panels[0].cloud(data.cells)
    if data.leanings:
        _draw_leanings(panels[1], data.leanings)


def _draw_leanings(panel: Panel, leanings: list[Record]) -> None:
    _, magnitudes, counts = zip(*leanings, strict=True)
    panel.frame(Log("magnitude of the belief", magnitudes), Log("nodes", counts, whole=True))
    panel.note("Nodes without a prior")
    for positive, name, color, marker in (
        (True, "positive", GREEN, "^"),
        (False, "negative", ORANGE, "v"),
    ):
        if points := [(size, count) for side, size, count in leanings if side == positive]:
            panel.dots(points, color, name, marker)


def draw_classes(sheet: Sheet, beliefs: Scores) -> None:
    left, right = sheet.panels(2)
    sizes = sorted(sheet.summary["classes"].items(), key=lambda each: -each[1])
    points = [(rank, nodes) for rank, (_, nodes) in enumerate(sizes, start=1)]
    left.frame(
        Linear("class, by falling size", [0.5, len(points) + 0.5], whole=True),
        Linear("nodes", [0, points[0][1] * 1.1], whole=True),
    )
    left.stems(points, BLUE, base=0)
    named = zip(points, sizes[:_NAMED_CLASSES], strict=False)
    left.name_points([(*point, name, ORANGE) for point, (name, _) in named])
    draw_scores(right, beliefs)


PLOTS = [
    Plot(
        "belief",
        "Priors and beliefs",
        fetch,
        draw,
        "A node off the dashed line was moved from its prior by its neighbours. A second panel,"
        " if any, shows how strongly the nodes without a prior lean, and which way.",
        lambda run: not run.get("classes"),
    ),
    Plot(
        "belief",
        "Classes and beliefs",
        lambda view: fetch_scores(view, "belief", "belief", "belief in its class"),
        draw_classes,
        "Left: the nodes in each class. Right: nodes in order of their belief. Those with a prior "
        "make the first plateau, and each step down is about a hop further from them.",
        lambda run: bool(run.get("classes")),
    ),
]
