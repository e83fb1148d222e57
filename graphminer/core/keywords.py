"""Rewrites the flags in a message as the library's keywords, for callers in Python."""

import re

_RENAMED = {
    "from": "sources={}",
    "to": "targets={}",
    "db": "url={}",
    "table": "load_table({})",
    "query": "load_query({})",
}
_SWITCHES = {
    *("allow-publication", "bipartite", "classes", "directed", "exact", "header", "list"),
    *(
        "raw-labels",
        "replace",
        "reverse",
        "skip-bad-lines",
        "store",
        "strong",
        "undirected",
        "unweighted",
    ),
}
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)"""
_CHOICES = "edgelist|adjlist|matrix|nodelink|space|lapack|sql|exact|laplacian|leiden|labels"
_VALUE = rf"(?:{_CHOICES}|duckdb(?:://\S*\w)?|[A-Z]+|(?<=--weight[ ])\w+(?=\.|[ ]if))\b"
# Quotation marks hold a user's own text or a command, which stay as they are.
_FLAG = re.compile(
    rf"""{_QUOTED}
    | (?<![^\s(]) -- (?P<no>no-)? (?P<name>[a-z]+(?:-[a-z]+)*) (?![\w/-]|\.\w)
      (?: [ =] (?: (?P<literal>\d+(?:\.\d+)?\b|(?:{_QUOTED})+) | (?P<word>{_VALUE}) ) )?""",
    re.VERBOSE,
)


def in_keywords(message: str) -> str:
    """Turn `Pass --no-header or --delim ';'` into `Pass header=False or delim=';'`."""
    return _FLAG.sub(_keyword, message)


def _keyword(flag: re.Match[str]) -> str:
    if not (name := flag["name"]):
        return flag[0]
    if name in _SWITCHES:
        rest = flag.string[flag.end("name") : flag.end()]
        return f"{name.replace('-', '_')}={not flag['no']}{rest}"
    word = flag["word"] or ""
    value = flag["literal"] or (repr(word) if word[:1].islower() else word)
    return _RENAMED.get(name, name.replace("-", "_") + "={}").format(value)
