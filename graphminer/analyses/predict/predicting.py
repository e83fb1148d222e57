"""Fits the model or takes up the stored one, and scores every node."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from graphminer.analyses.base import Outcome, ResultTable, Run, SqlFile
from graphminer.analyses.features.columns import OF_LABELS, Feature
from graphminer.analyses.features.table import feature_table
from graphminer.analyses.predict import scoring, validation
from graphminer.analyses.predict.model import BinnedSample, Weights
from graphminer.analyses.predict.sample import NO_FOLD, KnownSample
from graphminer.analyses.sides import two_sides
from graphminer.core.queries import Relation, Table
from graphminer.core.settings import names_in, unknown
from graphminer.core.words import counted
from graphminer.store.workspace import Kind

SQL = SqlFile("analyses/predict/predict")
SUSPICIOUS_AUC = 0.9  # an attribute that does so well by itself may be made from the labels
# A model is fitted again once the number of known nodes in the graph has changed by this share.
MOST_DRIFT = 0.1
_OF_A_WEIGHT: dict[str, Kind] = {"feature": "text", "term": "text", "weight": "number"}


class FittedModel(NamedTuple):
    weights: Weights
    figures: dict[str, Any]  # of its validation


def predict(
    run: Run, listed: Relation, known: Table, ignore: Collection[str], seed: int
) -> Outcome:
    graph = run.graph
    rows, offered = feature_table(run)
    if others := _other_side(run, known):
        rows = graph.table(SQL.without(features=rows, others=others))
    features = _without([*offered, *OF_LABELS], ignore)
    run.progress("sampling")
    sample = KnownSample(run, known, rows, features, seed)
    if sample.good and not sample.has_good:
        run.listener.note(
            f"With only {counted(sample.good, 'good node')}, the unknown stand in for the good."
        )
    binned = sample.binned(NO_FOLD)
    stored = _stored_model(run, listed, features, sample)
    weights, figures = stored or _fitted(run, sample, binned)
    _warn_of_leaks(run, features, sample, binned, weights)

    run.progress("scoring")
    everyone = sample.with_labels(rows, NO_FOLD, graph.adjacency.entries)
    scores = graph.table(scoring.scores(run, everyone, features, binned, weights, known))
    if others:
        scores = graph.table(SQL.with_other_side(scores=scores, others=others))
    model = graph.table_of(_OF_A_WEIGHT, [(*key, weight) for key, weight in weights.items()])
    effects = scoring.effects(run, features, sample, binned, weights)
    headline = validation.headline(figures)
    if figures["verdict"] in ("untested", "chance"):
        run.warn("the scores are not known to beat chance, so do not act on them. Add labels.")
    return Outcome(
        {
            "predict": ResultTable(run.labelled(scores), ranking=("known", "-score")),
            "predict_effects": ResultTable(effects, ("feature",), ("-effect",)),
            "predict_model": ResultTable(model, ("feature", "term")),
            "predict_known": ResultTable(SQL.known_list(listed=listed), ("listed_id",)),
        },
        figures | {"fitted": not stored},
        f"{headline} That was when the stored model was fitted." if stored else headline,
    )


def _other_side(run: Run, known: Table) -> Table | None:
    """If only accounts are known, a model that could tell them from devices would be of no use."""
    graph = run.graph
    if not (sides := two_sides(graph)):
        return None
    found = graph.rows(SQL.sides_of_known(sides=sides.nodes, known=known))
    if len(found) != 1:
        return None
    others = graph.table(SQL.other_side(sides=sides.nodes, side=found[0][0]))
    run.listener.note(
        "The graph has two sides, and the known nodes are all on one. The other side, with "
        f"{counted(others.rows, 'node')}, is ranked last."
    )
    return others


def _without(features: Sequence[Feature], ignore: Collection[str]) -> list[Feature]:
    """Leave out some features with their means. A setting spells their names with hyphens."""
    names = {each.name: "".join(names_in([each.name])) for each in features}
    if strange := sorted(set(ignore).difference(names.values())):
        raise unknown("feature", strange[0].replace("-", "_"), list(names))
    return [
        x for x in features if names[x.name] not in ignore and names[x.origin.name] not in ignore
    ]


def _fitted(run: Run, sample: KnownSample, binned: BinnedSample) -> FittedModel:
    counts = {"bad": sample.bad, "good": sample.good, "uses_good": sample.has_good}
    figures = counts | validation.cross_validated(run, sample)
    return FittedModel(binned.fit(sample.is_bad, sample.importance(NO_FOLD)), figures)


def _stored_model(
    run: Run, listed: Relation, features: Sequence[Feature], sample: KnownSample
) -> FittedModel | None:
    """A refresh keeps the model while the labels are the same, so that days can be compared."""
    if not run.repeated:
        return None
    record, tables = run.repeated
    then = record.summary
    has_drifted = any(
        abs(now - then[name]) > MOST_DRIFT * then[name]
        for name, now in (("bad", sample.bad), ("good", sample.good))
    )
    if has_drifted or then["verdict"] == "untested" or then["uses_good"] != sample.has_good:
        return None
    stored = SQL.stored_list(stored=tables["predict_known"])
    if run.graph.rows(SQL.list_changes(listed=listed, stored=stored)):
        return None
    if {name for name, *_ in run.graph.rows(tables["predict_effects"])} != {
        x.name for x in features
    }:
        return None
    weights = {(name, term): x for name, term, x in run.graph.rows(tables["predict_model"])}
    return FittedModel(weights, then)


def _warn_of_leaks(
    run: Run,
    features: Sequence[Feature],
    sample: KnownSample,
    binned: BinnedSample,
    weights: Weights,
) -> None:
    attributes = (each for each in features if each.source and not each.hops)
    for each in attributes if sample.bad >= validation.FEWEST_BAD else ():
        points = binned.node_points(each.name, weights)
        if validation.ranking_figures(sample, points)["auc"] >= SUSPICIOUS_AUC:
            run.warn(
                f"the attribute {each.words} alone tells most bad nodes from the others. If it is "
                f"set once a node is caught, leave it out with {run.setting('ignore', each.name)}."
            )
