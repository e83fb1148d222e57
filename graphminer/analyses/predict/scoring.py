"""Turns the model into a scorecard, which SQL applies to every node."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.features.columns import Feature
from graphminer.analyses.predict.binning import Bins
from graphminer.analyses.predict.model import BinnedSample, Weights
from graphminer.analyses.predict.sample import KnownSample
from graphminer.core.queries import Query, Table
from graphminer.store.workspace import Kind

SQL = SqlFile("analyses/predict/predict")
_SCALE = 10_000.0  # points are whole numbers of this many to 1, so that no order of summing matters
_LOW, _HIGH = 1, 99  # the percentiles at which a feature's effect is shown
_OF_AN_EFFECT: dict[str, Kind] = {
    **dict.fromkeys(["feature", "description", "usual"], "text"),
    **dict.fromkeys(["effect", "least_points", "most_points"], "number"),
    "raised_by": "text",
}


class _Card(NamedTuple):
    """One feature's part of the scorecard: see sql/macros/model.sql."""

    number: int
    column: str
    edges: list[float]
    categories: list[str] | None
    points: list[int]


def scores(
    run: Run,
    rows: Query,
    features: Sequence[Feature],
    binned: BinnedSample,
    weights: Weights,
    known: Table,
) -> Query:
    """Select id, score, known and reasons for the `rows`, which have all the features."""
    cards, words = [], []
    for number, feature in enumerate(features):
        bins, points = binned.bins[feature.name], binned.points(feature.name, weights)
        whole = np.rint(points * _SCALE).astype(int).tolist()
        cards.append(_Card(number, feature.name, bins.edges, bins.categories, whole))
        texts = f"{feature.words} is ", f" (usually {_usual(bins)})"
        words.append((number, *(text.replace("; ", ", ") for text in texts)))
    graph, base = run.graph, len(cards)
    reasons = graph.table(SQL.reasons(rows=rows, cards=cards, base=base))
    wording = graph.table_of({"card": "integer", "opening": "text", "closing": "text"}, words)
    return SQL.scores(reasons=reasons, known=known, words=wording, base=base, scale=_SCALE)


def effects(
    run: Run,
    features: Sequence[Feature],
    sample: KnownSample,
    binned: BinnedSample,
    weights: Weights,
) -> Table:
    """Make a table of how far each feature moves the scores, and which of its values raise them."""
    rows = []
    for each in features:
        bins, of_bins = binned.bins[each.name], binned.points(each.name, weights)
        points = binned.node_points(each.name, weights)[sample.is_drawn]
        least, most = np.percentile(points, [_LOW, _HIGH], method="nearest")
        described = each.name, each.words, _usual(bins)
        rows.append((*described, points.std(), least, most, _best_bin(bins, int(of_bins.argmax()))))
    return run.graph.table_of(_OF_AN_EFFECT, rows)


def _best_bin(bins: Bins, best: int) -> str:
    if bins.categories is not None:
        return [*bins.categories, "another value"][best]
    if best == bins.count - 1:
        return "no value"
    return "a high value" if best > bins.usual_bin else "a low value" if bins.edges else "nothing"


def _usual(bins: Bins) -> str:
    """Write it as the macro `in_words` writes a node's own value."""
    usual = bins.usual
    if usual is None or isinstance(usual, str):
        return "missing" if usual is None else usual
    if math.isnan(usual):
        return "missing"
    digits = max(3, len(f"{abs(usual):.0f}"))
    return np.format_float_positional(usual, digits, fractional=False, trim="-")
