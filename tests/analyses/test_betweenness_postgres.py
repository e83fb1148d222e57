"""Both ways of the fast version, and the choice between them and the reference."""

import math

import networkx as nx
import pytest
from support.samples import column

from graphminer import InputError
from graphminer.analyses.betweenness import postgres, reference
from graphminer.store.workspace import Workspace

pytestmark = [pytest.mark.usefixtures("postgres_only"), pytest.mark.partitioned]


@pytest.fixture(params=["side_by_side", "one_by_one"])
def way(request, monkeypatch):
    least = 0 if request.param == "side_by_side" else math.inf
    monkeypatch.setattr(postgres, "_LEAST_TOGETHER", least)


@pytest.fixture
def taken(monkeypatch):
    """Collects the files whose statements have carried dependencies back."""
    files, table = set(), Workspace.table

    def recording(self, query, **keywords):
        if query.name in ("last_dependencies", "searches"):
            files.add(query.file.rpartition("/")[2])
        return table(self, query, **keywords)

    monkeypatch.setattr(Workspace, "table", recording)
    return files


def assert_is_exact(loaded, graph):
    expected = nx.betweenness_centrality(graph, normalized=False)
    assert column(loaded.betweenness(), "betweenness") == pytest.approx(expected, abs=1e-9)


def scattered(directed):
    """Return a graph with over a word of nodes, a second component, a loop and a lone node."""
    graph = nx.gnm_random_graph(80, 400, seed=4, directed=directed)
    graph.add_edges_from([(90, 91), (91, 92), (5, 5)])
    graph.add_node(99)
    return graph


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize("directed", [False, True])
def test_batches_and_words_add_up(load, monkeypatch, directed):
    monkeypatch.setattr(reference, "BATCH_ROWS", 3_000)
    monkeypatch.setattr(postgres, "_WIDE_BATCH_VISITS", 6_000 if directed else 10_000)
    graph = scattered(directed)
    assert_is_exact(load(graph.edges, nodes=graph, undirected=not directed), graph)


@pytest.mark.usefixtures("way")
def test_an_estimate_is_that_of_the_reference(load, session, monkeypatch):
    monkeypatch.setattr("graphminer.analyses.sampled._EXACT_UP_TO", 0)
    found, expected = (
        dict(
            load(scattered(False).edges, into=session(plan), undirected=True).betweenness(samples=7)
        )
        for plan in ("auto", "join")
    )
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.usefixtures("way")
def test_a_sample_that_reaches_little_gives_a_warning(load, heard, monkeypatch):
    monkeypatch.setattr("graphminer.analyses.sampled._EXACT_UP_TO", 0)
    load([(leaf, 0) for leaf in range(1, 50)]).betweenness(samples=20)
    assert "may be far off" in heard.warnings[-1]
    heard.warnings.clear()
    load([(leaf, 0) for leaf in range(1, 30)]).betweenness(samples=20)
    assert "may be far off" not in str(heard.warnings)


@pytest.mark.usefixtures("way")
def test_too_many_paths_are_refused(load, monkeypatch):
    monkeypatch.setattr(reference, "MOST_PATHS", 8.0)
    monkeypatch.setattr(reference, "_SAFE_HOPS", 0)
    with pytest.raises(InputError, match="shortest paths between"):
        load(nx.complete_bipartite_graph(2, 8).edges, undirected=True).betweenness()


def test_counts_far_beyond_a_double_are_refused_too(load, monkeypatch):
    """A chain of 2,100 squares has 2²¹⁰⁰ shortest paths from end to end."""
    monkeypatch.setattr(postgres, "_LEAST_TOGETHER", math.inf)
    square = (0, 1), (0, 2), (1, 3), (2, 3)
    chain = load([(at + a, at + b) for at in range(0, 6300, 3) for a, b in square], undirected=True)
    with pytest.raises(InputError, match="shortest paths between"):
        chain.betweenness(samples=40)


@pytest.mark.parametrize(
    ("graph", "limits", "files"),
    [
        (nx.star_graph(40), {}, {"side_by_side"}),
        (nx.cycle_graph(41), {}, {"one_by_one"}),
        (
            nx.star_graph(40).to_directed().edge_subgraph((n, 0) for n in range(1, 41)),
            {},
            {"one_by_one"},
        ),
        (nx.path_graph(5), {"_MOST_SEARCH_BITS": 10}, {"betweenness"}),
        (nx.path_graph(5), {"_MOST_SEARCH_BITS": 20}, {"one_by_one", "betweenness"}),
        (nx.path_graph(5), {"_PACKED_BYTES": 2**40}, {"betweenness"}),
        (nx.path_graph(5), {"LONGEST_ARRAY": 13}, {"betweenness"}),
    ],
    ids=[
        "small world",
        "long",
        "dead ends",
        "too long",
        "too long later",
        "little memory",
        "too many edges",
    ],
)
def test_the_way_suits_the_graph(load, monkeypatch, taken, graph, limits, files):
    for name, value in limits.items():
        monkeypatch.setattr(postgres, name, value)
    assert_is_exact(load(graph.edges, undirected=not graph.is_directed()), graph)
    assert taken == files
