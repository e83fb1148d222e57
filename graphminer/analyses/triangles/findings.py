"""Nodes with far too many or far too few triangles for their degree."""

import math
from collections.abc import Iterable
from itertools import accumulate, groupby
from statistics import median

from graphminer.analyses.surprise import LEAST_AMONG_PEERS, surprises
from graphminer.core.queries import Record, SqlFile
from graphminer.core.words import counted, label_text
from graphminer.report.findings import FEWEST_NODES, MOST_NODES, Finding
from graphminer.report.view import RunView

SQL = SqlFile("analyses/triangles/report")
_LEAST_IN_BIN = 5
_LEAST_DEGREE = 10
_OUTLIER_FACTOR = 10  # between a node's triangles and the trend
_LEAST_DEVIATION = 0.1
_LEAST_CLUSTERING = 0.25  # for too many: hubs close some triangles by chance alone
_LEAST_EXPECTED = 50  # for too few


def find(view: RunView) -> Iterable[Finding]:
    if view.nodes < FEWEST_NODES or not view.has("triangles"):
        return
    if not (view.summary.get("exact") and view.summary["count"]):
        return
    graph = view.graph
    tables = {"triangles": view.table("triangles"), "nodes": graph.nodes, "degrees": graph.degrees}
    points = graph.table(SQL.triangle_points(**tables))
    if not (trend := _trend(view.graph.rows(SQL.triangle_cells(points=points)))):
        return
    for many in True, False:
        line = {"intercept": trend[0], "slope": trend[1]}
        residuals = SQL.triangle_residuals(points=points, many=many, **line)
        rows = view.graph.rows(
            SQL.triangle_outliers(
                residuals=surprises(graph, residuals, _LEAST_DEVIATION),
                many=many,
                factor=_OUTLIER_FACTOR,
                least_degree=_LEAST_DEGREE,
                least_surprise=LEAST_AMONG_PEERS,
                least_clustering=_LEAST_CLUSTERING,
                least_expected=_LEAST_EXPECTED,
                limit=MOST_NODES,
            )
        )
        if rows and _stand_out(rows):
            yield _finding(rows, many)


def _stand_out(rows: list[Record]) -> bool:
    """A few must be surprising. Enough for a clique need not be, as they are their own peers."""
    return len(rows) > _LEAST_DEGREE or any(row[4] >= LEAST_AMONG_PEERS for row in rows)


def _trend(cells: list[Record]) -> tuple[float, float] | None:
    """ln(triangles + 1) on ln(degree), by medians throughout, so that outliers cannot bend it."""
    bins = []
    for _, group in groupby(cells, key=lambda cell: cell[0]):
        _, xs, ys, counts = zip(*group, strict=True)
        if (nodes := sum(counts)) >= _LEAST_IN_BIN:
            middle = next(i for i, below in enumerate(accumulate(counts)) if 2 * below >= nodes)
            bins.append((nodes, xs[middle], ys[middle]))
    if not bins:
        return None
    if len(bins) < 3:  # too few for a slope, so assume the same clustering at every degree
        _, x, y = max(bins)
        return y - 2 * x, 2.0
    slopes = (median((y - v) / (x - u) for _, u, v in bins if u != x) for _, x, y in bins)
    slope = min(max(median(slopes), 0.0), 2.0)
    return median(y - slope * x for _, x, y in bins), slope


def _finding(rows: list[Record], many: bool) -> Finding:
    label, degree, triangles, logarithm, surprise, count = rows[0]
    node = label_text(label)
    expected = max(math.expm1(logarithm), 0.0)
    case = (
        f"{counted(degree, 'neighbour')} and {counted(int(triangles), 'triangle')}, where the "
        f"trend predicts {'under 1' if expected < 1 else f'about {expected:,.0f}'}"
    )
    amount = f"far too {'many' if many else 'few'} triangles"
    if count == 1:
        text = f"Node {node} has {amount} for its degree: {case}."
    else:
        text = f"{count:,} nodes have {amount} for their degree. The plainest case is node {node}, "
        text += f"with {case}."
    return Finding(
        kind="triangle-outlier",
        text=text,
        nodes=[row[0] for row in rows],
        odd=True,
        surprise=surprise if surprise >= LEAST_AMONG_PEERS else None,
        precedence=10,
        figures={
            "side": "many" if many else "few",
            "count": count,
            "degree": degree,
            "triangles": int(triangles),
            "expected": expected,
        },
    )
