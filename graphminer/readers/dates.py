"""Dates become seconds since 1970. One with no zone is taken as UTC."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from graphminer.readers.model import Numbers
from graphminer.readers.numbers import BadValue

_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MONTHS = [name[:3] for name in _MONTH_NAMES]
# Hours east of Greenwich. CST, IST and BST are left out, since each names several zones.
_ZONES = {
    **{"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "JST": 9},
    **{"EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8},
}
# Two of those are North American for certain only beside a name that is nowhere else in use.
_ALSO_IN = {"PST": "Manila", "CDT": "Havana"}
_NORTH_AMERICAN = {"EDT", "EST", "MDT", "MST", "PDT"}
_NEEDS_OFFSET = "needs an offset such as +01:00 in place of its zone's name"

_TIME = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s?(?P<half>[AP]M)? ?(?P<zone>Z|UT|[A-Z]{3,5})?(?P<offset>[+-]\d\d(?::?\d\d)?)?"
)
# Java and Neo4j end with a region, JavaScript and mail with a remark, and Go with a zone's name.
_CLOCK = (
    rf"(?:(?:,?[ T]+|:){_TIME}"
    r"(?:\[(?P<region>[\w/:+-]+)\]| \((?P<remark>[\w ]+)\)|(?(offset) [A-Z]{3,5}))?)?"
)
_WEEKDAY = r"(?:[a-z]{3,9},? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = rf"(?P<month>{'|'.join((*_MONTH_NAMES, *_MONTHS))})"
_YEAR = r"(?P<year>\d{4}|\d\d)"
# Where little else marks a date, the year must be a likely one.
_LIKELY_YEAR = r"(?P<year>(?:1[89]|2[01])\d\d|2200)"
_COMPACT_DAY = rf"{_LIKELY_YEAR}(?P<month>\d\d)(?P<day>\d\d)"
_COMPACT_TIME = r"(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>[0-5]\d)"
_COMPACT = re.compile(rf"{_COMPACT_DAY}(?:{_COMPACT_TIME})?", re.ASCII)
# The first and last fields of a date that reads as well with its year first, as 24-01-31 does.
_EITHER_END = re.compile(r"(\d\d)[-/. ](?:0?[1-9]|1[0-2]|[A-Za-z]+)[-/. ]([0-2]\d|3[01])(?!\d)")
_MONTH_ENDS = {1, 28, 29, 30, 31}  # in monthly figures, the years differ more than the days
_FORMS = (
    rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_CLOCK}",
    rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}{_CLOCK}",
    rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_YEAR}{_CLOCK}",
    rf"{_WEEKDAY}{_DAY}[ -](?P<month>[a-z]{{3,9}})\.?[ -]{_YEAR}{_CLOCK}",
    rf"{_WEEKDAY}(?P<month>[a-z]{{3,9}})\.? +{_DAY},? {_YEAR}{_CLOCK}",
    rf"{_WEEKDAY}{_MONTH} +{_DAY} {_TIME} (?P<year>\d{{4}})",  # ctime, and Twitter
    rf"\[?(?P<day>\d\d?)/?{_MONTH}/?(?P<year>\d{{4}}){_CLOCK}\]?",  # Apache, SAS and Stata
    rf"(?P<year>\d{{4}})[-/ ]{_MONTH}[-/ ](?P<day>\d\d?){_CLOCK}",
    rf"{_COMPACT_DAY}T{_COMPACT_TIME}(?:Z|(?P<offset>[+-]\d\d(?:\d\d)?))?",
    rf"{_LIKELY_YEAR}[-/](?P<month>0[1-9]|1[0-2])",
    rf"{_MONTH}[ -]{_LIKELY_YEAR}",
)


@cache
def _forms() -> list[re.Pattern[str]]:
    """Compile the forms on first use, since that takes as long as reading a small graph."""
    return [re.compile(form, re.IGNORECASE) for form in _FORMS]


def is_date(text: str) -> bool:
    """Return whether the text is written as a date. A plain number never is."""
    return _parts(text) is not None


def is_compact_date(text: str) -> bool:
    """Return whether digits such as 20231230 or 20231230235959 are a date from 1800 to 2200."""
    if match := _COMPACT.fullmatch(text):
        with suppress(ValueError):
            year, month, day, hour, minute, _ = map(int, match.groups("0"))
            datetime(year, month, day, hour, minute)
            return True
    return False


class _Doubt(Exception):
    """Says why a date has more than one reading."""


class DateParser:
    """Reads one column. 01/02/24 has three readings, so the column's other values decide.

    A value that they leave open is bad. If the column `was_asked_for`, custom decides the year.
    """

    def __init__(self, was_asked_for: bool = False) -> None:
        self._was_asked_for = was_asked_for
        self._day_first: bool | None = None
        self._year_last = False  # for certain
        self._is_like_iso = False  # with hyphens between numbers, neither order is the custom
        self._outer_fields: set[tuple[int, int]] = set()
        self._zone_names: set[str] = set()

    def assumptions(self) -> Iterator[str]:
        """Yield a clause for each reading that is likely, but not certain."""
        if self._outer_fields and not (self._year_last or self._year_is_open()):
            yield "the two-digit year is taken to come last"
        is_american = self._zone_names & _NORTH_AMERICAN
        for name in () if is_american else sorted(self._zone_names & _ALSO_IN.keys()):
            yield f"{name} is taken as UTC{_ZONES[name]}, and not as the time of {_ALSO_IN[name]}"

    def parse(self, texts: list[str]) -> Numbers:
        # fromisoformat takes any character for the T before the time, and 12.30 for a fraction.
        if all(text[4:5] == "-" and text[10:14:3] in ("", " :", "T:") for text in texts):
            with suppress(ValueError):
                return np.array([_seconds(datetime.fromisoformat(text)) for text in texts])
        dates = {text: _parts(text, compact=True) or {} for text in dict.fromkeys(texts)}
        for text, parts in dates.items():
            self._learn(text, parts)
        seconds, year_is_open = {}, self._year_is_open()
        for text, parts in dates.items():
            try:
                if year_is_open and _EITHER_END.match(text):
                    raise _Doubt("may have the year first or last")
                seconds[text] = self._convert(parts)
            except _Doubt as doubt:
                raise BadValue(texts.index(text), str(doubt)) from None
            except (ValueError, KeyError):
                raise BadValue(texts.index(text), "is not a date") from None
        return np.array([seconds[text] for text in texts])

    def _learn(self, text: str, parts: dict[str, str]) -> None:
        self._zone_names.add(_zone_name(parts))
        if self._day_first is None and "first" in parts:
            first, following = int(parts["first"]), int(parts["next"])
            if max(first, following) > 12:
                self._day_first = first > 12
        if fields := _EITHER_END.match(text):
            self._outer_fields.add((int(fields[1]), int(fields[2])))
            self._is_like_iso |= "first" in parts and "/" not in fields[0]
        elif len(parts.get("year", "")) == 2:
            self._year_last = True

    def _year_is_open(self) -> bool:
        """Return whether the year may well come first. Years lie closer together than days."""
        if self._year_last or not self._outer_fields:
            return False
        firsts, lasts = zip(*self._outer_fields, strict=True)
        lead = (max(firsts) - min(firsts)) - (max(lasts) - min(lasts))
        if self._is_like_iso:
            return bool(lead <= 0)
        return lead < 0 and not (self._was_asked_for or _MONTH_ENDS.issuperset(firsts))

    def _convert(self, parts: dict[str, str]) -> float:
        if "first" in parts:
            day, month = parts["first"], parts["next"]
            if self._day_first is None and int(day) != int(month):
                raise _Doubt("may have the day or the month first")
            day, month = (day, month) if self._day_first else (month, day)
        else:
            day, month = parts.get("day", "1"), parts["month"]
        year = int(parts["year"])
        if len(parts["year"]) == 2:
            year += 2000 if year < 69 else 1900
        hour = int(parts.get("hour", 0))
        if "half" in parts:
            hour = hour % 12 + (12 if parts["half"].upper() == "PM" else 0)
        number = int(month) if month.isdecimal() else _MONTHS.index(month[:3].lower()) + 1
        moment = datetime(year, number, int(day), hour, int(parts.get("minute", 0)))
        second = float(parts.get("second", "0").replace(",", "."))
        return moment.replace(tzinfo=_zone(parts)).timestamp() + second


def _zone_name(parts: dict[str, str]) -> str:
    """Return the name by which the zone has to be told, if no offset tells it."""
    return "" if "offset" in parts else parts.get("zone", parts.get("remark", "")).upper()


def _zone(parts: dict[str, str]) -> tzinfo:
    if offset := parts.get("offset", "").replace(":", ""):
        minutes = 60 * int(offset[1:3]) + int(offset[3:] or "0")
        return timezone(timedelta(minutes=-minutes if offset[0] == "-" else minutes))
    try:
        if "region" in parts and "zone" not in parts:
            return ZoneInfo(parts["region"])
        return timezone(timedelta(hours=_ZONES[_zone_name(parts) or "Z"]))
    except (KeyError, ValueError, OSError):
        raise _Doubt(_NEEDS_OFFSET) from None


def _parts(text: str, compact: bool = False) -> dict[str, str] | None:
    for form in [_COMPACT] if compact and text.isdigit() else _forms():
        if match := form.fullmatch(text):
            return {name: part for name, part in match.groupdict().items() if part}
    return None


def _seconds(moment: datetime) -> float:
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
