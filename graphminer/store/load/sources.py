"""What every source of edges takes and gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, Protocol, Self

from graphminer.core.clock import Clock
from graphminer.core.messages import as_flag, ref, spelled
from graphminer.core.queries import Relation, SqlFile
from graphminer.core.settings import InMemory, Settings, option
from graphminer.engines.base import Engine
from graphminer.readers import Layout, ReadOptions
from graphminer.store.catalog import Origin
from graphminer.store.graph import LoadedGraph
from graphminer.store.load.user_table import UserTable

SQL = SqlFile("store/build")


class Projection(Settings):
    onto: Literal["left", "right"] = option("left", "The side whose nodes stay.")
    weighting: Literal["count", "jaccard", "lift", "newman"] = option("count", "An edge's weight.")
    min_count: int = option(1, "The fewest neighbours that two nodes must share.", at_least=1)
    max_group: int | None = option(None, "The most neighbours that a shared one has.", at_least=2)


@dataclass(frozen=True)
class LoadOptions:
    """With a source, these are a graph's recipe: its roles, direction, filter and projection."""

    read: ReadOptions
    directed: bool | None = None
    nodes: str | UserTable | InMemory | None = None  # a file, table or frame that lists nodes
    since: str | None = None  # both as they were given, so that a span moves with the log
    until: str | None = None
    projection: Projection | None = None

    @property
    def filter(self) -> str:
        """This has the flags that choose some of the rows, if any do."""
        given = {"where": self.read.where, "since": self.since, "until": self.until}
        flags = (ref(**{name: value}) for name, value in given.items() if value)
        return spelled(" ".join(flags), as_flag)

    @property
    def derivation(self) -> str:
        """This has the flags that make it another graph than its source's whole."""
        settings, usual = self.projection.as_json() if self.projection else {}, Projection()
        chosen = {
            key: x for key, x in settings.items() if key == "onto" or x != getattr(usual, key)
        }
        return f"{self.filter} {spelled(ref(**chosen), as_flag) if chosen else ''}".strip()

    def as_keywords(self) -> dict[str, Any]:
        """Return the keywords of a load that give these options. A frame of nodes goes by `-`."""
        defaults = asdict(ReadOptions())
        keywords = {
            key: value for key, value in asdict(self.read).items() if value != defaults[key]
        }
        is_passing = self.nodes == "-" or isinstance(self.nodes, InMemory)
        is_file = isinstance(self.nodes, str) and not is_passing
        others = {
            "directed": self.directed,
            "undirected": self.directed is False,
            "nodes": str(Path(str(self.nodes)).absolute()) if is_file else is_passing and "-",
            "node_table": isinstance(self.nodes, UserTable) and self.nodes.text,
            "since": self.since,
            "until": self.until,
            "project": self.projection and self.projection.as_json(),
        }
        return keywords | {key: value for key, value in others.items() if value}


@dataclass(frozen=True)
class RawEdges:
    """Edges as they were listed, with their labels and their repeats."""

    edges: Relation  # source, target, and the `columns`
    layout: Layout
    # Any of the measures, of `EdgeBatch.details`, and of attribute0, attribute1, ...
    columns: Sequence[str] = ()
    nodes: list[Relation] = field(default_factory=list)  # node
    # Rows of a line's place and its attribute0, attribute1, ..., and the attributes' names.
    attributes: tuple[Relation, list[str]] | None = None
    id_type: dict[str, Any] = field(default_factory=dict)  # see Reading.id_type
    own: Mapping[str, str] = field(default_factory=dict)  # the input's names for some `columns`
    offered: Sequence[str] = ()  # the names that a condition may use, if not the input's
    unfiltered: Callable[[], RawEdges] | None = None  # all lines, if these are a selection
    clock: Clock | None = None  # once it is settled
    parent: LoadedGraph | None = None  # the graph that these are a part of
    lone_targets: Sequence[Relation] = ()  # like `nodes`, but on the targets' side

    @property
    def amount(self) -> str | None:
        """This is the column that gives the events their amounts."""
        return next((role for role in ("amount", "weight") if role in self.columns), None)

    def as_text(self, source_prefix: str = "", target_prefix: str = "") -> Self:
        """Make the labels text. The `nodes` get the sources' prefix."""
        prefixes = {"source": source_prefix, "target": target_prefix}
        relabel = partial(SQL.relabelled, others=())
        return replace(
            self,
            edges=SQL.relabelled(rows=self.edges, prefixes=prefixes, others=self.columns),
            nodes=[relabel(rows=x, prefixes={"node": source_prefix}) for x in self.nodes],
            lone_targets=[
                relabel(rows=x, prefixes={"node": target_prefix}) for x in self.lone_targets
            ],
        )


class EdgeSource(Protocol):
    stem: str  # what the graph is named after, by default
    options: LoadOptions

    def origin(self) -> Origin: ...

    def locator(self) -> dict[str, Any]:
        """Say where to read it again: its path, table, query or graph, and any source_db."""

    def lines(self, engine: Engine) -> RawEdges: ...
