"""The options that every reader takes, and the batches and layout that it returns."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
# An integer array promises that each label was written as a plain 64-bit integer, so that
# str(value) gives it back. A list of texts promises nothing, and may hold plain integers too.
Labels = Integers | list[str]
Numbers = NDArray[np.float64]

ENDS = ("source", "target")
MEASURES = ("weight", "length", "time")
EVENT_ROLES = ("amount", "kept")  # of the columns that only a log's events have
SEQUENCE_ROLES = ("sequence", "group", "order")
# How programs write a missing id. NA is not among them, since it may be North America.
MISSING_TEXTS = ("", "NULL", "null", "\\N", "None", "NaN", "nan")
MAX_LABEL_BYTES = 10_000
TOO_LONG = f"is longer than the limit of {MAX_LABEL_BYTES:,} bytes"


def is_too_long(label: str) -> bool:
    # A character takes at most four bytes, so most labels need no encoding.
    return len(label) * 4 > MAX_LABEL_BYTES and len(label.encode()) > MAX_LABEL_BYTES


def is_of_sequence(detail: str) -> bool:
    """Tell whether one of `Roles.details` places a row in a sequence: order, group0, group1, ..."""
    return detail.startswith(("order", "group"))


@dataclass(frozen=True)
class ReadOptions:
    """Holds the user's options for a file. None leaves the choice to the reader."""

    input_format: str | None = None
    delim: str | None = None
    encoding: str | None = None
    header: bool | None = None
    # A column's name, or its number from 1. An end may have several, as in A+B.
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None
    time: str | int | None = None
    unweighted: bool = False
    min_weight: float | None = None  # with one, negative weights are read like any other
    bipartite: bool | None = None
    skip_bad_lines: bool = False
    length: str | int | None = None
    sheet: str | None = None
    amount: str | int | None = None
    events: bool = True  # whether the rows are stored too, if they have times
    keep: tuple[str, ...] = ()  # further columns of the events
    where: str | None = None  # the reader gives the columns that it names, and does not apply it
    split: str | int | None = None  # the column of an end that holds lists, or both, as in A,B
    split_on: str | None = None
    sequence: str | int | None = None
    group: str | int | None = None  # this too may have several columns
    order: str | int | None = None
    preview: bool = False  # whether the first rows are enough

    @property
    def reshapes(self) -> bool:
        """Tell whether the rows are not yet edges, since they have lists or form sequences."""
        return self.split is not None or self.sequence is not None

    @property
    def has_baskets(self) -> bool:
        return self.input_format == "baskets"

    @property
    def reads_lists(self) -> bool:
        """Tell whether a reader is to hand on an array, as JSON, rather than refuse it."""
        return self.split is not None or self.has_baskets

    @property
    def columns(self) -> dict[str, str]:
        """Return the columns that were asked for, by role."""
        roles = (*ENDS, *MEASURES, "split", *SEQUENCE_ROLES)
        values = {role: getattr(self, role) for role in roles}
        return {role: str(value) for role, value in values.items() if value is not None}


@dataclass(frozen=True)
class EdgeBatch:
    """Holds some edges, as columns of equal length.

    `numbers` holds up to three columns. What they mean may depend on all of their values, so the
    `Layout` says it at the end. They are finite, but for a missing time, which is infinity. Dates
    are seconds since 1970.

    `details` may have each row's number as `place`, its `amount`, and `Roles.details`. `cells` has
    the input's own columns that are to be kept or tested, by name, as texts or as Arrow arrays.
    """

    source: Labels
    target: Labels
    numbers: tuple[Numbers, ...] = ()
    details: Mapping[str, Labels | Numbers] = field(default_factory=dict)
    cells: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class NodeBatch:
    """Holds nodes that are declared, with or without an edge."""

    nodes: Labels


Batches = Iterator[EdgeBatch | NodeBatch]


class ColumnUse(NamedTuple):
    """Says what a column of a table is taken for."""

    column: str
    role: str  # one of ENDS, MEASURES, EVENT_ROLES and SEQUENCE_ROLES, or direction or unused
    why: str
    example: str = ""  # its first value


# What the ids of a bipartite graph start with.
LEFT, RIGHT = "left:", "right:"
MIXED = "The graph is mixed: each undirected edge became two directed ones."


class Sides(Enum):
    """Says how many kinds of thing the two ends are, by their names and keys."""

    ONE = auto()
    PERHAPS_TWO = auto()
    TWO = auto()


@dataclass
class Layout:
    """Describes what a reader understood of its input."""

    format: str  # for people: "edge list, tab-separated"
    titles: dict[str, str] = field(default_factory=dict)  # of the columns in use, by role
    undirected: bool = False  # the file itself says so
    directed: bool = False  # the input says so, even if every edge has its reverse
    direction_stated: bool = True  # false where the input does not say if edges have a direction
    bipartite: bool = False  # the store labels targets right:ID, and all other nodes left:ID
    # The index into EdgeBatch.numbers of the weight, the length and the time, where there are any.
    measures: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # guesses to announce
    warnings: list[str] = field(default_factory=list)
    uses: list[ColumnUse] = field(default_factory=list)  # where there are columns to choose from
    ends: tuple[str, str] | None = None  # the titles of the two ends, where those were a choice
    sides: Sides = Sides.ONE
    is_partial: bool = False  # whether a preview stopped before the last row
    offered_weight: str | None = None  # the option that would make a likely column the weight
    # The caller keeps the columns that end up in these roles, and finds their edges by row number.
    kept_roles: tuple[str, ...] = ()
    details: list[str] = field(default_factory=list)  # those of EdgeBatch.details that hold
    rows: int = 0  # the last row's number, if there are details
    has_dates: bool = False  # whether the times were dates, and so are seconds since 1970
    commas_are_decimal: bool = False  # where a number leaves that open
    kept: list[str] = field(default_factory=list)  # the names of the events' further columns
    currency: ColumnUse | None = None
    lists: Sequence[str] = ()  # the ends whose labels are lists, which the store splits
    id_types: dict[str, str] = field(default_factory=dict)  # each end's `Declared.id_type`

    @property
    def columns(self) -> str:
        return self.titled(*ENDS, *SEQUENCE_ROLES, *MEASURES)

    def titled(self, *roles: str) -> str:
        """Say which columns have some roles. The events' key goes by `event`."""
        return ", ".join(
            f"{role} = {title}" for role, title in self.titles.items() if role in roles
        )

    def leave_out(self, role: str, why: str) -> None:
        """Take its role from a column that turns out to be unfit for it, and say so."""
        self.measures.pop(role, None)
        self.details = [name for name in self.details if name != role]
        if title := self.titles.pop(role, None):
            self.note(f"{title} is not used as the {role}, since {why}.")
        self.uses = [
            use._replace(role="unused", why=why) if use.column == title else use
            for use in self.uses
        ]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)


@dataclass(frozen=True)
class CleanFile:
    """Tells an engine how to read a file, and how to prove that it got what the reader would.

    That is so if all lines but `others` are clean, not counting empty ones, and all numbers are
    finite. A clean line fits `pattern`, has at most `longest` characters, and is not `header`.
    """

    path: Path
    separator: str  # a space stands for a space or a tab
    pattern: str  # in syntax that Python, RE2 and Java share
    longest: int
    header: str | None
    others: int
    ends: tuple[int, int]  # columns, from 0
    integers: bool  # if so, the labels must also fit in 64 bits
    numbers: Sequence[int]  # the columns of EdgeBatch.numbers, and then of any amount
    details: Mapping[str, tuple[int, bool]]  # each of Roles.details: its column, and if integers
    # Makes the layout final, given the count of rows and the range of each of `numbers`.
    conclude: Callable[[int, Sequence[tuple[float, float]]], None]


@dataclass(frozen=True)
class GraphStream:
    """Streams a graph. `layout` is final only once `batches` is exhausted."""

    batches: Batches
    layout: Layout
    clean: CleanFile | None = None  # lets an engine read the file in place of `batches`
