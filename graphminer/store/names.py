"""Graphs' names, which must make plain schema names on every engine."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count

from graphminer.core.errors import UsageError

SCHEMA_PREFIX = "gm_"
# PostgreSQL cuts identifiers at 63 bytes, silently.
_LONGEST = 63 - len(SCHEMA_PREFIX)
_ROOM_FOR_SUFFIX = 6
# PostgreSQL cuts a name at 63 bytes, and a repeated name needs room for its number.
_LONGEST_COLUMN = 58
# Every table of PostgreSQL's has these columns already.
_SYSTEM_COLUMNS = ("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid")


def schema_of(name: str) -> str:
    return SCHEMA_PREFIX + name


def is_name(text: str) -> bool:
    return len(text) <= _LONGEST and re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_]*", text) is not None


def checked_name(text: str) -> str:
    if not is_name(text):
        raise UsageError(
            f"{text!r} cannot name a graph: use up to {_LONGEST} letters, digits and underscores, "
            f"such as {name_from(text)}."
        )
    return text.lower()


def name_from(stem: str) -> str:
    """`email-Enron` becomes `email_enron`."""
    letters = unicodedata.normalize("NFKD", stem).encode("ascii", "ignore").decode().lower()
    words = "_".join(re.findall(r"[a-z0-9]+", letters))
    return words[: _LONGEST - _ROOM_FOR_SUFFIX] or "graph"


def column_names(names: Sequence[str], beside: Iterable[str]) -> list[str]:
    """Make names that every engine takes: not empty, not too long, and unlike in any case."""
    taken, chosen = {*_SYSTEM_COLUMNS, *beside}, []
    for number, name in enumerate(names, 2):
        base = name.encode()[:_LONGEST_COLUMN].decode(errors="ignore") or f"column_{number}"
        spellings = (base if times == 1 else f"{base}_{times}" for times in count(1))
        chosen.append(next(each for each in spellings if each.casefold() not in taken))
        taken.add(chosen[-1].casefold())
    return chosen
