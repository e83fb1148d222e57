"""Pajek, Matrix Market and GraphML as their writers bend them, and the options that they share."""

import pytest
from document_helpers import load, refusal
from lined_samples import whole

from graphminer.core.errors import InputError, UsageError

ARC = "*Vertices 2\n*Arcs\n1 2\n"
GENERAL = "%%MatrixMarket matrix coordinate real general\n"
SYMMETRIC = GENERAL.replace("general", "symmetric")


@pytest.mark.parametrize(
    "above",
    [
        "*Network ports\n*Description ships of 1850\nand of 1851\n",
        "*Network ports\nFrom the harbour's books\n",
        "Ports, by A. Lee\n\n% a comment\n1850 to 1860\n",
    ],
)
def test_pajek_below_prose(above):
    assert list(whole(above + ARC).edges) == [("1", "2", None)]


@pytest.mark.parametrize(
    "content", ["2 1\n" + ARC, "*Network a\n2 1\n" + ARC, ARC + "*Description x\n2 1\n"]
)
def test_pajek_edges_are_never_skipped_as_prose(content):
    with pytest.raises(InputError, match="'2 1' is not"):
        whole(content)


def test_pajek_edge_labels():
    graph = whole('*Vertices 3\n*Arcs\n1 2 knows\n2 3 "owes"\n3 1\n')
    assert set(graph.edges) == {("1", "2", None), ("2", "3", None), ("3", "1", None)}
    assert "'knows' on line 3" in graph.remarks
    graph = whole("*Vertices 2\n*Arcs :1\n1 2 knows\n*Arcs :2\n2 1 4\n")
    assert set(graph.edges) == {("1", "2", 1), ("2", "1", 4)}
    for values in ("1 2 3\n2 1 four\n", "1 2 NaN\n"):
        with pytest.raises(InputError, match="is not a finite number"):
            whole("*Vertices 2\n*Arcs\n" + values)


@pytest.mark.parametrize(
    ("top", "weight"),
    [
        (SYMMETRIC + "% 4 4 2\n", "0.5"),
        (SYMMETRIC + "% 2 4 4\n% a remark\n", "2"),
        (GENERAL + "%4 4 2\n", "2"),
        (GENERAL + "% 9 9 9\n4 4 2\n", "2"),
    ],
)
def test_matrix_market_sizes_in_a_comment(top, weight):
    graph = whole(f"{top}2 1 {weight}\n3 2 7\n")
    assert graph.nodes == set("1234")
    assert set(graph.edges) == {("2", "1", float(weight)), ("3", "2", 7)}
    assert not graph.layout.warnings


def test_sizes_in_a_comment_still_show_a_cut():
    with pytest.raises(InputError, match="line 2 declares 3 entries, and there are 1"):
        whole(SYMMETRIC + "% 4 4 3\n2 1 1\n")


def test_graphml_keys_may_stand_anywhere_before_their_data():
    key = '<key id="k" for="edge" attr.name="weight"><default>3</default></key>'
    bare = '<edge source="x" target="y"/>'
    weighed = '<edge source="y" target="z"><data key="k">8</data></edge>'
    document = '<graphml><graph edgedefault="directed">{}</graph></graphml>'
    assert load(document.format(bare + key + weighed), "graphml").weights == [3, 8]
    assert "after data that uses it" in refusal(document.format(weighed + key), "graphml")


@pytest.mark.parametrize("weight", [None, 3])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a", GENERAL + "2 2 1\n1 2 -4\n"),
        ("a", "*Vertices 2\n*Arcs\n1 2 -4\n"),
        ("a", "*Vertices 2\n*Matrix\n0 -4\n0 0\n"),
        ("a", "p sp 2 1\na 1 2 -4\n"),
        ("a.graph", "2 1 1\n2 -4\n1 -4\n"),
    ],
)
def test_min_weight_keeps_negative_values(name, content, weight):
    graph = whole(content, name, min_weight=0, weight=weight)
    assert ("1", "2", -4) in graph.edges
    assert not graph.remarks


def test_bipartite_parts_a_square_matrix():
    graph = whole(GENERAL + "2 2 1\n1 1 5\n", bipartite=True)
    assert graph.nodes == {"left:1", "left:2", "right:1", "right:2"}
    assert list(graph.edges) == [("left:1", "right:1", 5)]
    assert graph.undirected and not graph.layout.bipartite


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a", SYMMETRIC + "2 2 1\n2 1 1\n"),
        ("a", ARC),
        ("a", "p edge 2 1\ne 1 2\n"),
        ("a.graph", "2 1\n2\n1\n"),
    ],
)
def test_bipartite_is_refused_for_one_set_of_nodes(name, content):
    with pytest.raises(UsageError, match="bipartite=True does not apply"):
        whole(content, name, bipartite=True)


@pytest.mark.parametrize("content", ["*Vertices 2 1\n*Edges\n1 2 3\n", "p asn 2 1\nn 1\na 1 2 3\n"])
def test_bipartite_changes_nothing_where_the_file_has_two_sides(content):
    assert whole(content, bipartite=True) == whole(content)


def test_what_an_adjacency_list_says_of_sides_and_direction():
    layout = whole("1 1 2\n", "a.adjlist", bipartite=True).layout
    assert layout.bipartite and not layout.direction_stated
    layout = whole("#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n").layout
    assert layout.direction_stated and not layout.bipartite
