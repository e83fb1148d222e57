"""Reads the texts that put the rows of a sequence in order: numbers, dates or times of day."""

import re
from collections.abc import Callable

import numpy as np

from graphminer.readers.dates import DateParser, is_date
from graphminer.readers.model import Numbers
from graphminer.readers.numbers import BadValue, NumberParser

# A timetable's hours go past 24.
_CLOCK = re.compile(r"([0-9]{1,3}):([0-9]{2})(?::([0-9]{2}(?:\.[0-9]+)?))?(?: ?([AP])M)?", re.I)


class OrderParser:
    """The first text settles what all of them are. As mere texts, 10 would come before 9."""

    def __init__(self, commas_are_decimal: bool) -> None:
        self.dates = DateParser(was_asked_for=True)
        self._numbers = NumberParser(commas_are_decimal)
        self._parse: Callable[[list[str]], Numbers] | None = None

    def parse(self, texts: list[str]) -> Numbers:
        """Raise BadValue."""
        if self._parse is None:
            otherwise = self.dates.parse if is_date(texts[0]) else self._numbers.parse
            self._parse = _clock_seconds if _CLOCK.fullmatch(texts[0]) else otherwise
        return self._parse(texts)


def _clock_seconds(texts: list[str]) -> Numbers:
    values = np.empty(len(texts))
    for index, text in enumerate(texts):
        if not (found := _CLOCK.fullmatch(text)):
            raise BadValue(index, "is no time of day, as others are")
        hours, minutes, seconds = (float(part or 0) for part in found.groups()[:3])
        if half := found[4]:
            hours = hours % 12 + 12 * (half.upper() == "P")
        values[index] = 3600 * hours + 60 * minutes + seconds
    return values
