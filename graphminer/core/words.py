"""Writes counts, labels, shares and times for people."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from graphminer.core.clock import EPOCH, PER_SECOND, unit_of

# Controls, line separators, overrides of direction, and the bytes of undecodable file names.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_SECONDS_IN = {"days": 86_400, "hours": 3600, "minutes": 60}

# The columns of a result in which a node's name is shown beside its id.
NODE_COLUMNS = {"node", "source", "target", "start", "best_linked", "partner"}
NODE_COLUMNS |= {f"n{place}" for place in range(1, 33)}
# Those that hold ids, since a group goes by the id of one of its nodes.
ID_COLUMNS = {*NODE_COLUMNS, "component", "community", "cycle"}
TIME_COLUMNS = ("time", "first_time", "last_time")
AMOUNT_COLUMNS = ("amount", "least_amount", "total")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_a_list(words: Sequence[str], conjunction: str = "and") -> str:
    """Write "a, b and c"."""
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else words[0]


def figure_text(value: float) -> str:
    return f"{value:,.0f}" if 10 <= value < 1e15 else f"{value:.3g}"


def convergence(converged: bool, count: int, noun: str) -> str:
    return f"{'Converged in' if converged else 'Not converged after'} {counted(count, noun)}"


def named(node: object, names: Mapping[str, str]) -> str:
    """Write a node's id, and its name if it has one: `3 (Cy)`."""
    return f"{node} ({names[str(node)]})" if str(node) in names else str(node)


def label_text(label: object) -> str:
    """Write a label as the macro `spelled` does, whichever type the driver gave it."""
    if isinstance(label, bytes | bytearray | memoryview):
        return "\\x" + label.hex()
    if isinstance(label, Decimal):
        return format(label, "f")
    if isinstance(label, datetime):
        text = re.sub(r"(\.[0-9]*?[1-9])0+(?![0-9])", r"\1", str(label))
        return text.removesuffix(":00") if label.tzinfo else text
    return str(label)


def visible(text: str) -> str:
    """Spell out whatever a terminal or a page would act on, as in `\\x1b`."""
    return _UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 3]}..."


def figure_range(least: float, most: float) -> str:
    return " to ".join(dict.fromkeys(map(figure_text, (least, most))))


def prediction_text(expected: float) -> str:
    """Write an expected count as roughly as it is known."""
    if expected < 0.01:
        return "under 0.01"
    return f"about {expected:,.0f}" if expected >= 10 else f"about {expected:.2g}"


def percent(part: float, whole: float) -> str:
    """Write a share, without ever rounding it to nothing or to all."""
    text = f"{part / whole:.1%}"
    if text == "100.0%":
        return "100%" if part == whole else "over 99.9%"
    return "under 0.1%" if text == "0.0%" and part else text


def as_date(time: float, unit: str | None = None) -> datetime | None:
    """Return the date in UTC, if a time counts from 1970 in this unit, or else seems to in any."""
    if unit := unit or unit_of(time):
        with suppress(OverflowError):
            return EPOCH + timedelta(microseconds=time * 10**6 // PER_SECOND[unit])
    return None


def moments(times: Sequence[float | None], unit: str | None = None) -> list[str]:
    """Write times in one style: as dates if all are such, and finely enough to tell them apart."""
    distinct = list(dict.fromkeys(time for time in times if time is not None))
    if unit is None and len(units := set(map(unit_of, distinct))) == 1:
        (unit,) = units
    for texts in _styles(distinct, unit):
        if len(set(texts)) == len(distinct):
            break
    written = dict(zip(distinct, texts, strict=True))
    return ["" if time is None else written[time] for time in times]


def _styles(times: Sequence[float], unit: str | None) -> Iterator[list[str]]:
    """Write times in ever finer ways."""
    dates = [date.replace(tzinfo=None) for time in times if unit and (date := as_date(time, unit))]
    if len(dates) == len(times):
        for precision in "minutes", "seconds", "milliseconds", "microseconds":
            yield (texts := [date.isoformat(" ", precision) for date in dates])
        if unit == "nanoseconds":
            yield [f"{text}{int(time) % 1000:03}" for text, time in zip(texts, times, strict=True)]
    else:
        yield [
            f"{round(time, 4) or time:.15g}" if abs(time) < 1e15 else str(time) for time in times
        ]
    yield list(map(str, times))


def event_texts(columns: Mapping[str, Sequence[Any]], unit: str | None) -> dict[str, list[str]]:
    """Write a table's columns of times, all in one style, and its columns of amounts."""
    times = [name for name in columns if name in TIME_COLUMNS]
    texts = iter(moments([time for name in times for time in columns[name]], unit))
    amounts = {name: _amounts(columns[name]) for name in columns if name in AMOUNT_COLUMNS}
    return {name: [next(texts) for _ in columns[name]] for name in times} | amounts


def _amounts(amounts: Sequence[float | None]) -> list[str]:
    """Give cents if all have no more, but for what adding has rounded. Else give 12 digits."""
    known = [amount for amount in amounts if amount is not None]
    are_cents = all(math.isclose(x, round(x, 2), rel_tol=1e-12) and abs(x) < 1e15 for x in known)
    style = ".12g" if not are_cents else ".2f" if any(round(x, 2) % 1 for x in known) else ".0f"
    return ["" if amount is None else format(amount, f"z{style}") for amount in amounts]


def moment(time: float) -> str:
    (text,) = moments([time])
    return text if as_date(time) else f"time {text}"


def local_time(stored: str) -> str:
    """Write a time that gm has stored, to the minute and in this machine's zone."""
    return f"{datetime.fromisoformat(stored).astimezone():%Y-%m-%d %H:%M %Z}"


def period_text(start: float, end: float, unit: str | None = None) -> str:
    """Write "from one time to another", or "at a time" if they are the same."""
    since, until = moments([start, end], unit)
    opening = "" if as_date(start, unit) else "time "
    return f"at {opening}{since}" if start == end else f"from {opening}{since} to {until}"


def duration_text(span: float, unit: str | None) -> str:
    """Write a length of time roughly. It is given in a log's unit, which may be unknown."""
    if unit is None:
        return f"{figure_text(span)} units of time"
    seconds = span / PER_SECOND[unit]
    fitting = (each for each in _SECONDS_IN.items() if seconds >= 2 * each[1])
    word, length = next(fitting, ("seconds", 1))
    count = seconds / length
    number = f"{count:,.0f}" if count >= 10 else f"{count:.2g}"
    return f"{number} {word.removesuffix('s') if number == '1' else word}"


def abridged(items: Sequence[str], most: int = 8) -> str:
    """Join the first items with commas, and count the others."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if items[most:] else "")
