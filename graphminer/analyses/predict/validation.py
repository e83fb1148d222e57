"""How far to trust the scores, by cross-validation, and that in a sentence."""

import math
from typing import Any

import numpy as np

from graphminer.analyses.base import Run
from graphminer.analyses.predict.model import Floats
from graphminer.analyses.predict.sample import FEWEST_GOOD, FOLDS, KnownSample
from graphminer.core.words import counted

FEWEST_BAD = 2 * FOLDS  # to be tested
# An AUC must pass a half by this many of chance's standard errors. Two would let too many through,
# since the folds' models share their data.
LEAST_ERRORS_ABOVE_CHANCE = 3
WEAK_AUC = 0.6  # with many labels, even a ranking that is of little use beats chance
# The shares of the ranking at which the lift is given.
_SHARES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1]
_OPENINGS = {
    "chance": "No better than chance, as far as these labels can tell: the",
    "weak": "Only a little better than chance: the",
    "better than chance": "The",
}


def cross_validated(run: Run, sample: KnownSample) -> dict[str, Any]:
    """Score each fold by a model that has seen none of its labels, even as a neighbour's."""
    tested = sample.represented > 0
    bad, others = int((tested & sample.is_bad).sum()), int((tested & ~sample.is_bad).sum())
    if bad < FEWEST_BAD or others < FEWEST_GOOD:
        return {"verdict": "untested", "auc": None, "degree_auc": None}
    scores = np.zeros(len(tested))
    for fold in range(FOLDS):
        run.progress(f"fold {fold + 1} of {FOLDS}", fold / FOLDS)
        binned, held_back = sample.binned(fold), sample.folds == fold
        weights = binned.fit(sample.is_bad, sample.importance(fold))
        scores[held_back] = binned.scores(weights)[held_back]
    model = ranking_figures(sample, scores)
    # To be fair to the degree, it may rank either way.
    high, low = ranking_figures(sample, sample.degrees), ranking_figures(sample, -sample.degrees)
    degree = max(high, low, key=lambda each: each["auc"]) | {"is_low": low["auc"] > high["auc"]}
    error = math.sqrt((bad + others + 1) / (12 * bad * others))  # of Mann and Whitney's statistic
    is_better = model["auc"] - 0.5 >= LEAST_ERRORS_ABOVE_CHANCE * error
    verdict = "weak" if model["auc"] < WEAK_AUC else "better than chance"
    usual = float(sample.bad / sample.represented.sum())
    figures = {"verdict": verdict if is_better else "chance", "chance_precision": usual, **model}
    return figures | {f"degree_{name}": value for name, value in degree.items()}


def ranking_figures(sample: KnownSample, scores: Floats) -> dict[str, Any]:
    """The precision is among as many of the first as there are bad nodes. Ties share the credit."""
    from sklearn.metrics import auc, roc_curve

    represented = sample.represented
    total, tested = represented.sum(), represented > 0
    false, true, _ = roc_curve(
        sample.is_bad[tested], scores[tested], sample_weight=represented[tested]
    )
    taken = true * sample.bad + false * (total - sample.bad)
    shares = [share for share in _SHARES if share * tested.sum() >= FEWEST_BAD]
    return {
        "auc": float(auc(false, true)),
        "precision": float(np.interp(sample.bad, taken, true)),
        "lift": [[x, float(np.interp(x * total, taken, true) / x)] for x in shares],
    }


def headline(summary: dict[str, Any]) -> str:
    bad, auc = counted(summary["bad"], "bad node"), summary["auc"]
    if auc is None:
        found = bad if summary["bad"] < FEWEST_BAD else "too few others"
        return (
            f"Too few labels to trust the scores: a test needs {FEWEST_BAD} bad nodes and "
            f"{FEWEST_GOOD} others, and the graph has {found}."
        )
    others = f"{summary['good']:,} good" if summary["uses_good"] else "the unknown"
    degree = "low degree" if summary["degree_is_low"] else "degree"
    figures = (
        f"cross-validated AUC is {auc:.2f} ({degree} alone: {summary['degree_auc']:.2f}), on {bad} "
        f"against {others}. Of the first {summary['bad']:,} among those, "
        f"{summary['precision']:.0%} are known bad ({degree}: {summary['degree_precision']:.0%}; "
        f"chance: {summary['chance_precision']:.0%})."
    )
    return f"{_OPENINGS[summary['verdict']]} {figures}"
