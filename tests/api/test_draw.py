"""What `Graph.draw` chooses, and the files that it writes."""

import json
import re
import shutil
import subprocess
from datetime import date
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image
from support.browser import HOSTILE

from graphminer import InputError, UsageError
from graphminer.export import drawn
from graphminer.report.picture import scene
from graphminer.report.picture.picture import MOST_ARROWS

BOWTIE = "a b;b c;c a;c d;d e;e f;f d"
AWKWARD = ["back\\", "back\\\\", '\\"', "\\N", "a\nb", "a\\nb", "&lt;", "%3", "שלום", "中\uffff"]
LONG = ["\\" * 9000 + end for end in "ab"]  # doubled, they pass the limit of a string in DOT


@pytest.fixture
def data(tmp_path):
    """Draws a page, and gives what its script is given."""

    def drawn_data(graph, **keywords):
        drawing = graph.draw(tmp_path / "a.html", replace=True, **keywords)
        page = (tmp_path / "a.html").read_text(encoding="utf-8")
        found = json.loads(re.search('application/json">(.*?)</script>', page)[1])
        nodes = {node["id"]: node for node in found["nodes"]}
        legend = re.findall("</svg><bdi>(.*?)</bdi>", page)
        return found | {"nodes": nodes, "notes": " ".join(drawing.notes), "legend": legend}

    return drawn_data


@pytest.fixture
def chain(db):
    def load_chain(labels):
        network = nx.DiGraph(pairwise(labels))
        return db.load_edges(network, name="drawn_chain", replace=True)

    return load_chain


def with_communities(db, network, community_of):
    nx.set_node_attributes(network, {node: community_of(node) for node in network}, "community")
    return db.load_edges(network, name="drawn_groups", replace=True)


def test_by_default_it_finds_communities_and_stores_nothing(load, data):
    graph = load(BOWTIE)
    found = data(graph)
    nodes = found["nodes"]
    assert [nodes[name]["details"] for name in "acd"] == [["a", "2"], ["a", "3"], ["d", "3"]]
    assert nodes["a"]["style"] == nodes["c"]["style"] != nodes["d"]["style"]
    assert nodes["a"]["radius"] < nodes["c"]["radius"]
    assert "one pass of Leiden" in found["notes"]
    assert graph.summary["results"] == []


def test_stored_results_are_used_and_kept(load, data):
    graph = load(BOWTIE)
    stored = graph.communities(resolution=100).summary
    graph.pagerank()
    found = data(graph, size="pagerank")
    assert len(found["styles"]) == 6
    assert len({each["path"] for each in found["styles"]}) == 6
    assert "Leiden" not in found["notes"]
    assert graph.result("communities").summary == stored


def test_numbers_fall_in_ranges_and_rare_categories_together(db, data):
    network = nx.path_graph(21)
    for node in range(20):
        network.nodes[node].update(age=node - 5.0, town=f"t{node % 10}", huge=(-1) ** node * 1e308)
    graph = db.load_edges(network, name="drawn_values", replace=True)
    found = data(graph, color="age", size="huge")
    assert found["legend"][:6] == [
        "−5 to −2",
        "−1 to 2",
        "3 to 6",
        "7 to 10",
        "11 to 14",
        "no value",
    ]
    assert [found["nodes"][str(node)]["style"] for node in (3, 4, 19, 20)] == [0, 1, 4, 5]
    assert found["nodes"]["0"]["radius"] > found["nodes"]["1"]["radius"] > 0
    assert data(graph, color="town")["legend"][8:10] == ["2 more", "no value"]


def test_findings_and_sides_are_columns_too(load, data):
    graph = load("1 1;1 2;2 2", bipartite=True)
    graph.analyze(only=["anomalies"])
    assert data(graph, color="flags")["legend"][0] == "no value"
    found = data(graph, color="side")
    assert found["legend"][:2] == ["left", "right"]
    assert {name for name, node in found["nodes"].items() if node["hollow"]} == {
        "right:1",
        "right:2",
    }


def test_a_community_goes_by_its_hub(db, data, monkeypatch):
    monkeypatch.setattr(drawn, "MOST_NODES", 5)
    network = nx.Graph(edge.split() for edge in BOWTIE.split(";"))
    nx.set_node_attributes(network, {"c": "Ann", "d": "Ann"}, "name")
    found = data(with_communities(db, network, lambda node: "a" if node < "d" else "f"))
    assert found["legend"][:2] == ["c (Ann)", "d (Ann)"]
    assert found["titles"] == ["nodes", "best-linked", "community"]
    assert found["nodes"]["d"]["label"] == "Ann +2"
    assert found["nodes"]["d"]["details"] == ["3", "d (Ann)", "f"]


@pytest.fixture
def flagged(db):
    """A clique that one analysis has flagged, with no findings stored."""
    network = nx.disjoint_union(nx.barabasi_albert_graph(300, 2, seed=1), nx.complete_graph(12))
    graph = db.load_edges(network, name="drawn_flags", replace=True)
    graph.anomalies()
    return graph


def test_flags_need_no_stored_findings(flagged, data):
    node = data(flagged, color="flags")["nodes"]["305"]
    assert "near-clique" in node["details"][0]
    with pytest.raises(UsageError, match=r"There are: .*flag_surprise"):
        flagged.draw(color="zzz")


@pytest.mark.parametrize(("marked", "is_rare"), [(4, True), (5, False)])
def test_rare_values_that_are_left_out_are_counted(db, data, marked, is_rare):
    network = nx.star_graph(9)
    nx.set_node_attributes(network, dict.fromkeys(range(marked), "yes"), "bad")
    graph = db.load_edges(network, name="drawn_rare", replace=True)
    notes = data(graph, color="bad", top=1)["notes"]
    assert (
        f"leaves out {marked - 1} of the {marked} nodes with a value of bad" in notes
    ) == is_rare
    assert "leaves out" not in data(graph, color="bad", sources="0")["notes"]


@pytest.fixture
def valued(db):
    def load_values(values):
        network = nx.path_graph(len(values))
        nx.set_node_attributes(network, dict(enumerate(values)), "x")
        return db.load_edges(network, name="drawn_valued", replace=True)

    return load_values


@pytest.mark.parametrize(
    ("values", "first"),
    [
        (range(2019, 2029), "2019 to 2020"),
        ([date(2024, 1, day) for day in range(10, 0, -1)], "2024-01-01 to 2024-01-02"),
        ([f"2024-{month:02}-01" for month in range(10, 0, -1)], "2024-01-01 to 2024-02-01"),
        (range(9999, 10_009), "9999 to 10,000"),
        (range(2**53, 2**53 + 5), "9,007,199,254,740,992"),
        ([1e9 + step / 4 for step in range(5)], "1000000000.0"),
        ([1e19 * step for step in range(1, 6)], "10¹⁹"),
    ],
)
def test_ranges_are_in_order_and_told_apart(valued, data, values, first):
    found = data(valued(values), color="x")
    assert found["legend"][0] == first
    assert len(set(found["legend"][:5])) == 5
    styles = [found["nodes"][str(values.index(each))]["style"] for each in sorted(values)]
    assert styles == sorted(styles) and set(styles) == set(range(5))


def test_codes_can_be_categories(valued, data):
    found = data(valued([2019, 7, 2019, 1, 2, 3, 4]), color="x", categories=True)
    assert found["legend"][:6] == ["2019", "7", "1", "2", "3", "4"]
    assert found["nodes"]["0"]["details"][0] == "2019"


def test_missing_and_negative_sizes_are_noted(valued, data):
    graph = valued([None, None, -3, 0, 5])
    notes = data(graph, size="x")["notes"]
    assert "The least size is given to 2 nodes with no value of x." in notes
    assert "Areas grow from the least x, −3, and not from 0." in notes
    assert "No node here has a value of x" in data(graph, size="x", sources="0")["notes"]
    assert "least" not in data(graph, size="x", sources="4")["notes"]


def test_a_single_community_gives_way_to_the_top_nodes(load, data, monkeypatch):
    monkeypatch.setattr(drawn, "MOST_NODES", 5)
    monkeypatch.setattr(drawn, "TOP_NODES", 4)
    found = data(load("a b;a c;a d;a e;a f"))
    assert (len(found["nodes"]), len(found["edges"])) == (4, 3)
    assert "would make a single mark. This shows 4 of 6 nodes" in found["notes"]
    assert found["notes"].count("Leiden") == 1


@pytest.mark.parametrize(("most", "top", "is_cut"), [(5, 6, True), (5, 5, False), (6, 9, False)])
def test_the_limit_is_named_if_it_cuts_the_top(load, data, monkeypatch, most, top, is_cut):
    monkeypatch.setattr(drawn, "MOST_NODES", most)
    found = data(load(BOWTIE), top=top)
    assert len(found["nodes"]) == most
    assert (f"holds at most {most} nodes" in found["notes"]) == is_cut


def test_a_neighbourhood_has_its_start_ringed(load, data):
    found = data(load(BOWTIE + ";e e"), sources="f", hops=2)
    assert {name: node["ringed"] for name, node in found["nodes"].items()} == {
        name: name == "f" for name in "cdef"
    }
    assert {node["details"][0] for node in found["nodes"].values()} <= set("cdef")
    assert "4 of 6 nodes, those within 2 hops of the start, with 4 edges" in found["notes"]
    assert "1 self-loop" in found["notes"]


@pytest.mark.parametrize("edges", ["a a", "a b", "a b 0;b c 0", "a b;c d;e f;f g;g h"])
@pytest.mark.parametrize("ending", ["html", "svg", "png", "dot"])
def test_the_smallest_graphs(load, tmp_path, edges, ending):
    load(edges).draw(out := tmp_path / f"a.{ending}", color="degree")
    assert Image.open(out).width > 2000 if ending == "png" else "nan" not in out.read_text("utf-8")


def test_the_seed_decides_the_layout_and_no_marks_overlap(db, data):
    graph = db.load_edges(nx.barabasi_albert_graph(300, 2, seed=1), name="drawn_hubs", replace=True)
    first, again, other = (data(graph, color="degree", seed=seed)["nodes"] for seed in (1, 1, 2))
    assert first == again != other
    for a, b in combinations(first.values(), 2):
        assert abs(complex(a["x"] - b["x"], a["y"] - b["y"])) > a["radius"] + b["radius"]


def test_a_large_graph_is_drawn_as_its_communities(db, data):
    network = nx.Graph([(node, node % 3) for node in range(3, drawn.MOST_NODES + 1)])
    network.add_edges_from([(0, 1), (3, 4), (1, 2), (5000, 5001)])
    graph = with_communities(db, network, lambda node: node % 3 if node < 5000 else 9)
    found = data(graph)
    assert [node["label"] for node in found["nodes"].values()] == ["0 +666", "1 +666", "2 +666"]
    assert sorted(found["edges"]) == [[0, 1, 2], [1, 2, 1]]
    assert "the 3 largest of 4, and hold 2,001 nodes" in found["notes"]
    for keywords in {"color": "degree"}, {"size": "degree"}, {"sources": "0", "hops": 9}:
        found = data(graph, **keywords)
        assert len(found["nodes"]) == drawn.TOP_NODES
        assert "too many to draw. This shows 500 of 2,003" in found["notes"]


def test_communities_and_their_ties_are_bounded(db, data):
    network = nx.gnm_random_graph(drawn.MOST_NODES + 1, 4000, seed=1)
    found = data(with_communities(db, network, lambda node: node % 70))
    assert len(found["nodes"]) == drawn.MOST_COMMUNITIES
    assert len(found["edges"]) == drawn.TIES_PER_COMMUNITY * drawn.MOST_COMMUNITIES
    assert "180 are drawn" in found["notes"]


def test_only_a_graph_with_few_enough_edges_is_split(load, data, monkeypatch):
    graph = load(BOWTIE)
    for name, value in {"MOST_NODES": 5, "TOP_NODES": 4, "MOST_EDGES_TO_SPLIT": 7}.items():
        monkeypatch.setattr(drawn, name, value)
    assert [node["label"] for node in data(graph)["nodes"].values()] == ["c +2", "d +2"]
    monkeypatch.setattr(drawn, "MOST_EDGES_TO_SPLIT", 6)
    found = data(graph)
    assert len(found["nodes"]) == 4
    assert "run that analysis first" in found["notes"]


@pytest.mark.slow
def test_the_worst_page_is_under_10_mb_and_strands_no_node(db, data, tmp_path):
    network = nx.gnm_random_graph(drawn.MOST_NODES + 50, 30_000, seed=1)
    columns = ["name", *(f"column{number}" for number in range(12))]
    for node in network:
        network.nodes[node].update(dict.fromkeys(columns, f"{node}" + "<" * 300))
    network = nx.relabel_nodes(network, lambda node: "&" * 300 + str(node))
    graph = db.load_edges(network, name="drawn_worst", replace=True)
    found = data(graph, top=10**6, color="column0")
    assert (len(found["nodes"]), len(found["edges"])) == (drawn.MOST_NODES, drawn.MOST_EDGES)
    assert len({end for edge in found["edges"] for end in edge[:2]}) == drawn.MOST_NODES
    assert "Only 12,000 edges" in found["notes"]
    assert "cut at 120 characters" in found["notes"]
    assert (tmp_path / "a.html").stat().st_size < 10**7


@pytest.mark.parametrize("labels", [["left:k1", "NODE", 'a"b'], [*AWKWARD, *HOSTILE, *LONG]])
@pytest.mark.parametrize("program", [["dot"], ["neato", "-n"]])
def test_graphviz_reads_each_node(chain, tmp_path, labels, program):
    if not shutil.which("dot"):
        pytest.skip("there is no Graphviz on PATH")
    chain(labels).draw(out := tmp_path / "a.dot", color="degree")
    done = subprocess.run(
        [*program, "-Gforcelabels", "-Tsvg", out], capture_output=True, check=True
    )
    assert done.stderr == b""
    groups = list(ElementTree.fromstring(done.stdout).iterfind(".//{*}g[@class='node']"))
    assert len(groups) == len(labels)
    plain = {label for label in labels if label.isprintable() and len(label) < 20}
    assert plain <= {group.findtext("{*}text") for group in groups}


def test_figures_take_any_label(chain, tmp_path):
    graph = chain([*AWKWARD, *HOSTILE, *LONG, "$x^$"])
    graph.draw(tmp_path / "a.png")
    graph.draw(tmp_path / "a.svg")
    svg = ElementTree.parse(tmp_path / "a.svg")
    assert {*HOSTILE, "שלום", "&lt;"} <= {each.text for each in svg.iterfind(".//{*}title")}
    assert {"שלום", "$x^$", "中\\uffff"} <= {each.text for each in svg.iterfind(".//{*}text")}


@pytest.mark.parametrize(
    ("nodes", "labels", "arrows"),
    [(scene.ALL_LABELS_UP_TO, scene.ALL_LABELS_UP_TO, 99), (MOST_ARROWS + 2, scene.FEW_LABELS, 0)],
)
def test_a_crowded_figure_has_few_labels_and_no_arrows(chain, tmp_path, nodes, labels, arrows):
    chain([f"n{number}" for number in range(nodes)]).draw(tmp_path / "a.svg", color="degree")
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert 0.5 * labels < len(re.findall(r">n\d+</text>", svg)) <= labels
    assert len(re.findall('fill="#636C76"[^>]*stroke="none"', svg)) == arrows


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"out": "a.pdf"}, "must end in .html, .svg, .png or .dot"),
        ({"color": "degre"}, "degree"),
        ({"size": "community"}, "no column of numbers named"),
        ({"hops": 2}, "Name a node"),
        ({"sources": "z"}, "has no node 'z'"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_requests(load, keywords, message):
    with pytest.raises((UsageError, InputError), match=message):
        load(BOWTIE).draw(**keywords)


def test_a_file_is_replaced_only_on_request(load, write):
    out = write("mine", "a.svg")
    with pytest.raises(InputError, match="replace=True"):
        load(BOWTIE).draw(out)
    assert out.read_text() == "mine"
