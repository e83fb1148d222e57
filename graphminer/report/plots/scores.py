"""A column of scores against their ranks, on log-log axes, with the first few named."""

from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from graphminer.core.queries import SqlFile
from graphminer.core.words import counted, label_text
from graphminer.report.drawing.scales import Log
from graphminer.report.drawing.style import BLUE, ORANGE
from graphminer.report.plots import Panel, Plot, RunView, Sheet
from graphminer.report.power_law import Bin

SQL = SqlFile("report/plots")
_BINS_PER_DECADE = 100
_NAMED = 5
_NOISE = 1e-9  # as a share of the top score


class Scores(NamedTuple):
    name: str
    points: list[tuple[int, float]]  # a rank and its score
    top: list[tuple[str, float]]
    nodes: int


def scores_plot(table: str, title: str, names: dict[str, str], reading: str) -> Plot[list[Scores]]:
    """Declare a panel for each column in `names`. An axis's name may have a summary's {key}."""

    def fetch(view: RunView) -> list[Scores]:
        return [fetch_scores(view, table, x, names[x].format(**view.summary)) for x in names]

    return Plot(table, title, fetch, _draw_each, reading)


def _draw_each(sheet: Sheet, columns: list[Scores]) -> None:
    for panel, scores in sheet.panels_for(columns):
        draw_scores(panel, scores)


def score_bins(view: RunView, table: str, column: str, floor: float = 0.0) -> list[Bin]:
    given = {"column": column, "floor": floor, "per_decade": _BINS_PER_DECADE}
    return [Bin(*row) for row in view.graph.rows(SQL.score_bins(table=view.table(table), **given))]


def running_totals(bins: list[Bin]) -> list[tuple[int, float]]:
    """Pair each bin's least score with its rank, which counts the nodes at or above it."""
    ranks = accumulate(each.items for each in bins)
    return [(rank, each.low) for rank, each in zip(ranks, bins, strict=True)]


def fetch_scores(view: RunView, table: str, column: str, name: str) -> Scores:
    reader = replace(view.finished.tables[table], ranking=(f"-{column}",))
    at = reader.names.index(column)
    top = [(label_text(row[0]), row[at]) for row in reader.top(_NAMED)]
    floor = top[0][1] * _NOISE
    points = running_totals(score_bins(view, table, column, floor))
    return Scores(name, points, [each for each in top if each[1] > floor], view.nodes)


def draw_scores(panel: Panel, data: Scores) -> None:
    if not data.points:
        panel.say(f"Every node's {data.name} is 0.")
        return
    top = [(rank, score) for rank, (_, score) in enumerate(data.top, start=1)]
    ranks, scores = zip(*top, *data.points, strict=True)
    panel.frame(
        Log("rank", ranks, whole=True), Log(data.name, scores, whole=isinstance(scores[0], int))
    )
    panel.line(sorted([*top, *(point for point in data.points if point[0] > len(top))]), BLUE)
    panel.dots(data.points, BLUE)
    labels = (label for label, _ in data.top)
    panel.name_points([(*point, label, ORANGE) for point, label in zip(top, labels, strict=True)])
    if hidden := data.nodes - data.points[-1][0]:
        panel.note(f"Not shown: {counted(hidden, 'node')} at or near 0")
