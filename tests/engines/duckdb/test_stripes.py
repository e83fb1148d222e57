"""The striped product, and the private file that holds large stripes."""

import networkx as nx
import pytest
from support.samples import column

import graphminer
from graphminer.engines.duckdb.engine import DuckDBEngine

NODES, WIDTH = 30, 7


class Statements(graphminer.Listener):
    def __init__(self):
        self.texts = []

    def statement(self, sql, seconds):
        self.texts.append(str(sql))

    def stripes(self):
        made = [text for text in self.texts if text.startswith("CREATE")]
        return [text for text in made if "WHERE source BETWEEN" in text]


@pytest.fixture
def narrow(monkeypatch):
    monkeypatch.setattr(DuckDBEngine, "stripe_width", WIDTH)


@pytest.fixture
def overflowing(narrow, monkeypatch):
    monkeypatch.setattr("graphminer.engines.duckdb.engine._FIXED_SHARE", 0)


def seeded(directed, weighted):
    """The last ids, a whole stripe of them, have no edge. With weights there is a self-loop."""
    graph = nx.gnm_random_graph(NODES - WIDTH, 70, seed=weighted, directed=directed)
    graph.add_nodes_from(range(NODES))
    if weighted:
        graph.add_edge(3, 3)
        nx.set_edge_attributes(graph, {(a, b): 1 + a * b % 7 for a, b in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_stripes_change_no_answer(tmp_path, monkeypatch, write, directed, weighted):
    graph, priors = seeded(directed, weighted), write("0,0.1\n9,-0.1\n")
    found = {}
    for width in NODES, WIDTH:
        monkeypatch.setattr(DuckDBEngine, "stripe_width", width)
        with graphminer.connect("duckdb", store=False, listener=(heard := Statements())) as db:
            loaded = db.load_edges(graph)
            ranks = column(loaded.pagerank(), "pagerank")
            assert len(heard.stripes()) == (5 if width == WIDTH else 0)
            results = loaded.hits(max_iterations=4), loaded.belief(priors=priors)
            found[width] = [x for each in results for row in sorted(each.rows()) for x in row]
            found[width] += [row[1] for row in loaded.eigen(count=1).rows("eigenvalues")]
        assert ranks == pytest.approx(nx.pagerank(graph, tol=1e-12, max_iter=500), abs=1e-6)
    assert found[WIDTH] == pytest.approx(found[NODES], abs=1e-9)


def test_too_many_stripes_leave_the_matrix_whole(narrow, monkeypatch):
    monkeypatch.setattr("graphminer.store.derived._MOST_STRIPES", 4)
    with graphminer.connect("duckdb", store=False, listener=(heard := Statements())) as db:
        db.load_edges(seeded(False, False)).pagerank(iterations=1)
    assert heard.texts and not heard.stripes()


@pytest.mark.parametrize("store", [True, False])
def test_large_stripes_go_to_a_file_that_ends_with_the_session(overflowing, tmp_path, store):
    (folder := tmp_path / "it's [mine]").mkdir()
    url, graph = f"duckdb:///{folder}/g.duckdb", seeded(True, True)
    graphminer.connect(url).close()
    with graphminer.connect(url, store=store, listener=(heard := Statements())) as db:
        ranks = column(db.load_edges(graph).pagerank(), "pagerank")
        assert bool(list(folder.glob("g.duckdb.tmp-gm_*"))) == store
    assert heard.stripes() and not any("TEMPORARY" in text for text in heard.stripes())
    assert ranks == pytest.approx(nx.pagerank(graph, tol=1e-12, max_iter=500), abs=1e-6)
    assert [file.name for file in folder.iterdir()] == ["g.duckdb"]


def test_a_session_removes_only_what_a_killed_gm_has_left(overflowing, tmp_path):
    url = f"duckdb:///{tmp_path}/g.duckdb"
    with graphminer.connect(url) as db:
        graph = db.load_edges(seeded(False, False))
        graph.pagerank(iterations=1)
        (tmp_path / "g.duckdb.tmp-gm_notes").touch()
        kept = set(tmp_path.iterdir())
        for ending in "", ".wal":
            (tmp_path / f"g.duckdb.tmp-gm_0123abcd_4567ef01{ending}").touch()
        graphminer.connect(url).close()
        assert set(tmp_path.iterdir()) == kept
        assert sum(column(graph.pagerank(), "pagerank").values()) == pytest.approx(1)
