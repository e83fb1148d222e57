"""Each plot as SVG, PDF and CSV."""

import csv
import io
import re
from collections import Counter
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest
from report.test_report_further import modes
from report.test_report_plots import fetched, words

from graphminer import UsageError
from graphminer.analyses import presentations

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = {0: "$x^$", 33: "=1+1", 32: "中文" + "w" * 300, 2: "<b>&'DejaVu"}
CLUB = nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), lambda n: AWKWARD.get(n, str(n)))


def rows(folder, name, **wanted):
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def points(folder, name, **wanted):
    return [(float(row["x"]), float(row["y"])) for row in rows(folder, name, **wanted)]


def saved(canvas, format):
    canvas.save(file := io.BytesIO(), format)
    return file.getvalue()


def svg_texts(content):
    return [each.text for each in ElementTree.fromstring(content).findall(".//{*}text")]


def endings(out, name):
    return {path.suffix for path in (out / "plots").glob(f"{name}.*")}


@pytest.fixture
def club(load):
    lines = [(a, b, 1_600_000_000 + 86_400 * day) for day, (a, b) in enumerate(CLUB.edges)]
    return load([("source", "target", "time"), *lines], undirected=True)


@pytest.mark.slow
def test_every_plot_in_every_format(club, write):
    further = modes("1", write("1,$a^$\n30,=b\n", "classes.csv"))
    known = write("".join(f"{node},{int(node < 14)}\n" for node in range(3, 32)), "known.csv")
    further["predict"] = {"known": known}
    plots = [
        *fetched(club, belief={"priors": write("1 0.1\n30 -0.1\n")}).values(),
        *fetched(club, only=list(further), **further).values(),
    ]
    declared = {plot.name for each in presentations().values() for plot in each.plots({})}
    assert declared <= {plot.name for plot, _, _ in plots}
    before = dict.copy(matplotlib.rcParams)
    for plot, view, data in plots:
        sheet, again = plot.drawn(view, data), plot.drawn(view, data)
        svg, pdf = saved(sheet, "svg"), saved(sheet, "pdf")
        assert (svg, pdf) == (saved(again, "svg"), saved(again, "pdf"))
        assert len(svg) < 200_000 and len(pdf) < 100_000
        lines = {line for text in words(sheet.figure) for line in text.splitlines()}
        assert lines <= set(svg_texts(svg)) and b"<image" not in svg and b"dc:date" not in svg
        assert b"/FontFile2" in pdf
        assert not re.search(rb"/Type3|/Subtype /Image|/CreationDate", pdf)
        _, *marks = sheet.data()
        assert {mark[0] for mark in marks} == set(range(1, len(sheet.figure.axes) + 1))
        for legend in sheet.figure.legends if plot.name != "shells" else ():
            assert {text.get_text() for text in legend.texts} <= {mark[3] for mark in marks}
    assert dict.copy(matplotlib.rcParams) == before


def test_the_data_is_in_its_own_units(club, tmp_path):
    only = ["degree", "radius", "kcore", "triangles", "eigen", "egonet"]
    club.analyze(tmp_path, only=only, egonet={"sources": ["1"]}, raw_labels=True)
    plots = tmp_path / "plots"
    degrees = Counter(degree for _, degree in CLUB.degree)
    assert dict(points(plots, "degree", mark="dots", layer="1")) == degrees
    assert rows(plots, "degree", x_axis="degree", y_scale="log") == rows(plots, "degree")

    lengths = [hops for _, each in nx.shortest_path_length(CLUB) for hops in each.values()]
    within = {limit: sum(hops <= limit for hops in lengths) for limit in set(lengths)}
    assert dict(points(plots, "hop_plot", mark="line")) == within
    cores = {k: len(nx.k_core(CLUB, k)) for k in range(1, 5)}
    assert dict(points(plots, "kcore", series="in the k-core")) == cores
    spectrum = sorted(nx.adjacency_spectrum(CLUB).real, key=abs, reverse=True)
    values = [y for _, y in points(plots, "eigenvalues", mark="stems")]
    assert values and values == pytest.approx(spectrum[: len(values)])

    cells = rows(plots, "triangles", mark="dots")
    pairs = Counter((CLUB.degree[node], n) for node, n in nx.triangles(CLUB).items() if n)
    assert {(float(row["x"]), float(row["y"])): int(row["count"]) for row in cells} == pairs

    names = {row["node"]: row["label"] for row in rows(plots, "egonet", mark="node")}
    edges = [(names[x["source"]], names[x["target"]]) for x in rows(plots, "egonet", mark="edge")]
    assert nx.utils.edges_equal(edges, nx.ego_graph(CLUB, "1").edges)
    assert all(abs(complex(*place)) < 1.1 for place in points(plots, "shells", mark="node"))
    shells = Counter(row["series"] for row in rows(plots, "shells", mark="node"))
    assert shells == Counter(f"core {core}" for core in nx.core_number(CLUB).values())


@pytest.mark.parametrize(("raw_labels", "formula"), [(False, "'=1+1"), (True, "=1+1")])
def test_labels_stay_text(club, tmp_path, raw_labels, formula):
    club.analyze(tmp_path, only=["betweenness"], plot_format="svg", raw_labels=raw_labels)
    labels = {row["label"] for row in rows(tmp_path / "plots", "betweenness", mark="label")}
    assert {"$x^$", formula, AWKWARD[32], AWKWARD[2]} <= labels
    svg = (tmp_path / "plots" / "betweenness.svg").read_bytes()
    assert {"$x^$", "=1+1", AWKWARD[2]} <= set(svg_texts(svg))
    assert svg.count(b"sans-serif") == len(svg_texts(svg))


def test_the_page_shows_the_plots_of_runs_in_any_format(club, tmp_path):
    club.analyze(tmp_path, only=["degree"], plot_format="pdf")
    club.analyze(tmp_path, only=["pagerank"], plot_format="svg")
    assert endings(tmp_path, "degree") == {".png", ".pdf", ".csv"}
    assert endings(tmp_path, "pagerank") == {".png", ".svg", ".csv"}
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == 2
    assert 'href="degree.csv"' in page and "plots/" not in page

    club.report(tmp_path, plot_format="svg")
    assert endings(tmp_path, "degree") == {".png", ".svg", ".csv"}
    club.refresh(tmp_path, plot_format="pdf")
    assert endings(tmp_path, "degree") == {".png", ".pdf", ".csv"}
    club.report(tmp_path)
    assert endings(tmp_path, "degree") == {".png", ".csv"}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"plot_format": "eps"}, "must be png, svg or pdf, not 'eps'"),
        ({"plot_format": "svg", "plots": False}, "has no effect"),
        ({"plot_format": "svg", "out": None}, "has no effect"),
    ],
)
def test_a_useless_format_stops_the_run_before_the_mining(load, tmp_path, keywords, message):
    graph = load("a b")
    with pytest.raises(UsageError, match=message):
        graph.analyze(**{"out": tmp_path} | keywords)
    assert graph.summary["results"] == []
