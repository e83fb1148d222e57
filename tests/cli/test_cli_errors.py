import shlex

import pytest

import graphminer.api.database


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("analyse kite.txt", 2, "Did you mean analyze?"),
        ("kite.txt", 2, "gm analyze kite.txt"),
        ("--db x list", 2, "Options follow the command's name"),
        ("degree", 2, "Name a graph"),
        ("degree ''", 2, "Name a graph"),
        ("degree kite.txt --table t", 2, "only one of"),
        ("degree --table t --no-header", 2, "Leave out --no-header"),
        ("degree stored --undirected", 2, "--undirected cannot change a stored graph"),
        ("degree kite.txt --directed --undirected", 2, "not both"),
        ("degree kite.txt --name a-b", 2, "such as a_b"),
        ("degree kite.txt --input-format edgelst", 2, "Did you mean edgelist?"),
        ("degree kite.txt --top -1", 2, "--top"),
        ("degree kite.txt --out kite.txt", 2, "is a file"),
        ("degree kite.txt --memory 1", 2, "--memory must be a size"),
        ("degree kite.txt --config none.toml", 2, "none.toml cannot be read"),
        ("pagerank kite.txt --damping nan", 2, "--damping must be"),
        ("kcore kite.txt -k 1.5", 2, "-k must be a whole number"),
        ("belief kite.txt", 2, "needs --priors"),
        ("belief - --priors -", 2, "only once"),
        ("analyze kite.txt --only pagernk", 2, "Did you mean pagerank?"),
        ("analyze kite.txt --only degree --skip eigen", 2, "not both"),
        ("analyze kite.txt --only ,", 2, "No analysis is left"),
        ("analyze kite.txt --set damping=1", 2, "ANALYSIS.NAME=VALUE"),
        ("analyze kite.txt --set eigen.cont=1", 2, "Did you mean count?"),
        ("batch kite.txt --skip eign", 2, "Did you mean eigen?"),
        ("analyze kite.txt --priors none.csv", 1, "no file none.csv"),
        ("degree kite.txt --nodes none.txt", 1, "no file none.txt"),
        ("degree kyte.txt", 1, "Did you mean kite.txt?"),
        ("degree *.none", 1, "No graph file matches"),
        ("degree '\x1b[2J[red].txt'", 1, "\\x1b[2J[red].txt"),
    ],
)
def test_refused_before_a_server_starts(offline, kite, line, status, words):
    run = offline(*shlex.split(line))
    assert (run.status, run.out) == (status, "")
    assert run.err.startswith("Error: ")
    assert words in run.err


def test_neither_a_file_nor_a_stored_graph(gm):
    status, _, err = gm("degree", "nowhere")
    assert status == 1
    assert "nowhere is not a file, and there is no stored graph" in err


def test_bad_input_names_its_line(gm, write):
    status, out, err = gm("load", write("a b 1\nb c 2\nc d abc\n", "bad.txt"))
    assert (status, out) == (1, "")
    assert "bad.txt, line 3" in err


@pytest.mark.parametrize(
    "line", ["degree {url}", "list {url}", "{url}", "--db={url} list", "list --format {url}"]
)
def test_a_misplaced_url_keeps_its_password(offline, line):
    run = offline(*line.format(url="postgresql://ann:hunter2@/shop?password=hunter2").split())
    assert run.status in (1, 2)
    assert "hunter2" not in run.err


def test_an_unreachable_server_is_named(call, tmp_path):
    status, _, err = call("list", "--db", f"postgresql://ann:hunter2@/shop?host={tmp_path}")
    assert status == 1
    assert "Cannot connect" in err
    assert "hunter2" not in err


def test_a_traceback_only_on_request(call, monkeypatch):
    monkeypatch.setattr(graphminer.api.database, "open_engine", lambda *_: 1 / 0)
    status, _, err = call("list")
    assert (status, err.count("\n")) == (1, 1)
    assert "GM_DEBUG=1" in err
    monkeypatch.setenv("GM_DEBUG", "1")
    assert "Traceback" in call("list").err
