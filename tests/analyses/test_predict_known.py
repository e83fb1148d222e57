"""The list of known nodes is read as it was meant, or else refused."""

import pandas as pd
import pytest

from graphminer.analyses.predict import Predict
from graphminer.analyses.predict.known import match_known, read_known
from graphminer.api.running import new_run
from graphminer.core.errors import InputError, NotInGraph, UsageError
from graphminer.store.tuning import Tuning

WORDS, NUMBERS = "a b;b c;c d;d 1;1 2", "1 2;2 3;3 70"
RATINGS = "user_id,movie_id;1,1;1,2;2,2;3,8"


@pytest.fixture(scope="module")
def graph_of(db, tmp_path_factory):
    graphs = {}

    def loaded(edges):
        if edges not in graphs:
            path = tmp_path_factory.mktemp("known") / "edges.txt"
            path.write_text(edges.replace(";", "\n"), encoding="utf-8")
            graphs[edges] = db.load(path, name=f"known_{len(graphs)}", replace=True)
        return graphs[edges]

    yield loaded
    for graph in graphs.values():
        db.drop(graph.name)


@pytest.fixture
def known(graph_of, write, heard):
    """Reads a list, in whose text `;` ends a line, and gives `bad` by node."""

    def read(given=None, edges=WORDS, *, matched=True, **values):
        if isinstance(given, str):
            given = write(given.replace(";", "\n") + "\n")
        settings = Predict(known=given, **values)
        run = new_run(graph_of(edges)._loaded, settings, Tuning())
        heard.notes.clear()
        heard.warnings.clear()
        rows = read_known(run, settings)
        if matched:
            rows = run.labelled(match_known(run, rows, settings.title))
        pairs = run.graph.rows(rows)
        assert len(pairs) == len(dict(pairs))
        return dict(pairs)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "a;b;a",
        "node;a;b",
        "account_id;a;b",
        "Customer;a;b",
        "node,label;a,1;b,1",
        "account_id,reason;a,SAR filed;b,chargeback abuse",
    ],
)
def test_with_no_labels_every_node_is_bad(known, heard, text):
    assert known(text) == {"a": 1, "b": 1}
    assert not heard.warnings
    assert ("reason" in text) == any("Every listed node" in note for note in heard.notes)


@pytest.mark.parametrize(
    ("text", "positive"),
    [
        ("a,1;b,0", None),
        ("a 1;b 0", None),
        ("a,yes;b,No", None),
        ("node,label;a,1.0;b,0.0;c,", None),
        ("node,label;a,TRUE;b,f;c,Unknown;d,NA", None),
        ("is_fraud,account_id;1,a;0,b", None),
        (",label;a,1;b,0", None),
        ("node,active,class;a,0,1;b,1,0", None),
        ("node,is_laundering;a,1;b,0", None),
        ("a,fraud;b,ok", "fraud"),
        ("node,label;a, Fraud ;b,ok", "FRAUD "),
        ("node,city,status;a,Rome,closed;b,Oslo,open", "closed"),
        ("node,label;a,0;b,1", 0),
        ("node,label;a,1;b,0", True),
        ("node,label;a,-1;b,1", -1),
        ("txId,class;a,1;b,2;c,unknown", 1),
    ],
)
def test_labels_are_found_and_understood(known, text, positive):
    assert known(text, positive=positive) == {"a": 1, "b": 0}


@pytest.mark.parametrize(
    ("text", "positive", "message"),
    [
        ("node,label;a,fraud;b,ok;c,ok", None, r"'ok' \(2\), 'fraud' \(1\).*positive"),
        ("node,label;a,1;b,-1", None, "which label"),
        ("node,label;a,fraud", None, "which label"),
        ("node,active;a,1;b,0", None, "call it label.*ids alone"),
        ("node,not_fraud;a,1;b,0", None, "not clear"),
        ("node,status;a,open;b,closed", None, "not clear"),
        ("node,status;a,fraud;b,paid;c,pending", None, "not clear"),
        ("node,marked;a,x;b,", None, "not clear"),
        ("node,reason;a,mule;b,scam;c,False positive", None, "not clear"),
        ("node,class,is_fraud;a,1,0;b,0,1", None, "not clear"),
        ("a,1;b,0;c,2", None, "not clear"),
        ("node,old,new;a,x,y;b,y,x", "x", "not clear"),
        ("node,label;a,fraud;b,ok", "bad", "has the label 'bad'"),
        ("a;b", "bad", "only ids"),
        ("node,label;a,0;b,0", None, "No node .* is bad"),
        ("node,label;a,1;z,1;z,0", None, "node 'z' two labels"),
        ("id,account_id,label;1,a,1", None, "Call the right one node"),
    ],
)
def test_a_list_in_doubt_is_refused(known, text, positive, message):
    with pytest.raises(InputError, match=message):
        known(text, positive=positive)


def test_what_is_left_out_is_announced(known, heard):
    assert known("node,label;a,1;b,;c,unlabelled") == {"a": 1}
    assert "unknown label: 2 rows" in heard.notes[-1]
    assert known("node,risk;a,0.9;b,0.5;c,0.1") == {"a": 1, "b": 1, "c": 1}
    assert "Not used: the column 'risk'" in heard.warnings[0]


def test_a_word_above_numbers_is_a_node_only_where_ids_are_words(known):
    assert known("a;1;2") == {"a": 1, "1": 1, "2": 1}
    assert known("a,yes;1,no;2,yes") == {"a": 1, "1": 0, "2": 1}
    assert known("Account Id;1;2") == {"1": 1, "2": 1}
    assert known("suspects;1;2", NUMBERS, matched=False) == {"1": 1, "2": 1}


def test_ids_not_in_the_graph_are_kept_until_they_are_matched(known, heard):
    assert known("a;y;z", matched=False) == {"a": 1, "y": 1, "z": 1}
    assert known("a;y;z") == {"a": 1}
    (warning,) = heard.warnings
    assert "2 nodes not in the graph, such as 'y'" in warning
    with pytest.raises(NotInGraph):
        known("y;z")


@pytest.mark.parametrize(
    "given",
    [
        "node,label;70.0,1;2.0,0",
        {70: True, 2: False, 3: None},
        [(70, 1), (2, 0)],
        pd.Series([1, 0], index=[70, 2]),
        pd.DataFrame({"label": [1.0, 0.0, 1.0], "node": [70.0, 2.0, None]}),
    ],
)
def test_numbers_match_however_they_are_given(known, given):
    assert known(given, NUMBERS) == {70: 1, 2: 0}


def test_data_in_memory_may_be_ids_or_words(known):
    assert known({"a", "b"}) == {"a": 1, "b": 1}
    assert known({"a": "mule", "b": "ok"}, positive="mule") == {"a": 1, "b": 0}


@pytest.mark.parametrize(
    "given",
    [
        {1: "mule", 2: "scam", 3: "shop"},
        pd.Series([2.0, 3.0, 70.0], name="account"),
        pd.DataFrame({"label": [1, 0]}, index=[2, 3]),
        [],
    ],
)
def test_data_in_doubt_is_refused(known, given):
    with pytest.raises(InputError):
        known(given, NUMBERS)


def test_a_table_is_read_as_its_file_would_be(known, db, heard):
    rows = pd.DataFrame({"node": [1, 2, 3], "reason": ["SAR filed", "mule", "mule"]})
    for name, nodes, expected in [
        ("known_reasons", rows, {1: 1, 2: 1, 3: 1}),
        ("known_labels", rows.assign(is_fraud=[True, False, None]), {1: 1, 2: 0}),
    ]:
        holder = db.load_edges([(1, 2)], name=name, nodes=nodes, replace=True)
        table = holder._loaded.table("node_attributes")
        assert known(edges=NUMBERS, known_table=f"{table.schema}.{table.name}") == expected
        db.drop(name)


def test_plain_ids_need_a_clear_side(known):
    assert known("left:1;right:1", RATINGS) == {"left:1": 1, "right:1": 1}
    assert known("movie_id;1;2", RATINGS) == {"right:1": 1, "right:2": 1}
    assert known("3;right:2", RATINGS) == {"left:3": 1, "right:2": 1}
    with pytest.raises(InputError, match="left:ID or right:ID"):
        known("1;3", RATINGS)


def test_the_settings_need_one_list_that_exists(tmp_path):
    assert Predict().reason_to_skip()
    with pytest.raises(UsageError, match="not both"):
        Predict(known="a.csv", known_table="a")
    with pytest.raises(InputError, match="There is no file"):
        Predict(known=tmp_path / "absent.csv").check_inputs()
