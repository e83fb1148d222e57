"""Tells a file's format from its first bytes and its name."""

import re
from enum import Enum, auto

from graphminer.core.errors import InputError
from graphminer.readers.io.file_names import suffix
from graphminer.readers.io.foreign_formats import refuse_foreign_formats
from graphminer.readers.io.json_values import MAX_VALUE_LENGTH, BadJson, decode
from graphminer.readers.io.source import InputSource
from graphminer.readers.io.text import preview

_UNPACK = "Unpack it, and give the graph inside."
_EXPORT = "Export its edges as CSV."
_WRONG_FILE = "Check the file's name."

# What no reader takes: a pattern for the start, what it is, and what to do.
_BINARY = [
    (rb"\x89PNG", "a PNG image", _WRONG_FILE),
    (rb"\xff\xd8\xff", "a JPEG image", _WRONG_FILE),
    (rb"GIF8[79]a", "a GIF image", _WRONG_FILE),
    (rb"%PDF-\d", "a PDF document", _WRONG_FILE),
    (rb"PK(\x03\x04|\x05\x06)", "a zip archive", _UNPACK),
    (rb"(?s).{257}ustar(\x00|  \x00)", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "an archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"\x1f\x8b|\xfd7zXZ", "compressed twice", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an old Excel or Office file", _EXPORT),
    (rb"SQLite format 3\x00", "an SQLite database", _EXPORT),
    (rb"\x93NUMPY|\x89HDF|ARROW1\x00|MATLAB \d.\d MAT", "a binary array file", _EXPORT),
]
_OTHER_TEXT = [
    (r"(?i)\s*<(!doctype html|html[^>]*>\s*<)", "a web page", "Download the data file itself."),
    (r"\s*<\?xml\s", "an XML document", _EXPORT),
    (r"\s*\[\s*\[[^][]*\]\s*[],]\s*(\[|$)", "JSON or the like", _EXPORT),
    (r"(?i)\s*(nodedef>|dl[\s,]+n\s*=)", "a GDF or UCINET file", _EXPORT),
    (r"version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."),
]

NETWORKX_HEADER = r"#.*\n# GMT \w{3} \w{3} .*\n#"
PAJEK_TITLE_LINES = 20

_COMMENTS = r"(?:[%#].*\n|\s)*+"
_BINARY_FORMATS = {
    "parquet": rb"PAR1\x15",
    "xlsx": rb"(?s)PK\x03\x04.*xl/(workbook|worksheets)",
}
# Python 3.11 can fail on a capturing group inside a possessive repeat.
_TEXT_FORMATS = {
    "mtx": r"(?i)\s*%+\s*MatrixMarket|(?:[%#].*\n|\s)*?%%MatrixMarket matrix\s",
    "graphml": r"(?s)\s*(<[?!].*)?<graphml[\s>]",
    "gexf": r"(?s)\s*(<[?!].*)?<gexf[\s>]",
    "gml": r"(?:(?:#|Creator\s|Version\s).*\n|\s)*+graph\s*\[\s",
    "pajek": (
        rf"(?i){_COMMENTS}(?:(?!\*vertices\s).+\n{_COMMENTS}){{0,{PAJEK_TITLE_LINES}}}+"
        r"\*vertices\s+\d"
    ),
    "dimacs": (
        r"(?:(?:c\b|[%#]).*\n|\s)*+p[ \t]+[a-z]{2,5}([ \t]+\d+){2}[ \t]*"
        r"(\n\s*+([aecndvx]\s|[-\d])|\s*\Z)"
    ),
    "adjlist": NETWORKX_HEADER,
}
# These may hold nothing but plain lines, so that only the name gives them away.
_SUFFIXES = {
    ".adjlist": "adjlist",
    ".mtx": "mtx",
    ".graph": "metis",
    ".metis": "metis",
    ".gr": "dimacs",
    ".dimacs": "dimacs",
    ".paj": "pajek",
    ".sif": "sif",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
}
# Their mark may lie below a long preamble.
_DOCUMENT_SUFFIXES = {".gml": "gml", ".graphml": "graphml", ".gexf": "gexf"}
_METIS_LINES = 200

_SCALAR = r'(?:"(?:[^"\\\n]|\\.)*+"|-?\d[\d.eE+-]*+|true|false|null|NaN)'
_OBJECT = r'\{\s*"[^"\n]*"\s*:'
_ROW = rf"\[\s*{_SCALAR}\s*,\s*(?:{_SCALAR}|[\[{{])"
# Records on lines of their own may stand below comments, or in Markdown's code fence.
_ABOVE_JSON = re.compile(r"(?:(?:#|//|```).*\n|\s)*+")
_ELEMENTS = re.compile(r'\[\s*\{\s*"(?:data"\s*:\s*\{|group"\s*:\s*"(?:nodes|edges)")')


def recognise(source: InputSource) -> str:
    """Return the input format's name. Raise InputError for what is plainly no graph file."""
    if name := _binary_format(source):
        return name
    refuse_binary(source)
    text = preview(source.head)
    for name, pattern in _TEXT_FORMATS.items():
        if re.match(pattern, text):
            return name
    ending = suffix(source.path)
    if ending in _DOCUMENT_SUFFIXES and re.match(r"\s*(<\?xml|<!--|#)", text):
        return _DOCUMENT_SUFFIXES[ending]
    if shape := json_shape(source.head):
        is_graph = shape is JsonShape.DOCUMENT and _SUFFIXES.get(ending) != "jsonl"
        return "nodelink" if is_graph else "jsonl"
    if ending == ".json" and text.lstrip().startswith(("{", "[")):
        return "nodelink"  # whose reader says what is wrong with it
    for pattern, kind, remedy in _OTHER_TEXT:
        if re.match(pattern, text):
            raise InputError(f"{source.name} is {kind}, not an edge list. {remedy}")
    if ending in _SUFFIXES:
        return _SUFFIXES[ending]
    refuse_foreign_formats(source)
    return "metis" if _looks_like_metis(text) else "edgelist"


def table_format(source: InputSource) -> str:
    """Return the input format's name, for a file that is known to hold a table."""
    return _binary_format(source) or ("jsonl" if json_shape(source.head) else "edgelist")


def _binary_format(source: InputSource) -> str | None:
    found = (name for name, magic in _BINARY_FORMATS.items() if re.match(magic, source.head))
    return next(found, None)


def _looks_like_metis(text: str) -> bool:
    """Detect lines too ragged for an edge list, in which nodes name each other as neighbours."""
    lines = [line for line in text.split("\n")[:-1][:_METIS_LINES] if not line.startswith("%")]
    if len(lines) < 2 or not all(re.fullmatch(r"[0-9 \t]*", line) for line in lines):
        return False
    header, *rows = (line.split() for line in lines)
    if not 2 <= len(header) <= 4 or len(set(map(len, rows)) - {0}) < 3:
        return False
    code = "".join(header[2:3]).zfill(3)
    if not re.fullmatch("0[01]{2}", code) or len(header) == 4:
        return False
    lead, step = int(code[1]), 1 + int(code[2])
    named = {str(node): set(row[lead::step]) for node, row in enumerate(rows, 1)}
    links = [(node, other) for node in named for other in named[node] if other in named]
    return len(links) > 4 and all(a != b and a in named[b] for a, b in links)


def refuse_binary(source: InputSource) -> None:
    for magic, kind, remedy in _BINARY:
        if re.match(magic, source.head):
            raise InputError(f"{source.name} is {kind}, not a text file. {remedy}")
    text = preview(source.head)
    if len(re.findall(r"[\x00\x02-\x08\x0e-\x19]", text)) > 4 + len(text) // 50:
        raise InputError(f"{source.name} holds binary data, not text. {_WRONG_FILE}")


class JsonShape(Enum):
    LINES = auto()  # a record on each line
    INDENTED = auto()  # one record after another, each over several lines, as jq prints them
    LIST = auto()  # a list of records
    DOCUMENT = auto()  # one object, or Cytoscape.js's list of elements


def json_shape(head: bytes) -> JsonShape | None:
    """Return how a file's JSON is laid out, or None if it does not start as JSON does."""
    if not _json_body(preview(head)).startswith(("{", "[")):
        return None
    text = _json_body(preview(head, 2 * MAX_VALUE_LENGTH))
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
    rest = _json_body(text[end:].removeprefix(","))
    if not is_object and rest and not re.match(r",?[ \t]*\n", text[end:]):
        return None  # an edge list whose labels are lists, as in [0, 1] [0, 2]
    if not is_object and not rest:
        return JsonShape.DOCUMENT  # a list of plain values, which is no table
    if is_object and not rest.startswith("{") and _is_document(first, text[:end]):
        return JsonShape.DOCUMENT
    return JsonShape.INDENTED if "\n" in text[:end] else JsonShape.LINES


def _is_document(first: dict[str, object], text: str) -> bool:
    # An object that stands alone is a record only if it is flat, and on one line.
    return "\n" in text or any(isinstance(value, list | dict) for value in first.values())


def _json_body(text: str) -> str:
    return _ABOVE_JSON.sub("", text, count=1)
