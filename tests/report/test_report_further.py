"""Every further analysis and mode writes the files that it announced, and a page with its plots."""

import json
from pathlib import Path

import networkx as nx
import pytest
from report.test_report_plots import HOSTILE, drawn, fetched, words

from graphminer import InputError
from graphminer.analyses import declared
from graphminer.core.words import moments

pytestmark = pytest.mark.filterwarnings("error")

WIDEST = Path(__file__).parents[2] / "data" / "programs" / "widest.toml"
DAY = 86_400


def modes(source, priors):
    start = {"sources": [source]}
    return {
        "components": {"strong": True},
        "eigen": {"matrix": "laplacian", "count": 3},
        "belief": {"priors": priors},
        "triangles": {"list": True},
        "rwr": start,
        "hits": {},
        "similar": start,
        "betweenness": {},
        "closeness": {},
        "path": start | {"targets": [source]},
        "distances": start,
        "communities": {},
        "local-community": start | {"epsilon": 1e-3},
        "egonet": start | {"hops": 2},
        "cliques": {"list": True},
        "cuts": {},
        "evolve": {"steps": 3},
        "gimv": start | {"program": WIDEST},
    }


@pytest.fixture
def timed(load):
    def load_timed(edges, **keywords):
        lines = [(a, b, 1_600_000_000 + DAY * day) for day, (a, b) in enumerate(edges)]
        return load([("source", "target", "time"), *lines], **keywords)

    return load_timed


@pytest.fixture
def club(timed):
    """Directed, with cycles, and with awkward labels on its best linked nodes."""
    names = dict(zip((0, 33, 32, 2), [*HOSTILE, "<script>"], strict=True))
    graph = nx.relabel_nodes(nx.karate_club_graph(), names)
    return timed([*graph.edges, (HOSTILE[1], HOSTILE[0])])


@pytest.mark.slow
def test_a_folder_of_them_all(club, write, tmp_path):
    settings = modes(HOSTILE[0], write("1,$a^$\n30,<script>\n5,中\n", "classes.csv"))
    report = club.analyze(tmp_path / "out", only=list(settings), **settings)
    for name, values in settings.items():
        announced = declared()[name].from_values(values).table_names()
        assert list(report[name].tables) == list(announced)
        assert all((report.folder / f"{table}.csv").is_file() for table in announced)
    pictures = {path.stem for path in (report.folder / "plots").iterdir()}
    assert {"strong_components", "fiedler", "sweep", "egonet", "diameter"} < pictures
    assert not {"components", "eigenvectors"} & pictures
    page = (report.folder / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == len(pictures) == 17
    assert "Largest strong component" in page
    assert "2020-11-30 12:26" in page
    assert not any(text in page for text in ("<script>", "For its plots", "Top eigenvalue"))


@pytest.mark.parametrize("edges", [[("a", "a"), ("b", "b")], [("a", "b")]])
@pytest.mark.slow
def test_tiny_graphs(timed, write, edges):
    settings = modes("a", write("a red\nb blue\n"))
    for plot in fetched(timed(edges), only=list(settings), **settings).values():
        drawn(*plot)


def test_an_egonet_says_what_it_leaves_out(load):
    edges = [(0, 1), *((1, leaf) for leaf in range(2, 100)), (99, 100), (101, HOSTILE[2])]
    graph = load([*edges, *((label, 0) for label in HOSTILE)])
    plot = fetched(graph, only=["egonet"], egonet={"sources": ["0"], "hops": 3})["egonet"]
    data, texts = plot[2], words(drawn(*plot))
    assert (len(data.labels), len(data.edges), data.directed) == (50, 49, True)
    assert data.left_out == "54 of the 99 nodes at 2 hops and 1 node further out"
    assert {"0", "$x^$", "\\u4e2d\\u6587"} <= set(texts)


def test_only_this_modes_files_can_be_in_the_way(load, tmp_path):
    graph, out = load("a b; b a; b c"), tmp_path / "out"
    out.mkdir()
    for name in "components.csv", "triangle_list.csv":
        (out / name).write_text("mine")
    graph.analyze(out, only=["components"], plots=False, components={"strong": True})
    with pytest.raises(InputError, match=r"triangle_list\.csv is in the way"):
        graph.analyze(out, only=["triangles"], triangles={"list": True})
    assert "triangles" not in graph.summary["results"]
    assert list(json.loads((out / "summary.json").read_text())["analyses"]) == ["components"]


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ([1990.5, 2001.0], ["1990.5", "2001"]),
        ([1e9, 1e9 + 60], ["2001-09-09 01:46", "2001-09-09 01:47"]),
        ([1e12, 1e12 + 1000], ["2001-09-09 01:46:40", "2001-09-09 01:46:41"]),
        ([5.0, 1e9], ["5", "1000000000"]),
    ],
)
def test_times_are_written_in_one_style(times, expected):
    assert moments(times) == expected
