import igraph
import networkx as nx
import pytest
from support.samples import column

from graphminer import InputError


def test_betweenness_matches_networkx(load, case):
    result = case.load(load).betweenness()
    expected = nx.betweenness_centrality(case.paths, normalized=False)
    assert column(result, "betweenness") == pytest.approx(expected, abs=1e-9)
    assert result.summary["exact"]


def test_known_values(load):
    assert dict(load("a b;b c;a c;c d").betweenness()) == {"a": 0, "b": 0, "c": 2, "d": 0}


@pytest.mark.slow
@pytest.mark.parametrize("undirected", [False, True])
def test_batches_and_words_add_up(load, monkeypatch, undirected):
    monkeypatch.setattr("graphminer.analyses.betweenness.reference.BATCH_ROWS", 12_000)
    monkeypatch.setattr("graphminer.analyses.betweenness.reference._SHARED_TABLE_ROWS", 2_000)
    graph = nx.gnm_random_graph(150, 330, seed=4, directed=not undirected)
    found = column(
        load(graph.edges, nodes=graph, undirected=undirected).betweenness(), "betweenness"
    )
    assert found == pytest.approx(nx.betweenness_centrality(graph, normalized=False), abs=1e-9)


def diamonds(count):
    return [
        (3 * at + end, 3 * at + side) for at in range(count) for side in (1, 2) for end in (0, 3)
    ]


@pytest.mark.slow
def test_path_counts_beyond_64_bits(load):
    edges = diamonds(66)  # each doubles the paths from end to end
    expected = igraph.Graph(edges).betweenness()
    result = load(edges, undirected=True).betweenness()
    assert [value for _, value in result] == pytest.approx(expected, rel=1e-9)


@pytest.mark.slow
def test_too_many_paths_are_refused(load, monkeypatch):
    monkeypatch.setattr("graphminer.analyses.betweenness.reference.MOST_PATHS", 1e4)
    with pytest.raises(InputError, match="shortest paths between"):
        load(diamonds(17), undirected=True).betweenness()


@pytest.mark.parametrize("undirected", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_an_estimate_is_near_and_small_components_are_exact(load, undirected):
    # Every path from one side's leaves to the other's passes through both hubs.
    edges = [(leaf, -1 - leaf % 2) for leaf in range(2400)] + [(-1, -2), (5000, 5001), (5001, 5002)]
    edges += [] if undirected else [(b, a) for a, b in edges[:-1]]
    result = load(edges, undirected=undirected).betweenness(samples=200)
    found = column(result, "betweenness")
    pairs = (1200 * 1199 / 2 + 1200 * 1201) * (1 if undirected else 2)
    assert (found[-1], found[-2]) == pytest.approx((pairs, pairs), rel=0.08)
    assert (found[5001], found[7]) == (pytest.approx(1), 0)
    assert (result.summary["exact"], result.summary["samples"]) == (False, 200)
    assert "estimates" in result.headline


def test_a_bridge_is_named_as_a_broker(load, tmp_path):
    cliques = [nx.complete_graph(range(10 * at, 10 * at + 10)) for at in range(6)]
    edges = [edge for each in cliques for edge in each.edges]
    edges += [(0, 10), (0, 20), (30, 40), (30, 50), (0, 99), (99, 30)]
    report = load(edges, undirected=True).analyze(tmp_path / "out", only=["betweenness"])
    (finding,) = report.findings
    assert (finding.kind, finding.figures["brokers"]) == ("brokers", 1)
    assert "99 got there" in finding.text
    assert (tmp_path / "out" / "plots" / "betweenness.png").exists()


@pytest.mark.parametrize("name", ["betweenness", "closeness"])
def test_a_sample_of_a_hierarchy_gives_a_warning(load, heard, name):
    getattr(load(nx.bfs_tree(nx.balanced_tree(7, 4), 0).edges), name)()
    assert "may be far off" in heard.warnings[-1]


@pytest.mark.parametrize("analysis", ["betweenness", "closeness"])
def test_the_headline_says_that_lengths_do_not_count(load, analysis):
    with_lengths = getattr(load("source,target,length;p,q,4;q,r,2"), analysis)()
    assert with_lengths.headline.startswith("Counted in hops and not by length, the")
    assert getattr(load("p q;q r"), analysis)().headline.startswith("Counted in hops, the")
