"""The output folder: what is added, what goes, and what is never touched."""

import errno
import json
import math
import subprocess
import sys

import pytest

from graphminer import InputError
from graphminer.report import folder, summary_file
from graphminer.report.own_files import MANIFEST

EDGES = "a b; b c; c a; c d"
SHARED = "summary.json", "findings.csv", "finding_nodes.csv"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "deep" / "out"


def names(out):
    paths = (path for path in out.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(out).as_posix() for path in paths}


def summary_in(out):
    return json.loads((out / "summary.json").read_text(encoding="utf-8"))


def test_a_later_run_on_the_same_graph_adds_to_the_folder(load, out):
    graph = load(EDGES)
    graph.analyze(out, only=["pagerank"], pagerank={"max_iterations": 1})
    report = graph.analyze(out, only=["kcore"], plots=False)
    plot = "plots/pagerank.png", "plots/pagerank.csv"
    assert names(out) == {"pagerank.csv", *plot, "kcore.csv", *SHARED}
    assert summary_in(out) == report.summary
    assert list(report.summary["analyses"]) == list(report.summary["settings"])
    assert list(report.summary["analyses"]) == ["pagerank", "kcore"]
    assert report.summary["warnings"][0].startswith("pagerank: stopped")

    graph.analyze(out, only=["pagerank"], plots=False)
    assert names(out) == {"pagerank.csv", "kcore.csv", *SHARED}
    assert summary_in(out)["analyses"]["pagerank"]["converged"]
    assert summary_in(out)["warnings"] == []


def test_an_unchanged_file_is_the_same_graph_when_loaded_again(db, write, out):
    path = write("a b\n")
    for analysis in "pagerank", "kcore":
        db.load(path, name="report_again", replace=True).analyze(out, only=[analysis], plots=False)
    assert list(summary_in(out)["analyses"]) == ["pagerank", "kcore"]


def test_another_graph_clears_only_what_gm_made(load, out):
    load(EDGES).analyze(out, only=["pagerank"])
    for name in "notes.txt", "plots/mine.png", ".kcore.csv.gm-part", "plots/.x.png.gm-part":
        (out / name).write_text("text")
    load("x y").analyze(out, only=["kcore"], plots=False)
    assert names(out) == {"notes.txt", "plots/mine.png", "kcore.csv", *SHARED}
    assert list(summary_in(out)["analyses"]) == ["kcore"]


@pytest.mark.parametrize(
    "name", [*SHARED, "report.html", "radius.csv", "plots", "plots/hop_plot.png", MANIFEST]
)
def test_a_foreign_file_stops_the_run_before_the_mining(load, out, name):
    (out / name).parent.mkdir(parents=True)
    (out / name).write_text("mine")
    graph = load(EDGES)
    with pytest.raises(InputError, match=f"{name}.*`out`"):
        graph.analyze(out, only=["radius"])
    assert (out / name).read_text() == "mine"
    assert graph.summary["results"] == []


def test_a_foreign_file_named_as_a_second_table_leaves_the_folder_as_it_was(load, out):
    load(EDGES).analyze(out, only=["kcore"], plots=False)
    (out / "hop_plot.csv").write_text("mine")
    with pytest.raises(InputError, match="gm did not make it"):
        load("x y").analyze(out, only=["radius"], plots=False)
    assert names(out) == {"hop_plot.csv", "kcore.csv", *SHARED}
    assert (out / "hop_plot.csv").read_text() == "mine"


def test_a_manifest_cannot_name_files_outside_its_folder(load, out):
    out.mkdir(parents=True)
    outside = out.parent / "precious.csv"
    outside.write_text("mine")
    listed = dict.fromkeys(["../precious.csv", str(outside)], "degree")
    (out / MANIFEST).write_text(json.dumps({"graph": {}, "files": listed}))
    load(EDGES).analyze(out, only=["degree"], plots=False)
    assert outside.read_text() == "mine"


def test_a_file_is_no_folder(load, write):
    path = write("mine")
    for out in path, path / "below":
        with pytest.raises(InputError, match=r"cannot be written to .* not a (folder|directory)"):
            load(EDGES).analyze(out)


def test_a_full_disk_leaves_whole_files_only(load, out, monkeypatch):
    graph = load(EDGES)
    graph.analyze(out, only=["pagerank"], plots=False)
    before = {name: (out / name).read_bytes() for name in names(out)}

    def fill_up(engine, rows, file, raw_labels):
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(folder, "write_csv", fill_up)
    with pytest.raises(InputError, match="no space left"):
        graph.analyze(out, only=["pagerank", "kcore"], plots=False)
    assert {name: (out / name).read_bytes() for name in names(out)} == before
    assert json.loads((out / MANIFEST).read_text())["files"].keys() == before.keys()


def test_a_damaged_summary_is_replaced(load, out):
    graph = load(EDGES)
    graph.analyze(out, only=["pagerank"], plots=False)
    (out / "summary.json").write_text("[")
    graph.analyze(out, only=["kcore"], plots=False)
    assert list(summary_in(out)["analyses"]) == ["kcore"]


def test_an_earlier_releases_warnings_go_with_their_analyses(load, out):
    graph, stopped = load(EDGES), {"max_iterations": 1}
    graph.analyze(out, only="pagerank,hits", pagerank=stopped, hits=stopped, plots=False)
    earlier = summary_in(out)
    del earlier["analysis_warnings"], earlier["skipped"]
    earlier["warnings"].append("belief was skipped: it needs priors.")
    earlier["warnings"].append("kcore: failed. The disk is full.")
    (out / "summary.json").write_text(json.dumps(earlier))

    def warned(**keywords):
        warnings = graph.analyze(out, plots=False, **keywords).summary["warnings"]
        return [text.partition(":")[0] for text in warnings]

    assert warned(only="pagerank,kcore") == ["belief was skipped", "hits"]
    priors = {next(iter(graph.degree())).node: 0.1}
    assert warned(only="belief", belief={"priors": priors}) == ["hits"]


def test_the_summary_is_strict_json():
    text = summary_file.as_json({"values": [math.inf, math.nan, 0.1], "source": "caf\udce9 é"})
    assert json.loads(text.decode()) == {"values": [None, None, 0.1], "source": "caf\udce9 é"}


def test_matplotlib_is_not_imported_until_something_is_drawn():
    code = (
        "import sys; from graphminer.analyses import presentations; "
        "plots = {name: each.plots({}) for name, each in presentations().items()}; "
        "assert plots['degree'] and plots['eigen']; "
        "assert 'matplotlib' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
