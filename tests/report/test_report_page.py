"""report.html covers its whole folder, and stays small."""

import io
import re
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
from PIL import Image

from graphminer.analyses import declared, presentations
from graphminer.analyses.kcore import shell_plot
from graphminer.report.drawing.layout import layout
from graphminer.report.evidence import Dossier
from graphminer.report.findings import Finding
from graphminer.report.page.report import report_page
from graphminer.report.view import RunView

EDGES = "a b; b c; c a; c d"


def page(out):
    return (out / "report.html").read_text(encoding="utf-8")


def sections(text):
    return dict(re.findall(r'id="analysis-([\w-]+)">(.*?)</section>', text, re.DOTALL))


def test_a_later_run_leaves_a_page_of_the_whole_folder(load, tmp_path):
    graph, out = load(EDGES), tmp_path / "out"
    graph.analyze(out, only=["degree"])
    before = sections(page(out))["degree"]
    assert "The mean degree is 2.00" in before and "<img" in before

    graph.analyze(out, only=["triangles"], plots=False)
    assert not (out / "report.html").exists()

    (out / "triangles.csv").unlink()
    graph.analyze(out, only=["components"])
    after = sections(page(out))
    assert after["degree"] == before
    assert "1 triangle" in after["triangles"] and "without --no-plots" in after["triangles"]
    assert "There is one component" in after["components"] and "<img" not in after["components"]
    assert all((out / name).is_file() for name in re.findall(r'href="(\w+\.\w+)"', page(out)))

    load("x y").analyze(out, only=["components"])
    assert list(sections(page(out))) == ["components"]


def test_an_analysis_with_results_here_is_not_called_skipped(load, write, tmp_path):
    graph = load(EDGES)
    graph.analyze(tmp_path, only=["belief"], belief={"priors": write("a 0.1\n")}, plots=False)
    others = set(declared()) - {"belief", "degree"}
    assert graph.analyze(tmp_path, skip=others, plots=False).summary["warnings"] == []


def test_a_skipped_analysis_is_a_note_and_no_warning(load, tmp_path):
    graph, out = load(EDGES), tmp_path / "out"
    summary = graph.analyze(out, skip=set(declared()) - {"belief", "degree"}).summary
    assert list(summary["skipped"]) == ["belief"]
    assert summary["warnings"] == [summary["skipped"]["belief"]]
    assert '<p class="quiet">belief was skipped: it needs belief.priors' in page(out)
    assert 'class="alert"' not in page(out) and 'class="warning"' not in page(out)
    graph.analyze(out, only="pagerank", pagerank={"max_iterations": 1})
    assert ">1 warning<" in page(out) and '"quiet">belief was skipped' in page(out)


def test_the_page_stays_small_and_takes_any_analysis(load, tmp_path):
    graph = load(EDGES)
    summary = graph.analyze(tmp_path, only=["degree"])._model
    summary.sections["no-plot"] = degree = summary.sections["degree"]
    labels = ["<" * 500] * 100
    edges = [[one, other, one + other] for one, other in combinations(range(100), 2)]
    finding = {"kind": "near-clique", "text": "<" * 5000, "nodes": labels, "analysis": "no-plot"}
    finding["drawing"] = {"nodes": labels, "edges": edges, "marked": [99]}
    many = [Finding(**finding, odd=odd) for odd in (True, False) for _ in range(300)]
    summary = replace(summary, findings=many)
    noise = np.random.default_rng(1).integers(0, 255, (1000, 1500, 3), dtype=np.uint8)
    Image.fromarray(noise).save(tmp_path / "plots" / "degree.png", compress_level=0)
    images = {"plots/degree.png": (tmp_path / "plots" / "degree.png").read_bytes()}
    summary.sections["degree"] = replace(degree, images=images)

    content = report_page(summary, presentations(), Dossier())
    assert len(content) < 10_000_000 and b"data:image/png" in content
    assert b"This page has no room for " in content
    assert "<table>" in sections(content.decode())["no-plot"]


def test_every_plot_says_how_to_read_it():
    assert all(plot.reading for name in declared() for plot in presentations()[name].plots({}))


def test_the_shells_of_a_large_graph_are_a_sample_with_its_innermost_core(load, monkeypatch):
    network = nx.disjoint_union(nx.random_labeled_tree(600, seed=1), nx.complete_graph(8))
    graph = load(network.edges, undirected=True)
    source = RunView(graph._loaded, graph.kcore()._finished)
    whole = shell_plot.fetch(source)
    assert Counter(whole.cores) == Counter(nx.core_number(network).values())
    assert {frozenset(link) for link in whole.links} == set(map(frozenset, network.edges))

    monkeypatch.setattr(shell_plot, "_NODES", 100)
    sample = shell_plot.fetch(source)
    assert sample == shell_plot.fetch(source)
    assert sample.cores.count(7) == 8 and 60 < sample.cores.count(1) < 130
    shell_plot.SHELLS.drawn(source, sample).save(io.BytesIO())


def test_the_layout_is_seeded_and_keeps_groups_together():
    graph = nx.barbell_graph(6, 0)
    places = layout(list(graph), graph.edges)
    assert np.array_equal(places, layout(list(graph), graph.edges))
    assert np.abs(places).max() == 1
    gaps = np.linalg.norm(places[:, None] - places, axis=2)
    assert gaps[:5, :5].max() < gaps[:5, 7:].min()
    assert gaps[np.triu_indices(12, 1)].min() > 0.05
    assert layout([], []).shape == (0, 2)
    assert layout(["a"], [("a", "a", 2.0)]).tolist() == [[0, 0]]
