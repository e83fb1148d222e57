import csv
import io
from pathlib import Path

import pyarrow.parquet
import pytest

LOG = """id,from,to,amount,status,date
t1,a,b,100.5,settled,1969-03-01 09:00
t2,b,=c,90,settled,1969-03-02 09:00
t3,b,d\x1b,5,failed,1969-03-03 09:00
t4,=c,e,80,settled,1969-04-01 09:00
"""


@pytest.fixture
def log(gm, write):
    path = write(LOG, "log.csv")
    assert gm("load", path, "--name", "log", "--keep", "status", "--replace").status == 0
    return path


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_trace_is_drawn_as_a_tree_with_dates(gm, log):
    assert gm("trace", "log", "--from", "a", "-q").out.splitlines()[4:8] == [
        "   1  a -> b            100.50  1969-03-01 09:00  t1",
        "   2  |- b -> =c         90.00  1969-03-02 09:00  t2",
        "   3  |  `- =c -> e      80.00  1969-04-01 09:00  t4",
        "   2  `- b -> d\\x1b       5.00  1969-03-03 09:00  t3",
    ]
    cut = gm("trace", "log", "--from", "a", "--top", 3, "-q").out
    assert ("t4" in cut, "t3" in cut, "t1     +1" in cut) == (True, False, True)
    rows = table(gm("trace", "log", "--event", "t2", "--format", "csv").out)
    assert [(row["previous"], float(row["time"])) for row in rows] == [
        ("", -26319600),
        ("t2", -23727600),
    ]


def test_the_tree_follows_the_largest_amounts_past_a_hub(gm, write):
    chain = "".join(f"n{step},n{step + 1},1234567.89,{step}\n" for step in range(6))
    noise = "".join(f"n1,x{number},5,1\n" for number in range(6000))
    path = write(f"source,target,amount,time\n{chain}{noise}")
    assert "n5 -> n6" in gm("trace", path, "--from", "n0", "--out", "out").out
    assert "1234567.89" in Path("out/report.html").read_text(encoding="utf-8")


def test_dates_are_shown_as_dates(gm, log, tmp_path):
    assert "1969-03-02 09:00" in gm("explain", "log", "--node", "b").out
    assert "1969-03-02 09:00" in gm("path", "log", "--from", "a", "--to", "e", "--in-order").out
    assert gm("analyze", "log", "--only", "trace", "--from", "a", "--out", "out").status == 0
    assert "1969-03-02 09:00" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_each_kind_of_command_takes_a_filter(gm, log):
    selection = ("--where", "status = 'settled'", "--until", "1969-03-31")
    for graph in "log", log:
        run = gm("degree", graph, *selection, "--format", "csv")
        assert [row["node"] for row in table(run.out)] == ["=c", "a", "b"]
        assert "\nlog_part" in f"\n{run.err}"
        assert "before 1969-04-01 00:00:00 UTC" in run.err
        assert gm("report", graph, *selection, "--no-plots", "--out", "out").status == 0
        assert "=c" in gm("explain", graph, "--node", "b", *selection).out
    assert gm("load", "log", "--since", "1d", "--name", "latest").out.startswith("latest: 2 nodes")
    assert "log --since 1d" in gm("list").out
    assert "only a load applies the filter" in gm("inspect", log, *selection).out
    assert gm("explain", log, "--node", "e").status == 0  # the whole, and none of its parts


def test_events_are_exported_on_request(gm, log, tmp_path):
    gm("export", "log", "--events", "--from", "=c", "--out", "events.csv")
    rows = table((tmp_path / "events.csv").read_text(encoding="utf-8"))
    assert [(row["event"], row["source"], row["status"]) for row in rows] == [
        ("t2", "b", "settled"),
        ("t4", "'=c", "settled"),
    ]
    gm("export", "log", "--events", "--since", "1d", "--out", "events.parquet")
    assert pyarrow.parquet.read_table(tmp_path / "events.parquet")["event"].to_pylist() == ["t4"]
    assert gm("export", "log", "--events", "--into", "log_events", "--replace").status == 0
    assert "2 nodes" in gm("load", "--table", "log_events", "--where", "amount < 9").out
    assert ".csv or .parquet" in gm("export", "log", "--events", "--out", "a.gexf").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("degree log --since 31/03/2025", "--since must be a date"),
        ("trace log --from a --within 1y", "--within must be a span"),
        ("path log --from a --to b --within 1h", "--within needs --in-order"),
        ("degree log --since 1d --keep status", "--keep cannot change a stored graph"),
        ("degree log --name other", "--name cannot change a stored graph"),
        ("explain log --node a --name other", "--name is for the part"),
    ],
)
def test_a_wrong_call_is_refused_before_a_database_is_opened(offline, arguments, words):
    run = offline(*arguments.split())
    assert (run.status, words in run.err) == (2, True)
