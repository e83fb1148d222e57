"""The same edges, as different people and programs write them."""

import bz2
import codecs
import gzip
import io
import lzma
import sys

import pytest
from reader_helpers import read, read_path, refusal

from graphminer.core.errors import UsageError

PLAIN = "1,2\n2,3\n"
EDGES = [("1", "2"), ("2", "3")]


@pytest.mark.parametrize(
    "content",
    [
        "1,2\n2,3",
        "1\t2\r\n2\t3\r\n",
        "1 2\r2 3\r",
        "1;2\n2;3\n",
        "1|2\n2|3\n",
        "1, 2\n2, 3\n",
        "  1   2 \n 2\t3\t\n",
        "1\t\t2\n2\t\t3\n",
        "1,2,\n2,3,\n,,\n",
        '"1","2"\n"2" , "3"\n',
        "1\xa0,2\n2,3\n",
        "sep=:\n1:2\n2:3\n",
        "\n# one\n% two\n1 2\n\n  # three\n2 3\n\n\x1a",
        "Exported on Monday, by Ann\n\nsource;target\n1;2\n2;3\n",
        "My edges,\n,\nFrom,To\n1,2\n2,3\n",
        "A list of edges\n1 2\n2 3\n",
        "left,right\n1,2\n2,3\n",
        ",a,b\n0,1,2\n1,2,3\n",
        "Note, TARGET ,Source_\nx,2,1\ny,3,2\n",
        "# dst src\n2 1\n3 2\n",
        "\ufeffsrc,dst\n1,2\n\ufeffsrc,dst\n2,3\n",
        'source,target,text\n1,2,"two\n# lines"\n2,3\n',
        "1 2 {}\n2 3 {}\n",
    ],
)
def test_two_plain_edges(content):
    graph = read(content)
    assert (graph.edges, graph.weights) == (EDGES, None)


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("5 900000000\n", [("5", "900000000")]),
        ("x#1 y\n", [("x#1", "y")]),
        ('"Lee, A",b\n"b",c\n', [("Lee, A", "b"), ("b", "c")]),
        ("Lee, A;Ray, B\nRay, B;Cy\n", [("Lee, A", "Ray, B"), ("Ray, B", "Cy")]),
        ("New York\tRome\nRome\tOslo\n", [("New York", "Rome"), ("Rome", "Oslo")]),
        ('"New York" Rome\n', [("New York", "Rome")]),
        ('"Weird Al" Y\t5" disk\n', [('"Weird Al" Y', '5" disk')]),
        ('"#tag"," a ""b"" "\n', [("#tag", ' a "b" ')]),
        ("go to\nfrom to\nto be\n", [("go", "to"), ("from", "to"), ("to", "be")]),
    ],
)
def test_labels_come_back_as_given(content, edges):
    assert read(content).edges == edges


@pytest.mark.parametrize(
    "label",
    [
        *["007", "+7", "-0", "NA", "null", "nan", "\\N", "1e3", "1.0", "٣", "-"],
        *[str(n) for n in (2**32 + 1, 2**53, 2**53 + 1, 2**63 - 1, 2**63, -(2**63), 2**64)],
        *["<script>", "$x^$", "{{7*7}}", "[red]", "'; DROP TABLE t; --", "100%", ":name", "=1+1"],
    ],
)
def test_awkward_ids_survive(label):
    graph = read(f"{label},7,0.5\n1,{label},0.5\n")
    assert (graph.edges, graph.weights) == ([(label, "7"), ("1", label)], [0.5, 0.5])


@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_a_byte_order_mark_beats_the_option(codec):
    assert read("\ufeffZoë,東京\r\n".encode(codec), encoding="cp1251").edges == [("Zoë", "東京")]


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be"])
def test_utf16_without_a_mark(codec):
    assert read(PLAIN.encode(codec)).edges == EDGES


def test_a_code_page_is_announced_or_named():
    graph = read("Zoë,José\n".encode("cp1252"))
    assert graph.edges == [("Zoë", "José")]
    assert "--encoding" in graph.layout.warnings[0]
    graph = read("Аня,Боря\n".encode("cp1251"), encoding="cp1251")
    assert (graph.edges, graph.layout.warnings) == ([("Аня", "Боря")], [])


def test_damaged_text_is_not_taken_for_a_code_page():
    assert "line 2: the byte 0xE9" in refusal("Zoë,a\n".encode() + b"Jos\xe9,b\n")
    assert "not utf-16-le" in refusal(codecs.BOM_UTF16_LE + PLAIN.encode("utf-16-le") + b"1")


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compression_is_found_by_content(module):
    assert read(module.compress(PLAIN.encode())).edges == EDGES
    assert read(PLAIN, name="unpacked.txt.gz").edges == EDGES


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(PLAIN.encode()))))
    assert read_path("-").edges == EDGES


@pytest.mark.parametrize(("delim", "separator"), [("tab", "\t"), ("\\t", "\t"), ("->", " -> ")])
def test_the_separator_can_be_given(delim, separator):
    assert read(f"a,1{separator}b,2\n", delim=delim).edges == [("a,1", "b,2")]


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("ann,bob\nbob,cy\n", "--header"),
        ("north,south\n1,2\n", "--no-header"),
        ("Some of my friends\n1 2\n", "skipped as a title"),
        ("a,b;c\nd,e;f\n", "--delim"),
        ("a b 0,5\nb c 1,5\n", "could also be space-separated"),
        ("#tag,a\nb,c\n", "'#tag,a'"),
        ("b,c\n#tag,a\n", "'#tag,a'"),
        ("1,2.0\n2,3.0\n", "2 and 2.0 are two nodes"),
        ("New York Rome\nSan Jose Oslo\n", "Not used: column 3"),
    ],
)
def test_guesses_are_announced(content, remark):
    assert remark in read(content).remarks


def test_the_header_can_be_forced_either_way():
    assert read("ann,bob\nbob,cy\n", header=True).edges == [("bob", "cy")]
    assert read("from,to\n1,2\n", header=False).edges == [("from", "to"), ("1", "2")]


@pytest.mark.parametrize(
    "options",
    [
        {"delim": '"'},
        {"encoding": "klingon"},
        {"encoding": "hex"},
        {"input_format": "png"},
        {"source": 0},
        {"source": 1, "target": "1"},
    ],
)
def test_wrong_options(options):
    with pytest.raises(UsageError):
        read(PLAIN, **options)
