"""What an editor and a type checker make of a user's program."""

import json
import re
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

from scripts import generate

ROOT = Path(__file__).parents[2]
START = "import graphminer\ngraph = graphminer.connect().load('edges.txt')\n"
CELLS = json.loads((ROOT / "docs" / "notebook.ipynb").read_text(encoding="utf-8"))["cells"]
EXAMPLES = {
    page: "\n".join(
        re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)
    )
    for page in ("README.md", "docs/library.md", "docs/frames.md")
} | {
    "notebook": "\n".join("".join(each["source"]) for each in CELLS if each["cell_type"] == "code")
}


@pytest.mark.slow
def test_the_notebook_and_the_example_of_frames_run(db, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    (tmp_path / "docs").mkdir()
    monkeypatch.chdir(tmp_path / "docs")
    assert len(list(filter(None, EXAMPLES["notebook"].splitlines()))) < 10
    names = {}
    exec(EXAMPLES["notebook"], names)
    names["db"].close()
    assert "near-clique" in (tmp_path / "output" / "notebook" / "report.html").read_text("utf-8")
    exec(EXAMPLES["docs/frames.md"], names)
    assert list(names["wide"]) == ["node", "club", "prior", "belief", "pagerank"]
    for name in "notebook", "karate":
        db.drop(name)


def test_the_methods_are_up_to_date():
    assert generate.METHODS.read_text(encoding="utf-8") == generate.methods(), "run make generate"


@pytest.mark.slow
def test_an_editor_completes_keywords_and_shows_their_help(monkeypatch, tmp_path):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))

    def editing(line):
        return jedi.Script(START + line, project=jedi.Project(ROOT))

    assert [each.name for each in editing("graph.pagerank(dam").complete()] == ["damping="]
    assert "top" in [each.name for each in editing("graph.kcore(k=3).to").complete()]
    (signature,) = editing("graph.pagerank(").get_signatures()
    assert "damping: float=0.85" in signature.to_string()
    assert "damping: The chance of following an edge" in signature.docstring()


@pytest.mark.slow
def test_a_type_checker_finds_the_mistakes_and_no_others(write, tmp_path):
    lines = [
        "graph.pagerank(damping=0.9).top(3)",
        "graph.belief(priors='known.csv')",
        "graph.rwr(sources=[1, 'ann'])",
        "graph.eigen(matrix='laplacian')",
        "graph.eigen(matrix='laplacien')  # type: ignore[arg-type]",
        "graph.pagerank(dampng=0.9)  # type: ignore[call-arg]",
        "graph.kcore(k='3')  # type: ignore[arg-type]",
    ]
    lines += [
        "graph.belief(priors={1: 0.1})",
        "graphminer.connect().load_edges([(1, 2)], nodes={1: 'Ann'}).result('degree').to_arrow()",
        "graphminer.connect().load_edges([(1, 2)], undirectd=True)  # type: ignore[call-arg]",
        "graph.export('x.csv', hop=2)  # type: ignore[call-arg]",
    ]
    texts = [START + "\n".join(lines) + "\n", *EXAMPLES.values()]
    programs = [write(text, f"program{number}.py") for number, text in enumerate(texts)]
    flags = ["--warn-unused-ignores", "--follow-imports=silent", f"--cache-dir={tmp_path}"]
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, *programs], cwd=ROOT, capture_output=True, text=True
    )
    assert checked.returncode == 0, checked.stdout
