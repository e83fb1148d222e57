"""Which column holds what, from the options and the usual names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from graphminer.errors import InputError, UsageError
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions

# Pairs, since `subject` or `source` alone may well describe an edge rather than start it.
_ENDS = [
    ("source", "target"),
    ("from", "to"),
    *product(
        ("source", "src", "from", "origin", "sender"),
        ("target", "dst", "tgt", "trg", "dest", "destination", "to", "receiver", "recipient"),
    ),
    *((f"{word}1", f"{word}2") for word in ("node", "vertex", "id", "user", "protein", "gene")),
    ("nodea", "nodeb"),
    ("start", "end"),
    ("head", "tail"),
    ("subject", "object"),
    ("parent", "child"),
    ("follower", "followee"),
    ("caller", "callee"),
    ("citing", "cited"),
]
_END_SUFFIXES = ("", "id", "node", "nodeid", "vertex", "name", "label")
_WEIGHTS = ("weight", "weights", "edgeweight", "wt", "w", "value", "count")
_TIMES = ("time", "timestamp", "datetime", "date", "ts", "unixtime", "unixts", "epoch")


@dataclass(frozen=True)
class Columns:
    """Indexes from 0."""

    source: int
    target: int
    weight: int | None = None
    time: int | None = None


def choose_columns(names: Sequence[str], options: ReadOptions, place: str) -> Columns:
    """Choose by the options, else by the usual names, else take the first two columns.

    A column with no name is "". `place` is the file or table, for messages.
    """
    if len(names) < 2:
        raise InputError(f"{place} has only one column, and an edge needs a source and a target.")
    chosen: dict[str, int] = {}
    for role, wanted in _wanted(options).items():
        index = _find_wanted(names, role, wanted, place)
        for other, taken in chosen.items():
            if taken == index:
                raise UsageError(
                    f"--{other} and --{role} both name column {index + 1}. Give each its own."
                )
        chosen[role] = index

    def offer(role: str, indexes: Iterable[int | None]) -> None:
        for index in indexes:
            if role not in chosen and index is not None and index not in chosen.values():
                chosen[role] = index

    ends = _usual_ends(names) or ()
    for role, index in zip(("source", "target"), ends, strict=False):
        offer(role, [index])
    weight, time = find_named(names, _WEIGHTS), find_named(names, _TIMES)
    # An unnamed column among named ones is a data frame's row numbers.
    spare = sorted(range(len(names)), key=lambda i: (i in (weight, time), not names[i]))
    for role in ("source", "target"):
        offer(role, [*ends, *(spare if len(names) > 2 else (0, 1))])
        if role not in chosen:
            raise InputError(f"{place} has no column left for the {role}. Check the options.")
    _refuse_half_a_pair(names, chosen, options, place)
    offer("weight", [weight])
    offer("time", [time])
    if options.unweighted:
        chosen.pop("weight", None)
    _refuse_twins(names, {r: i for r, i in chosen.items() if r not in _wanted(options)}, place)
    return Columns(**chosen)


def names_edges(names: Sequence[str], options: ReadOptions) -> bool:
    """Whether a row has the names that the options ask for, or the usual ones."""
    if asked := names_asked(options):
        return {plain(name) for name in asked} <= {plain(name) for name in names}
    return _usual_ends(names) is not None


def names_asked(options: ReadOptions) -> list[str]:
    """The columns that the options give by name rather than by number."""
    return [str(wanted) for wanted in _wanted(options).values() if _number(wanted) is None]


def find_named(names: Sequence[str], candidates: Iterable[str]) -> int | None:
    """The column of the first candidate that is there, whatever its case and spacing."""
    plain_names = [plain(name) for name in names]
    return next((plain_names.index(name) for name in candidates if name in plain_names), None)


def plain(name: str) -> str:
    """A name without case, spacing, punctuation or a closing remark such as "(kg)"."""
    return re.sub(r"(?<=\w)\s*\([^()]*\)$|[\W_]", "", name.casefold())


def _usual_ends(names: Sequence[str]) -> tuple[int, int] | None:
    indexes = {plain(name): index for index, name in reversed(list(enumerate(names)))}
    for (source, target), suffix in product(_ENDS, _END_SUFFIXES):
        if source + suffix in indexes and target + suffix in indexes:
            ends = indexes[source + suffix], indexes[target + suffix]
            # After two other columns, a bare start and end are a span of time.
            if source + suffix != "start" or min(ends) < 2:
                return ends
    return None


def _wanted(options: ReadOptions) -> dict[str, str | int]:
    roles = ("source", "target", "weight", "time")
    return {role: value for role in roles if (value := getattr(options, role)) is not None}


def _number(wanted: str | int) -> int | None:
    return int(wanted) if re.fullmatch(r"-?[0-9]{1,9}", str(wanted)) else None


def _find_wanted(names: Sequence[str], role: str, wanted: str | int, place: str) -> int:
    number = _number(wanted)
    if number is not None and number < 1:
        raise UsageError(f"--{role} {wanted} is no column: they are numbered from 1.")
    if number is not None and number <= len(names):
        return number - 1
    if wanted in names:
        return names.index(wanted)
    if (key := plain(str(wanted))) and (index := find_named(names, [key])) is not None:
        return index
    known = ", ".join(map(shown, names[:30])) if any(names) else f"numbered 1 to {len(names)}"
    raise InputError(
        f"{place} has no column {shown(str(wanted))} for --{role}. Its columns are {known}."
    )


def _refuse_half_a_pair(
    names: Sequence[str], ends: dict[str, int], options: ReadOptions, place: str
) -> None:
    """In `source,weight` the target is missing: the weights are no nodes."""
    pair = {plain(names[ends[role]]) for role in ("source", "target")}
    guessed = options.source is None and options.target is None
    named = pair & {"source", "src", "from", "target", "dst", "tgt", "to"}
    if guessed and named and pair & {"weight", *_TIMES}:
        raise InputError(
            f"{place} has a column for only one end of an edge, among "
            f"{', '.join(map(shown, names[:30]))}. Add the other, or pass --source and --target."
        )


def _refuse_twins(names: Sequence[str], guessed: dict[str, int], place: str) -> None:
    for role, index in guessed.items():
        twins = [i for i, name in enumerate(names) if name and name == names[index]]
        if len(twins) > 1 and not set(twins) <= set(guessed.values()):
            raise InputError(
                f"{place} has {len(twins)} columns named {shown(names[index])}. "
                f"Choose one by its number, as in --{role} {index + 1}."
            )
