"""The sample graphs are what their README says."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DATA = ROOT / "data"


def test_the_script_gives_the_committed_files(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/make_data.py", tmp_path], check=True)
    made = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert made == {path.name: path.read_text() for path in DATA.glob("*.csv")}


@pytest.mark.parametrize(
    ("name", "triangles", "core", "eigenvalue"),
    [
        ("clique", 56, 7, 7),
        ("cycle", 0, 2, 2),
        ("path", 0, 1, 2 * math.cos(math.pi / 11)),
        ("star", 0, 1, 4),
    ],
)
def test_closed_forms(db, name, triangles, core, eigenvalue):
    graph = db.load(DATA / f"{name}.csv")
    assert not graph.summary["directed"]
    assert graph.triangles().summary["count"] == triangles
    assert graph.kcore().summary["max_core"] == core
    assert graph.eigen(count=1).summary["values"] == pytest.approx([eigenvalue])


def test_what_is_planted_in_the_demo_is_found(db):
    graph = db.load(DATA / "demo.csv")
    leaders = {row.kind: row.node for row in graph.anomalies().highlights(1)}
    assert leaders["near-clique"].startswith("clique")
    assert leaders["near-star"] == "star"
    assert leaders["heavy-vicinity"].startswith("heavy")
    found = graph.analyze(only=["components", "degree"]).summary["findings"]
    (spike,) = [each["figures"] for each in found if each["kind"] == "component-spike"]
    assert (spike["size"], spike["same_shape"]) == (9, 20)
    beliefs = {row.node: row.belief for row in graph.belief(priors=DATA / "demo.priors.csv")}
    assert beliefs["clique25"] < 0
