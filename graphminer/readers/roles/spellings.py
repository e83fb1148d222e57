"""Warns of two ids that are probably meant as one."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator

from graphminer.readers.numbers import without_zero_fraction

SPELL_ALIKE = "If they should be one, write all ids in the same way."


def twin_ids(labels: Collection[str]) -> Iterator[str]:
    """Warn of 7 beside 7.0, and of `look_alikes`."""
    for label in labels:
        if label != (whole := without_zero_fraction(label)) and whole in labels:
            yield f"The ids {whole} and {label} are two nodes. {SPELL_ALIKE}"
            break
    yield from look_alikes(labels)


def look_alikes(labels: Iterable[str]) -> Iterator[str]:
    """Warn of the first two labels that differ, but not on a screen."""
    # macOS stores accents apart from their letters, and web pages have no-break spaces.
    seen: dict[str, str] = {}
    for label in labels:
        other = seen.setdefault(unicodedata.normalize("NFC", label).replace("\xa0", " "), label)
        if other != label:
            both = f"{other[:60]!a} and {label[:60]!a}"
            yield f"The ids {both} look the same, but are two nodes. {SPELL_ALIKE}"
            break
