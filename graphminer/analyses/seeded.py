"""Analyses that start from nodes which the user names."""

from typing import ClassVar

from graphminer.analyses.base import AnalysisSettings, Run
from graphminer.core.errors import NotInGraph
from graphminer.core.queries import SqlFile, Table
from graphminer.core.settings import Nodes, option
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/seeded")
_NAMED = 3


class Seeded(AnalysisSettings):
    sources: Nodes | None = option(
        None, "The node or nodes to start from.", flag="from", in_analyze=True
    )

    is_local: ClassVar[bool] = False  # whether it must not read all nodes

    def reason_to_skip(self) -> str | None:
        if self.sources:
            return None
        return f"it needs {self.setting('sources')}, the node to start from"

    def check_graph(self, run: Run) -> None:
        if self.sources:
            self.start_nodes(run)

    def start_nodes(self, run: Run) -> Table:
        return run.cached(self._find_start_nodes)

    def _find_start_nodes(self, run: Run) -> Table:
        return find_nodes(run.graph, run.graph_name, self.sources, by_index=self.is_local)

    @property
    def origin(self) -> str:
        return in_words(self.sources)


def find_nodes(
    graph: GraphTables, graph_name: str, nodes: Nodes | None, *, by_index: bool = False
) -> Table:
    """Return the ids of the nodes in a setting, all of which must be in the graph."""
    label, labels = graph.label, _labels(nodes)
    given = SQL.keyed(written=graph.ingest({"label": "text"}, [[labels]]), label=label)
    known = graph.directory if by_index else SQL.labels(nodes=graph.nodes, label=label)
    found = graph.table(SQL.found(given=given, known=known, label=label))
    if found.rows < len(labels) and (rows := graph.rows(SQL.missing(given=given, found=found))):
        missing = [repr(text) for (text,) in rows]
        raise NotInGraph(
            f"The graph {graph_name} has no node {' or '.join(missing[:_NAMED])}. "
            "Write each label as it is in the edges, with a space between labels."
        )
    return found


def in_words(nodes: Nodes | None) -> str:
    """Name the nodes in a setting, as a headline does."""
    labels = _labels(nodes)
    return ", ".join(labels) if len(labels) <= _NAMED else f"{len(labels):,} nodes"


def _labels(nodes: Nodes | None) -> list[str]:
    assert isinstance(nodes, tuple | None)
    return list(nodes or ())
