"""The nodes that the model learns from, and the features that come from the labels."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.features.columns import OF_LABELS, Feature
from graphminer.analyses.predict.binning import Values
from graphminer.analyses.predict.model import BinnedSample, Floats
from graphminer.core.errors import InputError
from graphminer.core.queries import Query, Relation, Table

SQL = SqlFile("analyses/predict/predict")
FOLDS, NO_FOLD = 5, -1
MOST_OF_A_CLASS = 5_000
MOST_DRAWN = 10_000  # enough to place a value among the highest thousandth
FEWEST_GOOD = FOLDS  # one for each fold. With fewer, the unknown nodes stand in for them.
# Beside known good nodes, the unknown have this share of that side. They steady a short list.
UNKNOWN_SHARE = 0.3
_PRIOR = 2.0  # neighbours of the usual kind that each share is smoothed with
_LOTS = 2**31 - 1


class KnownSample:
    """Its arrays have a value for each sampled node of the `rows`. `known` has id and bad."""

    def __init__(
        self, run: Run, known: Table, rows: Table, features: Sequence[Feature], seed: int
    ) -> None:
        self._graph = graph = run.graph
        self._nodes = rows.rows
        self.bad, self.good = map(int, graph.row(SQL.class_sizes(known=known)))
        if not 0 < self.bad < self._nodes:
            share = "Every" if self.bad else "No"
            raise InputError(
                f"{share} node that could be ranked is known as bad, so there is nothing to learn."
            )
        self.has_good = self.good >= FEWEST_GOOD
        self._known = graph.table(SQL.shuffled(known=known, seed=seed, has_good=self.has_good))
        adjacency, lots = graph.adjacency.entries, min(_LOTS * MOST_DRAWN // rows.rows, _LOTS)
        self._known_links = graph.table(
            SQL.known_links(adjacency=adjacency, known=self._known, folds=FOLDS)
        )
        given = {"known": self._known, "seed": seed, "lots": lots, "most": MOST_OF_A_CLASS}
        self._rows = graph.table(SQL.sample(features=rows, **given))
        self._links = graph.table(SQL.sample_links(adjacency=adjacency, sample=self._rows))

        marks = [Feature(name, "") for name in ("gm_bad", "gm_turn", "gm_is_drawn", "degree")]
        plain = [each for each in features if each not in OF_LABELS]
        self._of_labels = [each for each in features if each in OF_LABELS]
        columns = self._fetch(self._rows, [*marks, *plain])
        self.degrees, self.is_drawn = columns["degree"], columns["gm_is_drawn"] == 1
        self.is_bad, self._is_good = columns["gm_bad"] == 1, columns["gm_bad"] == 0
        self._is_unknown = ~(self.is_bad | self._is_good)
        turns = np.where(self._is_unknown, np.cumsum(self._is_unknown), columns["gm_turn"])
        self.folds = turns % FOLDS
        self._plain = BinnedSample.of({x.name: columns[x.name] for x in plain}, self.is_drawn)

    def binned(self, fold: int) -> BinnedSample:
        """Give all features, as they are if the labels of one fold are not known."""
        rows = self.with_labels(SQL.sample_ids(sample=self._rows), fold, self._links)
        return self._plain | BinnedSample.of(self._fetch(rows, self._of_labels), self.is_drawn)

    def with_labels(self, features: Relation, fold: int, adjacency: Relation) -> Query:
        graph, given = self._graph, {"has_good": self.has_good, "fold": fold}
        near = graph.table(SQL.near(degrees=graph.degrees, known_links=self._known_links, **given))
        far = graph.table(SQL.far(adjacency=adjacency, near=near))
        usual = self.bad / (self.bad + self.good if self.has_good else self._nodes)
        tables = {"features": features, "near": near, "far": far, "known": self._known}
        return SQL.with_labels(**tables, **given, folds=FOLDS, prior=_PRIOR, usual=usual)

    def importance(self, fold: int) -> Floats:
        """Weigh the nodes outside a fold, so that the others together count as much as the bad."""
        used = self.folds != fold
        bad, good, unknown = (used & x for x in (self.is_bad, self._is_good, self._is_unknown))
        share = 1 if not good.any() else UNKNOWN_SHARE if unknown.any() else 0
        others = _spread(1 - share, good) + _spread(share, unknown)
        return np.asarray(bad + bad.sum() * others)

    @property
    def represented(self) -> Floats:
        """This has the number of nodes that each stands for, among those that are tested."""
        if self.has_good:
            return _spread(self.bad, self.is_bad) + _spread(self.good, self._is_good)
        return _spread(self.bad, self.is_bad) + _spread(self._nodes - self.bad, self._is_unknown)

    def _fetch(self, rows: Relation, features: Sequence[Feature]) -> dict[str, Values]:
        wanted = {each.name: each for each in features}
        fetched = self._graph.rows(SQL.in_order(rows=rows, features=wanted.values()))
        return {
            name: np.array(values, object if wanted[name].is_category else float)
            for name, values in zip(wanted, list(zip(*fetched, strict=True))[1:], strict=True)
        }


def _spread(total: float, among: NDArray[np.bool_]) -> Floats:
    return np.asarray(among * (total / max(among.sum(), 1)))
