"""Advice about an analysis's setting names something that works where it is read."""

import ast
import json
import pickle
import re
import shlex
from pathlib import Path

import pytest

import graphminer
from graphminer.analyses import declared
from graphminer.cli.commands import gm as program
from graphminer.cli.settings import as_typed, choose_settings

FLAG = r"--[a-z][a-z-]+"


@pytest.fixture
def chain(write):
    """A timed path of nine nodes, whose first three form a cycle."""
    rows = [(at, at + 1, at) for at in range(1, 9)] + [(3, 1, 9)]
    lines = ["source,target,time", *(",".join(map(str, row)) for row in rows)]
    return write("\n".join(lines), "chain.csv")


def flags_of(command):
    parameters = program().commands[command].params
    return {flag for each in parameters for flag in (*each.opts, *each.secondary_opts)}


@pytest.mark.parametrize("name", declared())
def test_every_setting_is_spelled_so_that_each_command_takes_it(name):
    analysis, commands = declared()[name](), program().commands
    samples = {"N": "7", "X": "0.25", "FILE": "some.csv", "NODES": "a"}
    samples |= {
        "NAMES": "a,b",
        "PAIRS": "a.b=1",
        "SPAN": "6h",
        "ID": "t1",
        "TABLE": "t",
        "WORD": "w",
    }
    for option in analysis.options():
        advised = option.choices or ((True, False) if option.kind is bool else (None,))
        for command, value in ((c, v) for c in (name, "analyze", "batch") for v in advised):
            parse = commands[command].make_context
            advice = as_typed(parse(command, ["g"]).params, analysis.setting(option.name, value))
            words = shlex.split(advice)
            if value is None:
                sample = samples[option.placeholder]
                words = (
                    [*words, sample]
                    if len(words) == 1
                    else [*words[:1], words[1].replace(f"={option.placeholder}", f"={sample}")]
                )
            chosen = choose_settings(parse(command, ["g", *words]).params).analyses[name]
            assert chosen[option.name] is not None and value in (None, chosen[option.name])


def test_no_analysis_writes_a_flag_into_a_message():
    of_settings = {each.spelled_flag for kind in declared().values() for each in kind.options()}
    written = []
    for path in Path(graphminer.analyses.__file__).parent.rglob("*.py"):
        for function in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(function, ast.FunctionDef):
                body = function.body[bool(ast.get_docstring(function)) :]
                nodes = (node for statement in body for node in ast.walk(statement))
                written += [str(node.value) for node in nodes if isinstance(node, ast.Constant)]
    assert len(written) > 1000
    assert not of_settings.intersection(re.findall(FLAG, " ".join(written)))


@pytest.mark.parametrize(
    ("name", "settings", "advised"),
    [
        ("pagerank", {"max_iterations": 1}, "max_iterations"),
        ("rwr", {"max_iterations": 1, "sources": 1}, "max_iterations"),
        ("evolve", {"max_hops": 1, "steps": 1}, "max_hops"),
        ("triangles", {"list": True, "max_rows": 0}, "max_rows"),
        ("communities", {"iterations": 1, "method": "leiden"}, "method"),
        ("path", {"sources": 9, "targets": 4}, "reverse"),
    ],
)
def test_advice_names_flags_of_the_command_that_gave_it(gm, chain, name, settings, advised):
    flags = {each.name: each.spelled_flag for each in declared()[name].options()}
    own = [
        word for key, value in settings.items() for word in (flags[key], value) if word is not True
    ]
    assigned = [f"--set={name}.{key}={value}" for key, value in settings.items()]
    several = ["--only", name, "--no-plots", *assigned]
    for command, words in (name, own), ("analyze", several), ("batch", several):
        run = gm(command, chain, "--no-store", *words)
        said = "\n".join(line for line in (run.out + run.err).split("\n") if line[:2] != "  ")
        named = set(re.findall(FLAG, said))
        assert named <= flags_of(command)
        assert flags[advised] in named or f"--set {name}.{advised}=" in said


def test_python_and_the_report_each_have_one_spelling(db, chain, heard, tmp_path):
    graph = db.load(chain, name="advised", replace=True)
    heard.warnings.clear()
    alone = graph.pagerank(max_iterations=1)
    report = graph.analyze(tmp_path, only="pagerank", plots=False, pagerank={"max_iterations": 1})
    assert heard.warnings == [*alone.warnings, *report["pagerank"].warnings]
    assert db.graph("advised").result("pagerank").warnings == alone.warnings
    written = json.loads((tmp_path / "summary.json").read_text())["warnings"]
    assert [text.partition("Raise the limit with ")[2] for text in [*heard.warnings, *written]] == [
        "max_iterations=N.",
        "pagerank={'max_iterations': N}.",
        "pagerank.max_iterations.",
    ]
    assert graph.path(sources=9, targets=4).headline.endswith(": reverse=True finds it.")
    db.drop("advised")


def test_an_error_names_the_keyword_of_the_method_that_raised_it(load):
    graph = load("a b")
    with pytest.raises(graphminer.UsageError, match="needs sources=NODES,"):
        graph.local_community()
    with pytest.raises(graphminer.UsageError) as raised:
        graph.analyze(only="local-community")
    error = pickle.loads(pickle.dumps(raised.value))
    assert "needs local_community={'sources': NODES}," in str(error)
    assert "needs --from," in error.with_flags


def test_max_hops_reaches_every_analysis_that_has_it(gm, chain):
    words = "analyze", chain, "--no-store", "--no-plots", "-q", "--max-hops", 2
    run = gm(*words, "--only", "evolve", "--steps", 1)
    assert run.err.startswith("Warning: evolve: stopped at 2 hops")
    assert run.err.endswith("Raise the limit with --max-hops.\n") and run.err.count("\n") == 1
    assert "radius and evolve do not run" in gm(*words, "--only", "degree").err
