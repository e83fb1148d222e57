"""The datasets of a batch, laid over one another."""

import json
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from report.test_plot_files import points, rows, saved, svg_texts
from support.browser import fits_a_phone

from graphminer.analyses import presentations
from graphminer.cli import main
from graphminer.report.batch_entry import BatchEntry
from graphminer.report.plots.overlays import MOST_BEHIND, overlays

GRAPHS = {
    "club": nx.Graph(nx.karate_club_graph().edges),
    "plots": nx.barbell_graph(5, 3),
    "star": nx.star_graph(1100),  # large enough for its hop plot to be estimated
}
ANALYSES = "degree", "pagerank", "components", "radius", "eigen", "kcore"


def batch(*arguments):
    return main(["batch", "--undirected", "--no-store", *map(str, arguments)])


@pytest.fixture(scope="module")
def out(db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("overlays")
    for name, graph in GRAPHS.items():
        nx.write_edgelist(graph, folder / f"{name}.txt", data=False)
    (folder / "bad.txt").write_text("a b 1\nb c x\nc d 2\n")
    flags = "--only", ",".join(ANALYSES), "--plot-format", "svg", "--out", folder / "out"
    assert batch(folder, *flags) == 1
    return folder / "out"


@pytest.mark.parametrize("name", ["club", "plots"])
def test_the_data_is_normalised_as_the_axes_say(out, name):
    def shown(analysis):
        return dict(points(out / "comparison-plots", f"{analysis}-overlay", series=name))

    def at_least(values, limits):
        return pytest.approx({x: sum(each >= x for each in values) / count for x in limits})

    graph, count = GRAPHS[name], len(GRAPHS[name])
    degrees, cores = dict(graph.degree).values(), nx.core_number(graph).values()
    assert shown("degree") == at_least(degrees, degrees)
    assert shown("kcore") == at_least(cores, cores)
    ranks = [rank * count * (1 + 1e-4) for rank in nx.pagerank(graph, tol=1e-10).values()]
    assert shown("pagerank") == at_least(ranks, shown("pagerank"))
    assert max(shown("pagerank").values()) == 1
    lengths = [hops for _, each in nx.shortest_path_length(graph) for hops in each.values()]
    within = {x: sum(hops <= x for hops in lengths) / count**2 for x in set(lengths) - {0}}
    assert shown("radius") == pytest.approx(within)
    sizes = sorted(abs(nx.adjacency_spectrum(graph)), reverse=True)
    decay = list(shown("eigen").values())
    assert decay and decay == pytest.approx([size / sizes[0] for size in sizes[: len(decay)]])
    assert shown("components") == {count: 1}


def test_estimates_and_failures_are_marked(out):
    hops = rows(out / "comparison-plots", "radius-overlay")
    assert {row["series"] for row in hops if row["label"] == "estimated"} == {"star"}
    texts = svg_texts((out / "comparison-plots" / "radius-overlay.svg").read_bytes())
    assert {"club", "plots", "star (estimated)", "3 datasets · 1 not shown"} <= set(texts)


def test_what_programs_read_is_undisturbed(out):
    assert [path.name for path in out.glob("*.csv")] == ["comparison.csv"]
    assert {path.parent.name for path in out.glob("*/degree.csv")} == GRAPHS.keys()
    summary = json.loads((out / "club" / "summary.json").read_text())
    assert summary["highlights"]["radius"]["chart"][:2] == [[0, 34], [1, 34 + 2 * 78]]


@pytest.mark.processes
def test_the_index_shows_them_and_leads_to_their_files(page, out):
    page.goto((out / "index.html").as_uri())
    assert page.evaluate("[...document.images].map(x => x.naturalWidth > 0)") == [True] * 6
    assert "nothing to draw: bad." in page.locator("figcaption").first.inner_text()
    links = {link.get_attribute("href") for link in page.locator("figcaption a").all()}
    assert {out / link for link in links} == set((out / "comparison-plots").iterdir())
    assert fits_a_phone(page)


def test_a_later_batch_removes_only_its_own_overlays(db, write, tmp_path, capfd):
    given = write("a b\nb c\n"), "--out", tmp_path / "out"
    folder = tmp_path / "out" / "comparison-plots"
    assert batch(write("x y\n"), *given[1:], "--only", "degree", "--plot-format", "pdf") == 0
    (mine := folder / "kcore-overlay.svg").write_text("mine")
    assert batch(*given, "--only", "kcore", "--plot-format", "svg") == 1
    assert "kcore-overlay.svg is in the way" in capfd.readouterr().err
    assert batch(*given, "--only", "kcore") == 0
    assert {path.stem for path in folder.iterdir()} == {"kcore-overlay"}
    assert batch(*given, "--only", "kcore", "--no-plots") == 0
    assert list(folder.iterdir()) == [mine] and mine.read_text() == "mine"


@pytest.fixture
def summaries(load, tmp_path):
    graph = load(GRAPHS["club"].edges, undirected=True)
    return {x: graph.analyze(tmp_path / x, only=[x], plots=False)._model for x in ANALYSES[:2]}


def overlaid(summaries):
    entries = [BatchEntry(name, Path(), each, presentations()) for name, each in summaries.items()]
    return list(overlays(entries, presentations()))


def test_the_hop_plot_has_linear_axes(load, tmp_path):
    graph = load(GRAPHS["club"].edges, undirected=True)
    (overlay,) = overlaid({"club": graph.analyze(tmp_path, only=["radius"], plots=False)._model})
    (axes,) = overlay.drawn().figure.axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("linear", "linear")


def test_a_dataset_keeps_its_look_when_another_lacks_the_analysis(summaries):
    degree, pagerank = overlaid(summaries | {"failed": "It could not be read."})
    assert (degree.absent, pagerank.absent) == (["pagerank", "failed"], ["degree", "failed"])
    assert degree.panels[0][0].look != pagerank.panels[0][0].look
    assert overlaid({"failed": "It could not be read."}) == []


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("count", "panels"), [(2, 1), (8, 1), (30, 4), (MOST_BEHIND + 1, 6)])
@pytest.mark.parametrize("first", ["$x^$", "w" * 300])
def test_any_number_can_be_told_apart_without_colour(summaries, count, panels, first):
    names = [first, "=1+1", *(f"graph_{number}" for number in range(count - 2))]
    (overlay,) = overlaid(dict.fromkeys(names, summaries["degree"]))
    canvas = overlay.drawn()
    figure = canvas.figure
    assert {*names[1:], "$x^$"} - set(svg_texts(saved(canvas, "svg"))) <= {"$x^$"} - {first}
    assert list(dict.fromkeys(row[3] for row in canvas.data()))[1:] == names
    assert len(figure.axes) == panels
    for axes, legend, some in zip(figure.axes, figure.legends, overlay.panels, strict=True):
        assert len({key.get_marker() for key in legend.legend_handles}) == len(some)
        assert len({each.look.dashes for each in some}) == len(some)
        assert len(axes.lines) == (count if count <= MOST_BEHIND else len(some))
    saved(canvas, "png")
    boxes = [text.get_window_extent() for text in figure.texts]
    boxes += [text.get_window_extent() for legend in figure.legends for text in legend.texts]
    boxes += [axes.get_tightbbox() for axes in figure.axes]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
