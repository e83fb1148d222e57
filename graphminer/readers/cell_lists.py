"""Splits the lists in cells, as people, mail programs, databases and data frames write them."""

import json
import re
from collections.abc import Set
from contextlib import suppress
from typing import Any

from graphminer.core.words import label_text
from graphminer.readers.io.json_values import BadJson, decode, scalar_text
from graphminer.readers.model import MISSING_TEXTS, TOO_LONG, is_too_long

_SEPARATORS = r"[,;|\n]"
# A quote within a word opens nothing, as in O'Brien and 5" disk.
_QUOTED = r"""(?<!\w)(?:"(?:[^"\\]|\\.|"")*+"|'(?:[^'\\]|\\.)*+'(?!\w)|“[^”]*+”)"""
_IS_QUOTED = re.compile(_QUOTED, re.DOTALL)
_ESCAPE = re.compile(r"""\\(["'\\])|"(")""")
_BRACKETED = re.compile(r"""\[(.*)\]|\{(.*)\}|c?\((['"].*|[-0-9.,\s]*)\)""", re.DOTALL)
_EMPTY_ARRAYS = ("set()", "list()", "character(0)", "integer(0)", "numeric(0)")  # Python's and R's
_NUMBERS = re.compile(r"[-0-9.,\s]+")
_NUMPY_GAP = re.compile(r"""(?<=['"])\s+(?=['"])""")  # NumPy writes no commas
_NESTED = "is a record, or has lists or records in it"


class BadList(ValueError):
    """Its text says what is wrong with a list, in words that follow the list."""


class ListSplitter:
    def __init__(self, separator: str | None = None) -> None:
        pattern = _SEPARATORS if separator is None else re.escape(separator)
        self._token = re.compile(f"{_QUOTED}|({pattern})", re.DOTALL)
        self.separators: dict[str, str] = {}  # those that it has met, each with a list

    def members(self, cell: str) -> list[str]:
        """List a cell's members, without the empty ones. Raise BadList."""
        members = array_members(cell := cell.strip())
        return self._split(cell) if members is None else members

    def readable_members(self, cell: str) -> list[str]:
        """Take a bad list as empty. A sample may have cut it short, and a load reports faults."""
        try:
            return self.members(cell)
        except BadList:
            return []

    def _split(self, text: str) -> list[str]:
        pieces, start = [], 0
        for token in self._token.finditer(text):
            if separator := token[1]:
                self.separators.setdefault(separator, text)
                pieces.append(text[start : token.start()].strip())
                start = token.end()
        pieces.append(text[start:].strip())
        return checked_members([_unquoted(each) for each in pieces if each not in MISSING_TEXTS])


def array_members(cell: str) -> list[str] | None:
    """List the elements of an array as a program writes it, or return None if the cell is none."""
    if not (found := _BRACKETED.fullmatch(cell)):
        return [] if cell in _EMPTY_ARRAYS else None
    if (members := _json_members(cell)) is not None:
        return checked_members(members)
    inside = found[found.lastindex or 0]
    bare = _IS_QUOTED.sub("", inside)
    if re.match(r"[^\[{]*[\]}]", bare):  # as in [a] x; [b]
        return None
    if re.search(r"[\[{]", bare):
        raise BadList(_NESTED)
    if "..." in re.split(r"[\s,]+", bare):
        raise BadList("was cut short by the program that wrote it")
    if _NUMBERS.fullmatch(inside):
        return [re.sub(r"\.0*$", "", each) for each in inside.replace(",", " ").split()]
    if "," in bare:
        return ListSplitter(",")._split(inside)
    return ListSplitter()._split(_NUMPY_GAP.sub(",", inside))


def checked_members(members: list[str]) -> list[str]:
    """Leave out the empty ones, and raise BadList unless the others can be labels."""
    if "\0" in "".join(members):
        raise BadList("has a NUL character")
    if any(map(is_too_long, members)):
        raise BadList(f"has a member that {TOO_LONG}")
    return list(filter(None, members))


def _json_members(cell: str) -> list[str] | None:
    with suppress(BadJson):
        values, end = decode(cell)
        if end == len(cell) and values != {}:
            if isinstance(values, dict) or any(isinstance(x, list | dict) for x in values):
                raise BadList(_NESTED)
            return list(map(scalar_text, values))
    return None


def as_json_list(value: Any) -> str:
    """Write any array, list or set as JSON, which is how it reaches the splitter whole."""
    if isinstance(value, Set):
        value = sorted(value, key=label_text)
    return json.dumps(value, default=_plain)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else label_text(value)


def _unquoted(piece: str) -> str:
    """A name before an address keeps its quotes, as it does in a column of senders."""
    if _IS_QUOTED.fullmatch(piece):
        return _ESCAPE.sub(lambda escape: escape[1] or escape[2], piece[1:-1])
    if piece.startswith('"') and not _IS_QUOTED.match(piece):
        raise BadList("has a quote that is not closed")
    return piece
