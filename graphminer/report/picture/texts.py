"""Makes users' text short, and safe for every format."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from graphminer.core.words import label_text, visible
from graphminer.report.drawing.scales import number
from graphminer.report.page.rendering import cut, figure

# With a character at six bytes in JSON, these keep a page of the most nodes under 10 MB.
LONGEST_ID = 120
LONGEST_VALUE = 40
MOST_DETAILS = 8
LONGEST_LABEL = 28  # beside a node or in the legend, where more would hide the picture

_LEAST_GROUPED = 10_000  # a smaller whole number may be a year, which takes no comma
_MOST_SPELLED = 2**63  # no column of integers goes further, and more digits would crowd a legend
_DIGITS = range(3, 7)  # `number` keeps no more than six beside a power of ten

_NOT_IN_XML = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}


def shown(text: str, longest: int) -> str:
    return cut(visible(text[: longest + 1]).translate(_NOT_IN_XML), longest)


def value_text(value: Any) -> str:
    if _is_whole(value):
        return format(int(value), "," if abs(value) >= _LEAST_GROUPED else "").replace(
            "-", "\N{MINUS SIGN}"
        )
    if isinstance(value, int | float | Decimal):
        value = figure(float(value) if isinstance(value, Decimal) else value)
    return "" if value is None else shown(label_text(value), LONGEST_VALUE)


def _is_whole(value: Any) -> bool:
    is_number = type(value) in (int, float, Decimal) and is_on_scale(value)
    return is_number and abs(value) <= _MOST_SPELLED and value == int(value)


def is_on_scale(value: Any) -> bool:
    """Say whether it is a finite number or a date. The only texts that come here are dates."""
    return isinstance(value, date | str) or (value is not None and math.isfinite(value))


def told_apart(values: Sequence[Any]) -> dict[Any, str]:
    """Write the numbers or dates of a legend, with enough digits that no two look alike."""
    if all(_is_whole(each) or isinstance(each, date | str) for each in values):
        return {each: value_text(each) for each in values}
    for digits in _DIGITS:
        texts = {each: number(float(each), digits) for each in values}
        if len(set(texts.values())) == len(texts):
            return texts
    return {each: label_text(each) for each in values}


def distinct_ids(ids: Iterable[str]) -> list[str]:
    """Shorten ids, and number any that then look like another."""
    originals = list(ids)
    texts = [shown(each, LONGEST_ID) for each in originals]
    taken = {text for text, each in zip(texts, originals, strict=True) if text == each}
    for place, (text, each) in enumerate(zip(texts, originals, strict=True)):
        while text != each and texts[place] in taken:
            texts[place] += f" #{place + 1}"
        taken.add(texts[place])
    return texts
