"""A result keeps its rows, and what is stored can be reopened, reported and explained."""

import json
import random

import networkx as nx
import pytest

import graphminer

EDGES = [(1, 2), (2, 3), (3, 1), (3, 4)]


def test_a_result_outlasts_other_runs_other_sessions_and_its_graph(db, session, load_edges):
    graph = load_edges(EDGES)
    first = graph.pagerank(damping=0.5)
    reopened = graph.result("pagerank")
    graph.pagerank(damping=0.9)
    session("join").graph(graph.name).pagerank(damping=0.1)
    assert graph.result("pagerank").settings["damping"] == 0.1
    db.drop(graph.name)
    expected = pytest.approx(nx.pagerank(nx.DiGraph(EDGES), 0.5), abs=1e-5)
    assert dict(first.top()) == dict(reopened.rows()) == expected


def test_a_reopened_result_is_the_same(session, load_edges):
    graph = load_edges(EDGES)
    report = graph.analyze(only=["degree", "components", "anomalies"])
    again = session("join").graph(graph.name)
    for name, result in report.results.items():
        reopened = again.result(name)
        for part in "summary", "settings", "headline", "warnings", "tables", "columns":
            assert getattr(reopened, part) == getattr(result, part)
        assert (reopened.top(), reopened.highlights()) == (result.top(), result.highlights())
    with pytest.raises(
        graphminer.InputError, match=r"no stored result of kcore.*degree, components"
    ):
        again.result("kcore")
    with pytest.raises(graphminer.UsageError, match="Did you mean degree"):
        again.result("degre")


def test_a_session_that_stores_nothing_sees_stored_results_and_its_own(load_edges):
    graph = load_edges(EDGES)
    graph.pagerank(damping=0.5)
    with graphminer.connect(store=False) as private:
        borrowed = private.graph(graph.name)
        borrowed.kcore()
        assert borrowed.result("pagerank").settings["damping"] == 0.5
        assert list(borrowed.explain(3)["scores"]) == ["pagerank", "core"]
    assert graph.to_arrow().column_names == ["node", "pagerank"]


def test_a_report_from_the_store_is_that_of_the_run(load_edges, tmp_path, heard, monkeypatch):
    network = nx.disjoint_union(nx.barabasi_albert_graph(300, 2, seed=1), nx.complete_graph(12))
    graph = load_edges(network)
    with pytest.raises(graphminer.InputError, match="no stored result"):
        graph.report()
    graph.analyze(tmp_path / "run", only=["components", "kcore", "anomalies"], plots=False)
    monkeypatch.setattr(heard, "finished", lambda *_: pytest.fail("it mined"))
    report = graph.report(tmp_path / "again", plots=False)
    for file in (tmp_path / "run").glob("[a-z]*"):
        assert file.read_bytes() == (tmp_path / "again" / file.name).read_bytes(), file.name
    assert report.findings[0].kind == "near-clique"
    assert [each["kind"] for each in graph.explain(305)["findings"] if each["odd"]] == [
        "near-clique"
    ]
    assert not any(each["odd"] for each in graph.explain(200)["findings"])


@pytest.mark.parametrize(("directed", "reverse"), [(True, False), (True, True), (False, False)])
def test_an_explanation_agrees_with_networkx(load_edges, directed, reverse):
    chance, network = random.Random(1), nx.gnm_random_graph(30, 120, seed=1, directed=directed)
    network.add_edges_from([(7, 7), (40, 41)])
    nx.set_edge_attributes(network, {edge: chance.random() for edge in network.edges}, "weight")
    network.nodes[7]["name"] = "Seven"
    graph = load_edges(network)
    graph.pagerank(damping=0.7, reverse=reverse, tolerance=1e-10)
    graph.components()
    found = json.loads(json.dumps(graph.explain("7", top=3)))

    arcs = network.to_directed()
    walk = arcs.reverse() if reverse else arcs
    ranks = nx.pagerank(walk, 0.7, tol=1e-12)
    assert (found["node"], found["name"], found["attributes"]) == (7, "Seven", {"name": "Seven"})
    rank = sorted(ranks, key=ranks.get, reverse=True).index(7) + 1
    assert found["scores"] == {
        "pagerank": {"value": pytest.approx(ranks[7]), "rank": rank, "of": 32}
    }
    assert found["groups"] == {"component": {"id": 0, "size": 30}}
    for way, links in ("in", arcs.pred[7]), ("out", arcs.succ[7]):
        heaviest = sorted(links, key=lambda node: -links[node]["weight"])[:3]
        assert [each["node"] for each in found["links"][way]] == heaviest
    gifts = {
        node: 0.7 * ranks[node] * link["weight"] / walk.out_degree(node, "weight")
        for node, link in walk.pred[7].items()
    }
    assert [(each["node"], each["gives"]) for each in found["pagerank_from"]] == [
        (node, pytest.approx(gifts[node]))
        for node in sorted(gifts, key=gifts.get, reverse=True)[:3]
    ]


def test_a_notebook_shows_labels_as_text_even_after_the_session(db):
    with graphminer.connect(store=False) as private:
        graph = private.load_edges(
            [
                ("<b>", "$x$"),
                ("$x$", "<script>"),
                *nx.star_graph("$abcdefghijklmnopqrstuvwxyzABCDEF").edges,
            ]
        )
        result, report = graph.egonet(sources="$x$"), graph.analyze(only=["degree", "components"])
        shown = result._repr_html_()
        assert "<td><bdi>&lt;script&gt;</bdi></td>" in shown and "<b>" not in shown
    assert "<td><bdi>36</bdi></td>" in graph._repr_html_()
    assert result.headline in result._repr_html_()
    assert report.findings[-1].kind in report._repr_html_()
