"""Makes users' text short, and safe for every format."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from graphminer.core.words import label_text, visible
from graphminer.report.page.rendering import cut, figure

# With a character at six bytes in JSON, these keep a page of the most nodes under 10 MB.
LONGEST_ID = 120
LONGEST_VALUE = 40
MOST_DETAILS = 8
LONGEST_LABEL = 28  # beside a node or in the legend, where more would hide the picture

_NOT_IN_XML = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}


def shown(text: str, longest: int) -> str:
    return cut(visible(text[: longest + 1]).translate(_NOT_IN_XML), longest)


def value_text(value: Any) -> str:
    if isinstance(value, int | float | Decimal):
        value = figure(float(value) if isinstance(value, Decimal) else value)
    return "" if value is None else shown(label_text(value), LONGEST_VALUE)


def quantity(value: Any) -> float | None:
    """Return a number, or None if it is missing or has no place on a scale."""
    return float(value) if value is not None and math.isfinite(value) else None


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
