"""The benchmark runs, and its check catches a wrong answer. No time is asserted."""

import csv
import subprocess
import sys
from collections import Counter
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

import graphminer

for package in ("psutil", "igraph"):
    pytest.importorskip(package, reason=f"{package} is missing: pip install -e '.[bench]'")

ROOT = Path(__file__).parents[2]
# A triangle with a tail to a dead end, and a pair apart; with a repeat and a self-loop.
EDGES = "1 2\n2 3\n3 1\n3 40\n7 8\n8 7\n1 2\n2 2\n"


def bench(file, *flags):
    command = [sys.executable, "-m", "scripts.bench", file, "--rmat", "none", *flags]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
def test_the_benchmark_runs(write):
    done = bench(write(EDGES), "--only", "csv,textbook,gm,igraph,textbook-sql")
    assert "6 nodes, 6 edges, directed" in done.stdout
    assert "All gave the same answers." in done.stdout
    assert "| textbook-sql |" in done.stdout


@pytest.mark.slow
def test_the_further_section_runs(write):
    done = bench(write(EDGES), "--regions", "300", "--only", "further,gm,igraph")
    assert "All gave the same walks and distances" in done.stdout
    assert "Indexes, once" in done.stdout


@pytest.mark.slow
def test_the_questions_section_runs(write):
    done = bench(write(EDGES), "--growth", "30,60", "--only", "questions,gm,igraph,networkx")
    assert "the same look-alikes" in done.stdout
    assert "| gm, growth |" in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_the_commands_section_runs(write):
    flags = "--large", "200", "--against", "HEAD", "--only", "commands,gm-duckdb"
    assert bench(write(EDGES), *flags).stdout.count("gm-duckdb@HEAD |") == 3


@pytest.mark.slow
def test_the_structure_section_runs(write):
    done = bench(write(EDGES), "--only", "structure,gm-duckdb,networkx")
    assert "All gave the same answers." in done.stdout


@pytest.mark.slow
def test_the_sections_of_detectors_and_frames_run(write):
    sizes = "--growth", "40", "--logs", "20000", "--hub", "100"
    done = bench(write(EDGES), *sizes, "--only", "detectors,frames,gm-duckdb")
    assert done.stdout.count("gm-duckdb |") == 5


@pytest.mark.slow
def test_the_predict_section_runs(write):
    sizes = "--scaling", "200", "--logs", "20000", "--hub", "100"
    done = bench(write(EDGES), *sizes, "--only", "predict,gm-duckdb")
    assert done.stdout.count("gm-duckdb |") == 2


@pytest.mark.slow
def test_the_scaling_section_runs(write):
    done = bench(write(EDGES), "--scaling", "100,200", "--only", "scaling")
    assert "Growth to 200" in done.stdout and "| All but triangles" in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_a_commit_takes_part(write):
    done = bench(write(EDGES), "--only", "csv,gm-duckdb", "--against", "HEAD")
    assert "| gm-duckdb@HEAD" in done.stdout and "All gave the same answers." in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_the_events_section_runs(write):
    flags = ("--logs", "13k,20k", "--hub", "200", "--against", "HEAD")
    out = bench(write(EDGES), *flags, "--only", "events").stdout
    assert "All reached the same nodes." in out
    assert out.count("| gm, growth ") == out.count("| gm-duckdb, growth ") == 5
    assert out.count(" A table |") == 2 and "| gm-duckdb@HEAD" in out
    assert ("| raphtory, growth " if find_spec("raphtory") else "Skipped raphtory") in out


def test_logs_of_any_size_have_the_same_neighbourhoods(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    logs, found = import_module("scripts.bench.logs"), []
    with graphminer.connect(f"duckdb:///{tmp_path / 'logs.duckdb'}") as db:
        for events in (13_000, 20_000):
            log = logs.planted_log(events, 200)
            assert len(log.payments) == events
            graph = db.load(log.write(tmp_path / f"log{events}.csv"))
            for start, limits in ("ordinary", {}), ("hub", {}), ("hub", logs.LIMITS):
                rows = list(graph.trace(sources=[log.starts[start]], **limits))
                steps = Counter(row["step"] for row in rows)
                assert max(steps) == logs.HOPS
                assert start != "hub" or steps[2] == 200
                found.append(sorted((row["step"], row["time"], row["amount"]) for row in rows))
    assert found[:3] == found[3:]
    with pytest.raises(logs.BenchError, match="lower --hub"):
        logs.planted_log(13_000, 5_000)


def test_traces_that_disagree_are_caught(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    faults = import_module("scripts.bench.answers").trace_faults
    gm = {"hub": {"nodes": [1, 2], "events": 3}}
    assert faults({10: {"gm": gm, "raphtory": {"hub": {"nodes": [2, 1]}}}, 20: {"gm": gm}}) == []
    (fault,) = faults({10: {"gm": gm, "raphtory": {"hub": {"nodes": [2, 3, 4]}}}})
    assert "raphtory reaches 2 nodes that gm does not, and misses 1" in fault
    (fault,) = faults({10: {"gm": gm}, 20: {"gm": {"hub": {"nodes": [5, 6], "events": 4}}}})
    assert "from 3 to 4 events" in fault


def test_wrong_further_answers_are_caught(write, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    answers, graphs = (import_module(f"scripts.bench.{name}") for name in ("answers", "graphs"))
    graph = graphs.from_file(write("1 2\n"), tmp_path)
    outs = {name: tmp_path / name for name in ("0", "1")}
    for value, out in outs.items():
        out.mkdir()
        for table, column in (
            ("rwr", "rwr"),
            ("distances", "distance"),
            ("communities", "community"),
        ):
            (out / f"{table}.csv").write_text(f"node,{column}\n1,0\n2,{value}\n")
    assert answers.further_faults(graph, {"0": outs["0"]}, {"0": 0.0}) == []
    assert len(answers.further_faults(graph, outs, {"0": 0.0, "1": 0.0})) == 3


@pytest.mark.parametrize(
    ("analysis", "column", "shift"),
    [
        ("pagerank", "pagerank", 2e-6),
        ("components", "component", 1),
        ("triangles", "triangles", 1),
        ("triangles", "clustering", 1e-6),
        ("kcore", "core", 1),
    ],
)
def test_a_wrong_answer_is_caught(write, tmp_path, monkeypatch, analysis, column, shift):
    monkeypatch.syspath_prepend(ROOT)
    answers, graphs, measuring = (
        import_module(f"scripts.bench.{name}") for name in ("answers", "graphs", "measuring")
    )
    graph = graphs.from_file(write(EDGES), tmp_path)
    outs = {name: tmp_path / name for name in ("right", "wrong")}
    for out in outs.values():
        out.mkdir()
        measuring.measure(measuring.program("with_igraph", graph.plain, graph.direction, out))
    assert answers.faults(graph, outs, [analysis]) == []

    path = outs["wrong"] / f"{analysis}.csv"
    header, *rows = csv.reader(path.read_text().splitlines())
    place = header.index(column)
    rows[0][place] = str(float(rows[0][place]) + shift)
    path.write_text("".join(",".join(row) + "\n" for row in (header, *rows)))
    (fault,) = answers.faults(graph, outs, [analysis])
    assert "wrong" in fault
    assert column in fault
