"""A log's pages, a dismissal, a refresh and a copy."""

from support.daily import paid

import graphminer


def test_the_daily_job(daily, planted, tmp_path):
    graph = daily.load(*paid("b", 8))
    graph.analyze(tmp_path / "out", only=["degree", "anomalies"], **planted)
    assert "Evidence: 8 events, 444 in all" in (tmp_path / "out" / "report.html").read_text("utf-8")
    graph.explain("b", out=tmp_path / "case.html")
    assert "From 8 partners" in (tmp_path / "case.html").read_text("utf-8")

    (b,) = graph.findings()
    graph.dismiss(b.id, "known")
    daily.load()
    daily.write(*paid("b", 9), *paid("c", 6))
    changes = graph.refresh()
    assert (changes.rows, [each.nodes[0] for each in changes.new]) == ((41, 56, 15, 0), ["c"])
    graph.copy(url := f"duckdb:///{tmp_path}/copy.duckdb")
    with graphminer.connect(url) as other:
        copy = other.graph(graph.name)
        assert [each.status for each in copy.findings(all=True)] == ["dismissed", "new"]
        assert list(copy.result("degree")) == list(graph.result("degree"))
