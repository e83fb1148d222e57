"""OddBall's laws: the egonets, the fitted line, and the nodes farthest from it."""

from typing import Any, NamedTuple

from graphminer.analyses.anomalies.flagged import of_kind, ranking
from graphminer.core.queries import Record, SqlFile
from graphminer.report.drawing.scales import Log, number
from graphminer.report.drawing.style import GOLD, GREEN, GREY, INK, ORANGE, PURPLE
from graphminer.report.plots import Cell, Panel, Plot, RunView, Sheet

SQL = SqlFile("analyses/anomalies/report")
_LABELS_PER_KIND = 4
_AXES = {
    "neighbors": "neighbours",
    "edges": "edges in the egonet",
    "weight": "weight of the egonet",
    "eigenvalue": "eigenvalue of the egonet",
}
# By a law's y: the kinds that break it.
_KINDS = {
    "edges": {"near-clique": ORANGE, "near-star": GREEN},
    "weight": {"heavy-vicinity": PURPLE},
    "eigenvalue": {"dominant-pair": GOLD},
}


class LawPanel(NamedTuple):
    x: str
    y: str
    constant: float
    exponent: float
    cells: list[Cell]
    outliers: dict[str, list[Record]]  # by kind: x, y, a label, and how many nodes are just there


def fetch(view: RunView) -> list[LawPanel]:
    return [_fetch_law(view, fit) for fit in view.summary["fits"].values()]


def _fetch_law(view: RunView, fit: dict[str, Any]) -> LawPanel:
    axes = {"egonets": view.table("anomalies"), "x": fit["x"], "y": fit["y"]}
    given = {"label": view.graph.label, "ranking": ranking(view), "limit": _LABELS_PER_KIND}
    outliers = {
        kind: view.graph.rows(SQL.outliers(of_kind=of_kind(view, kind), **given, **axes))
        for kind in _KINDS[fit["y"]]
        if kind in view.summary["kinds"]
    }
    cells = view.log_cells(SQL.egonets(**axes))
    return LawPanel(fit["x"], fit["y"], fit["constant"], fit["exponent"], cells, outliers)


def draw(sheet: Sheet, laws: list[LawPanel]) -> None:
    if not laws:
        sheet.panel().say("No node has a neighbour, so there is no law to fit.")
        return
    for panel, law in sheet.panels_for(laws):
        _draw_law(panel, law)


def _draw_law(panel: Panel, law: LawPanel) -> None:
    xs, ys, _ = zip(*law.cells, strict=True)
    counts = ("neighbors", "edges")
    panel.frame(
        Log(_AXES[law.x], xs, whole=law.x in counts), Log(_AXES[law.y], ys, whole=law.y in counts)
    )
    panel.note(f"Fit: {law.y} = {number(law.constant)} · {law.x}^{law.exponent:.2f}")
    panel.cloud(law.cells)
    panel.curve(lambda x: law.constant * x**law.exponent, INK, "fit")
    if law.y == "edges":
        panel.curve(lambda x: x * (x + 1) / 2, GREY, "clique", dashes="--")
        panel.curve(lambda x: x, GREY, "star", dashes=":")

    callouts = []
    for kind, places in law.outliers.items():
        color = _KINDS[law.y][kind]
        panel.dots([(x, y) for x, y, _, _ in places], color, kind)
        callouts += [(x, y, label, color, nodes) for x, y, label, nodes in places]
    panel.name_points(callouts)


PLOTS = [
    Plot(
        "anomalies",
        "OddBall: egonets against their laws",
        fetch,
        draw,
        "Each node's egonet against the law that this graph follows; the farther from the fit, "
        "the odder. A label such as “17 +24” is node 17 and 24 others at that place.",
    )
]
