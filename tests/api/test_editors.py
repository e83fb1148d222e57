"""What an editor and a type checker make of a user's program."""

import subprocess
import sys
from pathlib import Path

import jedi
import pytest

from scripts import generate

ROOT = Path(__file__).parents[2]
START = "import graphminer\ngraph = graphminer.connect().load('edges.txt')\n"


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
    program = write(START + "\n".join(lines) + "\n", "program.py")
    flags = ["--warn-unused-ignores", "--follow-imports=silent", f"--cache-dir={tmp_path}"]
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, program], cwd=ROOT, capture_output=True, text=True
    )
    assert checked.returncode == 0, checked.stdout
