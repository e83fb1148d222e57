"""The pages in a real browser."""

import csv
import shutil
from itertools import combinations

import networkx as nx
import pytest
from support.browser import HOSTILE, fits_a_phone

from graphminer.cli import main

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.processes

FAILING = "<img src=x>.txt"


@pytest.fixture(scope="module")
def out(db, tmp_path_factory):
    """A batch of three: one with a clique of hostile labels, one tiny, and one that fails."""
    folder = tmp_path_factory.mktemp("pages")
    clique = [*HOSTILE, "\u202eback", "w" * 300, *(f"~{number}" for number in range(15))]
    edges = [*nx.random_labeled_tree(200, seed=1).edges, *combinations(clique, 2)]
    with (folder / "hostile.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *edges])
    (folder / "tiny.txt").write_text("1 2\n2 3\n")
    (folder / FAILING).write_text("a b 1\nb c <b>\nc d 2\n")
    files = [str(folder / name) for name in (FAILING, "tiny.txt", "hostile.csv")]
    flags = ["--only", "degree,anomalies", "--no-store", "--out", str(folder / "out")]
    assert main(["batch", *files, *flags]) == 1
    return folder / "out"


def test_the_report_stands_alone_and_shows_labels_as_text(page, out, tmp_path):
    shutil.copy(out / "hostile" / "report.html", tmp_path)
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("h2").first.inner_text() == "What is odd"
    for place in "#analysis-degree td", ".nodes li", "circle title":
        assert set(HOSTILE) <= set(page.locator(place).all_text_contents())
    assert "\\u202eback" in page.locator("circle title").all_text_contents()
    assert page.locator("main script, [onerror]").count() == 0
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 2
    assert fits_a_phone(page)


def test_the_index_sorts_and_leads_to_the_reports(page, out):
    page.goto((out / "index.html").as_uri())
    names = page.locator("tbody td:first-child")
    failed = names.first.inner_text()
    for expected in ["hostile", "tiny", failed], ["tiny", "hostile", failed]:
        page.get_by_role("button", name="nodes").click()
        assert names.all_inner_texts() == expected
    page.get_by_role("button", name="graph").click()
    assert names.all_inner_texts() == sorted(expected)
    assert FAILING in page.locator(".warning").inner_text()
    assert page.locator(".overlays img").count() == 1
    assert fits_a_phone(page)
    page.get_by_role("link", name="tiny").first.click()
    playwright.expect(page.locator("h1")).to_have_text("tiny")
