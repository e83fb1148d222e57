"""Each analysis gives the same tables by its reference and by its fast version."""

import random
import re
import sys
from pathlib import Path

import networkx as nx
import pytest

from graphminer.analyses import declared
from graphminer.core import templates
from scripts.planting import Planter, market

pytestmark = [pytest.mark.usefixtures("postgres_only"), pytest.mark.partitioned]

ARRAY = re.compile(r"\bARRAY\b|\barray_\w+\(|\bunnest\(|\[")
FROM = {"sources": [0, 9]}
# An analysis needs an entry only if it cannot run without one, or would take long.
SETTINGS = dict.fromkeys(["distances", "egonet", "local-community", "similar", "trace"], FROM) | {
    "path": FROM | {"targets": 5},
    "eigen": {"count": 1},
    "predict": {"known": [0, 1, 2, 9]},
    "evolve": {"steps": 1},
    "communities": {"iterations": 1},
    "pagerank": {"iterations": 5},
    "rwr": FROM | {"max_iterations": 5},
    "hits": {"max_iterations": 5},
    "gimv": {"program": Path(__file__).parents[2] / "data" / "programs" / "katz.toml"},
}
# These run a second time, with settings that reach other SQL.
VARIANTS = {
    "radius": {"exact": True},
    "triangles": {"list": True},
    "communities": {"iterations": None, "passes": 1},
}
DIRECTED_ONLY = {"order"}


@pytest.fixture
def rendered(monkeypatch):
    """Collects the file and the text of each statement and subquery, except the engine's own."""
    found, render = [], templates._Rendering.text

    def recording(self, query):
        text = render(self, query)
        if not query.file.startswith("engines/"):
            found.append((query.file, re.sub(r"--.*|'[^']*'", "", text)))
        return text

    monkeypatch.setattr(templates._Rendering, "text", recording)
    return found


def seeded_lines(directed):
    """Return a skewed graph with a second component. If directed, it has weights and a loop."""
    edges = [*nx.powerlaw_cluster_graph(30, 6, 0.5, seed=int(directed)).edges, (50, 51)]
    if not directed:
        return [(a, b, time) for time, (a, b) in enumerate(edges)]
    edges = [(a, b) if (a + b) % 3 else (b, a) for a, b in edges] + [(3, 3)]
    return [(a, b, time, 1 + a * b % 7) for time, (a, b) in enumerate(edges)]


@pytest.mark.parametrize("directed", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", declared())
def test_both_versions_agree(load, write, session, monkeypatch, rendered, name, directed):
    if name in DIRECTED_ONLY and not directed:
        pytest.skip("it refuses an undirected graph")
    # A small graph then takes the routes of a large one.
    monkeypatch.setattr("graphminer.analyses.radius._EXACT_UP_TO", 0)
    monkeypatch.setattr("graphminer.analyses.betweenness.postgres._LEAST_TOGETHER", 0)
    monkeypatch.setattr("graphminer.analyses.triangles.hubs.MIN_HUB_DEGREE", 12)
    monkeypatch.setattr("graphminer.analyses.communities.postgres.LEAST_LINKS_PER_NODE", 0)
    settings = (SETTINGS | {"belief": {"priors": write("0,0.1\n9,-0.1\n")}}).get(name, {})
    columns = {"time": 3, "weight": 4} if directed else {"time": 3, "undirected": True}

    def run(plan):
        graph = load(seeded_lines(directed), into=session(plan), **columns)
        rendered.clear()
        tables = {}
        for variant in [{}, VARIANTS[name]] if name in VARIANTS else [{}]:
            result = graph.analyze(only=[name], **{name: settings | variant})[name]
            for table in result.tables:
                tables[table, *variant] = [value for row in result.rows(table) for value in row]
        return tables, {file for file, _ in rendered}, result.summary.get("plan")

    expected, files, plan = run("join")
    assert plan in (None, "join")
    assert [file for file in files if "/postgres/" in file] == []
    assert [file for file, text in rendered if ARRAY.search(text)] == []

    actual, files, fast_plan = run("auto")
    assert fast_plan == (plan and "blocks")
    package = Path(sys.modules[declared()[name].__module__].__file__).parent
    folder = f"analyses/{package.name}/postgres"
    fast_files = {f"{folder}/{path.stem}" for path in (templates.SQL_FOLDER / folder).glob("*.sql")}
    assert bool(fast_files) == (package / "postgres.py").exists()
    assert fast_files <= files
    assert list(actual) == list(expected)
    for table, values in expected.items():
        close = [pytest.approx(x, abs=1e-9, rel=1e-6) if type(x) is float else x for x in values]
        assert actual[table] == close, table


def test_both_versions_grow_the_same_dense_block(load, session, rendered):
    chance = random.Random(0)
    planter = Planter(chance, market(chance, 400, 1500))
    block, edges = planter.block(14, 10), [payment[:2] for payment in planter.log]
    found = []
    for plan in "join", "auto":
        graph = load(edges, into=session(plan), undirected=True)
        found.append(list(graph.anomalies(detectors="dense-block").rows("patterns")))
        assert any("/detectors/postgres/" in file for file, _ in rendered) == (plan == "auto")
    assert found[0] == found[1] and {row.node for row in found[0]} >= set(block)
