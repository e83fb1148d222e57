"""What a finding is: one sentence on the graph, with its figures and its nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from graphminer.core.words import label_text

MOST_NODES = 100
FEWEST_NODES = 30  # a smaller graph has no trends to speak of

# What a finding is about: each of its nodes, the dense group that they form, only the first, or
# those that it flags.
Subject = Literal["nodes", "group", "first-node", "flagged"]
# The precedence and subject of findings that were stored before they had these fields.
_BEFORE_PRECEDENCE = {
    "ring": (120, "nodes"),
    "dense-block": (110, "group"),
    "near-clique": (100, "group"),
    "eigenspoke": (90, "group"),
    "dense-core": (80, "group"),
    "light-edges": (70, "first-node"),
    "burst": (60, "first-node"),
    "dominant-pair": (50, "nodes"),
    "heavy-vicinity": (40, "nodes"),
    "near-star": (30, "nodes"),
    "degree-spike": (20, "nodes"),
    "triangle-outlier": (10, "nodes"),
}


@dataclass(frozen=True, kw_only=True)
class Finding:
    """`odd` is false for "this is normal". `nodes` keeps the first 100 labels that it is given.

    `surprise` is minus the decimal logarithm of how many such cases chance would give, if that was
    tested. Of findings about the same nodes, the one with the highest `precedence` is listed, and
    has the others' kinds in `also`. A finding with a precedence of 0 is never merged.

    `rank` is its position among all findings, from 1, and `merged_into` the rank of the one that
    stands for it. `own_surprise` is its surprise before others were merged into it.

    `id` names its case in `Graph.findings` and `Graph.dismiss`, if it is odd.

    `drawing` is a small graph: {"nodes": [label], "edges": [[i, j, weight]], "marked": [i]}.
    """

    kind: str
    text: str
    nodes: Sequence[Any] = ()
    analysis: str = ""  # filled in when `find` has yielded it
    odd: bool
    figures: dict[str, Any] = field(default_factory=dict)
    drawing: dict[str, Any] | None = None
    surprise: float | None = None
    also: list[str] = field(default_factory=list)
    precedence: int = 0
    subject: Subject = "nodes"
    flagged: Sequence[Any] = ()  # of its nodes, if those are its subject
    pattern: int | None = None  # its number in the table of patterns
    period: Sequence[float] | None = None  # the first and last times of its events
    rank: int | None = None  # this and the next two are filled in when the findings are ranked
    merged_into: int | None = None
    own_surprise: float | None = None
    id: str | None = None
    dismissed: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", _plain(self.nodes[:MOST_NODES]))
        object.__setattr__(self, "flagged", _plain(self.flagged[:MOST_NODES]))
        if self.drawing:
            drawing = self.drawing | {"nodes": _plain(self.drawing["nodes"])}
            object.__setattr__(self, "drawing", drawing)


def subject_of(finding: Finding) -> Sequence[Any]:
    """Return the nodes that a finding is about, without those that only dealt with them."""
    if finding.subject == "first-node":
        return finding.nodes[:1]
    return finding.flagged or finding.nodes


def are_apart(one: Sequence[float] | None, other: Sequence[float] | None) -> bool:
    """Tell whether two periods are known, and do not overlap."""
    return one is not None and other is not None and (one[1] < other[0] or other[1] < one[0])


def from_json(record: Mapping[str, Any]) -> Finding:
    if not isinstance(record.get("precedence"), int):
        precedence, subject = _BEFORE_PRECEDENCE.get(record["kind"], (0, "nodes"))
        record = {**record, "precedence": precedence, "subject": subject}
    known = (each.name for each in fields(Finding))
    return Finding(**{name: record[name] for name in known if name in record})


def _plain(labels: Sequence[Any]) -> list[int | str]:
    """A label from a user's table may be a UUID, a date or a decimal, which JSON lacks."""
    return [label if isinstance(label, int | str) else label_text(label) for label in labels]
