"""What is no edge list is refused by name, and no edge list is taken for it."""

import io
import random

import igraph
import networkx as nx
import numpy as np
import pytest
from lined_samples import whole
from reader_helpers import read, refusal


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("/* two\n   lines */\n// more\nstrict Graph {\na -- b\n}\n", "gv2gml"),
        ('# 1 "calls.c"\ndigraph "a \\"b\\""\n{\na -> b\n}\n', "Graphviz"),
        ("# p\nq\nr\n# q\nr\n", "Read_Lgl"),
        ("# p\nx 0.5\n# q\ny 2\n", "LGL"),
        ("1 January\n2 New Year\n#\n1 2 follows\n", "TGF"),
        ("1\n2\n#\n1 2\n", "TGF"),
        ("p Paris\nr Rome\n#\np r\n", "TGF"),
        ("".join(f"{n} town{n}\n" for n in range(5000)) + "#\n1 2\n" + "2 3\n" * 9, "TGF"),
        ('# a dump\n_:b <http://x/name> "A B"@en .\n', "triples"),
        ("<http://x/a> <http://x/p> <http://x/b> <http://x/g> .\n", "SPARQL"),
        ("@prefix x: <http://x/> .\nx:a x:p x:b .\n", "Turtle"),
        ("PREFIX : <http://x/>\n:a :p :b .\n", "Turtle"),
        ("<a> a <T> ;\n  <p> <b> .\n", "Turtle"),
        ("3,1,4,1,5\n9,2,6,5,3\n", "edge_index.T"),
        ("0 1 1 2\n1 0 2 1\n", "edge_index.T"),
        (",0,1,2,3,4\n0,3,1,4,1,5\n1,9,2,6,5,3\n", "edge_index.T"),
        ("0 0.5 2\n1 0 0\n3 4 0\n", "--input-format matrix"),
        ("1 .2 .3 .4\n.2 1 .5 .6\n.3 .5 1 .7\n.4 .6 .7 1\n", "--input-format matrix"),
        ("2 0 0 1\n0 0 3 0\n5 0 4 0\n0 0 0 0\n", "--input-format matrix"),
        ("1 0 0 1\n0 1 1 0\n1 1 0 0\n", "--input-format matrix"),
    ],
    ids=lambda value: value[:30],
)
def test_by_content(content, words):
    assert words in refusal(content)


@pytest.mark.parametrize(
    ("name", "words"),
    [("a.gv", "DOT"), ("a.LGL", "LGL"), ("a.tgf", "TGF"), ("a.nt", "RDF"), ("a.ttl", "RDF")],
)
def test_by_name(name, words):
    assert words in refusal("# p\nq 2\n", name)
    assert read("# p\nq 2\n", name, input_format="edgelist").edges == [("q", "2")]


@pytest.mark.parametrize(
    "content",
    [
        "# edges\n1 2\n2 3\n",
        "# 2019\n1 2\n2 3\n# 2020\n3 4\n# 2021\n4 1\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n# 3\n3 4\n",
        "# train\nann 1\n# test\nbo 2\n",
        "# ann\nann,bo\n# bo\nbo,cy\n",
        "1 2\n2 3\n3 4\n#\n1 3\n",
        "a b\nb c\nc d\n#\na c\n",
        "source target\n1 2\n2 3\n#\n1 2\n",
        "#\n# Edges\n#\n1 2\n",
        "graph tree\ntree leaf\n",
        "@base @prefix\n@prefix @bo\n",
        "<http://x/a> <http://x/b>\n",
    ],
)
def test_edge_lists_that_resemble_them(content):
    assert read(content).layout.format.startswith("edge list")


def test_no_comments_turn_an_edge_list_into_another_format():
    for seed in range(300):
        rng = random.Random(seed)
        name = rng.choice([str, "n{}".format])
        edges = [(name(a), name(b)) for a, b in nx.gnm_random_graph(8, 9, seed).edges]
        lines = [" ".join(edge) for edge in rng.sample(edges, len(edges))]
        for comment in rng.choices(["#", "# part", "# 1", "# 2", "# n1", "# more edges"], k=2):
            lines.insert(rng.randrange(len(lines) + 1), comment)
        assert sorted(read("\n".join(lines)).edges) == sorted(edges), seed


@pytest.mark.parametrize("weights", [None, "weight"])
@pytest.mark.parametrize("prefix", ["", "v"])
def test_what_igraph_writes_as_lgl(tmp_path, prefix, weights):
    graph = igraph.Graph.Famous("Zachary")
    graph.vs["name"] = [f"{prefix}{node}" for node in range(34)]
    graph.es["weight"] = [edge % 5 + 1 for edge in range(78)]
    graph.write_lgl(str(tmp_path / "a"), weights=weights)
    assert "LGL" in refusal((tmp_path / "a").read_text())


@pytest.mark.parametrize(
    ("nodes", "data", "words"),
    [
        (["Le Havre", "Oslo", "Rome"], True, "labels have spaces"),
        (["Oslo", "Rome", "Le Havre"], True, "labels have spaces"),
        ([(0, 0), (0, 1), (1, 1)], True, "labels are tuples"),
        ([("a", 0), ("a", 1), ("b", 1)], False, "labels are tuples"),
    ],
)
def test_networkx_labels_that_need_tabs(nodes, data, words):
    graph = nx.path_graph(nodes)
    nx.set_edge_attributes(graph, 2, "weight")
    nx.write_edgelist(graph, file := io.BytesIO(), data=data)
    assert words in refusal(file.getvalue())
    nx.write_edgelist(graph, file := io.BytesIO(), delimiter="\t", data=["weight"])
    assert set(whole(file.getvalue()).edges) == {(str(a), str(b), 2) for a, b in graph.edges}


def test_networkx_attributes_that_hold_commas():
    content = "p q {'weight': 2, 'colour': 'red'}\nq r {'weight': 3, 'colour': 'red'}\n"
    assert "--delim space" in refusal(content)
    assert read(content, delim="space").weights == [2, 3]


def test_an_edge_index_from_numpy():
    index = np.array(nx.path_graph(7).edges).T
    np.savetxt(file := io.BytesIO(), index)
    assert "edge_index" in refusal(file.getvalue())
