"""What every source of edges takes and gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from graphminer.core.queries import Query, Relation, SqlFile
from graphminer.engines.base import Engine
from graphminer.readers import Layout, ReadOptions
from graphminer.store.catalog import Origin
from graphminer.store.load.user_table import UserTable

SQL = SqlFile("store/build")


@dataclass(frozen=True)
class LoadOptions:
    read: ReadOptions
    directed: bool | None = None
    nodes: str | UserTable | None = None  # a file or a table that lists nodes


@dataclass(frozen=True)
class RawEdges:
    """Edges as they were listed, with their labels and their repeats."""

    edges: Relation  # source, target, and the measures
    layout: Layout
    measures: Sequence[str] = ()  # those of weight, length and time that there are
    nodes: list[Relation] = field(default_factory=list)  # node

    def as_text(self, source_prefix: str = "", target_prefix: str = "") -> RawEdges:
        """Make the labels text. A node that is declared by itself gets the sources' prefix."""
        prefixes = {"source": source_prefix, "target": target_prefix}
        return replace(
            self,
            edges=relabelled(self.edges, prefixes, self.measures),
            nodes=[relabelled(nodes, {"node": source_prefix}) for nodes in self.nodes],
        )


class EdgeSource(Protocol):
    stem: str  # what the graph is named after, by default
    options: LoadOptions

    def origin(self) -> Origin: ...

    def lines(self, engine: Engine) -> RawEdges: ...


def relabelled(rows: Relation, prefixes: Mapping[str, str], others: Sequence[str] = ()) -> Query:
    return SQL.relabelled(rows=rows, prefixes=prefixes, others=others)
