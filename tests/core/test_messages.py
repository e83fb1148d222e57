"""A message names keywords to a caller in Python, and flags on the command line."""

import ast
import inspect
import json
import logging
import pickle
import re
from pathlib import Path

import pytest

import graphminer
from graphminer.analyses import declared
from graphminer.api.database import GenerateKeywords
from graphminer.api.load_keywords import LoadKeywords
from graphminer.cli.commands import gm
from graphminer.core.messages import as_parts, from_parts, ref
from graphminer.core.queries import select_all
from graphminer.readers.model import ENDS, MEASURES
from graphminer.store.catalog import read_entry

PACKAGE = Path(graphminer.__file__).parent
MARKER = ref("out")[:20]
# Its load gets notes and a warning that name options.
PAYMENTS = "source,target,amount,memo\nNULL,3,1,c\n" + "".join(
    f"{number},{number + 1},3,d\n" for number in range(30)
)


@pytest.mark.parametrize(
    ("message", "flags", "keywords"),
    [
        (
            f"{ref('memory')} or {ref(workers=2)}",
            "--memory or --workers 2",
            "`memory` or workers=2",
        ),
        (
            f"it needs {ref('sources')}, a node",
            "it needs --from, a node",
            "it needs `sources`, a node",
        ),
        (
            f"{ref(store=False)} or {ref(replace=True)} 2",
            "--no-store or --replace 2",
            "store=False or replace=True 2",
        ),
        (
            ref(input_format="edgelist", source=1),
            "--input-format edgelist --source 1",
            "input_format='edgelist', source=1",
        ),
        (
            f"{ref(delim='->')}, or {ref('time', 'COLUMN')}",
            "--delim='->', or --time COLUMN",
            "delim='->', or time=COLUMN",
        ),
        (ref(weight="it's $1"), """--weight 'it'"'"'s $1'""", 'weight="it\'s $1"'),
        (ref(weight="it's due"), '--weight "it\'s due"', '''weight="it's due"'''),
        (ref(url="duckdb:///FILE"), "--db duckdb:///FILE", "url='duckdb:///FILE'"),
        (ref(query="SELECT 1 --x"), "--query 'SELECT 1 --x'", "load_query('SELECT 1 --x')"),
    ],
)
def test_a_reference_is_a_flag_or_a_keyword_even_after_pickling(message, flags, keywords):
    pickled = pickle.dumps(graphminer.InputError(message))
    error = pickle.loads(pickled)
    assert (error.with_flags, str(error), error.args) == (flags, keywords, (keywords,))
    assert MARKER.encode() not in pickled


def test_a_users_text_is_never_taken_for_a_reference():
    other_process = re.sub("[0-9]", "0", ref("out"))
    text = f"gm's node ' --from' in a--b.csv, /--to or --x.csv; --db {other_process} \0"
    error = graphminer.InputError(text)
    assert str(error) == error.with_flags == text


def test_a_choice_of_columns_names_the_flags_of_inspect_too():
    error = graphminer.InputError(f"Choose others with {ref('source')} and {ref('target')}.")
    assert str(error).startswith("Choose others with `source` and `target`. ")
    assert "`gm inspect --source COLUMN --target COLUMN`" in str(error)
    assert error.with_flags == "Choose others with --source and --target."


def library_nodes():
    for path in PACKAGE.rglob("*.py"):
        if "cli" not in path.relative_to(PACKAGE).parts:
            yield from ((path, node) for node in ast.walk(ast.parse(path.read_bytes())))


def test_every_reference_names_a_real_keyword_and_a_real_flag():
    functions = graphminer.connect, graphminer.Graph.analyze, graphminer.Graph.export
    functions += graphminer.Database.load_table, graphminer.Database.load_query
    functions += graphminer.Graph.findings, graphminer.Graph.dismiss, graphminer.Graph.project
    functions += graphminer.Graph.explain, graphminer.Graph.draw
    keywords = {name for function in functions for name in inspect.signature(function).parameters}
    keywords |= {*LoadKeywords.__annotations__, *GenerateKeywords.__annotations__}
    flags = {
        flag
        for command in gm().commands.values()
        for each in command.params
        for flag in (*each.opts, *each.secondary_opts)
    }
    messages = [ref(role) for role in (*ENDS, *MEASURES)]  # these are named by variables
    for _, node in library_nodes():
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "ref":
            names = [each.value for each in node.args[:1] if isinstance(each, ast.Constant)]
            values = {
                each.arg: each.value.value if isinstance(each.value, ast.Constant) else 1
                for each in node.keywords
                if each.arg
            }
            messages += [*map(ref, names), *([ref(**values)] if values else [])]
    references = [part for each in set(messages) for part in as_parts(each) if part != " "]
    assert len(references) > 30
    for each in references:
        analysis = declared().get(each["table"])
        assert each["name"] in ({x.name for x in analysis.options()} if analysis else keywords)
        assert re.split("[ =]", graphminer.InputError(from_parts([each])).with_flags)[0] in flags


def test_no_message_of_the_library_has_a_bare_flag():
    docstrings, bare = set(), []
    for path, node in library_nodes():
        if isinstance(node, ast.Expr):
            docstrings.add(node.value)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "option":
            docstrings.update(node.args)  # the help of a flag
        elif isinstance(node, ast.JoinedStr | ast.Constant) and node not in docstrings:
            pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
            docstrings.update(pieces)
            text = "".join(x.value if isinstance(x.value, str) else "x" for x in pieces)
            # A quoted command, an example, or an argument for another program is no sentence.
            prose = re.sub(r"`[^`]*`|^gm .*|^\S+$|^/postgres .*", "", text)
            if re.search(r"(?<![\w-])--[a-z]", prose):
                bare.append(f"{path.name}: {text}")
    assert bare == []


def test_what_a_load_says_is_stored_with_flags_and_told_with_keywords(db, write, heard, tmp_path):
    path = write(PAYMENTS, "advice.csv")
    for _ in range(2):  # the second load reuses the stored graph
        heard.warnings.clear()
        graph = db.load(path)
        assert "pass skip_bad_lines=True." in " ".join(heard.warnings)
        assert "Pass weight='amount' if it should be." in graph.description
    stored = db._engine.rows(select_all(graph._loaded.table("_graphminer")))
    reading = json.loads(dict(stored)["reading"])
    assert "Pass --weight amount if it should be." in " ".join(reading["notes"])
    assert len(read_entry(db._engine, graph.name).reading.roles) == 4

    report = graph.analyze(
        tmp_path / "out", only=["degree", "pagerank"], pagerank={"max_iterations": 1}, plots=False
    )
    assert list(report.summary["reading"]) == list(reading)[:6]
    files = [file.read_text() for file in (tmp_path / "out").iterdir()]
    shown = [graph._repr_html_(), report._repr_html_(), report["pagerank"]._repr_html_()]
    assert MARKER not in str([stored, files, shown, heard.notes, heard.warnings])
    db.drop(graph.name)


def test_the_logger_gets_keywords(db, write, caplog):
    with caplog.at_level(logging.INFO, "graphminer"), graphminer.connect(store=False) as other:
        other.load(write(PAYMENTS, "advice.csv"))
    assert "pass skip_bad_lines=True." in caplog.text


def test_an_error_about_a_row_holds_no_marker(db, write):
    with pytest.raises(graphminer.InputError, match="pass skip_bad_lines=True") as raised:
        db.load(write("source,target\na,b\nc,\n", "gap.csv"))
    assert MARKER.encode() not in pickle.dumps(raised.value)
