"""A driver's values become labels and numbers that any engine can take."""

import math
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy as np

from graphminer.queries import Code
from graphminer.readers import Labels, Numbers

_TYPES: dict[type, str] = {UUID: "uuid", date: "date", float: "double precision", bool: "boolean"}
_DECIMAL_DIGITS = 38


class LabelTypes:
    """Labels travel as integers or exact text. This remembers what they were."""

    def __init__(self) -> None:
        self._seen: set[type] = set()
        self._whole = self._scale = 0  # the most digits before and after a decimal point

    @property
    def all_integers(self) -> bool:
        return self._seen <= {int}

    def convert(self, values: Sequence[Any]) -> Labels:
        """NULL becomes an empty text. Raises ValueError at a NUL character."""
        types = set(map(type, values))
        if types == {int}:
            try:
                integers = np.array(values, dtype=np.int64)
            except OverflowError:
                values, types = list(map(Decimal, values)), {Decimal}
            else:
                self._seen.add(int)
                self._whole = max(self._whole, 19)
                return integers
        self._seen |= types - {type(None)}
        texts = list(values) if types == {str} else list(map(as_text, values))
        if types & {int, Decimal}:
            for text in filter(None, texts):
                whole, _, fraction = text.lstrip("-").partition(".")
                self._whole = max(
                    self._whole, len(whole) if whole.isdigit() else _DECIMAL_DIGITS + 1
                )
                self._scale = max(self._scale, len(fraction))
        if "\0" in "".join(texts):
            raise ValueError
        return texts

    def type_among(self, known: Collection[str]) -> Code | None:
        """The type to give them back, if they have one that is neither bigint nor text."""
        if Decimal in self._seen and self._seen <= {int, Decimal}:
            if "numeric" in known:
                return Code("numeric")
            fits = self._whole + self._scale <= _DECIMAL_DIGITS
            return Code(f"decimal({_DECIMAL_DIGITS}, {self._scale})") if fits else None
        names = [_TYPES.get(each, "") for each in self._seen]
        return Code(names[0]) if len(names) == 1 and names[0] in known else None


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, bytes | bytearray | memoryview):
        return "\\x" + value.hex()
    return str(value)


def as_numbers(values: Sequence[Any]) -> Numbers | None:
    """None unless all are numbers. NULL becomes infinity, and what is not finite its negative."""
    if not set(map(type, values)) <= {int, float, bool, Decimal, type(None)}:
        return None
    return np.fromiter(map(_number, values), np.float64, len(values))


def _number(value: Any) -> float:
    if value is None:
        return math.inf
    return number if math.isfinite(number := float(value)) else -math.inf
