"""The two sides of a graph: their table, and the projection onto one."""

import math
import random
import uuid

import networkx as nx
import pytest
from networkx.algorithms import bipartite
from support.samples import MINED_SEEDS
from support.shapes import edges, nodes

import graphminer
from graphminer.cli import main
from graphminer.store import hubs

ORDERS = "order_id,product_id\n1,1\n1,2\n1,10\n2,1\n2,2\n3,7\n"


@pytest.fixture
def orders(db, write):
    products = write("product_id,name,price\n1,tea,3\n2,jam,4\n7,oil,9\n8,salt,1\n", "products.csv")
    path = write(ORDERS, "orders.csv")
    return db.load(path, bipartite=True, nodes=products, name="orders", replace=True)


def project(graph, onto="right", **keywords):
    return graph.project(onto, name="projected", replace=True, **keywords)


def reference(graph, kept, weighting):
    if weighting == "newman":
        return bipartite.collaboration_weighted_projected_graph(graph, kept)
    if weighting == "jaccard":
        return bipartite.overlap_weighted_projected_graph(graph, kept)
    if weighting == "count":
        return bipartite.weighted_projected_graph(graph, kept)
    groups = len(graph) - len(kept)

    def lift(graph, one, other):
        together = len(set(graph[one]) & set(graph[other])) / groups
        return together / (graph.degree[one] / groups * graph.degree[other] / groups)

    return bipartite.generic_weighted_projected_graph(graph, kept, lift)


@pytest.mark.partitioned
@pytest.mark.parametrize("weighting", ["count", "jaccard", "lift", "newman"])
@pytest.mark.parametrize("seed", MINED_SEEDS)
def test_it_matches_networkx(load, seed, weighting):
    chance = random.Random(seed)
    lines = [(chance.randrange(15), chance.randrange(12), chance.random()) for _ in range(50)]
    onto, min_count, max_group = ("left", "right")[seed % 2], 1 + seed % 3 // 2, seed // 2 * 4
    graph = nx.Graph((("left", a), ("right", b)) for a, b, _ in lines)
    kept = [node for node in graph if node[0] == onto]
    huge = [node for node, size in graph.degree if node[0] != onto and size > (max_group or 99)]
    graph.remove_nodes_from(huge)
    expected = {
        tuple(sorted([one[1], other[1]])): weight
        for one, other, weight in reference(graph, kept, weighting).edges(data="weight")
        if len(nx.common_neighbors(graph, one, other)) >= min_count
    }
    whole = load(lines, bipartite=True, header=False, directed=seed % 4 == 3)
    limits = {"min_count": min_count, "max_group": max_group or None}
    projected = project(whole, onto, weighting=weighting, **limits)
    assert edges(projected) == pytest.approx(expected)
    assert nodes(projected) == sorted(node for _, node in kept)


def test_a_repeat_counts_once_and_a_lone_item_stays(db):
    baskets = [["tea", "tea", "jam"], ["tea", "jam", "egg"], ["oil"]]
    graph = project(db.load_edges(baskets, input_format="baskets", name="sold", replace=True))
    assert edges(graph) == {("jam", "tea"): 2, ("egg", "jam"): 1, ("egg", "tea"): 1}
    assert nodes(graph) == ["egg", "jam", "oil", "tea"]
    assert not graph.summary["directed"] and not graph.summary["self_loops"]


def test_the_nodes_have_their_own_ids_and_attributes(orders):
    graph = project(orders)
    rows = [tuple(row.values()) for row in graph.to_arrow().to_pylist()]
    assert rows == [(1, "tea", 3), (2, "jam", 4), (7, "oil", 9), (8, "salt", 1), (10, None, None)]
    assert graph.names([2]) == {"2": "jam"}
    assert [row.distance for row in graph.distances(sources=1)] == [0, 1, None, None, 1]


def test_sides_that_share_no_id_need_no_prefixes(load):
    graph = load("ann 1;bob 1;bob 2", header=False)
    assert edges(project(graph, "left")) == {("ann", "bob"): 1}
    assert edges(project(graph, "right")) == {(1, 2): 1}


def test_a_node_with_no_side_is_not_lost_silently(load, heard):
    assert nodes(project(load("a x;a y", header=False, nodes=["x", "y", "z"]))) == ["x", "y"]
    assert "leaves out 1 node with no edge" in heard.warnings[-1]


@pytest.mark.parametrize("undirected", [False, True])
def test_a_graph_of_one_kind_is_refused(load, undirected):
    with pytest.raises(graphminer.InputError, match=r"two sides.*bipartite=True"):
        project(load("a b;b c", undirected=undirected))


def test_a_huge_group_is_named_and_can_be_left_out(load):
    size = math.isqrt(2 * hubs.PAIRS_ALWAYS_ALLOWED) + 2
    lines = [*(("all", item) for item in range(size)), ("few", 1), ("few", 2), ("few", 3)]
    graph = load(lines, bipartite=True, header=False)
    with pytest.raises(graphminer.InputError, match=r"'left:all' has 6,326.*max_group=3 or less"):
        project(graph)
    projected = project(graph, max_group=3)
    assert (projected.summary["nodes"], projected.summary["edges"]) == (size, 3)
    assert "leaves out 1 group" in projected.description


@pytest.mark.parametrize("extra", [0, 1])
def test_many_pairs_are_allowed_if_the_input_is_as_large(load, monkeypatch, extra):
    monkeypatch.setattr(hubs, "PAIRS_ALWAYS_ALLOWED", 0)
    size = 2 * hubs.PAIRS_FOR_EACH_MEMBER + 1 + extra
    graph = load([("all", item) for item in range(size)], bipartite=True, header=False)
    if extra:
        with pytest.raises(graphminer.InputError, match="too many"):
            project(graph)
    assert project(graph, max_group=size if extra else None).summary["edges"] == math.comb(size, 2)


def test_a_refresh_follows_the_stored_graph_or_the_file(db, orders, tmp_path):
    path = tmp_path / "orders.csv"
    stored = project(orders, min_count=2)
    flags = ["--bipartite", "--onto", "right", "--min-count", "2", "--name", "direct", "--replace"]
    assert main(["project", str(path), *flags]) == 0
    path.write_text(ORDERS + "3,10\n3,1\n")
    orders.refresh()
    for graph in stored, db.graph("direct"):
        assert edges(graph) == {(1, 2): 2}
        graph.refresh()
        assert edges(graph) == {(1, 2): 2, (1, 10): 2}


def test_it_never_takes_the_place_of_its_graph(db, orders):
    with pytest.raises(graphminer.InputError, match="cannot replace it"):
        orders.project("left", name="orders", replace=True)
    names = [orders.project("left", min_count=count).name for count in (1, 2, 1)]
    assert names == ["orders_left", "orders_left_2", "orders_left"]
    for name in names[:2]:
        db.drop(name)


def test_a_filter_comes_before_the_projection(db, orders):
    flags = ["--onto", "right", "--where", "source <> 'left:1'", "--name", "direct", "--replace"]
    assert main(["project", "orders", *flags]) == 0
    db.graph("direct").refresh()
    assert edges(db.graph("direct")) == {(1, 2): 1}


def test_the_sides_join_back_on_request(orders):
    assert orders.to_arrow().column_names == ["node", "name", "price"]
    rows = {row.pop("node"): row for row in orders.to_arrow(also="sides").to_pylist()}
    tea = {"name": "tea", "price": 3, "side": "right", "id": 1, "left_id": None, "right_id": 1}
    assert rows["right:1"] == tea
    assert (rows["left:3"]["side"], rows["left:3"]["left_id"]) == ("left", 3)
    part = orders.filter("source = 'left:3'", name="projected", replace=True)
    assert part.to_arrow(also="sides")["id"].to_pylist() == [3, 7]


def test_each_side_has_the_type_of_its_column(db):
    key = uuid.UUID(int=1)
    query = f"SELECT CAST('{key}' AS uuid) AS a, CAST('7' AS text) AS b"
    graph = db.load_query(query, bipartite=True, name="typed", replace=True)
    assert graph.to_arrow(also="sides")["right_id"].to_pylist() == [None, "7"]
    assert [row.node for row in project(graph, "left").degree()] == [key]


@pytest.mark.parametrize(
    ("written", "stored"),
    [("007", "007"), ("left:x", "left:x"), (str(2**63 - 1), 2**63 - 1), (str(2**63), str(2**63))],
)
def test_an_id_is_an_integer_only_if_that_changes_nothing(load, written, stored):
    assert nodes(project(load([(written, 1)], bipartite=True, header=False), "left")) == [stored]


def test_a_graph_of_one_kind_has_no_sides(load):
    with pytest.raises(graphminer.InputError, match="no table of sides"):
        load("a b").to_arrow(also="sides")
