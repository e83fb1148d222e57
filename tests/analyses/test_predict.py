"""The scores, their reasons, and how far the headline can be trusted."""

import random
import re

import networkx as nx
import numpy as np
import pytest
from scipy.stats import mannwhitneyu
from support.daily import sql

import graphminer
from graphminer.analyses.features.columns import OF_LABELS
from graphminer.analyses.features.table import feature_table
from graphminer.analyses.predict import Predict, binning, sample, validation
from graphminer.analyses.predict.sample import FOLDS, NO_FOLD, KnownSample
from graphminer.api.running import new_run
from graphminer.store.tuning import Tuning

NODES, BAD = 400, range(0, 400, 8)


def payments(seed=0, nodes=NODES):
    """Bad nodes pay larger sums, to anyone. They are no likelier to deal with one another."""
    chance = random.Random(seed)
    rows = [("source", "target", "amount", "time")]
    for payer in [*range(nodes)] * 4:
        amount = chance.lognormvariate(5 if payer % 8 == 0 else 3.5, 0.7)
        rows.append((payer, chance.randrange(nodes), round(amount, 2), chance.randrange(1000)))
    return rows


def area(scores, bad, others):
    test = mannwhitneyu([scores[x] for x in bad], [scores[x] for x in others])
    return test.statistic / len(bad) / len(others)


@pytest.fixture
def graph(load):
    return load(payments())


@pytest.mark.parametrize("has_good", [True, False])
def test_it_ranks_the_other_bad_nodes_first_and_says_how_well(graph, has_good):
    known = {node: int(node in BAD) for node in range(200) if has_good or node in BAD}
    result = graph.predict(known=known)
    assert result.columns == ["node", "score", "known", "reasons"]
    rows = {row.node: row for row in result}
    assert {node for node in rows if rows[node].known} == known.keys() and len(rows) == NODES
    scores, unknown = {x: row.score for x, row in rows.items()}, range(200, NODES)
    held_back = area(scores, [x for x in unknown if x in BAD], [x for x in unknown if x not in BAD])
    summary = result.summary
    assert held_back > 0.9 and summary["auc"] == pytest.approx(held_back, abs=0.12)
    assert summary["verdict"] == "better than chance" and summary["precision"] > 0.3
    assert f"AUC is {summary['auc']:.2f}" in result.headline and "probab" not in result.headline

    degrees = {row.node: row.degree for row in graph.degree()}
    others = [x for x in (known if has_good else rows) if not known.get(x)]
    plain = area(degrees, [x for x in known if known[x]], others)
    assert summary["degree_auc"] == pytest.approx(max(plain, 1 - plain))
    best = result.highlights()
    assert not any(row.known for row in best) and sum(row.node in BAD for row in best) >= 7


def test_reasons_have_the_nodes_own_values_and_the_usual_ones(graph):
    result = graph.predict(known=list(BAD[:25]))
    features = graph.features()
    words = {row.description: row.feature for row in features.rows("feature_columns")}
    frame = features.to_pandas().set_index("node")
    for row in result.top(20):
        reasons = [
            re.fullmatch(r"(.*) is (.*) \(usually (.*)\)", x) for x in row.reasons.split("; ")
        ]
        assert len(reasons) == 3
        for text, value, usual in (each.groups() for each in reasons if each[1] in words):
            values = frame[words[text]]
            assert float(value) == pytest.approx(values[row.node], rel=0.006)
            assert float(usual) == pytest.approx(values.median(), rel=0.02)
    assert "amount" in result.top(1, "predict_effects")[0].description


@pytest.mark.slow
@pytest.mark.parametrize("has_good", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_shuffled_labels_are_reported_as_chance(graph, heard, has_good, seed):
    chosen = random.Random(seed).sample(range(NODES), 200)
    known = {node: int(at < 40) for at, node in enumerate(chosen) if has_good or at < 40}
    result = graph.predict(known=known)
    assert result.headline.startswith("No better than chance")
    assert "not known to beat chance" in heard.warnings[-1]


def test_even_a_few_good_nodes_show_that_the_labelled_are_merely_alike(graph):
    known = {node: int(at >= sample.FEWEST_GOOD) for at, node in enumerate(BAD[:30])}
    summary = graph.predict(known=known).summary
    assert summary["uses_good"] and summary["verdict"] == "chance"


def known_sample(graph, known):
    run = new_run(graph._loaded, Predict(known=known), Tuning(Tuning().frontier))
    rows = run.graph.table_of(
        {"id": "integer", "bad": "integer"}, [(x + 1, y) for x, y in known.items()]
    )
    table, features = feature_table(run)
    return run, KnownSample(run, rows, table, [*features, *OF_LABELS], seed=1), table


@pytest.mark.parametrize("has_good", [True, False])
def test_no_label_reaches_its_own_features_or_its_folds(load, has_good):
    simple = nx.gnm_random_graph(60, 200, seed=1)
    known = {node: int(node < 15) for node in range(40 if has_good else 15)}
    run, drawn, rows = known_sample(load(simple.edges, undirected=True), known)
    usual = 15 / (40 if has_good else 60)
    for fold in NO_FOLD, 2:
        seen = {node: bad for node, bad in known.items() if drawn.folds[node] != fold}
        assert len(seen) == len(known) - (fold != NO_FOLD) * len(known) // FOLDS
        found = run.graph.rows(drawn.with_labels(rows, fold, run.graph.adjacency.entries))
        for id, *_, near_share, far_share, paths in found:
            near = list(simple[id - 1])
            far = [other for each in near for other in simple[each] if other != id - 1]
            for share, nodes in (near_share, near), (far_share, far):
                counted = [seen.get(x, 0) for x in nodes if x in seen or not has_good]
                assert share == pytest.approx((sum(counted) + 2 * usual) / (len(counted) + 2))
            assert paths == sum(seen.get(x, 0) for x in far)
        assert not drawn.importance(fold)[drawn.folds == fold].any()


def test_the_scores_in_sql_are_the_models(graph):
    known = {node: int(node in BAD) for node in range(200)}
    result = graph.predict(known=known)
    weights = {(row.feature, row.term): row.weight for row in result.rows("predict_model")}
    _, drawn, _ = known_sample(graph, known)
    expected = drawn.binned(NO_FOLD).scores(weights)
    assert [row.score for row in result] == pytest.approx(expected, abs=0.003)
    importance = drawn.importance(NO_FOLD)
    assert importance[200:].sum() == pytest.approx(sample.UNKNOWN_SHARE * 25)


def test_the_sample_is_bounded_and_seeded(graph, monkeypatch):
    monkeypatch.setattr(sample, "MOST_DRAWN", 60)
    monkeypatch.setattr(sample, "MOST_OF_A_CLASS", 20)
    known = {node: int(node in BAD) for node in range(300)}
    _, drawn, _ = known_sample(graph, known)
    assert 60 < len(drawn.folds) < 130 and drawn.represented.sum() == pytest.approx(300)
    one, again, other = (list(graph.predict(known=known, seed=seed)) for seed in (1, 1, 2))
    assert one == again != other and len(one) == NODES


def test_too_few_labels_are_said_to_be_so(graph, heard):
    few = dict.fromkeys(BAD[: validation.FEWEST_BAD - 1], 1)
    result = graph.predict(known=few | dict.fromkeys(range(1, sample.FEWEST_GOOD), 0))
    assert result.headline.startswith("Too few labels") and result.summary["auc"] is None
    assert "the unknown stand in for the good" in heard.notes[-1]
    assert graph.predict(known=list(BAD[: validation.FEWEST_BAD])).summary["auc"]
    with pytest.raises(graphminer.InputError, match="nothing to learn"):
        graph.predict(known=list(range(NODES)))


@pytest.mark.parametrize("edges", ["a b", "a a;b b", "a b;b c;c a"])
def test_a_tiny_graph_still_gets_a_row_for_each_node(load, tmp_path, edges):
    graph = load(edges, nodes=["a", "lone"])
    result = graph.analyze(tmp_path / "out", only=["predict"], predict={"known": ["a"]})["predict"]
    assert len(list(result)) == graph.summary["nodes"] and result.summary["verdict"] == "untested"


def test_a_category_is_a_reason_and_a_copy_of_the_label_gets_a_warning(db, heard):
    kinds = ["it's; <b>", "b", "b", None]
    nodes = {x: {"kind": kinds[x % 4], "closed": float(x in BAD[:25])} for x in range(NODES)}
    edges = [row[:2] for row in payments()[1:]]
    graph = db.load_edges(edges, nodes=nodes, name="with_categories", replace=True)
    graph.predict(known=list(BAD[:25]))
    assert "the attribute closed alone" in heard.warnings[-1]
    heard.warnings.clear()
    result = graph.predict(known=list(BAD[:25]), ignore="closed")
    assert result.top(1)[0].reasons.startswith("kind is it's, <b> (usually b)")
    assert not any("closed" in each for each in heard.warnings)
    assert not any("closed" in row.feature for row in result.rows("predict_model"))
    with pytest.raises(graphminer.UsageError, match="Did you mean closed"):
        graph.predict(known=[0], ignore="close")
    db.drop(graph.name)


def test_an_attribute_may_have_a_name_that_the_sql_uses(db):
    names = ["bad", "turn", "neighbors", "known", "points", "score", "side", "bad_share", "gm_bad"]
    nodes = {x: dict.fromkeys(names, x % 7) for x in range(NODES)}
    graph = db.load_edges([row[:2] for row in payments()[1:]], nodes=nodes, name="clashes")
    result = graph.predict(known=list(BAD), ignore="bad_share")
    used = {row.feature for row in result.rows("predict_effects")}
    assert {*names[:7], "bad_share_2", "_gm_bad"} < used and "bad_share" not in used
    db.drop(graph.name)


def test_nodes_of_one_side_are_tested_against_that_side_alone(load, heard):
    chance = random.Random(1)
    edges = [(f"a{x}", f"d{chance.randrange(300)}") for x in [*range(200)] * 3]
    result = load(edges).predict(known=[f"a{x}" for x in chance.sample(range(200), 40)])
    assert result.summary["verdict"] == "chance" and result.summary["chance_precision"] == 0.2
    scores = {side: [row.score for row in result if row.node[0] == side] for side in "ad"}
    assert max(scores["d"]) < min(scores["a"]) and any("two sides" in x for x in heard.notes)


def test_a_ranking_that_beats_chance_by_little_is_called_weak(graph, monkeypatch):
    monkeypatch.setattr(validation, "WEAK_AUC", 1)
    assert graph.predict(known=list(BAD)).headline.startswith("Only a little better than chance")


def test_bins_ignore_the_unit_and_rounding_and_rare_categories():
    values, drawn = np.r_[np.zeros(600), np.arange(400) + 1.0, np.nan], np.ones(1001, bool)
    one, other = (binning.bins_for(x, drawn) for x in (values, values**3 / 7))
    assert (one.of(values) == other.of(values**3 / 7)).all()
    assert (one.of(values * (1 + 1e-12)) == one.of(values)).all()
    assert one.usual == 0 and one.terms.keys() == {"rank", "high", "low", "missing"}
    fewest, most = binning.FEWEST_OF_A_CATEGORY, binning.MOST_CATEGORIES
    for words, count in (
        (["a"] * fewest + ["b"] * (fewest - 1), 1),
        ([*map(str, range(99))] * 9, most),
    ):
        bins = binning.bins_for(np.array(words, object), np.ones(len(words), bool))
        assert len(bins.categories) == count


def test_a_refresh_scores_the_new_day_with_the_stored_model(db, daily, write, heard):
    def write_log(nodes):
        daily.path.write_text("".join(",".join(map(str, x)) + "\n" for x in payments(0, nodes)))

    def model():
        return list(graph.result("predict").rows("predict_model"))

    write_log(NODES)
    graph, known = db.load(daily.path, name=daily.name), write("\n".join(map(str, BAD[:25])))
    graph.predict(known=known)
    first = model()
    write_log(NODES + 80)
    graph.refresh()
    result = graph.result("predict")
    scores, new = {row.node: row.score for row in result}, range(NODES, NODES + 80)
    assert model() == first and "stored model" in result.headline
    assert area(scores, new[::8], [x for x in new if x % 8]) > 0.9

    known.write_text("\n".join(map(str, BAD[:30])))
    graph.refresh()
    assert (second := model()) != first and graph.result("predict").summary["bad"] == 30
    known.unlink()
    graph.refresh()
    assert model() == second and any("labels that were stored" in x for x in heard.warnings)
    graph.predict(known=list(BAD[:25]))
    third = model()
    graph.refresh()
    graph.refresh()
    assert model() == third

    known.write_text("\n".join(map(str, range(0, 2 * NODES, 8))))
    graph.predict(known=known)
    write_log(2 * NODES)  # the list is the same, but more of its nodes are in the graph
    graph.refresh()
    assert graph.result("predict").summary["bad"] == 100


def test_it_joins_the_wide_table_only_on_request_and_renames_nothing(db, graph):
    graph.analyze(only=["degree", "pagerank", "anomalies"], anomalies={"patterns": False})
    before, scores = graph.to_arrow().column_names, graph.explain(8)["scores"]
    with pytest.raises(graphminer.InputError, match="no stored result of predict"):
        graph.to_arrow(also="predict")
    with pytest.raises(graphminer.UsageError, match="adds columns to the nodes"):
        graph.to_arrow("events", also="predict")
    graph.features()
    result = graph.predict(known=list(BAD[:25]))
    assert graph.to_arrow().column_names == before
    wider = graph.to_arrow(also=["predict", "features"]).column_names
    assert wider[: len(before) + 4] == [
        *before,
        "predict_score",
        "predict_known",
        "predict_reasons",
        "features_degree",
    ]
    (best,) = result.top(1)
    assert graph.explain(8)["scores"] == scores
    found = graph.explain(best.node)["prediction"]
    assert (found["rank"], found["of"], found["reasons"]) == (1, NODES - 25, best.reasons)
    assert sql(db, f"SELECT count(*) FROM gm_{graph.name}.predict_known") == [(25,)]
