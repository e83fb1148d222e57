"""Reads what a row has beside its edge: its number, its key, and the columns to keep or test."""

import math
from collections.abc import Sequence
from zlib import crc32

import numpy as np

from graphminer.readers.model import Integers, Labels, Numbers
from graphminer.readers.numbers import is_integer, without_zero_fraction


def row_numbers(lines: Sequence[int], skipped: list[int], before: int) -> Integers:
    """Number some rows on from `before`. The `skipped` lines among them count, and are removed."""
    numbers = np.arange(before + 1, before + 1 + len(lines))
    if skipped:
        skipped.sort()
        earlier = np.searchsorted(skipped, lines)
        del skipped[: earlier[-1]]
        numbers += earlier
    return numbers


def _keys(texts: list[str]) -> Labels:
    """No database takes a NUL character, so such a key counts as missing."""
    return ["" if "\0" in text else text for text in texts] if "\0" in "".join(texts) else texts


def _exact_times(texts: list[str]) -> Integers:
    """A time that is no integer becomes 0, and the load takes its rounded value instead."""
    wholes = map(without_zero_fraction, texts)
    times = (int(text) if len(text) <= 20 and is_integer(text) else 0 for text in wholes)
    return np.fromiter((time * (abs(time) < 2**63) for time in times), np.int64, len(texts))


def _currencies(texts: list[str]) -> Numbers:
    """All that matters is whether they differ, and a checksum travels much faster than text."""
    checksums = {text: crc32(text.encode()) if text else math.inf for text in set(texts)}
    return np.fromiter(map(checksums.__getitem__, texts), np.float64, len(texts))


def read_detail(role: str, texts: list[str]) -> Labels | Numbers:
    """Read one of `Roles.details`. A column of integers needs no reading."""
    if role == "exact_time":
        return _exact_times(texts)
    return _currencies(texts) if role == "currency" else _keys(texts)
