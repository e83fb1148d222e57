"""LDBC Graphalytics' validation outputs."""

import math

import pytest

UNREACHABLE = ("9223372036854775807", "Infinity", "infinity")
# For dir, undir, example-directed and example-undirected.
CASES = {
    "BFS": ("distances", "distance", "sources", [1, 1, 1, 2], {"hops": True}),
    "SSSP": ("distances", "distance", "sources", [1, 1, 1, 2], {}),
    "PR": ("pagerank", "pagerank", "iterations", [14, 26, 2, 2], {}),
    "CDLP": ("communities", "community", "iterations", [5, 5, 2, 2], {}),
    "WCC": ("components", "component", "strong", [False] * 4, {}),
    "LCC": ("triangles", "clustering", "list", [None, False, None, False], {}),
}
NAMES = ["dir", "undir", "example-directed", "example-undirected"]


@pytest.mark.parametrize(
    ("algorithm", "name", "value"),
    [
        (algorithm, name, value)
        for algorithm, case in CASES.items()
        for name, value in zip(NAMES, case[3], strict=True)
        if value is not None
    ],
)
def test_validation_output(db, graphs, algorithm, name, value):
    method, column, keyword, _, settings = CASES[algorithm]
    example = name.startswith("example")
    folder = graphs / "graphalytics" / ("example" if example else algorithm.lower())
    stem = folder / (name if example else f"{name}-input")
    direction = {"undirected" if "undir" in name else "directed": True}
    if stem.with_suffix(".e").exists():
        options = {"nodes": stem.with_suffix(".v"), "unweighted": algorithm != "SSSP"}
        graph = db.load(stem.with_suffix(".e"), **options, **direction)
    else:
        graph = db.load(stem, input_format="adjlist", **direction)

    output = folder / f"{name}-{algorithm if example else 'output'}"
    expected = {
        int(node): math.inf if text in UNREACHABLE else float(text)
        for node, text in map(str.split, output.read_text().splitlines())
    }
    result = getattr(graph, method)(**{keyword: value}, **settings)
    tolerance = {"rel": 1e-4} if algorithm in ("SSSP", "PR") else {"abs": 1e-6}
    found = {row.node: math.inf if row[column] is None else row[column] for row in result}
    assert found == pytest.approx(expected, **tolerance)
