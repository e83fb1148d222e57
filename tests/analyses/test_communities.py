import random
from collections import Counter
from importlib import import_module

import igraph
import networkx as nx
import pytest
from support.samples import column, groups, smallest_of_each

from graphminer import UsageError
from graphminer.analyses.communities import level, postgres
from graphminer.analyses.communities import passes as one_pass

leiden = import_module("graphminer.analyses.communities.leiden")


def test_each_node_ends_where_most_of_its_weight_is(load, case):
    result = case.load(load).communities(method="labels")
    labels = column(result, "community")
    assert result.summary["converged"]
    assert labels == smallest_of_each(groups(labels))
    assert result.summary["count"] == len(groups(labels))
    modularity = nx.community.modularity(case.simple, groups(labels))
    assert result.summary["modularity"] == pytest.approx(modularity)
    for node, links in case.simple.adj.items():
        votes = Counter()
        for other, link in links.items():
            votes[labels[other]] += link["weight"]
        assert votes[labels[node]] == max(votes.values(), default=0)


def test_fixed_rounds_follow_ldbc(load, case):
    arcs = [(a, b) for a, b in case.walk.edges if a != b]
    labels = {node: node for node in case.nodes}
    for _ in range(3):
        votes = {node: Counter() for node in labels}
        for a, b in arcs:
            votes[a][labels[b]] += 1
            votes[b][labels[a]] += 1
        labels = {n: max(sorted(v), key=v.get, default=labels[n]) for n, v in votes.items()}
    assert column(case.load(load).communities(iterations=3), "community") == labels


def test_two_sides_do_not_swap_for_ever(load):
    result = load(nx.complete_bipartite_graph(1, 30).edges).communities(method="labels")
    assert (result.summary["converged"], result.summary["count"]) == (True, 1)


def test_planted_communities_are_found(load):
    planted = nx.planted_partition_graph(5, 40, 0.6, 0.005, seed=1)
    graph, expected = load(planted.edges), planted.graph["partition"]
    for method in "leiden", "labels":
        assert column(graph.communities(method=method), "community") == smallest_of_each(expected)
    local = graph.local_community(sources=45)
    assert {node for node, _ in local} == expected[1]


def test_leiden_is_connected_and_near_igraphs(load, case):
    result = case.load(load).communities()
    labels, graph = column(result, "community"), case.simple
    assert labels == smallest_of_each(groups(labels))
    assert all(nx.is_connected(graph.subgraph(group)) for group in groups(labels))
    modularity = nx.community.modularity(graph, groups(labels))
    assert result.summary["modularity"] == pytest.approx(modularity)
    random.seed(1)
    theirs = igraph.Graph.from_networkx(graph).community_leiden("modularity", weights="weight")
    assert modularity >= 0.95 * theirs.modularity

    profiles = list(result.rows("community_profiles"))
    assert [row.community for row in profiles] == sorted(set(labels.values()))
    for row in profiles:
        inside = graph.subgraph(node for node in graph if labels[node] == row.community)
        assert (row.size, row.edges) == (len(inside), inside.size())
        assert row.density == pytest.approx(nx.density(inside))
        assert row.best_linked == max(sorted(inside), key=inside.degree)
        if 0 < nx.volume(graph, inside, "weight") < 2 * graph.size("weight"):
            assert row.conductance == pytest.approx(nx.conductance(graph, inside, weight="weight"))
        else:
            assert row.conductance is None


@pytest.mark.slow
def test_a_seed_fixes_the_result_however_the_work_is_shared(load, session, monkeypatch):
    monkeypatch.setattr("graphminer.store.partitions.LEAST_TO_PARTITION", 0)
    chance = random.Random(1)
    edges = [(a, b, chance.choice([0.1, 0.3])) for a, b in nx.gnm_random_graph(300, 900, 1).edges]
    graphs = load(edges, weight=3), load(edges, weight=3, into=session("auto", workers=3))
    one, other = (list(graph.communities(seed=5)) for graph in graphs)
    assert one == other != list(graphs[0].communities(seed=6))


@pytest.mark.slow
def test_the_resolution_sets_the_scale(load):
    graph = load(nx.ring_of_cliques(24, 4).edges, undirected=True)
    counts = [graph.communities(resolution=x).summary["count"] for x in (1e-9, 0.3, 4, 1e9)]
    assert counts[0] == 1 < counts[1] < counts[2] == 24 < counts[3] == 96


def test_passes_repeat_until_one_gains_nothing_or_up_to_the_setting(load, heard):
    graph = load(nx.ring_of_cliques(8, 5).edges, undirected=True)
    for passes, expected in (None, (2, True)), (2, (2, True)), (1, (1, None)):
        result = graph.communities(passes=passes)
        assert (result.summary["iterations"], result.summary["converged"]) == expected
        assert ("stopped after pass 1" in result.headline) == (passes == 1)
    assert not heard.warnings
    assert graph.communities(passes=2, max_iterations=1).summary["converged"] is False
    assert "still changing" in heard.warnings[0]


@pytest.mark.parametrize(
    ("cliques", "least_links", "passes", "expected"),
    [
        (8, 88, None, (1, None)),
        (8, 89, None, (2, True)),
        (4, 1, None, (2, True)),
        (8, 88, 5, (2, True)),
    ],
)
def test_by_default_a_large_graph_with_clear_communities_gets_one_pass(
    load, heard, monkeypatch, cliques, least_links, passes, expected
):
    """Eight cliques have 88 links and a modularity of 0.78. Four have a modularity of 0.66."""
    monkeypatch.setattr(leiden, "ONE_PASS_LINKS", least_links)
    result = load(nx.ring_of_cliques(cliques, 5).edges, undirected=True).communities(passes=passes)
    assert (result.summary["iterations"], result.summary["converged"]) == expected
    assert result.summary["count"] == cliques
    assert not heard.warnings


@pytest.mark.parametrize(
    ("modularity", "number", "small", "large"),
    [(0.6, 2, 0.0012, 0.006), (0.6, 3, 0.0012, 0.0012), (0.1, 3, 0.0002, 0.001)],
)
def test_a_pass_over_a_large_graph_must_gain_more(modularity, number, small, large):
    assert leiden.least_gain(modularity, number, 99_999) == pytest.approx(small)
    assert leiden.least_gain(modularity, number, 100_000) == pytest.approx(large)


def test_a_large_graph_moves_its_noise_to_the_cheap_levels():
    def noisy(number, depth, share, all_links):
        return one_pass.rounds_going_up(number, depth, int(share * all_links), all_links).noisy

    small, large = one_pass.LARGE_LINKS - 1, one_pass.LARGE_LINKS
    assert 0 < noisy(1, 0, 1, large) < noisy(2, 0, 1, large) < noisy(1, 0, 1, small)
    assert noisy(1, 2, 0.12, large) > noisy(1, 2, 0.13, large) == noisy(1, 2, 0.12, small) == 0


def test_only_a_large_graphs_late_passes_have_more_noise():
    small, large = one_pass.LARGE_LINKS - 1, one_pass.LARGE_LINKS
    usual, early, late = (
        one_pass.rounds_going_up(number, 0, links, links).noise
        for number, links in ((3, small), (2, large), (3, large))
    )
    assert usual == early < late


def test_a_component_is_searched_only_if_a_split_could_gain(load):
    """Halving one of three paths of four nodes gains above a resolution of 2."""
    paths = nx.disjoint_union_all([nx.path_graph(4)] * 3)
    graph = load(paths.edges, undirected=True)
    whole, halved = (graph.communities(resolution=x, passes=1).summary for x in (1.99, 2.01))
    assert (whole["count"], whole["iterations"]) == (3, 0)
    assert halved["count"] > 3


def test_small_components_stay_whole_beside_one_that_splits(load):
    parts = nx.ring_of_cliques(6, 5), nx.path_graph(5), nx.star_graph(3), nx.complete_graph(4)
    graph = nx.disjoint_union_all(parts)
    edges = [*((a, b, 1) for a, b in graph.edges), (30, 35, 0)]  # no weight, so no connection
    expected = [range(at, at + 5) for at in range(0, 35, 5)] + [range(35, 39), range(39, 43)]
    found = column(load(edges, weight=3, undirected=True).communities(), "community")
    assert found == smallest_of_each(map(set, expected))


@pytest.mark.parametrize(("pairs", "least", "passes"), [(70, 140, 1), (70, 141, 2), (60, 1, 2)])
def test_a_remnant_of_the_graph_gets_one_pass(load, monkeypatch, pairs, least, passes):
    """Two cliques of five, with the link between them, have 21 links."""
    monkeypatch.setattr(leiden, "ONE_PASS_SET_ASIDE", least)
    graph = nx.disjoint_union_all([nx.barbell_graph(5, 0), *[nx.path_graph(2)] * pairs])
    summary = load(graph.edges, undirected=True).communities().summary
    assert (summary["iterations"], summary["count"]) == (passes, pairs + 2)


@pytest.mark.parametrize("shape", ["grid", "ever heavier path"])
def test_a_large_sparse_graph_is_first_contracted_without_moves(load, monkeypatch, shape):
    monkeypatch.setattr(one_pass, "SPARSE_NODES", 100)
    monkeypatch.setattr(one_pass, "LARGE_LINKS", 100)
    if shape == "grid":
        graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 20))
        nx.set_edge_attributes(graph, 1, "weight")
    else:  # each node's partner is the next, so refining merges next to nothing
        graph = nx.Graph((at, at + 1, {"weight": 1.01**at}) for at in range(400))
    edges = graph.edges(data="weight")
    found = load(list(edges), weight=3, undirected=True).communities(passes=1)
    random.seed(1)
    theirs = igraph.Graph.from_networkx(graph).community_leiden("modularity", weights="weight")
    assert found.summary["modularity"] >= 0.97 * theirs.modularity


@pytest.fixture
def levels(monkeypatch):
    """Collects each level's number of nodes, and whether it was contracted without moves."""
    seen, refine = [], one_pass.Passes._refine

    def recording(self, level, state, *, unguided):
        seen.append((state.rows, unguided))
        return refine(self, level, state, unguided=unguided)

    monkeypatch.setattr(one_pass.Passes, "_refine", recording)
    return seen


@pytest.mark.parametrize(
    ("unit", "nodes", "groups_left"),
    [
        # 0 pairs with 1 and has the leaf 2, while 3 leads to the next unit.
        ([(0, 1, 9), (0, 2, 1), (1, 3, 2), (3, 4, 1)], 80, 40),
        # The leaf 0 hangs on 1, which is tightest with 2, which pairs with 3.
        ([(0, 1, 1), (1, 2, 10), (2, 3, 50), (3, 5, 1)], 40, 30),
    ],
    ids=["a leaf on a pair", "a leaf on no pair"],
)
def test_without_moves_only_pairs_and_their_leaves_are_merged(
    load, monkeypatch, levels, unit, nodes, groups_left
):
    """The graph is a ring of units, each of four nodes."""
    monkeypatch.setattr(one_pass, "SPARSE_NODES", nodes)
    edges = [(at + a, (at + b) % nodes, w) for at in range(0, nodes, 4) for a, b, w in unit]
    load(edges, weight=3, undirected=True).communities(passes=1)
    assert levels[:2] == [(nodes, True), (groups_left, False)]


def test_pairing_ends_once_it_hardly_shrinks_a_level(load, monkeypatch, levels):
    """All nodes hang between the same two hubs, so there are only two pairs."""
    monkeypatch.setattr(one_pass, "SPARSE_NODES", 10)
    load(nx.complete_bipartite_graph(2, 50).edges, undirected=True).communities(passes=1)
    assert levels[:2] == [(52, True), (50, False)]


@pytest.mark.parametrize("least", [one_pass._LEAST_MERGED, 1])
def test_whole_communities_replace_groups_that_merge_too_few(load, monkeypatch, levels, least):
    monkeypatch.setattr(one_pass, "_LEAST_MERGED", least)
    result = load(nx.ring_of_cliques(8, 20).edges, undirected=True).communities(passes=1)
    assert result.summary["count"] == 8
    assert (levels[1][0] == 8) == (least == 1)


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_tiny_graph_gets_its_best_split_with_any_seed(load, seed):
    result = load("a b;b c;c d", undirected=True).communities(seed=seed)
    assert column(result, "community") == {"a": "a", "b": "a", "c": "c", "d": "c"}


def test_a_coarse_level_needs_less_promise_for_a_round_but_never_none():
    def least(links, all_links):
        promises = (10**-power for power in range(9, 0, -1))
        return next(x for x in promises if one_pass.is_worth_a_round(1.1 * x, links, all_links))

    assert least(10**6, 10**6) == least(10, 1000) == 1e-3
    assert least(10, 10**6) == 1e-4


@pytest.mark.usefixtures("postgres_only")
@pytest.mark.parametrize(("nodes", "most", "is_fast"), [(7, 7, True), (7, 6, False), (6, 7, False)])
def test_arrays_serve_dense_levels_with_few_communities(load, monkeypatch, nodes, most, is_fast):
    """A clique of seven has three links for each node."""
    monkeypatch.setattr(postgres, "MOST_COMMUNITIES", most)
    graph = load(nx.complete_graph(nodes).edges, undirected=True)._loaded.tables
    finest = level.Level(
        graph, graph.table(level.SQL.whole_weights(matrix=graph.affinity, scale=1))
    )
    state = graph.table(level.SQL.alone(edges=finest.edges))
    assert ("/postgres/" in postgres.proposer(finest, state)().file) == is_fast


def test_a_modularity_near_0_gives_a_warning(load, heard):
    result = load(nx.complete_graph(6).edges).communities()
    assert (result.summary["count"], result.summary["modularity"]) == (1, 0)
    assert "modularity is only" in heard.warnings[-1]


def test_with_no_weight_each_node_is_alone(load):
    assert list(load("a b 0;c c 2").communities()) == [("a", "a"), ("b", "b"), ("c", "c")]


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "leiden", "iterations": 2},
        {"method": "labels", "resolution": 2},
        {"method": "labels", "passes": 1},
    ],
)
def test_a_setting_of_the_other_method_is_refused(load, settings):
    with pytest.raises(UsageError, match="is for method="):
        load("a b").communities(**settings)


@pytest.mark.slow
def test_the_report_draws_and_describes_them(load, tmp_path):
    graph = load(nx.ring_of_cliques(6, 8).edges, undirected=True)
    report = graph.analyze(tmp_path / "out", only=["degree"], also=["communities"])
    (finding,) = (each for each in report.findings if each.analysis == "communities")
    assert finding.figures["sizes"] == [8] * 5
    assert "best_linked" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "out" / "plots" / "community_graph.png").exists()
    assert list(report["communities"].highlights()) == [(8, 6)]
