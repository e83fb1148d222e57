"""What a page embeds beside its summary: the rows behind each finding, and some nodes' profiles."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

# Whose rows they are: a detector's or a trace's own, those among some nodes, or those at them.
Scope = Literal["own", "among", "at"]
PERIODS = 60  # of a timeline


class Line(NamedTuple):
    """An event, or in a graph without events an edge, whose weight is its amount."""

    event: Any
    source: Any
    target: Any
    amount: float | None
    time: float | None
    others: Sequence[Any] = ()

    @property
    def in_time(self) -> tuple[bool, float]:
        return self.time is None, self.time or 0


@dataclass(frozen=True)
class Evidence:
    """The figures are those of all rows, and `lines` has the largest, from the largest."""

    scope: Scope
    count: int
    total: float | None
    first_time: float | None
    last_time: float | None
    other_columns: Sequence[str]
    lines: list[Line] = field(default_factory=list)
    timeline: dict[int, int] = field(default_factory=dict)  # the rows in each of PERIODS


class Partner(NamedTuple):
    node: Any
    events: int
    total: float | None
    first_time: float | None
    last_time: float | None


@dataclass(frozen=True)
class Profile:
    """A node. Its partners, and how many there are in all, go by `in` and `out`, or by `with`."""

    attributes: dict[str, Any]
    scores: dict[str, Any]
    groups: dict[str, Any]
    partners: dict[str, list[Partner]] = field(default_factory=dict)
    partner_counts: dict[str, int] = field(default_factory=dict)


@dataclass
class Dossier:
    """Findings go by their ranks here, and nodes by their labels as text."""

    has_events: bool = False
    mixes_currencies: bool = False
    currency_column: str | None = None
    is_stored: bool = False  # whether a command can name the graph
    parent_source: str | None = None  # of the graph that this one was made from
    evidence: dict[int, Evidence] = field(default_factory=dict)
    searched: set[int] = field(default_factory=set)  # those whose rows were looked for
    members: dict[int, list[str]] = field(default_factory=dict)  # the first of each finding
    sizes: dict[int, int] = field(default_factory=dict)  # the number of all its members
    profiles: dict[str, Profile] = field(default_factory=dict)  # from the most important
    names: dict[str, str] = field(default_factory=dict)
