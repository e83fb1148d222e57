"""What a finding is: one sentence on the graph, with its figures and its nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from graphminer.core.words import label_text

MOST_NODES = 100
FEWEST_NODES = 30  # a smaller graph has no trends to speak of


@dataclass(frozen=True, kw_only=True)
class Finding:
    """`odd` is false for "this is normal". `nodes` keeps the first 100 labels that it is given.

    `surprise` is minus the decimal logarithm of how many such cases chance would give, if that was
    tested. `also` has the other kinds under which the same nodes were seen.

    `drawing` is a small graph: {"nodes": [label], "edges": [[i, j, weight]], "marked": [i]}.
    """

    kind: str
    text: str
    nodes: Sequence[Any] = ()
    analysis: str
    odd: bool
    figures: dict[str, Any] = field(default_factory=dict)
    drawing: dict[str, Any] | None = None
    surprise: float | None = None
    also: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", _plain(self.nodes[:MOST_NODES]))
        if self.drawing:
            drawing = self.drawing | {"nodes": _plain(self.drawing["nodes"])}
            object.__setattr__(self, "drawing", drawing)


def from_json(record: Mapping[str, Any]) -> Finding:
    known = (each.name for each in fields(Finding))
    return Finding(**{name: record[name] for name in known if name in record})


def _plain(labels: Sequence[Any]) -> list[int | str]:
    """A label from a user's table may be a UUID, a date or a decimal, which JSON lacks."""
    return [label if isinstance(label, int | str) else label_text(label) for label in labels]
