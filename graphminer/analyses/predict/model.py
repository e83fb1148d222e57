"""A logistic regression over binned features, and the points that it gives to each bin."""

import warnings
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from graphminer.analyses.predict.binning import Bins, Values, bins_for

Floats = NDArray[np.float64]
Weights = dict[tuple[str, str], float]  # by feature and term
# scikit-learn's C. There may be more terms than bad nodes, so the weights are held close to 0.
_FREEDOM = 0.05
_MOST_STEPS = 500


class BinnedSample:
    """Some features of the sampled nodes, by name."""

    def __init__(self, bins: dict[str, Bins], places: dict[str, NDArray[np.intp]]) -> None:
        self.bins, self._places = bins, places

    @classmethod
    def of(cls, values: Mapping[str, Values], is_drawn: NDArray[np.bool_]) -> "BinnedSample":
        bins = {name: bins_for(column, is_drawn) for name, column in values.items()}
        return cls(bins, {name: bins[name].of(column) for name, column in values.items()})

    def __or__(self, other: "BinnedSample") -> "BinnedSample":
        return BinnedSample(self.bins | other.bins, self._places | other._places)

    def fit(self, is_bad: NDArray[np.bool_], importance: Floats) -> Weights:
        """Learn from the nodes whose `importance` is above 0."""
        from sklearn.exceptions import ConvergenceWarning  # it takes a second to import
        from sklearn.linear_model import LogisticRegression

        rows = importance > 0
        terms = {
            (name, term): values[self._places[name][rows]]
            for name, bins in self.bins.items()
            for term, values in bins.terms.items()
        }
        matrix = np.array(list(terms.values())).T
        matrix -= matrix.mean(axis=0)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            regression = LogisticRegression(C=_FREEDOM, max_iter=_MOST_STEPS)
            regression.fit(matrix, is_bad[rows], sample_weight=importance[rows])
        return dict(zip(terms, regression.coef_[0].tolist(), strict=True))

    def points(self, name: str, weights: Weights) -> Floats:
        """Give the points of each of a feature's bins. Its usual value has none."""
        bins = self.bins[name]
        points = np.zeros(bins.count)
        for term, values in bins.terms.items():
            points += weights.get((name, term), 0) * values
        return np.asarray(points - points[bins.usual_bin])

    def node_points(self, name: str, weights: Weights) -> Floats:
        return self.points(name, weights)[self._places[name]]

    def scores(self, weights: Weights) -> Floats:
        return np.asarray(np.sum([self.node_points(name, weights) for name in self.bins], axis=0))
