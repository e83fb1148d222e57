"""JSON Lines, lists of records, and node-link JSON."""

import gzip
import json
import random
from contextlib import suppress

import networkx as nx
import pytest
from damage import damaged
from document_helpers import load, load_path, parquet, refusal

from graphminer.core.errors import InputError
from graphminer.readers import stem
from graphminer.readers.io import json_values, source

LABELS = ["007", "7.0", 2**70, -3, 12, "NA", "#tag", "a,b", '5" disk', "back\\", "Zoë", "🙂"]
LABELS += ["two\nlines", "a\u2028b", "source", "{", "]"]
EDGE = '{"source": "a", "target": "b"}\n'
STYLES = {
    "lines": lambda records: "".join(json.dumps(each) + "\r\n" for each in records),
    "raw": lambda records: "\n".join(json.dumps(each, ensure_ascii=False) for each in records),
    "list": json.dumps,
    "indented list": lambda records: json.dumps(records, indent=2),
    "jq": lambda records: "\n".join(json.dumps(each, indent=2) for each in records),
}


def random_graph(rng):
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiDiGraph])()
    graph.add_nodes_from(nodes := rng.sample(LABELS, rng.randint(2, len(LABELS))))
    while graph.number_of_edges() < 2 or rng.random() < 0.9:
        weight = rng.choice([0, 3, 1.234, 1e-9, 1e22, rng.random()])
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), weight=weight)
    return graph


def weighted_edges(document):
    return [(*edge, weight) for edge, weight in zip(document.edges, document.weights, strict=True)]


def as_texts(graph):
    return [(str(a), str(b), weight) for a, b, weight in graph.edges(data="weight")]


@pytest.mark.parametrize("style", STYLES)
def test_random_records_come_back(style, monkeypatch):
    for seed in range(20):
        rng = random.Random(seed)
        monkeypatch.setattr(source, "BLOCK_BYTES", rng.choice([7, 1 << 16]))
        graph = random_graph(rng)
        keys = ("from", "to", "weight")
        pairs = (list(zip(keys, edge, strict=True)) for edge in graph.edges(data="weight"))
        text = STYLES[style]([dict(rng.sample(each, 3)) for each in pairs])
        content = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        got = load(gzip.compress(content) if seed % 5 == 0 else content, "txt")
        assert weighted_edges(got) == as_texts(graph), seed


def test_records_are_read_as_parquet_is():
    columns = {"note": ["x", None], "dst": [8.0, 9.0], "src": [7, 8], "date": ["1970-01-02"] * 2}
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    got, expected = load(STYLES["lines"](records), "ndjson"), load(parquet(columns), "parquet")
    assert (got.edges, got.times) == ([("7", "8"), ("8", "9")], [86400, 86400])
    assert (got.layout.columns, got.remarks) == (expected.layout.columns, expected.remarks)


@pytest.mark.parametrize(
    ("content", "edges", "weights"),
    [
        ("[[1, 2], [2, 3]]", "1>2 2>3", None),
        ('["a", "b", 0.5]\n["b", "c", 2]\n', "a>b b>c", [0.5, 2]),
        ('[["to", "from"], ["a", "b"]]', "b>a", None),
        ('[[1, 2, {"weight": 4}], [2, 3, {"weight": 5}]]', "1>2 2>3", [4, 5]),
        ('{"source": {"id": 1}, "target": {"id": 2}}\n' * 2, "1>2 1>2", None),
        ('{"from": 9007199254740993.0, "to": 1e3}', "9007199254740993.0>1000", None),
        ('{"from": "\\ud83d", "to": "\\ud83e"}', "\\ud83d>\\ud83e", None),
        (f"# a comment\n\n{EDGE}{{}}\n", "a>b", None),
    ],
)
def test_kinds_of_record(content, edges, weights):
    got = load(content, "txt")
    assert (" ".join(map(">".join, got.edges)), got.weights) == (edges, weights)


@pytest.mark.parametrize("content", ["[a] [b]\n", "[1] [2]\n", "{a} {b}\n", "[0, 1]\t[0, 2]\n"])
def test_labels_in_brackets_are_no_json(content):
    assert load(content, "txt").layout.format.startswith("edge list")


def test_a_late_key_is_announced():
    late = '{"source": "b", "target": "c", "weight": 2, "gap": null}\n'
    got = load(EDGE * 1200 + late, "jsonl")
    assert (len(got.edges), got.weights) == (1201, None)
    assert any("not read: 'weight' on line 1201. " in text for text in got.layout.warnings)


def test_bad_records_can_be_skipped():
    content = '{"source": "a", \n' + EDGE + '7\n{"source": "a"}\n[1, 2]\n' + EDGE
    got = load(content, "jsonl", skip_bad_lines=True)
    assert len(got.edges) == 2
    assert "Skipped 4 bad lines" in got.remarks


def test_parts_are_one_graph(tmp_path):
    for number in (1, 2):
        (tmp_path / f"calls-{number}.jsonl").write_text(f'{{"from": {number}, "to": 9}}\n')
    (tmp_path / "about.json").write_text("{}")
    assert load_path(tmp_path).edges == [("1", "9"), ("2", "9")]
    assert {stem(f"calls.{x}") for x in ("jsonl.gz", "NDJSON", "json", "sif")} == {"calls"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (EDGE + '{"source": "a" "target": "b"}\n', "line 2: the JSON is broken at"),
        (EDGE + '{"source": "a", "target":', "line 2: the JSON is cut off"),
        (EDGE + EDGE.strip() + EDGE, "line 2: the JSON is broken"),
        (f"[\n{EDGE},{EDGE}", "line 4: the JSON is cut off"),
        (EDGE + '{"source": "a", "target": null}', "line 2: the target is empty"),
        (EDGE + '{"source": NaN, "target": 1}', "line 2: the source is empty"),
        (EDGE + '{"source": "a", "target": [1, 2]}', "line 2: the target is a list"),
        (EDGE + '{"source": "\\u0000", "target": 1}', "line 2: the source has a NUL"),
        ("[[1, 2], [2, 3, 4, 5]]", "the shape of the first record"),
        ("[[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]]", "edge_index"),
        ('{"nodes": [], "links": []}\n' * 2, "a whole graph"),
        ("[]", "has no edges"),
        ("", "has no edges"),
        (EDGE + '{"a": ' + "[" * 201 + "]" * 201 + "}", "limit of 200 levels"),
        (EDGE + "[" * 100_000, "limit of 200 levels"),
        (json.dumps(dict.fromkeys(range(1001), 1)), "limit of 1,000 different keys"),
        (EDGE + '{"a": "' + "x" * 2**20 + '"}', "line 2: the line is longer than the limit"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_records(content, words):
    assert words in refusal(content, "jsonl")


def by_place(graph):
    places = {node: place for place, node in enumerate(graph)}
    edges = graph.edges(data="weight")
    return {
        "links": [{"source": places[a], "target": places[b], "value": w} for a, b, w in edges],
        "nodes": [{"name": node} for node in graph],
        "directed": graph.is_directed(),
    }


WRITERS = {
    "links": lambda graph: nx.node_link_data(graph, edges="links"),
    "edges": lambda graph: nx.node_link_data(graph, edges="edges"),
    "Cytoscape.js": nx.cytoscape_data,
    "D3": by_place,
}


@pytest.mark.parametrize("writer", WRITERS)
def test_random_graphs_come_back(writer, monkeypatch):
    # A low limit makes the stream read on many times within one file.
    monkeypatch.setattr(json_values, "MAX_VALUE_LENGTH", 400)
    monkeypatch.setattr(source, "BLOCK_BYTES", 7)
    for seed in range(25):
        rng = random.Random(seed)
        graph = random_graph(rng)
        style = {"indent": rng.choice([None, 1]), "ensure_ascii": rng.random() < 0.5}
        got = load(json.dumps(WRITERS[writer](graph), **style), rng.choice(["json", "txt"]))
        assert weighted_edges(got) == as_texts(graph), seed
        assert got.nodes == list(map(str, graph)), seed
        assert got.layout.undirected != graph.is_directed(), seed
        assert got.layout.direction_stated and not got.layout.warnings, seed


@pytest.mark.parametrize(
    ("document", "nodes", "edges"),
    [
        ({"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}, "1 0", "0>1"),
        ({"nodes": [{"id": "p"}, {"id": "q"}], "links": [[1, 0]]}, "p q", "q>p"),
        ({"nodes": [{}, {}, {}], "links": [{"source": 2, "target": 0}]}, "0 1 2", "2>0"),
        ({"nodes": [{"name": "p"}, {"name": "q"}], "links": [["q", "p"]]}, "p q", "q>p"),
        ({"nodes": ["p", "q", "r"], "edges": [{"from": "p", "to": "q"}]}, "p q r", "p>q"),
        ({"links": [{"source": {"id": "p", "x": 1.5}, "target": {"id": "q"}}]}, "p q", "p>q"),
        ({"graph": {"nodes": {"n": {"label": "p"}}, "edges": [["n", "n"]]}}, "p", "p>p"),
        ([{"data": {"id": "p"}}, {"data": {"id": 1, "source": "p", "target": "p"}}], "p", "p>p"),
        ({"nodes": [{"id": "p"}], "links": []}, "p", ""),
    ],
)
def test_dialects_of_node_link(document, nodes, edges):
    got = load(json.dumps(document), "txt")
    assert (" ".join(got.nodes), " ".join(map(">".join, got.edges))) == (nodes, edges)
    assert not (got.layout.undirected or got.layout.direction_stated or got.layout.warnings)


def test_a_document_that_was_copied_from_markdown():
    content = '```json\n// two towns\n{"links": [["p", "q"]]}\n```\n'
    assert load(content, "txt").edges == [("p", "q")]


def test_tuples_as_nodes():
    graph = nx.grid_2d_graph(2, 2)
    got = load(json.dumps(nx.node_link_data(graph, edges="links")), "json")
    assert got.edges == [(str(a), str(b)) for a, b in graph.edges]


def test_ends_that_may_be_ids_or_places():
    got = load('{"nodes": [{"id": 1}, {"id": 2}], "links": [[0, 1]]}', "json")
    assert got.edges == [("1", "2")]
    assert "taken as places" in got.layout.warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(nx.adjacency_data(nx.path_graph(3))), "no list of 'links' or 'edges'"),
        ('{\n"name": "x",\n"version": 2}', "Its keys are 'name', 'version'"),
        ("[1, 2, 3]", "the JSON '1' is no edge"),
        ('{"links": [\n{"source": 1}]}', "line 2: the JSON '{\"source\": 1}' is no edge"),
        ('{"links": [[1, null]]}', "target is missing"),
        ('{"links": [[1, "\\u0000"]]}', "NUL"),
        ('{"links": [[1, 2]], "edges": [[2, 3]]}', "a second list of edges"),
        ('{"directed": "maybe", "links": []}', "Write true or false"),
        ('{"links": [[1, 2]', "cut off"),
        ('{"links": [[1, 2],\n]}', "line 2: the JSON is broken"),
        ("{'links': []}", "a key in double quotes"),
        ('{"links": [[1, 2]]} x', "the end of the file"),
        ('{"links": [' + "[" * 5000, "limit of 200 levels"),
        ('{"a": "' + "x" * 2**22, "limit of 1,048,576 characters"),
        ('{"a": [' + "1," * 2**20 + "1]}", "limit of 1,048,576 characters"),
        (json.dumps(dict.fromkeys(range(1001), ())), "limit of 1,000 keys"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_documents(content, words):
    assert words in refusal(content, "json")


@pytest.mark.parametrize("write", [*STYLES.values(), None])
def test_damage_gives_a_graph_or_a_clean_error(write):
    rng = random.Random(2)
    data = nx.node_link_data(random_graph(rng), edges="links")
    content = (write(data["links"][:6]) if write else json.dumps(data)).encode()
    for turn in range(150):
        with suppress(InputError):
            got = load(damaged(content, rng), "json", skip_bad_lines=turn % 2 == 0)
            assert all(label and "\0" not in label for edge in got.edges for label in edge)
            assert all(0 <= weight < float("inf") for weight in got.weights or [])
