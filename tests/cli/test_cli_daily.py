"""The daily job, as cron and an analyst see it."""

import csv
import json

from support.daily import paid

AGE = "Its last event is at 2023-11-24 22:13 UTC."


def test_a_day_with_news_and_a_day_without(gm, daily, planted, tmp_path):
    name = daily.name
    daily.load(*paid("b", 8)).analyze(only=["anomalies"], **planted)
    quiet = gm("refresh", name, "--fail-on-new")
    assert (quiet.status, quiet.out.splitlines()[1]) == (0, "0 new findings, and 0 gone")
    assert quiet.err.count(AGE) == 1

    daily.write(*paid("=c\x1b", 6))
    assert gm("refresh", name, "--fail-on-new", "--skip", "anomaly").status == 2
    run = gm("refresh", name, "--fail-on-new", "-q", "--out", "out", "--no-plots")
    assert (run.status, run.err.count(AGE)) == (3, 0)
    assert "47 rows (+6, -8), 19 nodes (+7, -9)" in run.out and "\x1b" not in run.out
    assert run.out.index("New") < run.out.index("=c") < run.out.index("Gone")
    assert (tmp_path / "out" / "summary.json").exists()

    (new,) = json.loads(gm("findings", name, "--new", "--format", "json").out)
    assert new.keys() >= {"id", "kind", "surprise", "nodes", "text", "first_seen"}
    (row,) = csv.DictReader(gm("findings", name, "--format", "csv").out.splitlines())
    assert (row["id"], json.loads(row["nodes"])) == (new["id"], new["nodes"])
    assert gm("dismiss", name, new["id"]).status == 2
    assert gm("dismiss", name, new["id"], "--reason", "=1+1", "--by", "ann").status == 0
    assert ",'=1+1," in gm("findings", name, "--all", "--format", "csv").out
    assert ",=1+1," in gm("findings", name, "--all", "--format", "csv", "--raw-labels").out
    assert gm("findings", name, "--format", "json").out.split() == ["[", "]"]
    everything = gm("findings", name, "--all").out
    assert "Dismissed by ann" in everything and "\x1b" not in everything
    assert "1 dismissed finding" in gm("report", name, "--no-plots").out

    other = f"duckdb:///{tmp_path}/other.duckdb"
    assert gm("copy", name, "--to", other).status == 0
    assert gm("findings", name, "--all", "--db", other).out == everything
    assert "1 dismissal" in gm("drop", name, "-q").err


def test_the_age_of_the_data_is_told_and_no_column_is_added_unasked(gm, daily):
    name = daily.load().name
    for command in (
        ["degree"],
        ["inspect"],
        ["explain", "--node", "a0"],
        ["findings"],
        ["export", "--out", "a.csv"],
    ):
        run = gm(*command, name)
        assert run.status == 0 and "The data was read on" in run.err and AGE in run.err
    assert "2023-11-24 22:13 UTC" in gm("list").out
    head = "name,nodes,edges,directed,weighted,results,loaded,source"
    assert gm("list", "--format", "csv").out.startswith(f"{head}\n")
    rows = csv.DictReader(gm("list", "--format", "csv", "--age").out.splitlines())
    (row,) = (each for each in rows if each["name"] == name)
    assert row["last_event"] == "2023-11-24T22:13:20+00:00" and row["read"] < row["loaded"]
