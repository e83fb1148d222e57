"""Lists, sequences, baskets, projections and look-alikes for all, on Spark."""

import pytest
from support.shapes import edges, nodes


def test_arrays_are_split_and_projected(db):
    query = "SELECT * FROM VALUES ('p', array(1, 2)), ('q', array(1, 2, 3)) AS t(paper, authors)"
    graph = db.load_query(query, split="authors", bipartite=True, name="papers")
    assert graph.to_arrow(also="sides")["right_id"].to_pylist() == [None, None, 1, 2, 3]
    projected = graph.project("right", weighting="newman")
    assert edges(projected) == {(1, 2): 1.5, (1, 3): 0.5, (2, 3): 0.5}
    best = graph.similar(all=True, per_node=1, max_group=2)
    assert [row[:2] for row in best][:2] == [("left:p", "left:q"), ("left:q", "left:p")]


def test_a_sequence_and_baskets(db, write):
    clicks = write("visit,at,page\nv,10:00,b\nv,9:00,a\nw,9:30,c\n")
    graph = db.load(clicks, sequence="page", group="visit", order="at")
    assert (edges(graph), nodes(graph)) == ({("a", "b"): 1}, ["a", "b", "c"])
    lift = {"onto": "right", "weighting": "lift"}
    graph = db.load(write("tea,jam\ntea,jam\noil\n"), input_format="baskets", project=lift)
    assert edges(graph) == {("jam", "tea"): pytest.approx(1.5)}
