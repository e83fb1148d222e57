"""`--from`, and the further analyses inside `gm analyze`."""

import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "line", ["{} --from -1 3", "--from -1 3 {}", "--from -1 --from 3 --hops {}", "{} --from -1 3 3"]
)
def test_from_takes_several_nodes(gm, write, line):
    words = line.format(write("-1 2\n2 3\n3 4\n")).split()
    run = gm("distances", *words, "--format", "json", "--no-store")
    assert [row["distance"] for row in json.loads(run.out)] == [0, 1, 0, 1]


def test_analyze_runs_them_only_when_named(gm, kite):
    run = gm("analyze", kite, "--only", "rwr,local-community", "--from", "d", "--out", "out")
    assert (run.status, "Warning" in run.err) == (0, False)
    summary = json.loads(Path("out/summary.json").read_text())
    assert list(summary["analyses"]) == ["rwr", "local-community"]
    assert summary["settings"]["rwr"]["sources"] == ["d"]
    assert Path("out/local_community.csv").is_file()


def test_a_folder_of_results_does_not_hide_its_graph(gm, kite):
    gm("pagerank", kite, "--name", "cli_shadow", "--out", "cli_shadow", "--no-plots")
    assert "1 triangle" in gm("triangles", "cli_shadow").out


def test_also_adds_analyses_and_exact_reaches_them(gm, write):
    skipped = "pagerank,eigen,triangles,kcore,anomalies"
    flags = ["--also", "betweenness,path", "--skip", skipped, "--from", "b", "--to", "a", "--exact"]
    run = gm("analyze", write("a b\nb c\n"), *flags, "--no-store", "--out", "out", "--no-plots")
    assert run.status == 0
    assert "there is one against the arrows" in run.out
    settings = json.loads(Path("out/summary.json").read_text(encoding="utf-8"))["settings"]
    assert (settings["radius"]["exact"], settings["betweenness"]["exact"]) == (True, True)
    assert Path("out/path.csv").read_text(encoding="utf-8") == "step,node,distance\n"
