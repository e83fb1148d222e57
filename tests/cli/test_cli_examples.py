"""The `gm` lines in the README's and the docs' code blocks run as they are written.

Only the calls are tested here, on tiny graphs. test_cli_transcripts.py checks the output too.
"""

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

from graphminer.analyses import declared

ROOT = Path(__file__).parents[2]
# These need a server of the reader's own, or have a test to themselves.
NOT_HERE = re.compile(r"postgres(ql)?://|mysql|spark|sc://|gm completion|gm paradox|pg_dump")
MAKES_A_TABLE = "data/payments.sql"
EDGES = "user1,user2\nuser2,user3\nuser3,user1\nuser3,user4\nuser4,heavy1\nuser4,clique1\n"


def examples(page):
    lines = []
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```$", page, re.M | re.S):
        if language in ("", "sh"):
            lines += block.replace("\\\n", " ").splitlines()
        elif language == "console" and "\n## Example\n" in page:
            lines += re.findall(r"^\$ (.*)", block, re.M)
    lines = [line for line in lines if line.startswith("gm ") and not NOT_HERE.search(line)]
    has_table = any(MAKES_A_TABLE in line for line in lines)
    return [line for line in lines if has_table or not re.search("--table|--query", line)]


PAGES = {
    path.relative_to(ROOT).as_posix(): lines
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    if (lines := examples(path.read_text(encoding="utf-8")))
}


@pytest.fixture
def _files():
    """Tiny stand-ins for the demo and the reader's files, since only the calls are tested."""
    shutil.copytree(ROOT / "data" / "programs", "data/programs")
    shutil.copytree(ROOT / "data" / "directed", "data/directed")
    shutil.copy(ROOT / "data" / "barbell.csv", "data")
    Path(MAKES_A_TABLE).write_text(
        "CREATE TABLE payments AS SELECT n AS payment_id, timestamp '2025-12-01' + n * interval "
        "'1 day' AS paid_at, n AS payer_id, n / 2 AS payee_id, n AS amount "
        "FROM generate_series(1, 4) n"
    )
    shutil.copy(ROOT / "data" / "stolen.sql", "data")
    Path("log.csv").write_text(
        "source,target,amount,time,status,currency\n"
        "17,18,90,2025-03-01,settled,EUR\n18,19,80,2025-03-02,settled,EUR\n"
    )
    Path("data/demo.priors.csv").write_text("user1,0.1\nuser2,-0.1\n")
    Path("data/lists").mkdir()
    Path("data/lists/known.csv").write_text("node\nclique1\n")
    Path("known.csv").write_text("node\nuser1\n")
    Path("pairs.csv").write_text("id_l,id_r,match_probability\n1,2,0.95\n")
    Path("mail.csv").write_text("From,To\na,b;c\n")
    Path("orders.csv").write_text("order_id,product_id\n1,1\n1,2\n")
    Path("datasets").mkdir()
    for name in "data/demo.csv", "datasets/one.csv", "edges.txt":
        Path(name).write_text(f"source,target\n{EDGES}")
    Path("edges.txt.gz").write_bytes(gzip.compress(Path("edges.txt").read_bytes()))
    with closing(sqlite3.connect("shop.db")) as shop:
        shop.executescript("CREATE TABLE orders AS SELECT 1 AS buyer, 2 AS seller")


def _shrunk(line):
    return re.sub(r"--edges \d+", "--edges 500", line)


def test_the_examples_are_found():
    assert {"README.md", "docs/commands.md"} <= PAGES.keys()
    for name in declared():
        assert any(line.startswith(f"gm {name} ") for line in PAGES[f"docs/analyses/{name}.md"])


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.usefixtures("_files")
@pytest.mark.slow
def test_a_pages_examples_run_in_order(page, call, request, tmp_path, monkeypatch):
    if any(MAKES_A_TABLE in line for line in PAGES[page]):
        request.getfixturevalue("postgres_only")
        monkeypatch.setenv("GM_HOME", str(tmp_path / "home"))  # where no other test meets the table
        monkeypatch.delenv("GM_DB", raising=False)
    elif any(re.match("gm (psql|tune)", line) for line in PAGES[page]):
        for fixture in "postgres_only", "db":
            request.getfixturevalue(fixture)
    else:
        monkeypatch.setenv("GM_HOME", str(tmp_path / "home"))
        monkeypatch.setenv("GM_DB", "duckdb")
    for line in PAGES[page]:
        piped = ""
        for command in re.sub(r" > [\w./]+( +#.*)?$", "", _shrunk(line)).split(" | "):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
            status, piped, errors = call(*shlex.split(command, comments=True)[1:])
            assert status == 0, f"{line}\n{errors}"


@pytest.mark.usefixtures("postgres_only")
@pytest.mark.slow
def test_the_storage_pages_line_dumps_a_graph(call, kite, tmp_path, monkeypatch):
    page = (ROOT / "docs" / "storage.md").read_text(encoding="utf-8")
    (line,) = re.findall(r"^gm .*pg_dump.*", page, re.M)
    assert "GM_HOME" not in line  # it is unset for most readers
    monkeypatch.setenv("GM_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("GM_DB", raising=False)
    assert call("load", kite, "--name", "enron").status == 0
    assert call(*shlex.split(line)[1:]).status == 0
    assert "CREATE TABLE gm_enron.edges" in Path("enron.sql").read_text(encoding="utf-8")
