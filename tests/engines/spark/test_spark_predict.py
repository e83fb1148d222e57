"""Features and scores are the same as on DuckDB."""

import random

import pytest

import graphminer


def test_features_and_scores(db, tmp_path):
    chance = random.Random(1)
    rows = [
        (payer, chance.randrange(60), chance.lognormvariate(3 + 2 * (payer < 12), 1), time)
        for time, payer in enumerate([*range(60)] * 3)
    ]
    nodes = {node: {"kind": "ab"[node % 3 == 0], "is_firm": node % 2 == 0} for node in range(60)}

    def run(database):
        columns = {"source": 1, "target": 2, "amount": 3, "time": 4}
        graph = database.load_edges(rows, nodes=nodes, name="predicted", replace=True, **columns)
        return list(graph.features()), graph.predict(known=range(8))

    with graphminer.connect(f"duckdb:///{tmp_path}/g.duckdb") as other:
        (features, scores), (expected, reference) = run(db), run(other)
        for row, other_row in zip(features, expected, strict=True):
            close = [pytest.approx(x, rel=1e-4) if type(x) is float else x for x in other_row]
            assert list(row) == close
        assert [x.score for x in scores] == pytest.approx([x.score for x in reference], abs=0.05)
        assert scores.top(1)[0].reasons == reference.top(1)[0].reasons
