"""A column of scores against the nodes' degrees, with the highest named."""

import math
from functools import partial
from typing import NamedTuple

from graphminer.core.queries import Record, SqlFile
from graphminer.core.words import counted, label_text
from graphminer.report.drawing.scales import Log, Scale
from graphminer.report.drawing.style import ORANGE
from graphminer.report.plots import Cell, Plot, RunView, Sheet

SQL = SqlFile("report/plots")
_NAMED = 5


class ScoresByDegree(NamedTuple):
    cells: list[Cell]
    top: list[Record]


def against_degree_plot(
    table: str, column: str, name: str, scale: type[Scale], reading: str
) -> Plot[ScoresByDegree]:
    fetch, draw = partial(_fetch, table, column, scale), partial(_draw, name.lower(), scale)
    return Plot(table, f"{name} against degree", fetch, draw, reading)


def highest_with_degrees(view: RunView, table: str, column: str, count: int) -> list[Record]:
    """Fetch the degree, score and label of the nodes with the highest scores above 0."""
    return view.graph.rows(SQL.highest(points=view.against_degree(table, column), limit=count))


def _fetch(table: str, column: str, scale: type[Scale], view: RunView) -> ScoresByDegree:
    points = view.against_degree(table, column)
    if scale is Log:
        cells = view.log_cells(points)
    else:
        cells = [each._replace(x=math.exp(each.x)) for each in view.cells(SQL.log_x(points=points))]
    return ScoresByDegree(cells, highest_with_degrees(view, table, column, _NAMED))


def _draw(name: str, scale: type[Scale], sheet: Sheet, data: ScoresByDegree) -> None:
    panel = sheet.panel()
    if not data.cells:
        panel.say(f"Every node's {name} is 0.")
        return
    degrees, scores, _ = zip(*data.cells, *data.top, strict=True)
    axis = name if sheet.summary["exact"] else f"{name}, estimated"
    panel.frame(Log("neighbours", degrees, whole=True), scale(axis, scores))
    panel.cloud(data.cells)
    panel.name_points([(x, y, label_text(node), ORANGE) for x, y, node in data.top])
    if hidden := sheet.nodes - sum(cell.nodes for cell in data.cells):
        panel.note(f"Not shown: {counted(hidden, 'node')} at 0")
