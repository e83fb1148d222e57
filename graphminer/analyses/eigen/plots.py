"""The spectrum, with eigenvectors against one another or the Laplacian's Fiedler vector."""

import math
from functools import partial
from itertools import chain, combinations
from typing import Any, NamedTuple

from graphminer.core.queries import Name, Record, SqlFile
from graphminer.report.drawing.scales import Linear, number
from graphminer.report.drawing.style import BLUE, GOLD, GREEN, ORANGE, PURPLE
from graphminer.report.plots import Cell, Plot, RunView, Sheet
from graphminer.report.plots.distribution import Distribution
from graphminer.report.presentation import Details, Figure
from graphminer.report.summary import Points

SQL = SqlFile("analyses/eigen/report")
PLOT_SQL = SqlFile("report/plots")
_MOST_VECTORS = 6
_MOST_VALUES_WRITTEN = 10
_NOISE = 1e-12  # as a share of the top eigenvalue
_LEAST_SHARE = 0.1  # of a vector's squared length
_COLORS = (ORANGE, GREEN, PURPLE, GOLD)
_BIN = 1e-3  # of the Fiedler vector's range
_LAPLACIAN_ZERO = 1e-9
_ALL_ZERO = "Every eigenvalue found is 0, which occurs once for each component."

Spokes = dict[int, list[tuple[float, float]]]


class VectorPair(NamedTuple):
    x: str
    y: str
    overlap: float  # Σ|x||y|: 0 if every node lies on an axis, 1 if the magnitudes are equal
    cells: list[Cell]
    spokes: Spokes


def is_laplacian(run: Details) -> bool:
    return run.get("matrix") == "laplacian"


def fetch_values(view: RunView) -> list[float]:
    values = view.summary["values"]
    return [value if abs(value) > _NOISE * abs(values[0]) else 0.0 for value in values]


def fetch_laplacian_values(view: RunView) -> list[float]:
    return [value if value > _LAPLACIAN_ZERO else 0.0 for value in view.summary["values"]]


def draw_spectrum(order: str, if_all_zero: str, sheet: Sheet, values: list[float]) -> None:
    panel = sheet.panel()
    if not any(values):
        panel.say(if_all_zero)
        return
    points = list(enumerate(values, start=1))
    gap = max(map(abs, values)) * 0.1  # room for the figures
    room = [0, *(value + math.copysign(gap, value) for value in values if value)]
    panel.frame(Linear(order, [0.7, len(values) + 0.3], whole=True), Linear("eigenvalue", room))
    panel.stems(points, BLUE, base=0)
    if len(values) <= _MOST_VALUES_WRITTEN:
        for rank, value in points:
            panel.write(rank, value, number(value), below=value < 0)


def fetch_pairs(view: RunView) -> list[VectorPair]:
    """Fetch the least correlated pairs that show every vector, those with spokes first."""
    rows = view.whole("eigenspokes") if view.has("eigenspokes") else []
    with_spokes = {vector for _, _, _, vector, *_ in rows}
    ranks = sorted(range(1, len(view.summary["values"]) + 1), key=lambda r: r not in with_spokes)
    names = [f"v{rank}" for rank in sorted(ranks[:_MOST_VECTORS])]
    if len(names) < 2:
        return []
    vectors, columns = view.table("eigenvectors"), list(map(Name, names))
    pairs = list(combinations(names, 2))
    (sums,) = view.graph.rows(SQL.vector_overlaps(vectors=vectors, columns=columns, pairs=pairs))
    overlaps = dict(zip(pairs, sums, strict=True))
    chosen = min(
        (
            some
            for some in combinations(pairs, math.ceil(len(names) / 2))
            if len(set(chain(*some))) == len(names)
        ),
        key=lambda some: round(sum(overlaps[pair] for pair in some), 6),
    )
    members: list[Record] = []
    if rows:
        spokes = view.table("eigenspokes")
        members = view.graph.rows(SQL.spokes(spokes=spokes, vectors=vectors, columns=columns))
    return [
        VectorPair(
            x,
            y,
            overlaps[x, y],
            view.cells(SQL.vector_pair(vectors=vectors, x=x, y=y)),
            _spokes(members, names.index(x), names.index(y)),
        )
        for x, y in chosen
    ]


def _spokes(members: list[Record], x: int, y: int) -> Spokes:
    """Find the groups that stand away from the origin in one pair of vectors."""
    groups: Spokes = {}
    for spoke, *entries in members:
        groups.setdefault(spoke, []).append((entries[x], entries[y]))
    return {
        spoke: points
        for spoke, points in groups.items()
        if sum(math.hypot(*point) ** 2 for point in points) >= _LEAST_SHARE
    }


def draw_pairs(sheet: Sheet, pairs: list[VectorPair]) -> None:
    if not pairs:
        sheet.panel().say("There is only one eigenvector, and a pair takes two.")
        return
    for panel, pair in sheet.panels_for(pairs):
        points = [(0, 0), *pair.cells, *chain(*pair.spokes.values())]
        panel.frame(
            Linear(f"entry in {pair.x}", [point[0] for point in points]),
            Linear(f"entry in {pair.y}", [point[1] for point in points]),
        )
        panel.note(f"Overlap of magnitudes: {pair.overlap:.2f}")
        panel.cloud(pair.cells)
        callouts = []
        for spoke, members in pair.spokes.items():
            color = _COLORS[(spoke - 1) % len(_COLORS)]
            panel.dots(members, color, f"spoke {spoke}", in_legend=False)
            tip = max(members, key=lambda point: math.hypot(*point))
            callouts.append((*tip, f"spoke {spoke}: {len(members)} nodes", color))
        panel.call_out(callouts)


def fetch_fiedler(view: RunView) -> list[tuple[int, float]]:
    """Fetch some nodes' places in rising order, each with its entry."""
    if len(view.summary["values"]) < 2:
        return []
    pairs = SQL.vector_pair(vectors=view.table("eigenvectors"), x="v2", y="v2")
    (low, high, *_) = view.graph.row(PLOT_SQL.extent(points=pairs))
    width = (high - low) * _BIN or 1.0
    points, before = [], 0
    for _, least, most, nodes in view.graph.rows(
        PLOT_SQL.even_bins(table=pairs, column="x", width=width)
    ):
        points += [(before + 1, least), (before + nodes, most)]
        before += nodes
    return points


def draw_fiedler(sheet: Sheet, points: list[tuple[int, float]]) -> None:
    panel = sheet.panel()
    if not points:
        panel.say("There is only one eigenvector, and the Fiedler vector is the second.")
        return
    places, entries = zip(*points, strict=True)
    panel.frame(
        Linear("nodes, by rising entry", places, whole=True), Linear("entry in v2", [0, *entries])
    )
    panel.line(points, BLUE)
    panel.dots(points, BLUE)
    if sheet.summary["values"][1] <= _LAPLACIAN_ZERO:
        panel.note("The graph is not connected, so v2 only tells components apart")
    elif below := max((place for place, entry in points if entry < 0), default=0):
        panel.upright(below + 0.5, f"the cut: {below:,} negative, {places[-1] - below:,} not")


PLOTS: list[Plot[Any]] = [
    Plot(
        "eigenvalues",
        "Spectrum",
        fetch_values,
        partial(draw_spectrum, "rank, by magnitude", "Every eigenvalue is 0."),
        "A wide gap after the first eigenvalue suggests one dominant core. A pair of opposite "
        "sign and like size suggests a nearly bipartite part.",
        lambda run: not is_laplacian(run),
    ),
    Plot(
        "eigenvectors",
        "Eigenvector pairs",
        fetch_pairs,
        draw_pairs,
        "Each node at its entries in two eigenvectors. A spoke from the origin suggests a "
        "tightly knit group, or a hub and its neighbours.",
        lambda run: not is_laplacian(run),
    ),
    Plot(
        "eigenvalues",
        "Laplacian spectrum",
        fetch_laplacian_values,
        partial(draw_spectrum, "rank, from the smallest", _ALL_ZERO),
        "There is a 0 for each component. A gap after the first k eigenvalues suggests k groups "
        "with few links between them.",
        is_laplacian,
    ),
    Plot(
        "fiedler",
        "Fiedler vector",
        fetch_fiedler,
        draw_fiedler,
        "The entries of v2 in rising order. Their signs cut the graph in two; a step between two "
        "plateaus suggests a clean cut.",
        is_laplacian,
    ),
]


def figures(run: Details) -> list[Figure]:
    top = run["values"][0] if run.get("values") and not is_laplacian(run) else None
    return [Figure("Top eigenvalue", top, "eigenvalue")]


def _decay(view: RunView) -> Points:
    sizes = [abs(value) for value in fetch_values(view)]
    if is_laplacian(view.settings) or not any(sizes):
        return []
    return [(rank, size / max(sizes)) for rank, size in enumerate(sizes, start=1)]


CHART = Distribution(
    "Eigenvalues",
    _decay,
    "rank, by magnitude",
    "magnitude, as a share of the top eigenvalue",
    Linear,
    Linear,
    "line",
)
