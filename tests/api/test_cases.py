"""Findings keep their ids from run to run, and dismissals hide them."""

import json
from itertools import combinations

import pytest
from support.daily import paid, sql

import graphminer


def statuses(graph, **keywords):
    return {case.nodes[0]: case.status for case in graph.findings(**keywords)}


@pytest.fixture
def graph(daily, planted):
    graph = daily.load(*paid("b", 8), *paid("c", 6))
    graph.anomalies(**planted["anomalies"])
    return graph


def test_a_refresh_tells_what_is_new_and_what_is_gone(daily, graph):
    assert graph.refresh().new == []  # although no findings had been asked for
    b, c = graph.findings()
    daily.write(*paid("b", 9), *paid("d", 5, day=11))
    changes = graph.refresh()
    assert ([each.nodes[0] for each in changes.new], changes.gone[0].id) == (["d"], c.id)
    assert statuses(graph, all=True) == {"b": "open", "d": "new", "c": "gone"}
    assert graph.findings()[0].id == b.id and graph.findings()[0].first_seen == b.first_seen
    graph.degree()
    graph.trace(sources=["b_0"])
    assert graph.findings(new=True) == changes.new
    assert graph.refresh().gone == graph.findings(new=True) == []


def test_a_group_keeps_its_id_when_it_gains_a_member_that_sorts_first(db, daily):
    def write(members):
        path = [(f"n{n}", f"n{(n * n + 1) % 300}") for n in range(300)]
        rows = [*path, *combinations(members, 2), (members[-1], "n0")]
        daily.path.write_text("".join(f"{a},{b}\n" for a, b in rows))

    def clique():
        return next(each for each in graph.findings() if "m1" in each.nodes)

    write(members := [f"m{n}" for n in range(14)])
    graph = db.load(daily.path, name=daily.name, undirected=True)
    graph.analyze(only=["kcore", "anomalies"])
    before = clique()
    write(["a", *members])
    assert graph.refresh().new == []
    assert (clique().id, "a" in clique().nodes) == (before.id, True)


def test_a_dismissal_hides_a_finding_everywhere_and_outlives_a_reload(db, daily, graph, heard):
    b, c = graph.findings()
    (case,) = graph.dismiss(b.id.upper(), "A ticket sale; it's <b>known</b>", by="Zoë")
    assert (case.status, case.dismissed_by) == ("dismissed", "Zoë")
    assert graph.findings(all=True) == [case, c]
    listed = f"SELECT id FROM gm_{graph.name}.findings WHERE odd AND listed"
    assert sql(db, listed) == [(c.id,)]
    assert [each["dismissed"] for each in graph.explain("b")["findings"] if each["odd"]] == [True]

    assert daily.load(*paid("b", 9), *paid("c", 6)).findings() == []
    assert "no analysis has checked 2 findings" in heard.warnings[-1].lower()
    report = graph.refresh(daily.path.with_name("out")).report
    assert statuses(graph) == {"c": "open"}
    assert [each.id for each in report.findings if each.odd] == [c.id]
    summary = json.loads((report.folder / "summary.json").read_bytes())
    assert [each["id"] for each in summary["dismissed_findings"]] == [b.id]
    page = (report.folder / "report.html").read_text(encoding="utf-8")
    assert page.index(c.id) < page.index("<summary>1 dismissed finding") < page.index(b.id)
    assert graph.age.in_words in page

    graph.dismiss([b.id], undo=True)
    graph.analyze(report.folder, only=["degree"], plots=False)
    summary = json.loads((report.folder / "summary.json").read_bytes())
    assert [each["id"] for each in summary["findings"] if each["odd"]][:2] == [b.id, c.id]
    actions = sql(db, f"SELECT action FROM gm_{graph.name}.dismissals ORDER BY decided_at")
    assert actions == [("dismissed",), ("undone",)]
    graph.dismiss(c.id, "known")
    db.drop(graph.name)
    assert heard.warnings[-1] == "This removed 1 dismissal too."


def test_a_dismissed_finding_comes_back_when_it_grows(daily, graph):
    b, _ = graph.findings()
    graph.dismiss(b.id, "known", by="ann")
    daily.write(*paid("b", 20), *paid("c", 6))
    changes = graph.refresh(daily.path.with_name("out"))
    (back,) = changes.new
    assert (back.id, back.status, back.dismissed_by) == (b.id, "back", None)
    assert "its events grew from 8 to 20. ann had dismissed it" in back.remark
    page = (changes.report.folder / "report.html").read_text(encoding="utf-8")
    assert (
        page.index("What is new") < page.index("its events grew") < page.index("What else is odd")
    )
    assert graph.refresh().new == [] and statuses(graph)["b"] == "open"


def test_news_is_told_even_if_the_files_cannot_be_written(daily, graph, heard, monkeypatch):
    folder, progress = daily.path.with_name("out"), heard.progress

    def put_a_file_in_the_way(task, *details):
        if task == "storing":
            (folder / "summary.json").write_text("mine")
        progress(task, *details)

    monkeypatch.setattr(heard, "progress", put_a_file_in_the_way)
    daily.write(*paid("b", 8), *paid("d", 5))
    with pytest.raises(graphminer.InputError, match=r"summary\.json"):
        graph.refresh(folder)
    assert f"{graph.findings(new=True)[0].id} is new" in heard.warnings[-1]


def test_a_wrong_call_dismisses_nothing(daily, graph):
    b, c = graph.findings()
    with pytest.raises(graphminer.InputError, match=f"Did you mean {c.id}"):
        graph.dismiss([b.id, c.id[:-1]], "known")
    with pytest.raises(graphminer.InputError, match="no finding with the id '1'"):
        graph.dismiss(1, "its rank")
    with pytest.raises(graphminer.InputError, match="not dismissed"):
        graph.dismiss(b.id, undo=True)
    for reason in None, " ", "a\0", "\udcff":
        with pytest.raises(graphminer.UsageError, match="reason"):
            graph.dismiss(b.id, reason)
    assert graph.findings() == [b, c]


def test_a_damaged_history_is_left_alone(db, graph):
    graph.findings()
    sql(db, f"UPDATE gm_{graph.name}.finding_history SET evidence = 'mine'")
    for attempt in graph.findings, graph.refresh:
        with pytest.raises(graphminer.InputError, match="not as gm writes them"):
            attempt()
    sql(db, f"DROP TABLE gm_{graph.name}.finding_history")
    assert statuses(graph) == {"b": "new", "c": "new"}
