"""A decimal mark that shows late in a file never changes the scale of earlier weights."""

import random
from contextlib import suppress

import pytest
from lined_samples import whole
from reader_helpers import read, refusal

from graphminer.core.errors import InputError
from graphminer.readers.io import source

ABOVE = 1500  # more rows than the sample, which is read as one piece


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 512)


def rows(*weights, start="a;b"):
    return "".join(f"{start};{weight}\n" for weight in weights)


@pytest.mark.parametrize("start", ["a;b", '"5"" disk";b'], ids=["in NumPy", "line by line"])
@pytest.mark.parametrize(
    ("early", "late", "words"),
    [
        ("1.234", "3,25", "decimal comma, so the earlier '1.234' may mean 1234 and not 1.234"),
        ("-2.000", "3,25", "the earlier '-2.000' may mean -2000 and not -2"),
        ("1.234", "2,500", "decimal comma, so the earlier '1.234'"),
        ("1,234", "0.5", "decimal point, so the earlier '1,234' may mean 1234 and not 1.234"),
        ("1,234", "1,234,567", "decimal point, so the earlier '1,234'"),
    ],
)
def test_a_late_mark_is_an_error(start, early, late, words):
    message = refusal(rows(*[early] * ABOVE, late, start=start))
    assert f"line {ABOVE + 1}: the weight '{late}'" in message
    assert words in message


@pytest.mark.parametrize(
    ("early", "late", "weights"),
    [
        ("1.234", ["5.678"], [1.234, 5.678]),
        ("7", ["3,25", "1.234"], [7, 3.25, 1234]),
        ("0.125", ["3,25", "1.234"], [0.125, 3.25, 1.234]),
        ("0.5", ["1,234"], [0.5, 1234]),
        ("0,5", ["1.234"], [0.5, 1234]),
    ],
)
def test_a_late_value_that_changes_nothing_is_read(early, late, weights):
    assert read(rows(*[early] * ABOVE, *late)).weights[ABOVE - 1 :] == weights


@pytest.mark.slow
def test_one_spelling_has_one_value_wherever_it_stands():
    loaded = 0
    for seed in range(60):
        rng = random.Random(seed)
        runs = rng.choices(["1.234", "1,234", "0.5", "0,5", "7", "1.234,5", "1,234.5"], k=3)
        texts = [text for text in [*runs, runs[0]] for _ in range(1100)]
        with suppress(InputError):
            weights = read(rows(*texts)).weights
            assert len(set(zip(texts, weights, strict=True))) == len(set(texts)), seed
            loaded += 1
    assert loaded > 20


def test_skipped_lines_leave_the_scale_alone():
    graph = read(rows(*["1.234"] * ABOVE, "3,25", "1.234"), skip_bad_lines=True)
    assert set(graph.weights) == {1.234}
    assert "decimal comma" in graph.layout.warnings[0]


def test_the_numbered_formats():
    def arcs(*values):
        return "*Vertices 2\n*Arcs\n" + "".join(f"1 2 {value}\n" for value in values)

    with pytest.raises(InputError, match="line 203: '3,25' has a decimal comma, so the earlier"):
        whole(arcs(*["1.234"] * 200, "3,25"))
    assert {edge[2] for edge in whole(arcs("3,25", *["1.234"] * 200)).edges} == {3.25, 1234}
