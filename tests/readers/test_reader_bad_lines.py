"""--skip-bad-lines, and odd lines that are read but announced."""

import random

import pytest
from random_files import damaged, random_file
from reader_helpers import read, refusal

from graphminer.core.errors import InputError
from graphminer.readers.io import source

BAD = [b"1", b"1,2", b",2,1", b"1,,1", b"1,2,x", b"1,2,nan", b"1,2,3,4", b'"1,2,1', b"1\0,2,1"]


@pytest.mark.parametrize("block_bytes", [64, source.BLOCK_BYTES])
def test_just_the_bad_lines_are_skipped(block_bytes, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", block_bytes)
    for seed in range(60):
        rng = random.Random(seed)
        lines = [b"from,to,weight", *(b"%d,%d,%d" % (n, n + 1, n) for n in range(50))]
        for _ in range(count := rng.randint(2, 8)):
            lines.insert(rng.randint(1, len(lines)), rng.choice(BAD))
        graph = read(b"\n".join(lines), skip_bad_lines=True)
        assert graph.weights == list(range(50)), seed
        first = next(number for number, line in enumerate(lines, 1) if line in BAD)
        assert f"Skipped {count} bad lines. Line {first}: " in graph.remarks, seed


def test_the_report_has_causes_and_no_remedies():
    graph = read("a,b,1\nb,c,St. X\nc,d,2\n", skip_bad_lines=True)
    assert graph.layout.warnings == [
        "Skipped 1 bad line. Line 2: the weight 'St. X' is not a number."
    ]


def test_a_skipped_line_has_no_say():
    assert len(read("1 2\n2 3 5\n3 4\n", skip_bad_lines=True).edges) == 2
    assert read("1,2,1\n,3,-1\n3,4,2\n", skip_bad_lines=True).weights == [1, 2]
    assert len(read("é,ü\nñ,ö\n".encode() + b"\xe9,b\n", skip_bad_lines=True).edges) == 2
    assert "no good line" in refusal("from,to\n1,\n", skip_bad_lines=True)


def test_damaged_files_give_a_graph_or_a_clean_error():
    for seed in range(200):
        rng = random.Random(seed)
        try:
            assert read(damaged(random_file(rng)[0], rng), skip_bad_lines=True).edges
        except InputError as error:
            assert "edges.txt" in str(error), seed


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("#N/A\t2\n1\t2\n", "spreadsheet's error"),
        ("from,to\n#REF!,2\n1,2\n", "spreadsheet's error"),
        ("Zoë,a\nZoe\u0308,b\n", "look the same"),
        ("from,to\n-,-\n1,2\n2,3\n3,4\n", "except on line 2"),
    ],
)
def test_doubts_are_announced(content, remark):
    assert remark in read(content).remarks


def test_code_fences_repeated_headers_and_a_missing_end():
    assert read("```csv\n1,2\n```\n").edges == [("1", "2")]
    assert read("Source,Target,Type\n1,2,Undirected\n" * 2).layout.undirected
    assert "weight holds quantities" in refusal("source,weight\na,1\n")
