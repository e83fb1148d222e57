"""Graphs' names, which must make plain schema names on every engine."""

import re
import unicodedata

from graphminer.core.errors import UsageError

SCHEMA_PREFIX = "gm_"
# PostgreSQL cuts identifiers at 63 bytes, silently.
_LONGEST = 63 - len(SCHEMA_PREFIX)
_ROOM_FOR_SUFFIX = 6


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
