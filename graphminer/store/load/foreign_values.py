"""Converts a driver's values to labels and numbers that any engine can take."""

import math
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy as np

from graphminer.core.queries import Code
from graphminer.core.words import label_text
from graphminer.engines.base import DECIMAL_DIGITS
from graphminer.readers import Labels, Numbers, as_json_list

_TYPES: dict[type, str] = {UUID: "uuid", date: "date", bool: "boolean"}


class LabelTypes:
    """Labels travel as integers or exact text. This remembers what they were."""

    def __init__(self) -> None:
        self._seen: set[type] = set()
        self._are_whole = True  # whether all would fit 64-bit integers
        self._whole = self._scale = 0  # the most digits before and after a decimal point

    @property
    def all_integers(self) -> bool:
        return self._seen <= {int}

    @property
    def mixes_floats_and_decimals(self) -> bool:
        return self._seen >= {float, Decimal}

    def convert(self, values: Sequence[Any]) -> Labels:
        """Convert labels, and NULL to an empty text. Raise ValueError at a NUL character."""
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
        if types & {int, float, Decimal}:
            for text in filter(None, texts):
                whole, _, fraction = text.lstrip("-").partition(".")
                is_small = whole.isdigit() and len(whole) < 20 and int(whole) < 2**63
                self._are_whole &= is_small and not fraction.strip("0")
                digits = len(whole) if whole.isdigit() else DECIMAL_DIGITS + 1
                self._whole = max(self._whole, digits)
                self._scale = max(self._scale, len(fraction))
        if "\0" in "".join(texts):
            raise ValueError
        return texts

    def casts_among(self, known: Collection[str]) -> list[Code]:
        """List the casts that give texts their type back. Equal numbers become one label."""
        if not self._seen <= {int, float, Decimal}:
            names = [_TYPES.get(each, "") for each in self._seen]
            return [Code(names[0])] if len(names) == 1 and names[0] in known else []
        exact = "numeric" if "numeric" in known else f"decimal({DECIMAL_DIGITS}, {self._scale})"
        fits = "numeric" in known or self._whole + self._scale <= DECIMAL_DIGITS
        if self._seen != {Decimal} and self._are_whole and fits:
            return [Code(exact), Code("bigint")]
        if float in self._seen:  # a double would round other numbers
            is_exact = self._seen == {float} and "double precision" in known
            return [Code("double precision")] if is_exact else []
        return [Code(exact)] if fits else []


def as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**63:
        return str(int(value))
    return "" if value is None else label_text(value)


def as_list_text(value: Any) -> str:
    return as_json_list(value) if isinstance(value, list | dict) else as_text(value)


def as_shortest_text(value: Any) -> str:
    """Drop the trailing zeros that only a decimal's column asks for."""
    text = as_text(value)
    return text.rstrip("0").rstrip(".") if isinstance(value, Decimal) and "." in text else text


def as_numbers(values: Sequence[Any]) -> Numbers | None:
    """Return None unless all are numbers. NULL becomes inf, and what is not finite -inf."""
    if not set(map(type, values)) <= {int, float, bool, Decimal, timedelta, type(None)}:
        return None
    return np.fromiter(map(_number, values), np.float64, len(values))


def _number(value: Any) -> float:
    if value is None:
        return math.inf
    number = value.total_seconds() if isinstance(value, timedelta) else float(value)
    return number if math.isfinite(number) else -math.inf
