"""An analyst's jobs in the report and in the pages to hand on, in a real browser."""

import csv
import subprocess

import pytest
from support.browser import HOSTILE, fits_a_phone
from support.daily import DAY, START, DailyLog, paid
from support.planted import AMOUNT, DETECTORS, Planted

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
pytestmark = pytest.mark.processes

# Two ids that are one number in JavaScript.
BIG, NEXT = str(2**63 - 2), str(2**63 - 1)
SHELL, HEBREW, LONG = "-a'b $(echo c) `d`\t\\", "חשבון 17", "w" * 3000
PAYERS = [*HOSTILE, "=1+1", HEBREW, LONG, "\u202eback"]
NAME = "Straße & <b>Söhne</b>"


def write_log(path, *more):
    odd = [(payer, SHELL, AMOUNT, START + 3 * DAY + 60 * n) for n, payer in enumerate(PAYERS)]
    rows = [*paid(BIG, 9), *paid(NEXT, 4, day=5), *odd, *more]
    rows += [(f"a{n % 7}", f"a{n % 5 + 7}", 10 + n, START + n * DAY // 4) for n in range(41)]
    rows += [(BIG, "a1", 400, START + 2 * DAY), ("a1", HOSTILE[0], 390, START + 2 * DAY + 9)]
    with path.open("w", encoding="utf-8", newline="") as file:
        keyed = ([f"T{n}", *row, HOSTILE[n % 3]] for n, row in enumerate(rows))
        csv.writer(file).writerows([["transfer_id", "source", "target", "amount", "time", "memo"]])
        csv.writer(file).writerows(keyed)


@pytest.fixture(scope="module")
def work(db, tmp_path_factory):
    """Four cases: BIG's is open, SHELL's is open, NEXT's is dismissed, and late's is new."""
    folder = tmp_path_factory.mktemp("queue")
    log = DailyLog(db, folder)
    write_log(log.path)
    (folder / "names.csv").write_text(f"id,name\n{BIG},{NAME}\n", encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(DETECTORS, Planted.kind, Planted)
        graph = db.load(log.path, name=log.name, keep="memo", nodes=folder / "names.csv")
        graph.analyze(only=["pagerank", "anomalies"], anomalies={"detectors": [Planted.kind]})
        ids = {each.nodes[0]: each.id for each in graph.findings()}
        graph.dismiss(ids[NEXT], HOSTILE[1], by=HOSTILE[0])
        write_log(log.path, *paid("late", 6, day=8))
        graph.refresh(folder)
        ids = {each.nodes[0]: each.id for each in graph.findings(all=True)}
        graph.explain(BIG, out=folder / "node.html")
        graph.explain(finding=ids[SHELL], out=folder / "finding.html")
        graph.trace(sources=[f"{BIG}_0"])
        graph.draw_trace(folder / "trace.html")
    yield folder, ids, graph.name
    db.drop(log.name)


@pytest.fixture
def report(page, work):
    page.goto((work[0] / "report.html").as_uri())
    return page


def shown(page, work):
    """Give the first nodes of the odd findings that are in sight, from the top."""
    nodes = {f"finding-{id}": node for node, id in work[1].items()}
    cards = page.locator(".finding.odd:visible")
    return [nodes[id] for id in cards.evaluate_all("cards => cards.map(card => card.id)")]


def opened(page, work, node):
    card = page.locator(f"#finding-{work[1][node]}")
    card.locator("summary").click()
    return card


def column(card, number):
    return card.locator(f".rows td:nth-child({number})").all_inner_texts()


def test_findings_are_filtered_and_sorted(report, work):
    assert shown(report, work) == ["late", BIG, SHELL]
    for status, nodes in (
        ("New or back", ["late"]),
        ("Dismissed", [NEXT]),
        ("Not dismissed", [BIG, SHELL, "late"]),
    ):
        report.get_by_label("Status").select_option(label=status)
        assert shown(report, work) == nodes
    report.get_by_label("Status").select_option(label="Any")
    report.locator("[name=kind]").select_option("planted")
    for order, nodes in (
        ("Total amount", [BIG, SHELL, "late", NEXT]),
        ("Latest event", ["late", NEXT, SHELL, BIG]),
    ):
        report.get_by_label("Sort by").select_option(label=order)
        assert shown(report, work) == nodes
    assert report.locator("output").inner_text() == "4 of 4 findings."


@pytest.mark.parametrize(
    ("query", "nodes"),
    [
        (BIG, [BIG]),
        (NEXT, [NEXT]),
        (f"{BIG}_8", [BIG]),  # the card shows only the first eight nodes
        (NAME.upper().replace("SS", "ß"), [BIG]),
        (HEBREW, [SHELL]),
        (HOSTILE[0], [SHELL]),
        (BIG[:-1], [BIG, NEXT]),
        ("nobody", []),
    ],
)
def test_a_search_takes_any_id_or_name(report, work, query, nodes):
    report.get_by_role("searchbox").fill(query)
    assert shown(report, work) == nodes
    report.get_by_role("searchbox").fill("")
    assert shown(report, work) == ["late", BIG, SHELL]


def test_evidence_is_drawn_sorted_and_saved(report, work):
    card = opened(report, work, SHELL)
    assert card.locator(".flow .amount").all_text_contents() == ["55.50"] * len(PAYERS)
    assert card.locator(".flow .head").count() == len(PAYERS)
    assert set(HOSTILE) <= set(card.locator(".names li").all_text_contents())
    assert card.locator(".timeline.of-rows rect").count() >= len(PAYERS)
    in_time = column(card, 2)
    assert in_time[:5] == PAYERS[:5] and in_time[6] == "\\u202eback" and len(in_time[5]) <= 70
    card.get_by_role("button", name="time", exact=True).click()
    assert column(card, 2) == in_time[::-1]

    with report.expect_download() as download:
        card.get_by_role("link", name="Save these as CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["source"] for row in rows] == [x if x != "=1+1" else "'=1+1" for x in PAYERS]
    assert {row["memo"] for row in rows} == set(HOSTILE)
    assert {float(row["amount"]) for row in rows} == {AMOUNT}


def words_in_bash(command):
    script = f"""gm() {{ printf '%s\\0' "$@"; }}; {command}"""
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, check=True)
    return done.stdout.split("\0")[:-1]


def test_commands_are_copied_and_keep_labels_as_text(report, work):
    _, ids, name = work
    report.context.grant_permissions(["clipboard-read", "clipboard-write"])

    def copied(place, number):
        button = place.locator(".commands button").nth(number)
        button.click()
        expect(button).to_have_text("Copied")
        return words_in_bash(report.evaluate("navigator.clipboard.readText()"))

    card = opened(report, work, SHELL)
    assert copied(card, 0) == ["trace", name, "--event", "T13", "--within", "1d"]
    assert copied(card, 2) == ["dismiss", name, ids[SHELL], "--reason", ""]
    card.locator(".nodes .node").first.click()
    backwards = ["trace", name, f"--from={SHELL}", "--reverse", "--max-hops", "2"]
    assert copied(report.locator(":popover-open"), 1) == backwards


def test_a_link_opens_its_finding_even_if_it_is_folded_or_filtered_out(page, work):
    folder, ids, _ = work
    page.goto(f"{(folder / 'report.html').as_uri()}#finding-{ids[NEXT]}")
    card = page.locator(f"#finding-{ids[NEXT]}")
    expect(card.locator(".rows")).to_be_in_viewport()
    assert HOSTILE[1] in card.inner_text()
    page.get_by_role("searchbox").fill("late")
    page.evaluate(f"location.hash = 'finding-{ids[BIG]}'")
    expect(page.locator(f"#finding-{ids[BIG]} .flow")).to_be_in_viewport()


def test_the_keyboard_leads_from_a_search_to_a_node_and_its_finding(report, work):
    report.get_by_role("searchbox").focus()
    report.keyboard.type(BIG)
    for key in ["Tab"] * 4 + ["Enter"]:
        report.keyboard.press(key)
    card = report.locator(":popover-open")
    expect(card.get_by_role("button", name="Close")).to_be_focused()
    assert card.locator("h3").inner_text() == f"{BIG} {NAME}"
    assert "pagerank" in card.locator("dt").all_inner_texts()
    assert "From 9 partners, of which these are the largest" in card.inner_text()
    for key in "Tab", "Enter":
        report.keyboard.press(key)
    expect(report.locator(f"#finding-{work[1][BIG]} summary")).to_be_focused()
    expect(card).to_have_count(0)


def test_the_report_reads_without_scripts(browser, work):
    page = browser.new_page(java_script_enabled=False)
    page.goto((work[0] / "report.html").as_uri())
    assert page.get_by_role("searchbox").count() == 0
    card = opened(page, work, BIG)
    assert column(card, 2) == [f"{BIG}_{n}" for n in range(9)]
    card.locator(".nodes .node").first.click()
    assert NAME in page.locator(".card:visible h3").inner_text()
    page.keyboard.press("Escape")
    page.emulate_media(media="print")
    assert card.locator(".rows").is_visible() and not card.locator(".commands").is_visible()
    page.close()


def test_a_node_has_a_page_to_hand_on(page, work):
    page.goto((work[0] / "node.html").as_uri())
    assert page.locator("h1").inner_text() == f"Node {BIG} ({NAME})"
    assert "log.csv" in (source := page.locator(".source").inner_text()) and "read on" in source
    assert shown(page, work) == [BIG]
    own = page.locator("main > .rows")
    assert own.locator("td:nth-child(4)").all_inner_texts() == ["55.50"] * 9 + ["400.00"]


def test_a_finding_has_a_page_to_hand_on(page, work):
    page.goto((work[0] / "finding.html").as_uri())
    assert shown(page, work) == [SHELL]
    assert column(page.locator(".finding"), 2)[:3] == HOSTILE
    assert set(HOSTILE) <= set(page.locator(".profile h3").all_inner_texts())


def test_a_trace_is_drawn_in_the_order_of_time(page, work):
    page.goto((work[0] / "trace.html").as_uri())
    names = page.locator(".names li").all_inner_texts()
    assert names[:3] == [f"{BIG}_0", f"{BIG} ({NAME})", "a1"] and HOSTILE[0] in names
    assert page.locator(".amount").all_text_contents()[:2] == ["55.50", "400.00"]
    assert (times := column(page, 1)) == sorted(times) and len(times) > 3


OVERLAPS = """() => [...document.querySelectorAll('.diagram')].flatMap(figure => {
  const boxes = [...figure.querySelectorAll('text')].map(x => [x, x.getBoundingClientRect()]);
  return boxes.flatMap(([one, a], at) => boxes.slice(0, at).filter(([, b]) =>
    Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
    Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top) + 1).map(() => one.textContent));
})"""


@pytest.mark.parametrize("name", ["report", "node", "finding", "trace"])
def test_every_page_fits_a_phone_and_runs_no_label(page, work, name):
    page.goto((work[0] / f"{name}.html").as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.locator("[onerror], main script, main b:has-text('49')").count() == 0
    assert page.evaluate(OVERLAPS) == []
    assert fits_a_phone(page)
