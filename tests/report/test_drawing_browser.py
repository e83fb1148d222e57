"""The page and the SVG of `gm draw` in a real browser."""

from itertools import combinations

import networkx as nx
import pytest
from support.browser import HOSTILE, fits_a_phone

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.processes

LABELS = [*HOSTILE, "<!--<script>", "שלום עולם", "مرحبا", "\u202eback", "w" * 5000, "Zoë"]
BOXES = """all => all.map(each => each.getBoundingClientRect())
    .map(box => [box.left, box.top, box.right, box.bottom])"""


@pytest.fixture(scope="module")
def graph(db):
    network = nx.barabasi_albert_graph(150, 2, seed=1)
    network = nx.relabel_nodes(network, lambda node: f"n{node}")
    network.add_edges_from(("hub", node) for node in [*LABELS, *list(network)[100:]])
    nx.set_node_attributes(network, dict(zip(LABELS, LABELS, strict=True)), HOSTILE[1])
    return db.load_edges(network, name="drawn_hostile", replace=True)


@pytest.fixture(scope="module")
def out(graph, tmp_path_factory):
    folder = tmp_path_factory.mktemp("drawings")
    column = graph.to_arrow().column_names[1]
    graph.draw(folder / "a.html", color=column)
    graph.draw(folder / "a.svg", color=column, sources="hub")
    return folder


@pytest.fixture
def opened(page, out):
    page.goto((out / "a.html").as_uri())
    expect(page.locator("#labels bdi").first).to_have_text("hub")
    return page


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def place(page, label):
    settle(page)
    box = page.locator("#labels").get_by_text(label, exact=True).bounding_box()
    return complex(box["x"], box["y"])


def picture(page):
    settle(page)
    return page.evaluate("document.querySelector('canvas').toDataURL()")


def are_apart(elements):
    boxes = elements.evaluate_all(BOXES)
    return len(boxes) > 3 and not any(
        a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
        for a, b in combinations(boxes, 2)
    )


def test_dragging_pans_and_the_wheel_zooms(opened):
    whole, before = picture(opened), place(opened, "hub")
    opened.mouse.move(100, 200)
    opened.mouse.down()
    opened.mouse.move(130, 220)
    opened.mouse.up()
    opened.mouse.move(5, 5)
    assert place(opened, "hub") - before == pytest.approx(30 + 20j, abs=1)
    opened.mouse.move(100, 200)
    opened.mouse.wheel(0, -50)
    opened.mouse.move(5, 5)
    assert abs(place(opened, "hub") - (100 + 200j)) > abs(before + 30 + 20j - (100 + 200j)) + 10
    opened.get_by_role("button", name="Fit").click()
    assert picture(opened) == whole


def test_two_fingers_zoom(opened):
    whole, touch = picture(opened), opened.context.new_cdp_session(opened)
    scale = "Number(document.body.style.getPropertyValue('--mark-scale'))"
    before = opened.evaluate(scale)
    for kind, reach in ("touchStart", 40), ("touchMove", 80), ("touchMove", 160):
        points = [{"x": 500 + side * reach, "y": 300} for side in (-1, 1)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert picture(opened) != whole
    assert opened.evaluate(scale) == pytest.approx(2 * before, rel=0.1)


def test_the_keyboard_does_it_all(opened):
    whole, before = picture(opened), place(opened, "hub")
    for _ in range(5):
        opened.keyboard.press("Tab")
    expect(opened.locator("#stage")).to_be_focused()
    opened.keyboard.press("ArrowLeft")
    assert place(opened, "hub") - before == pytest.approx(60, abs=1)
    for key in "ArrowRight", "+":
        opened.keyboard.press(key)
    assert picture(opened) != whole
    for key in "nnp":
        opened.keyboard.press(key)
    expect(opened.locator("#card > bdi")).to_have_text("hub")
    opened.keyboard.type("/zoe\n")
    expect(opened.locator("#card > bdi")).to_have_text("Zoë")
    for key in "Escape", "0":
        opened.keyboard.press(key)
    assert picture(opened) == whole


def test_search_and_hover_show_labels_as_text(opened):
    card, stage = opened.locator("#card > bdi"), opened.locator("#stage").bounding_box()
    for label in LABELS:
        shown = label.replace("\u202e", "\\u202e") if len(label) < 99 else "w" * 119 + "…"
        opened.fill("#search", shown)
        expect(opened.locator("#found")).to_have_text("1 found")
        opened.keyboard.press("Enter")
        expect(card).to_have_text(shown)
        opened.keyboard.press("Escape")
        expect(card).to_be_hidden()
        opened.mouse.move(stage["width"] / 2, stage["y"] + stage["height"] / 2)
        expect(card).to_have_text(shown)
        assert card.evaluate("card => card.matches(':dir(rtl)')") == (label in LABELS[4:6])
        opened.mouse.move(5, 5)
    opened.fill("#search", "nobody")
    expect(opened.locator("#found")).to_have_text("None found")
    assert opened.locator("img, b, [onerror]").count() == 0


def test_labels_never_overlap(opened):
    for is_phone in False, True:
        assert not is_phone or fits_a_phone(opened)
        for key in "0+n-":
            opened.keyboard.press(key)
            settle(opened)
            assert are_apart(opened.locator("#labels bdi, #card:visible"))
        opened.keyboard.press("Escape")


def test_nor_do_those_of_the_svg(page, out):
    page.goto((out / "a.svg").as_uri())
    assert are_apart(page.locator("text"))
    assert set(HOSTILE) <= set(page.locator("title").all_text_contents())


def test_drawings_share_a_notebook_and_keep_64_bit_ids(page, load, graph, tmp_path):
    ids = [2**63 - 1, 2**63 - 2, 2**53 + 1]
    drawings = load([ids[:2], ids[1:]]).draw(), graph.draw(color="degree")
    cells = "".join(each._repr_html_() for each in drawings)
    (tmp_path / "a.html").write_text(f"<meta charset=utf-8><h1>Mine</h1>{cells}", encoding="utf-8")
    page.goto((tmp_path / "a.html").as_uri())
    first, second = (page.frame_locator("iframe").nth(at) for at in (0, 1))
    for node in map(str, ids):
        first.locator("#search").fill(node)
        first.locator("#search").press("Enter")
        expect(first.locator("#card > bdi")).to_have_text(node)
    second.locator("#stage").scroll_into_view_if_needed()
    expect(second.locator("#labels bdi").first).to_have_text("hub")
    expect(second.locator("#card")).to_be_hidden()
    assert page.locator("script, style").count() == 0
