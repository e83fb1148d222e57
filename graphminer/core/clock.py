"""A log's times: their unit, and the dates, numbers and spans that users give for them."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from graphminer.core.errors import InputError, UsageError

# A number in the log's own unit, or a length of time such as "6h".
Span = str | float | timedelta
# A date, one of the log's own numbers, or a span that is counted back from the last event.
Bound = Span | date

DAY = 86_400  # seconds
PER_SECOND = {"seconds": 1, "milliseconds": 10**3, "microseconds": 10**6, "nanoseconds": 10**9}
# Seconds from 1973 to 2128. In each unit that is a range of its own, so a number shows its unit.
EARLIEST, LATEST = 10**8, 5 * 10**9
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
DATE_DECIMALS = 6

_SECONDS_IN = {
    word: Fraction(seconds)
    for words, seconds in {
        "ns": "1e-9",
        "us µs": "1e-6",
        "ms": "1e-3",
        "s sec second seconds": "1",
        "m min minute minutes": "60",
        "h hour hours": "3600",
        "d day days": "86400",
        "w week weeks": "604800",
    }.items()
    for word in words.split()
}
_NUMBER = re.compile(r"[+-]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][+-]?\d{1,2})?", re.ASCII)
_SPAN_PART = re.compile(rf"([0-9]{{1,30}}(?:\.[0-9]{{1,30}})?) ?({'|'.join(_SECONDS_IN)}) ?")
_SPAN = re.compile(rf"(?:{_SPAN_PART.pattern})+")
_COMPACT = re.compile(r"[12][0-9]{3}([0-9]{2}|[0-9]{4}|[0-9]{10})?")  # 2025 to 20250331150000
_SPANS = "a span such as 90s, 30m, 6h, 7d or 2w"


def now(after: str | None = None) -> str:
    """Give the time in UTC, in the ISO form that gm stores, which sorts as text."""
    earliest = datetime.fromisoformat(after) + timedelta(microseconds=1) if after else EPOCH
    return max(datetime.now(UTC), earliest).isoformat(timespec="microseconds")


def unit_of(time: float) -> str | None:
    """Name the unit in which a number counts from 1970, if it seems to."""
    units = (unit for unit, per in PER_SECOND.items() if EARLIEST * per <= time <= LATEST * per)
    return next(units, None)


def checked_span(value: object, name: str) -> str:
    """Return a span as text, or raise an error that names the option."""
    text = _as_text(value)
    if not (_SPAN.fullmatch(text) or (_NUMBER.fullmatch(text) and Fraction(text) >= 0)):
        raise UsageError(
            f"{name} must be {_SPANS}, or a number from 0 up in the log's own unit, not {text!r}."
        )
    return text


def checked_bound(value: object, name: str) -> str:
    """Return a bound as text, or raise an error that names the option."""
    text = _as_text(value)
    if not (_NUMBER.fullmatch(text) or is_span(text) or _date_seconds(text) is not None):
        raise UsageError(
            f"{name} must be a date such as 2025-03-31 or 2025-03-31 15:00+01:00, {_SPANS}, or one "
            f"of the log's own numbers, not {text!r}."
        )
    return text


def is_span(text: str) -> bool:
    return _SPAN.fullmatch(text) is not None


@dataclass(frozen=True)
class Clock:
    """How a log counts time. Times are compared as whole *ticks*, so that none is rounded."""

    unit: str | None  # of the time since 1970; None if the times are plain numbers
    decimals: int | None  # a tick is 10^-decimals. With None, the times are integers, and ticks

    def ticks(self, time: float) -> int:
        return round(Fraction(time) * self._scale)

    def span(self, text: str, name: str) -> int:
        """Return the ticks in a checked span."""
        if not is_span(text):
            return math.floor(Fraction(text) * self._scale)
        return math.floor(_span_seconds(text) * self._per_second(text, name))

    def bound(
        self, text: str, name: str, first: int, last: int, *, covers_day: bool = False
    ) -> int:
        """Return the first tick at or after a checked bound, in a log from `first` to `last`."""
        if is_span(text):
            return math.ceil(last - _span_seconds(text) * self._per_second(text, name))
        if _NUMBER.fullmatch(text):
            self._check_own_number(text, name, first)
            return math.ceil(Fraction(text) * self._scale)
        seconds = _date_seconds(text)
        assert seconds is not None
        if covers_day and len(text) <= len("2025-03-31"):
            seconds += _SECONDS_IN["day"]
        return math.ceil(seconds * self._per_second(text, name))

    def text(self, ticks: int) -> str:
        """Write a time with all of its digits."""
        if self.unit:
            seconds, rest = divmod(ticks / self._scale / PER_SECOND[self.unit], 1)
            with suppress(OverflowError):
                moment = (EPOCH + timedelta(seconds=seconds)).replace(tzinfo=None)
                return f"{moment}{_digits(rest)[1:]} UTC"
        return _digits(ticks / self._scale)

    @property
    def _scale(self) -> Fraction:
        return Fraction(10) ** (self.decimals or 0)

    def _per_second(self, text: str, name: str) -> Fraction:
        if self.unit is None:
            raise InputError(
                f"{name} cannot be {text}, since the log's times are plain numbers with no known "
                "unit. Give a number in the log's own unit."
            )
        return PER_SECOND[self.unit] * self._scale

    def _check_own_number(self, text: str, name: str, first: int) -> None:
        """Refuse a year, a span with no unit or a time in another, which select all or nothing."""
        unit = unit_of(number := float(text))
        is_early = unit is None and 0 < number < first / self._scale
        if self.unit and (is_early or unit not in (None, self.unit) or _COMPACT.fullmatch(text)):
            raise InputError(
                f"{name} cannot be {text}, since the log's numbers are {self.unit} since 1970. "
                "Give such a number, a date such as 2025-03-31, or a span such as 30d."
            )


def _as_text(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{_digits(Fraction(value // timedelta(microseconds=1), 10**6))}s"
    return str(value).strip()


def _span_seconds(text: str) -> Fraction:
    parts = re.findall(r"([0-9.]+) ?([^0-9 ]+)", text)
    return sum((Fraction(count) * _SECONDS_IN[word] for count, word in parts), Fraction())


def _date_seconds(text: str) -> Fraction | None:
    """Read an ISO date, which is in UTC unless it has an offset."""
    # fromisoformat would also take a week, and 12.30 for a fraction of an hour.
    if not re.match(r"\d{4}-\d\d-\d\d($|[ T]\d\d:)", text):
        return None
    try:
        moment = datetime.fromisoformat(text.removesuffix(" UTC"))
    except ValueError:
        return None
    whole = moment.replace(microsecond=0, tzinfo=moment.tzinfo or UTC) - EPOCH
    fraction = re.search(r"[.,]([0-9]{1,40})", text)  # it may be finer than a microsecond
    return whole // timedelta(seconds=1) + Fraction(f"0.{fraction[1]}" if fraction else 0)


def _digits(number: Fraction) -> str:
    return format(Decimal(number.numerator) / number.denominator, "f")
