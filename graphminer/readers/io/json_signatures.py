"""Tells from the start of a JSON file whether it is a table of records or a whole graph."""

import re
from enum import Enum, auto

from graphminer.readers.io.json_values import MAX_VALUE_LENGTH, BadJson, decode
from graphminer.readers.io.text import preview

_SCALAR = r'(?:"(?:[^"\\\n]|\\.)*+"|-?\d[\d.eE+-]*+|true|false|null|NaN)'
_OBJECT = r'\{\s*"[^"\n]*"\s*:'
_ROW = rf"\[\s*{_SCALAR}\s*,\s*(?:{_SCALAR}|[\[{{])"
# Records on lines of their own may stand below comments, or in Markdown's code fence.
_ABOVE = re.compile(r"(?:(?:#|//|```).*\n|\s)*+")
_ELEMENTS = re.compile(r'\[\s*\{\s*"(?:data"\s*:\s*\{|group"\s*:\s*"(?:nodes|edges)")')


class JsonShape(Enum):
    LINES = auto()  # a record on each line
    INDENTED = auto()  # one record after another, each over several lines, as jq prints them
    LIST = auto()  # a list of records
    DOCUMENT = auto()  # one object, or Cytoscape.js's list of elements


def json_shape(head: bytes) -> JsonShape | None:
    """None if the file does not start as JSON does."""
    if not _body(preview(head)).startswith(("{", "[")):
        return None
    text = _body(preview(head, 2 * MAX_VALUE_LENGTH))
    if _ELEMENTS.match(text):
        return JsonShape.DOCUMENT
    if re.match(rf"\[\s*(?:{_OBJECT}|{_ROW}|\]\s*\Z)", text):
        return JsonShape.LIST
    is_object = re.match(_OBJECT, text) is not None
    if not is_object and not re.match(_ROW, text):
        return None
    try:
        first, end = decode(text)
    except BadJson:
        # The first record may be the damaged one.
        if re.match(rf".*\n{_OBJECT}.*\}}[ \t]*\n", text) and '"nodes"' not in text[:1000]:
            return JsonShape.LINES
        return JsonShape.DOCUMENT if is_object else None
    rest = _body(text[end:].removeprefix(","))
    if not is_object and rest and not re.match(r",?[ \t]*\n", text[end:]):
        return None  # an edge list whose labels are lists, as in [0, 1] [0, 2]
    if not is_object and not rest:
        return JsonShape.DOCUMENT  # a list of plain values, which is no table
    if is_object and not rest.startswith("{") and _is_document(first, text[:end]):
        return JsonShape.DOCUMENT
    return JsonShape.INDENTED if "\n" in text[:end] else JsonShape.LINES


def _is_document(first: dict[str, object], text: str) -> bool:
    """An object that stands alone is a record only if it is flat, and on one line."""
    return "\n" in text or any(isinstance(value, list | dict) for value in first.values())


def _body(text: str) -> str:
    return _ABOVE.sub("", text, count=1)
