"""Reads the texts that put the rows of a sequence in order: numbers, dates or times of day."""

import re

import numpy as np

from graphminer.readers.dates import DateParser, is_date
from graphminer.readers.model import Numbers
from graphminer.readers.numbers import THOUSANDS, BadValue, NumberParser

# A timetable's hours go past 24, which a workbook gives as days.
_CLOCK = re.compile(
    r"(?:(\d+) days?, )?(\d{1,3}):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([AP])M)?", re.I | re.ASCII
)


class OrderParser:
    """The first text settles what all of them are. As mere texts, 10 would come before 9."""

    def __init__(self, commas_are_decimal: bool) -> None:
        self.dates = DateParser(was_asked_for=True)
        self._commas_are_decimal = commas_are_decimal
        self._numbers = NumberParser(commas_are_decimal)
        self._first = ""

    def parse(self, texts: list[str]) -> Numbers:
        """Raise BadValue."""
        self._first = self._first or texts[0]
        if _CLOCK.fullmatch(self._first):
            return np.array([self._seconds(*numbered) for numbered in enumerate(texts)])
        if is_date(self._first):
            return self.dates.parse(texts)
        for index, text in enumerate(texts if self._commas_are_decimal else ()):
            if THOUSANDS.fullmatch(text):
                raise BadValue(index, "may have a decimal point, or be over a thousand")
        return self._numbers.parse(texts)

    def _seconds(self, index: int, text: str) -> float:
        # Beside 1:00:05, the time 59:10 may count minutes.
        if not (found := _CLOCK.fullmatch(text)) or text.count(":") != self._first.count(":"):
            raise BadValue(index, f"is not written like the time {self._first}")
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[:4])
        if half := found[5]:
            hours = hours % 12 + 12 * (half.upper() == "P")
        return 3600 * (24 * days + hours) + 60 * minutes + seconds
