"""Dates become seconds since 1970. One with no zone is taken as UTC."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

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

_TIME = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s?(?P<half>[AP]M)? ?(?P<zone>Z|UTC?|GMT|[A-Z]{1,3}T)?(?P<offset>[+-]\d\d(?::?\d\d)?)?"
)
# Java and Neo4j end with a region, JavaScript and mail with a remark, and Go with a zone's name.
_CLOCK = (
    rf"(?:(?:,?[ T]+|:){_TIME}(?:\[(?P<region>[\w/:+-]+)\]| \([\w ]+\)|(?<=\d) [A-Z]{{3,4}})?)?"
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
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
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
]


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


class DateParser:
    """Reads one column. 01/02/2024 has two readings, so the column's other values decide."""

    def __init__(self) -> None:
        self._day_first: bool | None = None

    def parse(self, texts: list[str]) -> Numbers:
        # In a run of digits, fromisoformat would take the ninth for the T before the time.
        if not any(map(str.isdigit, texts)):
            with suppress(ValueError):
                return np.array([_seconds(datetime.fromisoformat(text)) for text in texts])
        dates = {text: _parts(text, compact=True) for text in dict.fromkeys(texts)}
        for parts in dates.values():
            if self._day_first is None and parts and "first" in parts:
                first, following = int(parts["first"]), int(parts["next"])
                if max(first, following) > 12:
                    self._day_first = first > 12
        seconds = {}
        for text, parts in dates.items():
            if parts and parts.get("first") != parts.get("next") and self._day_first is None:
                raise BadValue(texts.index(text), "may have the day or the month first")
            try:
                seconds[text] = self._convert(parts or {})
            except ZoneInfoNotFoundError:
                problem = "needs an offset such as +01:00 in place of its zone's name"
                raise BadValue(texts.index(text), problem) from None
            except (ValueError, KeyError):
                raise BadValue(texts.index(text), "is not a date") from None
        return np.array([seconds[text] for text in texts])

    def _convert(self, parts: dict[str, str]) -> float:
        if "first" in parts:
            day, month = parts["first"], parts["next"]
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


def _zone(parts: dict[str, str]) -> tzinfo:
    if offset := parts.get("offset", "").replace(":", ""):
        minutes = 60 * int(offset[1:3]) + int(offset[3:] or "0")
        return timezone(timedelta(minutes=-minutes if offset[0] == "-" else minutes))
    try:
        if "region" in parts and "zone" not in parts:
            return ZoneInfo(parts["region"])
        return timezone(timedelta(hours=_ZONES[parts.get("zone", "Z").upper()]))
    except (KeyError, ValueError, OSError):
        raise ZoneInfoNotFoundError from None


def _parts(text: str, compact: bool = False) -> dict[str, str] | None:
    for form in [_COMPACT] if compact and text.isdigit() else _FORMS:
        if match := form.fullmatch(text):
            return {name: part for name, part in match.groupdict().items() if part}
    return None


def _seconds(moment: datetime) -> float:
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
