"""Real, random and damaged files in Parquet, Excel, GML, GraphML and GEXF."""

import gzip
import io
import random
import zipfile
from contextlib import suppress

import networkx as nx
import pytest
from damage import damaged
from document_helpers import load, load_path, write_as

from graphminer.core.errors import InputError

KINDS = ["parquet", "xlsx", "gml", "graphml", "gexf"]
LABELS = [
    *("7", "007", "7.0", "-0", "1e3", "NA", "nan", "null", str(2**64), "#tag", "%", "a,b", "a\tb"),
    *('5" disk', "it's", "R&D", "&amp;", "<b>", "]]>", "[x]", "back\\", "Zoë", "東京", "🙂"),
    *("two\nlines", "New York", "source", "node [", "x" * 5000),
]


def random_graph(rng):
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiDiGraph])()
    graph.add_nodes_from(nodes := rng.sample(LABELS, rng.randint(2, len(LABELS))))
    for _ in range(rng.randint(1, 30)):
        weight = rng.choice([0, 3, 0.1, 1e-9, 1e22, round(rng.random(), 12)])
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), weight=weight)
    return graph


@pytest.mark.parametrize(
    ("name", "nodes", "pairs", "undirected", "weighted"),
    [
        ("karate.gml", 34, 78, True, False),
        ("karate_club.graphml", 34, 78, True, False),
        ("LesMiserables.gexf", 77, 254, True, True),
        ("football.gml", 115, 613, True, False),
        ("netscience.gml", 1589, 2742, True, True),
        ("openflights_usa.graphml.gz", 546, 2781, True, False),
        ("citation-demo-edges.parquet", 11823, 75558, False, False),
    ],
)
def test_real_files(graphs, name, nodes, pairs, undirected, weighted):
    got = load_path(graphs / "formats" / name)
    assert len(set(got.nodes).union(*got.edges)) == nodes
    assert len({frozenset(edge) for edge in got.edges if edge[0] != edge[1]}) == pairs
    assert (got.layout.undirected, got.weights is not None) == (undirected, weighted)
    assert not got.layout.warnings


@pytest.mark.parametrize("kind", KINDS)
def test_random_graphs_come_back(kind):
    for seed in range(25):
        graph = random_graph(random.Random(seed))
        content = write_as(kind, graph)
        got = load(gzip.compress(content) if seed % 5 == 0 else content, kind)
        edges = [(*edge, weight) for edge, weight in zip(got.edges, got.weights, strict=True)]
        assert edges == list(graph.edges(data="weight")), seed
        if kind not in ("parquet", "xlsx"):
            assert got.nodes == list(graph), seed
            assert got.layout.undirected != graph.is_directed(), seed


def damaged_inside(content, rng):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        victim = rng.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 8])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), rng) if name == victim else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize("kind", KINDS)
def test_damage_gives_a_graph_or_a_clean_error(kind):
    rng = random.Random(1)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((a, b, 0.5) for a, b in nx.utils.pairwise(LABELS[:-1:3]))
    content = write_as(kind, graph)
    for turn in range(80 if kind == "xlsx" else 250):
        damage = damaged_inside if kind == "xlsx" and turn % 4 else damaged
        with suppress(InputError):
            got = load(damage(content, rng), kind, input_format=kind)
            assert all(label and "\0" not in label for edge in got.edges for label in edge)
            assert all(0 <= weight < float("inf") for weight in got.weights or [])
