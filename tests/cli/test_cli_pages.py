"""The commands that write one page."""

import json
from pathlib import Path

from support.daily import paid


def test_explain_writes_a_page_of_a_node_or_a_finding(gm, daily, planted):
    graph = daily.load(*paid("b", 9))
    graph.analyze(only=["anomalies"], **planted)
    (case,) = graph.findings()
    done = gm("explain", graph.name, "--finding", case.id, "--top", 2, "--out", "case.html")
    assert done.status == 0 and "b_8" in done.out and "Wrote case.html" in done.err
    assert f"Finding {case.id}: planted" in Path("case.html").read_text("utf-8")
    done = gm("explain", graph.name, "--node", "b", "--out", "case.html", "--format", "json")
    assert json.loads(done.out)["node"] == "b"
    assert "Node b" in Path("case.html").read_text("utf-8")


def test_explain_needs_a_node_or_a_finding(offline):
    for flags in (), ("--node", "a", "--finding", "b"):
        done = offline("explain", "graph", *flags)
        assert done.status == 2 and "either --node NODE or --finding ID" in done.err


def test_trace_writes_a_page_only_for_a_name_that_ends_in_html(gm, daily):
    daily.write()
    for name in "trace.html", "trace.htm":
        assert gm("trace", daily.path, "--from", "a1", "--no-store", "--out", name).status == 0
    assert 'class="diagram flow"' in Path("trace.html").read_text("utf-8")
    assert Path("trace.htm", "trace.csv").is_file()

    Path("mine.html").write_text("mine")
    done = gm("trace", daily.path, "--from", "a1", "--no-store", "--out", "mine.html")
    assert done.status != 0 and Path("mine.html").read_text() == "mine"
