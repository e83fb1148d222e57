import csv
import io
import json
from pathlib import Path

import pytest

from graphminer.analyses import declared
from graphminer.cli.tables import aligned

ODD_LABELS = ["[red]", "=1+1", "\x1b[2Jx", "東京", "007", 'a,"b"']


def test_analyze_runs_everything_into_the_default_folder(gm, kite, write):
    priors = write("a,0.1\nd,-0.1\n")
    flags = ["--priors", priors, "-k", 2, "--set", "pagerank.damping=0.5", "--no-plots"]
    status, out, err = gm("analyze", kite, "--name", "cli_all", "--replace", *flags)
    assert status == 0
    nine = [name for name, kind in declared().items() if kind.by_default]
    assert [line.split()[0] for line in out.splitlines()[:9]] == nine
    assert "output/cli_all" in out
    assert "gm_cli_all" in out
    assert "4 nodes, 4 edges" in err
    analyses = json.loads(Path("output/cli_all/summary.json").read_text())["analyses"]
    assert (analyses["kcore"]["sizes"], analyses["pagerank"]["damping"]) == ([3], 0.5)


def test_flags_of_an_analysis_that_does_not_run_get_a_warning(gm, kite):
    run = gm("analyze", kite, "--only", "degree", "-k", 2, "--no-plots", "--no-store", "-q")
    assert run.err.startswith("Warning: kcore")
    assert "schema" not in run.out


def test_table_format(gm, write):
    status, out, _ = gm("pagerank", write("a b\n"), "--name", "cli_pair", "--replace")
    assert status == 0
    assert out.splitlines()[1:] == [
        "",
        "node  pagerank",
        "----  --------",
        "b       0.6491",
        "a       0.3509",
        "",
        "Stored in gm_cli_pair.pagerank",
    ]


def test_out_writes_one_analysis(gm, kite):
    assert gm("triangles", kite, "--out", "here", "--no-plots").status == 0
    written = {path.stem for path in Path("here").glob("*.csv")}
    assert written == {"triangles", "findings", "finding_nodes"}


def test_csv_has_every_row_unless_top(gm, write):
    path = write("".join(f"0 {leaf}\n" for leaf in range(1, 30)))
    assert len(gm("degree", path, "--format", "csv").out.splitlines()) == 31
    top = gm("degree", path, "--format", "csv", "--top", 1, "-q")
    assert top[:2] == (0, "node,in_degree,out_degree,degree\n0,0,29,29\n")
    assert json.loads(gm("degree", path, "--format", "json", "--top", 0).out) == []


def test_labels_are_exact_for_programs_and_harmless_for_people(gm, write):
    text = io.StringIO()
    csv.writer(text).writerows([("source", "target"), *(("hub", each) for each in ODD_LABELS)])
    path = write(text.getvalue())
    expected = sorted(["hub", *ODD_LABELS])
    as_csv = csv.DictReader(io.StringIO(gm("degree", path, "--format", "csv").out))
    assert [row["node"] for row in as_csv] == expected
    as_json = json.loads(gm("degree", path, "--format", "json").out)
    assert [row["node"] for row in as_json] == expected
    table = gm("degree", path).out
    assert "\x1b" not in table
    assert "\\x1b[2Jx" in table
    assert "[red]" in table


@pytest.mark.parametrize(
    ("kind", "label"),
    [
        ("numeric", "0.10000000000000000001"),
        ("date", "2024-02-29"),
        ("uuid", "00000000-0000-0000-0000-000000000001"),
    ],
)
def test_typed_labels_in_json(gm, postgres_only, kind, label):
    query = f"SELECT '{label}'::{kind} AS source, '{label}'::{kind} AS target"
    run = gm("pagerank", "--query", query, "--no-store", "--format", "json")
    assert json.loads(run.out) == [{"node": label, "pagerank": pytest.approx(1)}]


def test_load_list_psql_and_drop(gm, kite, on_postgres):
    status, out, _ = gm("load", kite, "--name", "cli_life", "--undirected", "--source", 1)
    assert status == 0
    assert out.startswith("cli_life: 4 nodes, 4 edges")
    assert "--replace" in gm("load", kite, "--name", "cli_life").err
    Path("cli_life").mkdir()
    assert "1 triangle" in gm("triangles", "cli_life").out
    assert "cli_life " in gm("list").out
    listed = {row["name"]: row for row in json.loads(gm("list", "--format", "json").out)}
    assert (listed["cli_life"]["directed"], listed["cli_life"]["results"]) == (False, "triangles")

    total = gm("psql", "-XAtc", "SELECT sum(triangles) FROM gm_cli_life.triangles")
    assert total[:2] == ((0, "3\n") if on_postgres else (2, ""))
    assert gm("psql", "-Xc", "SELECT nonsense").status == (1 if on_postgres else 2)
    from_table = gm("load", "--table", "gm_cli_life.edges", "--no-store")
    assert "4 nodes" in from_table.out

    assert gm("drop", "cli_life", "cli_misspelt").status == 1
    assert gm("drop", "cli_life").status == 0
    assert "cli_life " not in gm("list").out


def test_show_sql_stays_off_standard_output(gm, kite):
    _, out, err = gm("degree", kite, "--show-sql", "--format", "json", "--no-store")
    assert len(json.loads(out)) == 4
    assert "SELECT" in err
    assert "\n-- 0." in err


def test_quiet_keeps_warnings(gm, kite):
    status, _, err = gm("pagerank", kite, "--max-iterations", 1, "--quiet")
    assert (status, err.count("\n")) == (0, 1)
    assert err.startswith("Warning: pagerank")


@pytest.mark.parametrize(
    ("values", "cells"),
    [
        ([118.41771, -1.5], ["118.4177", "-1.5000"]),
        ([0.0137279, 0.0032639], ["0.013728", "0.003264"]),
        ([1.0, -1e-17], ["1.0000", "0.0000"]),
        ([2.5e-7, 1e-15], ["2.50e-07", "1.00e-15"]),
        ([7.0, None], ["7", ""]),
        ([2**64], [str(2**64)]),
    ],
)
def test_digits(values, cells):
    assert [line.strip() for line in aligned(["x"], [[value] for value in values])[2:]] == cells


def test_wide_characters_line_up():
    assert aligned(["node", "n"], [["東京", 1], ["a", 2]])[2:] == ["東京  1", "a     2"]
