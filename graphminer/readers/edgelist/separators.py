"""Finds what separates the fields, from the first lines."""

import re
from collections.abc import Callable, Sequence
from itertools import dropwhile

from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.readers.edgelist.line_split import SPACES, split
from graphminer.readers.io.source import shown
from graphminer.readers.numbers import is_integer, is_number

MAX_TITLE_LINES = 10

# A tie goes to the first: a label holds a comma more often than a semicolon, and so on.
_NAMES = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma", SPACES: "space"}
MARKS = [separator for separator in _NAMES if separator != SPACES]
SEPARATOR_NAMES = {name: separator for separator, name in _NAMES.items()} | {
    "\\t": "\t",
    "spaces": SPACES,
    "whitespace": SPACES,
}


def parse_separator(text: str) -> str:
    if not text or re.search(r'["\r\n\x00\ud800-\udfff]', text):
        raise UsageError(
            f"{ref('delim', shown(text))} cannot separate fields. "
            f"Give the character, or one of: {', '.join(_NAMES.values())}."
        )
    return SEPARATOR_NAMES.get(text.lower(), text)


def declared_separator(line: str) -> str | None:
    """Return the separator in a line such as `sep=;`, which Excel obeys."""
    match = re.fullmatch(r'"?sep=([^"\w])"?[\s,;]*', line, re.IGNORECASE)
    return match[1] if match else None


def describe(separator: str) -> str:
    name = _NAMES.get(separator)
    return f"{name}-separated" if name else f"separated by {shown(separator)}"


def guess_separator(lines: Sequence[str], is_header: Callable[[list[str]], bool]) -> str:
    """Prefer the one that reveals a known header, then plain numbers, then splits most lines."""
    body = _body(lines)
    for line in lines[: MAX_TITLE_LINES + 1]:
        for mark in MARKS:
            fields = _fields(line, mark)
            if len(fields) > 1 and is_header(fields) and _share(body, mark) >= 0.5:
                return mark
    numeric = [*dropwhile(_has_letters, lines[: -len(body)]), *body]
    for mark in MARKS:
        if all(_starts_with_integers(_fields(line, mark)) for line in numeric):
            return mark
    if _is_even(numeric, SPACES) and all(_is_numeric(_fields(line, SPACES)) for line in numeric):
        return SPACES

    # If nothing splits the last lines, they are at fault, and the first ones have to decide.
    if not any(_share(body, separator) for separator in _NAMES):
        body = lines
    best = max(MARKS, key=lambda m: (_share(body, m), m == "\t", _gives_weights(body, m)))
    if _share(body, best) < 0.5:
        return SPACES
    # Columns that are lined up with runs of tabs and spaces.
    if best == "\t" and not _is_even(lines, best) and _is_even(lines, SPACES):
        return SPACES
    return best


def between_label_and_values(lines: Sequence[str], may_have_weights: bool) -> str:
    """Choose a node list's separator: `7 red` is a node and more, `New York` one label."""
    if all(is_integer(_fields(line, SPACES)[0]) or line[0] == '"' for line in _body(lines)):
        return SPACES
    weighted = sum(any(map(is_number, _fields(line, SPACES))) for line in lines)
    return SPACES if may_have_weights and 2 * weighted >= len(lines) else "\t"


def rival_separator(lines: Sequence[str], separator: str) -> str | None:
    """Find another separator that is inside every line's ids, and splits the lines as evenly."""
    for mark in MARKS:
        if (
            separator not in (mark, "\t")
            and all(mark in "".join(_fields(line, separator)[:2]) for line in lines)
            and _share(lines, mark) == 1
            and _is_even(lines, mark)
        ):
            return mark
    if separator == "," and all(map(_has_spaced_decimal_comma, lines)):
        return SPACES
    return None


def rival_warning(separator: str, rival: str) -> str:
    return (
        f"The file was read as {describe(separator)}, but could also be {describe(rival)}. "
        f"{ref('delim')} settles it."
    )


def _body(lines: Sequence[str]) -> Sequence[str]:
    """Return the lines that are too far down to be a title or a header."""
    return lines[min(len(lines) // 2, MAX_TITLE_LINES) :]


def _fields(line: str, separator: str) -> list[str]:
    try:
        return split(line, separator)
    except ValueError:
        # The line is part of a longer record: judge by what stands outside its quotes.
        return split(re.sub(r'"[^"]*("|$)', "x", line), separator)


def _share(lines: Sequence[str], separator: str) -> float:
    """Return the share of lines that the separator splits, not counting tabs at their ends."""
    return sum(len(_fields(line.strip("\t"), separator)) > 1 for line in lines) / len(lines)


def _is_even(lines: Sequence[str], separator: str) -> bool:
    return len({len(_fields(line, separator)) for line in lines}) == 1


def _gives_weights(lines: Sequence[str], separator: str) -> bool:
    return all(any(map(is_number, _fields(line, separator)[2:3])) for line in lines)


def _has_spaced_decimal_comma(line: str) -> bool:
    return any("," in field and is_number(field) for field in _fields(line, SPACES)[1:])


def _has_letters(line: str) -> bool:
    return any(map(str.isalpha, line))


def _starts_with_integers(fields: list[str]) -> bool:
    return len(fields) > 1 and is_integer(fields[0]) and is_integer(fields[1])


def _is_numeric(fields: list[str]) -> bool:
    return _starts_with_integers(fields) and all(map(is_number, fields[2:]))
