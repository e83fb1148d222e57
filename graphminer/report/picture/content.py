"""What is to be drawn, before it has places or colours."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Node(NamedTuple):
    id: str
    name: str  # its label, which is the id unless it has a name
    color: Any  # the value that chooses its colour, or None
    size: Any
    details: dict[str, Any]
    community: Any = None
    is_right: bool = False  # in a bipartite graph
    is_start: bool = False


class DrawnEdge(NamedTuple):
    source: int  # a position among the nodes
    target: int
    weight: float


@dataclass(frozen=True)
class Content:
    title: str
    nodes: list[Node]
    edges: list[DrawnEdge]
    directed: bool
    color_by: str
    size_by: str
    width_by: str
    color_is_quantity: bool = False
    notes: list[str] = field(default_factory=list)  # what is shown, and what was left out
