"""What every source of edges takes and gives."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Protocol

from graphminer.engines.base import Engine
from graphminer.queries import Relation
from graphminer.readers import Layout, ReadOptions
from graphminer.store.catalog import Origin


@dataclass(frozen=True)
class LoadOptions:
    read: ReadOptions
    directed: bool | None = None
    nodes: str | None = None


@dataclass(frozen=True)
class Lines:
    """Edges as they were listed, with their labels and their repeats."""

    edges: Relation  # source, target, and weight and time if there are any
    layout: Layout
    weighted: bool
    timed: bool
    nodes: list[Relation] = field(default_factory=list)  # node


class Source(Protocol):
    @property
    def stem(self) -> str: ...

    @property
    def options(self) -> LoadOptions: ...

    def origin(self) -> Origin: ...

    def lines(self, engine: Engine) -> Lines: ...
