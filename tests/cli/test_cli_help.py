import re
import shlex
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import click
import pytest

from graphminer.analyses import declared
from graphminer.cli.commands import gm as program

COMMANDS = program().commands
DOCS = Path(__file__).parents[2] / "docs"
SECTIONS = ["Example", "Definition", "Flags", "Tables", "Plots", "Findings", "Cost"]


def page_of(analysis):
    return (DOCS / "analyses" / f"{analysis}.md").read_text(encoding="utf-8")


def section(page, heading):
    return page.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def flags_of(command):
    options = [each for each in command.params if isinstance(each, click.Option)]
    return [flag for option in options for flag in (*option.opts, *option.secondary_opts)]


def test_help_fits_one_screen(offline):
    status, out, _ = offline("--help")
    assert status == 0
    assert len(out.splitlines()) < 24
    assert max(map(len, out.splitlines())) < 80
    assert all(f" {name} " in out for name in [*declared(), "analyze", "psql"])


def test_no_command_shows_help_as_a_wrong_call(offline):
    status, out, err = offline()
    assert (status, out) == (2, "")
    assert err == offline("--help").out


def test_version(offline):
    assert offline("--version") == (0, f"gm {version('graphminer')}\n", "")


def test_help_imports_nothing_heavy():
    code = "import sys, graphminer.cli as c; c.main(['--help']); print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert not {"matplotlib", "numpy", "sqlalchemy", "psycopg2"} & set(printed.split())


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example_that_parses(offline, name):
    command = COMMANDS[name]
    assert command.example in offline(name, "--help").out
    words = shlex.split(command.example.partition(" > ")[0])
    assert words[:2] == ["gm", name]
    command.make_context(name, words[2:])


@pytest.mark.parametrize("name", COMMANDS)
def test_flags_are_distinct_and_documented(name):
    flags = flags_of(COMMANDS[name])
    assert len(flags) == len(set(flags))
    docs = (DOCS / "commands.md").read_text(encoding="utf-8")
    if name in declared():
        assert f"$ gm {name} " in section(page_of(name), "Example")
        docs += section(page_of(name), "Flags")
    else:
        assert f"`gm {name}" in docs
    if name == "draw":
        docs += (DOCS / "draw.md").read_text(encoding="utf-8")
    if name in ("export", "report", "explain"):
        docs += (DOCS / "results.md").read_text(encoding="utf-8")
    if name in ("refresh", "findings", "dismiss", "copy", "list"):
        docs += (DOCS / "daily.md").read_text(encoding="utf-8")
    if name == "project":
        docs += (DOCS / "project.md").read_text(encoding="utf-8")
    if name in ("analyze", "batch"):
        docs += "".join(section(page_of(each), "Flags") for each in declared())
    assert [flag for flag in flags if f"`{flag}`" not in docs and f"`{flag} " not in docs] == []


def test_each_analysis_has_a_page_and_each_page_an_analysis():
    assert {page.stem for page in DOCS.glob("analyses/*.md")} == {*declared(), "README"}


@pytest.mark.parametrize("name", declared())
def test_each_analysis_has_its_own_flags_on_its_page(name):
    lines = section(page_of(name), "Flags").splitlines()
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
    rows = {row[0].split("`")[1].lstrip("-"): row for row in cells if row and row[0][0] == "`"}
    options = {
        each.flag or each.name.replace("_", "-"): each for each in declared()[name].options()
    }
    assert rows.keys() == options.keys()
    for flag, option in options.items():
        _, default, _, in_analyze = rows[flag]
        assert (in_analyze == "Yes") == option.in_analyze, flag
        if option.default is None:
            assert default == "", flag
        elif option.kind is bool:
            assert default == ("On" if option.default else "Off"), flag
        else:
            assert option.kind(default.strip("`").replace(",", "")) == option.default, flag


@pytest.mark.parametrize("name", declared())
def test_a_page_has_the_usual_sections_and_names_the_tables_and_the_sql(name):
    page = page_of(name)
    assert re.findall(r"^## (.*)", page, re.M) == SECTIONS
    assert all(f"`{each}`" in section(page, "Tables") for each in declared()[name]().table_names())
    assert f"](../../sql/analyses/{name.replace('-', '_')}/" in page
