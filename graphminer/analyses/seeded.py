"""Analyses that start from nodes which the user names."""

from typing import ClassVar

from graphminer.analyses.base import Run
from graphminer.core.errors import InputError
from graphminer.core.queries import SqlFile, Table
from graphminer.core.settings import Nodes, Settings, option

SQL = SqlFile("analyses/seeded")
_NAMED = 3


class Seeded(Settings):
    sources: Nodes | None = option(
        None, "The node or nodes to start from.", flag="from", in_analyze=True
    )

    is_local: ClassVar[bool] = False  # whether it must not read all nodes

    def reason_to_skip(self) -> str | None:
        return None if self.sources else "it needs --from, the node to start from"

    def check_graph(self, run: Run) -> None:
        if self.sources:
            self.seeds(run)

    def seeds(self, run: Run) -> Table:
        """Return the ids of the nodes to start from."""
        return run.cached(self._find_seeds)

    def _find_seeds(self, run: Run) -> Table:
        graph, label = run.graph, run.graph.label
        given = SQL.keyed(written=graph.ingest({"label": "text"}, [[self._labels]]), label=label)
        known = graph.directory if self.is_local else SQL.labels(nodes=graph.nodes, label=label)
        seeds = graph.table(SQL.found(given=given, known=known, label=label))
        if seeds.rows < len(self._labels) and (
            rows := graph.rows(SQL.missing(given=given, found=seeds))
        ):
            missing = [repr(text) for (text,) in rows]
            raise InputError(
                f"The graph {run.graph_name} has no node {' or '.join(missing[:_NAMED])}. "
                "Write each label as it is in the edges, with a space between labels."
            )
        return seeds

    @property
    def origin(self) -> str:
        """These are the nodes, as a headline names them."""
        labels = self._labels
        return ", ".join(labels) if len(labels) <= _NAMED else f"{len(labels):,} nodes"

    @property
    def _labels(self) -> list[str]:
        assert isinstance(self.sources, tuple | None)
        return list(self.sources or ())
