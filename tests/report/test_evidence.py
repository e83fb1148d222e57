"""What the pages embed agrees with the rows that were loaded, and stays within its bounds."""

import base64
import csv
import io
import random
import re
from collections import defaultdict
from itertools import combinations, product

import pytest
from support.daily import START, paid
from support.planted import AMOUNT
from support.samples import SEEDS

from graphminer import InputError, UsageError
from graphminer.api import case_pages, dossiers
from graphminer.report.evidence import Line
from graphminer.report.page import diagrams


def saved_rows(path):
    """Give the rows of each CSV file in a page."""
    files = re.findall(r"data:text/csv;charset=utf-8;base64,([^\"]*)", path.read_text("utf-8"))
    texts = (base64.b64decode(each).decode("utf-8-sig") for each in files)
    return [list(csv.DictReader(io.StringIO(text, newline=""))) for text in texts]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_node_has_its_own_events_and_partners(load, seed):
    draw, directed = random.Random(seed), seed % 2 == 0
    amounts = draw.sample(range(1, 1000), 60)
    rows = [(draw.randrange(8), draw.randrange(8), x, draw.randrange(500)) for x in amounts]
    graph = load(rows, weight=3, time=4, undirected=not directed)
    node = rows[0][0]
    with graph._loaded.locked():
        gatherer = dossiers.Gatherer(graph._loaded, dossiers.Bounds(0, 5, 1, 3))
        gatherer.add_node(node)
        dossier = gatherer.finished([node])

    own, evidence = [row for row in rows if node in row[:2]], dossier.evidence[0]
    assert (evidence.count, evidence.total) == (len(own), sum(row[2] for row in own))
    assert sum(evidence.timeline.values()) == len(own)
    assert [line[1:5] for line in evidence.lines] == sorted(own, key=lambda row: -row[2])[:5]
    totals = defaultdict(lambda: defaultdict(int))
    for source, target, amount, _ in own:
        if source == node:
            totals["out" if directed else "with"][target] += amount
        if target == node and (directed or source != node):
            totals["in" if directed else "with"][source] += amount
    (profile,) = dossier.profiles.values()
    assert profile.partner_counts == {way: len(each) for way, each in totals.items()}
    for way, partners in profile.partners.items():
        assert [each.total for each in partners] == sorted(totals[way].values())[::-1][:3]
        assert all(totals[way][each.node] == each.total for each in partners)


def test_a_group_has_the_edges_among_its_nodes(load, tmp_path):
    clique = list(combinations(range(2**62, 2**62 + 12), 2))
    graph = load([*clique, *((n, n // 3) for n in range(1, 300)), (0, 2**62)], undirected=True)
    graph.analyze(only=["anomalies"])
    case = next(each for each in graph.findings() if each.kind == "near-clique")
    found = graph.explain(finding=case.id, top=2, out=tmp_path / "case.html")
    assert (found["count"], len(found["edges"])) == (66, 2)
    rows = saved_rows(tmp_path / "case.html")[0]
    assert (
        sorted(tuple(sorted(int(x[end]) for end in ("source", "target"))) for x in rows) == clique
    )


def test_a_finding_gives_its_events_or_a_clear_error(daily, planted):
    graph = daily.load(*paid("b", 9))
    graph.analyze(only=["anomalies"], **planted)
    (case,) = graph.findings()
    found = graph.explain(finding=case.id.upper(), top=20)
    assert [each["source"] for each in found["events"]] == [f"b_{n}" for n in range(9)]
    with pytest.raises(InputError, match=f"Did you mean {case.id}"):
        graph.explain(finding=case.id[:-1])
    with pytest.raises(UsageError, match="either"):
        graph.explain("b", finding=case.id)
    daily.write()
    graph.refresh()
    with pytest.raises(InputError, match="no longer have its evidence"):
        graph.explain(finding=case.id)


def test_a_page_replaces_only_a_page_of_gm(load, tmp_path):
    graph, path = load("a b; b c"), tmp_path / "case.html"
    path.write_text("mine")
    with pytest.raises(InputError, match="gm did not make it"):
        graph.explain("a", out=path)
    assert path.read_text() == "mine"
    graph.explain("a", out=path, replace=True)
    graph.explain("b", out=path)
    assert len(saved_rows(path)[0]) == 2
    with pytest.raises(UsageError, match="name of a page"):
        graph.explain("a", out=tmp_path / "case.csv")
    with pytest.raises(InputError, match="no folder"):
        graph.explain("a", out=tmp_path / "missing" / "case.html")


def test_a_group_keeps_its_own_events_when_a_pattern_is_merged_into_it(daily, planted):
    clique = [(*pair, 7, START + 99 * n) for n, pair in enumerate(combinations("bcdefghijklm", 2))]
    more = [(payer, "b", AMOUNT, START + 5 * n) for n, payer in enumerate("cdefghijklm")]
    graph = daily.load(*clique, *more, *((f"t{n}", f"t{n // 3}", 7, START) for n in range(1, 300)))
    graph.analyze(only=["anomalies"], **planted)
    case = next(each for each in graph.findings() if each.kind == "near-clique")
    found = graph.explain(finding=case.id)
    assert "planted" in found["finding"]["also"] and found["count"] == 66 + 11


def test_a_page_of_a_node_has_all_its_findings_and_says_what_was_run(daily, planted, tmp_path):
    rows = [row for n in range(8) for row in [*paid(f"b{n}", 9), ("shop", f"b{n}", AMOUNT, START)]]
    graph, path = daily.load(*rows), tmp_path / "case.html"
    graph.degree()
    graph.explain("shop", out=path)
    assert "the results of degree, and of no other" in path.read_text("utf-8")
    graph.analyze(only=["anomalies"], **planted)
    graph.explain("shop", top=1, out=path)
    assert path.read_text("utf-8").count('<article class="finding odd"') == 8
    graph.filter("amount > 50", name=f"{graph.name}_part").explain("shop", out=path)
    assert "log.csv" in path.read_text("utf-8")
    daily.db.drop(f"{graph.name}_part")


def test_a_dismissal_after_the_first_run_makes_no_news(daily, planted, tmp_path):
    graph = daily.load(*paid("b", 9), *paid("c", 6))
    graph.analyze(only=["anomalies"], **planted)
    graph.dismiss(graph.findings()[0].id, "known")
    graph.report(tmp_path / "out")
    assert "What is new" not in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_a_total_that_might_overflow_is_left_out(load, tmp_path):
    graph = load("a b 5 1; b c 1e300 2; b d 1e300 3", weight=3, time=4)
    graph.explain("b", out=tmp_path / "case.html")
    assert "3 events, from time 1 to 3." in (tmp_path / "case.html").read_text("utf-8")


def test_a_long_trace_lists_its_first_steps(load, tmp_path, monkeypatch):
    monkeypatch.setattr(case_pages, "CASE", dossiers.CASE._replace(rows=4))
    graph = load([(n, n + 1, n + 1, n) for n in range(9)], weight=3, time=4)
    graph.trace(sources=[0])
    graph.draw_trace(tmp_path / "trace.html")
    assert [row["step"] for row in saved_rows(tmp_path / "trace.html")[0]] == list("1234")


def test_a_long_flow_goes_on_in_further_strips():
    strips = diagrams.flow([Line(n, n, n + 1, 5.0, n) for n in range(40)], None, True, {})
    assert len(strips) == 3 and sum(each.lines for each in strips) == 40
    assert all(len(each.left) == each.lines + 1 and each.width <= 760 for each in strips)


@pytest.mark.slow
def test_a_report_of_many_large_findings_stays_under_ten_megabytes(daily, planted, tmp_path):
    rows = [row for n in range(200) for row in paid(f"{'&<' * 60}{n}", 260)]
    graph = daily.load(*rows)
    graph.analyze(tmp_path / "out", only=["degree", "pagerank", "anomalies"], **planted)
    page = tmp_path / "out" / "report.html"
    assert page.stat().st_size < 10_000_000
    for words in "no room for its rows", "of the 260 events", "a search finds only some":
        assert words in page.read_text("utf-8")


def sides(pairs):
    drawn = diagrams.network([Line(0, *pair, None, None) for pair in pairs], directed=False)
    return sorted(sorted(filter(None, side)) for side in (drawn.left, drawn.right))


def test_two_sets_face_each_other_and_a_clique_is_a_ring():
    block = [pair[:: (-1) ** at] for at, pair in enumerate(product("abc", "vwxyz"))]
    assert sides([*block, ("v", "w")]) == [list("abc"), list("vwxyz")]
    assert sides([("a", "h"), ("h", "b"), ("c", "h")]) == [list("abc"), ["h"]]
    assert list(map(len, sides(combinations("abcd", 2)))) == [2, 2]


def test_a_flow_names_one_currency_once_and_several_at_each_amount():
    lines = [Line(1, "a", "b", 5.0, 1), Line(2, "b", "c", 4.0, 2)]
    for second, once, amounts in ("EUR", "EUR", ["5", "4"]), ("USD", "", ["5 EUR", "4 USD"]):
        (drawn,) = diagrams.flow(lines, None, True, {1: "EUR", 2: second})
        assert drawn.currency == once
        assert [each.text for each in drawn.texts if each.style == "amount"] == amounts
