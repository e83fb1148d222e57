"""The tutorial and the analyses' pages show what their commands really print.

To write today's output into the pages, run this file with GM_TEST_REFRESH=1. Then read the diff,
since the prose quotes some of the figures.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import graphminer

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [DOCS / f"{name}.md" for name in ("tutorial", "results", "daily", "shapes", "project")]
PAGES += [DOCS / "draw.md", *sorted(DOCS.glob("analyses/[a-z]*.md"))]
CONSOLE = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.M | re.S)
# A command runs on past the end of a line only within single quotes.
COMMAND = re.compile(r"^\$ ((?:[^'\n]|'[^']*')+)\n", re.M)
# How long a step took, and when a command ran.
TIMING = re.compile(r" +\d+\.\d s  |(?<= on )[\d-]{10} \d\d:\d\d [\w+-]+|  \d{4}-\d\d-\d\d  ")


@pytest.fixture(scope="module")
def home(tmp_path_factory, on_postgres):
    """A server that runs throughout, so that no command starts one and prints its path."""
    if not on_postgres:
        pytest.skip("the pages show PostgreSQL's output")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GM_HOME", str(tmp_path_factory.mktemp("transcripts")))
        patch.delenv("GM_DB", raising=False)
        with graphminer.connect() as database:
            yield database


@pytest.fixture
def _fresh_checkout(home):
    Path("data").symlink_to(ROOT / "data")
    yield
    for graph in home.graphs():
        home.drop(graph.name)
    home.shell("-c", "DROP TABLE IF EXISTS payments")


def run(command):
    """Give a command with its prompt, and what it prints."""
    program, *arguments = shlex.split(command)
    assert program == "gm"
    done = subprocess.run(
        # Unbuffered, so that the two streams mix as they do in a terminal.
        [sys.executable, "-u", "-m", "graphminer", *arguments],
        env=os.environ | {"COLUMNS": "100", "PSQLRC": os.devnull, "PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}"
    lines = [f"$ {command}", *done.stdout.rstrip().splitlines()]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def replay(transcript):
    return "".join(map(run, COMMAND.findall(transcript[0])))


def untimed(text):
    return TIMING.sub(" TIME ", text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
@pytest.mark.usefixtures("_fresh_checkout")
@pytest.mark.slow
def test_a_page_shows_what_its_commands_print(page):
    shown = page.read_text(encoding="utf-8")
    printed, transcripts = CONSOLE.subn(replay, shown)
    assert transcripts
    if os.environ.get("GM_TEST_REFRESH") and untimed(shown) != untimed(printed):
        page.write_text(printed, encoding="utf-8")
    else:
        assert untimed(shown) == untimed(printed), "GM_TEST_REFRESH=1 rewrites the page"
