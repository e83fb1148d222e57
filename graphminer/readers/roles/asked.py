"""The columns that the options name."""

import re
from collections.abc import Sequence
from itertools import combinations

from graphminer.core.errors import InputError, UsageError
from graphminer.core.messages import ref
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.roles.names import find_named, plain, usual_ends

# The options that take several columns, and what stands between those.
_JOINERS = {"source": "+", "target": "+", "group": "+", "split": ","}
_MAY_SHARE = {("weight", "length"), ("time", "order"), ("source", "split"), ("target", "split")}


def asked_columns(
    names: Sequence[str], options: ReadOptions, place: str
) -> dict[str, tuple[int, ...]]:
    """Find the columns that the options name, by role."""
    asked = {role: _found(names, role, wanted, place) for role, wanted in options.columns.items()}
    for one, other in combinations(asked, 2):
        # Two ids may share a part, such as a tenant.
        if asked[one] == asked[other] and (one, other) not in _MAY_SHARE:
            raise UsageError(
                f"{ref(one)} and {ref(other)} both name column {asked[one][0] + 1}. Give each its "
                "own."
            )
    return asked


def column_asked(names: Sequence[str], option: str, wanted: str, place: str) -> int:
    """Find the one column that an option such as --amount names."""
    return _found(names, option, wanted, place)[0]


def names_edges(names: Sequence[str], options: ReadOptions) -> bool:
    """Return whether a row has the names that the options ask for, or the usual ones."""
    if by_name := names_asked(options):
        return all(_find(names, role, wanted) for role, wanted in by_name.items())
    return any(usual_ends(names))


def names_asked(options: ReadOptions) -> dict[str, str]:
    """Return the columns that the options give by name rather than by number."""
    return {
        role: wanted
        for role, wanted in options.columns.items()
        if any(_number(part) is None for part in wanted.split(_JOINERS.get(role, "+")))
    }


def _found(names: Sequence[str], role: str, wanted: str, place: str) -> tuple[int, ...]:
    if (number := _number(wanted)) is not None and number < 1:
        raise UsageError(f"{ref(role, wanted)} is no column: they are numbered from 1.")
    if not (found := _find(names, role, wanted)):
        listed = ", ".join(map(shown, names[:30]))
        raise InputError(
            f"{place} has no column {shown(wanted)} for {ref(role)}. Its columns are "
            f"{listed if any(names) else f'numbered 1 to {len(names)}'}."
        )
    return found


def _number(wanted: str) -> int | None:
    return int(wanted) if re.fullmatch(r"-?[0-9]{1,9}", wanted) else None


def _find(names: Sequence[str], role: str, wanted: str) -> tuple[int, ...]:
    if (joiner := _JOINERS.get(role)) and joiner in wanted and wanted not in names:
        parts = [_find_one(names, part.strip()) for part in wanted.split(joiner)]
        if all(parts):
            return sum(parts, ())
    return _find_one(names, wanted)


def _find_one(names: Sequence[str], wanted: str) -> tuple[int, ...]:
    if (number := _number(wanted)) is not None and 1 <= number <= len(names):
        return (number - 1,)
    if wanted and wanted in names:
        return (names.index(wanted),)
    index = find_named(names, [plain(wanted)]) if plain(wanted) else None
    return () if index is None else (index,)
