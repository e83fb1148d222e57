from pathlib import Path

import pytest

from graphminer import InputError


def test_replacing_the_file_keeps_the_stored_results(gm, db, kite):
    assert gm("pagerank", kite, "--name", "drawn_kite", "--replace").status == 0
    for flags in ["--size", "pagerank"], ["--undirected"]:
        status, out, err = gm("draw", kite, "--out", "a.dot", "--replace", *flags)
        assert (status, out) == (0, "")
        assert "The graph has 4 nodes and 4 edges." in err
        assert Path("a.dot").read_text().startswith("graph") == ("--undirected" in flags)
    assert db.graph("drawn_kite").summary["results"] == ["pagerank"]
    assert "Add --replace" in gm("draw", "drawn_kite", "--out", "a.dot").err


def test_a_query_is_read_for_the_picture_alone(gm, db):
    query = "SELECT 1 AS source, 2 AS target UNION ALL SELECT 2, 3"
    flags = ["--name", "drawn_query", "--from", "1", "--out", "a.svg"]
    assert "2 of 3 nodes" in gm("draw", "--query", query, *flags).err
    with pytest.raises(InputError):
        db.graph("drawn_query")


def test_a_filter_draws_a_part(gm, kite):
    flags = ["--where", "source <> 'c'", "--name", "drawn_part", "--replace"]
    assert "3 nodes and 2 edges" in gm("draw", kite, *flags, "--out", "a.html").err


def test_wrong_calls_end_before_any_load(offline, kite):
    assert "must end in .html" in offline("draw", kite, "--out", "a.pdf").err
    assert "Name a graph" in offline("draw", "--out", "a.png").err


def test_it_advises_the_ranking_that_shows_rare_values(gm, write):
    edges = write("a b\na c\na d\na e\n", "drawn_advice.txt")
    nodes = write("id,age,kind,risk\na,1,,\nb,2,,\nd,,mule,3\ne,,mule,4\n", "nodes.csv")
    flags = "--nodes", nodes, "--color", "kind", "--top", "2", "--out", "a.dot", "--replace"
    assert "value of kind, use --top 500 --by risk." in gm("draw", edges, *flags).err
    assert "value of kind" not in gm("draw", edges, *flags, "--by", "risk").err
