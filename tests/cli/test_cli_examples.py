"""The `gm` lines in the README's and the docs' code blocks run as they are written."""

import gzip
import io
import re
import shlex
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# These need a server or a table of the reader's own.
NOT_HERE = re.compile(r"postgres(ql)?://|mysql|spark|sc://|--table|gm completion|pg_dump")
EDGES = "user1,user2\nuser2,user3\nuser3,user1\nuser3,user4\n"


def examples(page):
    blocks = re.findall(r"^```(?:sh)?\n(.*?)^```$|^```\w+\n.*?^```$", page, re.M | re.S)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("gm ") and not NOT_HERE.search(line)]


PAGES = {
    path.name: lines
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    if (lines := examples(path.read_text(encoding="utf-8")))
}


@pytest.fixture
def _files():
    """Tiny stand-ins for the demo and the reader's files, since only the calls are tested."""
    shutil.copytree(ROOT / "data" / "programs", "data/programs")
    Path("data/demo.priors.csv").write_text("user1,0.1\n")
    Path("pairs.csv").write_text("id_l,id_r,match_probability\n1,2,0.95\n")
    Path("datasets").mkdir()
    for name in "data/demo.csv", "datasets/one.csv", "edges.txt":
        Path(name).write_text(f"source,target\n{EDGES}")
    Path("edges.txt.gz").write_bytes(gzip.compress(Path("edges.txt").read_bytes()))
    with closing(sqlite3.connect("shop.db")) as shop:
        shop.executescript("CREATE TABLE orders AS SELECT 1 AS buyer, 2 AS seller")


def _shrunk(line):
    return re.sub(r"--edges \d+", "--edges 500", line)


def test_the_examples_are_found():
    assert {"README.md", "commands.md", "further.md"} <= PAGES.keys()


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.usefixtures("_files")
@pytest.mark.slow
def test_a_pages_examples_run_in_order(page, call, request, tmp_path, monkeypatch):
    if any(re.match("gm (psql|tune)", line) for line in PAGES[page]):
        for fixture in "postgres_only", "db":
            request.getfixturevalue(fixture)
    else:
        monkeypatch.setenv("GM_HOME", str(tmp_path / "home"))
        monkeypatch.setenv("GM_DB", "duckdb")
    for line in PAGES[page]:
        piped = ""
        for command in _shrunk(line).partition(" > ")[0].split(" | "):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
            status, piped, errors = call(*shlex.split(command, comments=True)[1:])
            assert status == 0, f"{line}\n{errors}"
