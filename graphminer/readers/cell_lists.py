"""Splits the lists in cells, as people, mail programs, databases and data frames write them."""

import json
import re
from collections.abc import Iterator, Set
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
_BRACKETED = re.compile(r"""\[(.*)\]|\{(.*)\}|c?\((['"].*)\)""", re.DOTALL)
# NumPy writes an array with no commas.
_NUMPY_GAP = re.compile(r"""(?<=['"])\s+(?=['"])""")
_NUMPY_INTEGERS = re.compile(r"[-0-9.\s]+")


class BadList(ValueError):
    """Its text says what is wrong with a list, in words that follow the list."""


class ListSplitter:
    def __init__(self, separator: str | None = None) -> None:
        pattern = _SEPARATORS if separator is None else re.escape(separator)
        self._token = re.compile(f"{_QUOTED}|({pattern})", re.DOTALL)
        self.separators: dict[str, str] = {}  # those that it has met, each with a list

    def members(self, cell: str) -> list[str]:
        """List a cell's members, without the empty ones. Raise BadList."""
        cell = cell.strip()
        members = json_members(cell)
        if members is None:
            pieces = (piece.strip() for piece in self._pieces(_without_brackets(cell)))
            members = [_unquoted(piece) for piece in pieces if piece not in MISSING_TEXTS]
        return checked_members(members)

    def readable_members(self, cell: str) -> list[str]:
        """Take a bad list as empty. A sample may have cut it short, and a load reports faults."""
        try:
            return self.members(cell)
        except BadList:
            return []

    def _pieces(self, text: str) -> Iterator[str]:
        start = 0
        for token in self._token.finditer(text):
            if separator := token[1]:
                self.separators.setdefault(separator, text)
                yield text[start : token.start()]
                start = token.end()
        yield text[start:]


def checked_members(members: list[str]) -> list[str]:
    """Leave out the empty ones, and raise BadList unless the others can be labels."""
    if "\0" in "".join(members):
        raise BadList("has a NUL character")
    if any(map(is_too_long, members)):
        raise BadList(f"has a member that {TOO_LONG}")
    return list(filter(None, members))


def json_members(cell: str) -> list[str] | None:
    """Return None unless the cell is a JSON array. A null becomes an empty text."""
    if not cell.startswith(("[", "{")):
        return None
    with suppress(BadJson):
        values, end = decode(cell)
        if end == len(cell):
            if isinstance(values, dict) and not values:  # PostgreSQL's empty array
                return []
            if isinstance(values, dict) or any(isinstance(x, list | dict) for x in values):
                raise BadList("is a record, or has lists or records in it")
            return list(map(scalar_text, values))
    return None


def as_json_list(value: Any) -> str:
    """Write any array, list or set as JSON, which is how it reaches the splitter whole."""
    if isinstance(value, Set):
        value = sorted(value, key=label_text)
    return json.dumps(value, default=_plain)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else label_text(value)


def _without_brackets(cell: str) -> str:
    if not (found := _BRACKETED.fullmatch(cell)):
        return cell
    inside = found[found.lastindex or 0]
    bare = _IS_QUOTED.sub("", inside)
    if re.match(r"[^\[{]*[\]}]", bare):  # as in [a] x; [b]
        return cell
    if re.search(r"[\[{]", bare):
        raise BadList("is a record, or has lists or records in it")
    if "..." in re.split(r"[\s,]+", bare):
        raise BadList("was cut short by the program that wrote it")
    if _NUMPY_INTEGERS.fullmatch(inside):
        return ",".join(inside.split())
    return inside if "," in bare else _NUMPY_GAP.sub(",", inside)


def _unquoted(piece: str) -> str:
    """A name before an address keeps its quotes, as it does in a column of senders."""
    if _IS_QUOTED.fullmatch(piece):
        return _ESCAPE.sub(lambda escape: escape[1] or escape[2], piece[1:-1])
    if piece.startswith('"') and not _IS_QUOTED.match(piece):
        raise BadList("has a quote that is not closed")
    return piece
