"""How a list in a cell is split, and when cells are suspected of being lists."""

import json
import random

import pytest
from support.samples import AWKWARD_LABELS, SEEDS

from graphminer.readers import BadList, Layout, ListSplitter, ReadOptions, choose_roles, sample_of


@pytest.mark.parametrize(
    ("cell", "members"),
    [
        ("a, b;c |d", ["a", "b", "c", "d"]),
        ("a;;b;", ["a", "b"]),
        ("a\r\nb", ["a", "b"]),
        ("", []),
        ("NULL", []),
        ("NA;nan", ["NA"]),
        ('"Doe, Jane", "Roe; Sam"', ["Doe, Jane", "Roe; Sam"]),
        ('"Doe, Jane" <jane@x.org>, Sam <s@x.org>', ['"Doe, Jane" <jane@x.org>', "Sam <s@x.org>"]),
        ("“Doe, Jane”; 'sam@x.org'", ["Doe, Jane", "sam@x.org"]),
        ("O'Brien, O'Hara, 't Hooft, van 't Hof", ["O'Brien", "O'Hara", "'t Hooft", "van 't Hof"]),
        ('5" disk, 7" disk', ['5" disk', '7" disk']),
        ('"say ""hi"", twice",b', ['say "hi", twice', "b"]),
        ('["a,b", null, 7, 7.0, 18446744073709551616]', ["a,b", "7", "7", "18446744073709551616"]),
        ("['a, b', \"it's\", None]", ["a, b", "it's"]),
        ("['a' 'b c'\n 'd']", ["a", "b c", "d"]),
        ("[1 2  3]", ["1", "2", "3"]),
        ('{a,"b, \\"c\\"",NULL}', ["a", 'b, "c"']),
        ("('a', 'b')", ["a", "b"]),
        ("c(2, 3)", ["2", "3"]),
        ("(1,)", ["1"]),
        ("[1. 3.5]", ["1", "3.5"]),
        ("character(0)", []),
        ("[]", []),
        ("{}", []),
        ("[a] x; [b]", ["[a] x", "[b]"]),
    ],
)
def test_members(cell, members):
    assert ListSplitter().members(cell) == members


def test_one_separator_leaves_the_others_in_the_names():
    assert ListSplitter(";").members("Doe, J.; Roe, S.|x") == ["Doe, J.", "Roe, S.|x"]
    assert ListSplitter(" and ").members("Doe, J. and Sandy") == ["Doe, J.", "Sandy"]
    for array in "[1 2]", "['1', '2']", "{1,2}":
        assert ListSplitter(";").members(array) == ["1", "2"]


@pytest.mark.parametrize(
    "cell",
    ['"Doe, Jane', "[[1, 2], [3]]", '{"a": 1}', "{{a,b},{c,d}}", "[1 2 ... 9]", "x" * 10_001],
)
def test_what_is_no_list_of_labels_is_refused(cell):
    with pytest.raises(BadList):
        ListSplitter().members(cell)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_label_survives_an_array_or_quotes(seed):
    labels = random.Random(seed).sample(AWKWARD_LABELS, 8)
    quoted = ", ".join('"' + x.replace("\\", "\\\\").replace('"', '""') + '"' for x in labels)
    assert ListSplitter().members(json.dumps(labels)) == labels
    assert ListSplitter().members(quoted) == labels


@pytest.mark.parametrize(
    ("targets", "is_suspect"),
    [
        (["s1, s2", "s0", "s3"], True),
        (["x@a.org, y@a.org", "z@a.org", "w@a.org"], True),
        (["p;q", "r", "t;u;v"], True),
        (["p, q", "q, r", "r, p"], True),
        (["['p', 'q']", "['r']", "[]"], True),
        (["a, b", "c, d, e", "f, g, h, i"], True),
        (["206,156", "156,311", "311,206"], True),
        (["Doe, Jane", "Roe, Sam", "Doe, Sam, Jr."], False),
        (["Paris, Texas", "Austin, Texas", "Paris, France"], False),
        (["(0, 1)", "(1, 0)", "(1, 1)"], False),
        (["sp|P1|X", "sp|P2|Y", "sp|P3|Z"], False),
    ],
)
def test_lists_are_told_from_names(targets, is_suspect):
    rows = [[f"s{at}", target] for at, target in enumerate(targets)]
    layout = Layout("")
    choose_roles(sample_of("here", ["source", "target"], rows), ReadOptions()).conclude(layout)
    assert any("seems to hold lists" in each for each in layout.warnings) == is_suspect
