"""Numbers as people write them: 0.5, 1e-3, 0,5 and 1,234.5."""

import math
import re
from contextlib import suppress

import numpy as np

from graphminer.readers.edgelist.fast_split import Grid
from graphminer.readers.io.source import shown
from graphminer.readers.model import Integers, Numbers

DECIMAL_COMMA = "The {} are read with a decimal comma: 0,5 is one half."
THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")  # where semicolons separate
DOUBTFUL_POINT = (
    "The point in {} such as 1.234 is read as a decimal point. "
    "If it marks thousands, save the file without it."
)
_MARK_NAMES = {".": "point", ",": "comma"}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)
_PLAIN_CHARACTERS = re.compile(r"[0-9eE+.-]*")
# These only look like numbers, or a double would not give them back as they were written.
_CODE = re.compile(
    r"""
    -?0[0-9].*                      # a postcode
    | \+.* | [0-9]+(\ [0-9]+)+      # a telephone number
    | [0-9]+(\.[0-9]+){3}           # an IP address
    | [0-9]+[eE][0-9]+              # a short hash
    | [0-9-]{18,} | .{60,} | .*[eE][+-]?[0-9]{3,}
    """,
    re.VERBOSE,
)


def _pattern(point: str, groups: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{groups}'’ \xa0\u202f][0-9]{{3}})+|[0-9]++"
    return re.compile(
        rf"[+−-]?(?:(?:{whole})(?:[{point}][0-9]*+)?|[{point}][0-9]++)(?:[eE][+-]?[0-9]++)?"
    )


# By decimal mark. The other mark may then group the thousands.
_WRITTEN_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}


class BadValue(ValueError):
    """The value at `index` of a column cannot be read."""

    def __init__(self, index: int, problem: str) -> None:
        self.index = index
        self.problem = problem


class LateMark(BadValue):
    """A value shows a decimal mark that would have given earlier values another scale."""


def without_zero_fraction(text: str) -> str:
    """Write 7.0 or 7.00 as 7, and leave any other text as it is."""
    whole, point, fraction = text.partition(".")
    return whole if point and set(fraction) == {"0"} and is_integer(whole) else text


def is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text) is not None


def plain_integers(texts: list[str]) -> Integers | None:
    """Return the texts as an array, if each is a 64-bit integer just as str() would write it."""
    with suppress(ValueError, OverflowError):
        values = list(map(int, texts))
        if list(map(str, values)) == texts:
            return np.array(values, dtype=np.int64)
    return None


def is_number(text: str) -> bool:
    """Return whether the text is meant as a number, be it nan or inf."""
    return bool(_marks_that_fit(text) or _NOT_FINITE.fullmatch(text))


class NumberParser:
    """Reads one column. 1,234 has two readings, so the column's other values decide.

    The column comes in pieces. If a late piece would change the reading of a value that has
    already been handed on, the parser raises `LateMark`.
    """

    def __init__(self, commas_are_decimal: bool) -> None:
        self._default_mark = "," if commas_are_decimal else None
        self.mark: str | None = None  # the decimal mark, once a comma has raised the question
        self._proven: set[str] = set()  # the marks that some value cannot be read without
        self._doubtful: str | None = None  # the first value that was read, and has two readings

    @property
    def may_be_thousands(self) -> bool:
        """Return whether each point so far may mark thousands, where that is the custom."""
        return bool(self._default_mark and self._doubtful and not self._proven and not self.mark)

    def parse(self, texts: list[str]) -> Numbers:
        joined = "".join(texts)
        if self._may_learn_from(joined):
            self._find_mark(texts, "," in joined)
        if self.mark == "," and "." not in joined:
            values = _parse_plain([text.replace(",", ".") for text in texts])
        else:
            values = _parse_plain(texts) if self.mark != "," else None
        if values is None:
            values = np.array([self._parse_one(index, text) for index, text in enumerate(texts)])
        return values

    def parse_grid(self, grid: Grid, column: int) -> Numbers:
        """Parse a column of a grid: in NumPy if all of its values are plain decimals."""
        if self.mark == "," or (values := grid.decimals(column)) is None:
            return self.parse(grid.texts(column))
        if self._may_learn_from("."):
            # One value of each kind tells as much about the decimal mark as all of them would.
            data, starts, ends = grid.data, grid.starts[:, column], grid.ends[:, column]
            doubtful = (data.take(ends - 4, mode="clip") == ord(".")) & (ends - starts > 4)
            if doubtful.any():
                doubtful &= (np.abs(values) >= 1) & (np.abs(values) < 1000)
            kinds = doubtful, (values != np.trunc(values)) & ~doubtful
            examples = [int(np.argmax(kind)) for kind in kinds if kind.any()]
            self._find_mark([data[starts[i] : ends[i]].tobytes().decode() for i in examples], False)
        return values

    def _may_learn_from(self, characters: str) -> bool:
        if self.mark in self._proven:
            return False
        return "," in characters or ("." in characters and "." not in self._proven)

    def _find_mark(self, texts: list[str], has_comma: bool) -> None:
        proofs: dict[str, str] = {}
        doubtful = None
        for text in dict.fromkeys(texts):
            marks = _marks_that_fit(text)
            if len(marks) == 1:
                proofs.setdefault(marks[0], text)
                if marks == ["."] and not has_comma:
                    break
            elif marks and doubtful is None and _convert(text, ".") != _convert(text, ","):
                doubtful = text
        proven = self._proven | proofs.keys()
        mark = None
        if (has_comma or self.mark) and len(proven) < 2:
            mark = next(iter(proven), self._default_mark)

        if self._doubtful and (mark == ",") != (self.mark == ","):
            old, new = (".", ",") if mark == "," else (",", ".")
            culprit = proofs.get(new) or next(text for text in texts if "," in text)
            raise LateMark(
                texts.index(culprit),
                f"has a decimal {_MARK_NAMES[new]}, so the earlier {shown(self._doubtful)} may "
                f"mean {_convert(self._doubtful, new):g} and not {_convert(self._doubtful, old):g}."
                " Write the column with one decimal mark, and none between the thousands",
            )
        self.mark, self._proven, self._doubtful = mark, proven, self._doubtful or doubtful

    def _parse_one(self, index: int, text: str) -> float:
        readings = {mark: _convert(text, mark) for mark in _marks_that_fit(text)}
        if not all(map(math.isfinite, readings.values())) or _NOT_FINITE.fullmatch(text):
            raise BadValue(index, "is not a finite number")
        if not readings:
            raise BadValue(index, "is not a number")
        if self.mark in readings:
            return readings[self.mark]
        if len(set(readings.values())) > 1 and "," in text:
            raise BadValue(
                index,
                f"may mean {readings['.']:g} or {readings[',']:g}, "
                "and has to be written without the comma",
            )
        return next(iter(readings.values()))


class AttributeNumbers:
    """Sees a whole column of attributes, and tells whether one decimal mark makes them numbers."""

    def __init__(self, name: str, commas_are_decimal: bool) -> None:
        self._subject = f"values of {shown(name)}"
        self._commas_are_decimal = commas_are_decimal
        self._marks = list(_WRITTEN_WITH)  # those that fit every value so far
        self._characters: set[str] = set()
        self._are_numbers = True
        self._odd_value: str | None = None  # one that is no number, where most are

    def add(self, texts: list[str]) -> None:
        if not self._are_numbers:
            return
        self._marks = [m for m in self._marks if all(map(_WRITTEN_WITH[m].fullmatch, texts))]
        others = [] if self._marks else [text for text in texts if not _marks_that_fit(text)]
        self._are_numbers = not others and not any(map(_CODE.fullmatch, texts))
        if others and 2 * len(others) < len(texts):
            self._odd_value = others[0]
        self._characters.update("".join(texts))

    def replacements(self, notes: list[str], warnings: list[str]) -> dict[str, str] | None:
        """Return the changes of characters that make the numbers plain, or None for text."""
        if self._odd_value:
            odd = shown(self._odd_value)
            notes.append(f"The {self._subject} are kept as text, since {odd} is not a number.")
        if not self._are_numbers:
            return None
        marks = self._marks
        if len(marks) > 1 and "," not in self._characters:
            marks = ["."]
            if self._commas_are_decimal and "." in self._characters:
                warnings.append(DOUBTFUL_POINT.format(self._subject))
        elif len(marks) > 1 and self._commas_are_decimal:
            marks = [","]
        if len(marks) != 1:
            warnings.append(
                f"The {self._subject} are kept as text, since they show no clear decimal mark. "
                "Write them with one decimal mark, and none between the thousands."
            )
            return None
        if marks == [","]:
            if not (self._commas_are_decimal or "," in self._characters):
                return None  # such as 12.345.678, which is more often a code
            # Elsewhere than between semicolons, 2,3 may as well be a list.
            (notes if self._commas_are_decimal else warnings).append(
                DECIMAL_COMMA.format(self._subject)
            )
        # The marks between thousands go first, since the decimal mark may become one of them.
        kept = {"−": "-", marks[0]: "."}
        changes = dict.fromkeys(sorted(self._characters - {*"0123456789eE+-", *kept}), "") | kept
        return {old: new for old, new in changes.items() if old != new and old in self._characters}


def _parse_plain(texts: list[str]) -> Numbers | None:
    # float() alone would also take nan, 1_000 and the digits of other scripts.
    if _PLAIN_CHARACTERS.fullmatch("".join(texts)):
        with suppress(ValueError):
            values = np.fromiter(map(float, texts), np.float64, len(texts))
            if np.isfinite(values).all():
                return values
    return None


def _marks_that_fit(text: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]


def _convert(text: str, mark: str) -> float:
    return float(re.sub(rf"[^0-9eE+{mark}-]", "", text.replace("−", "-")).replace(",", "."))
