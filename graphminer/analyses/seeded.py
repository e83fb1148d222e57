"""Analyses that start from nodes which the user names."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from graphminer.analyses.base import Work
from graphminer.core.errors import InputError
from graphminer.core.queries import SqlFile, Table
from graphminer.core.settings import Nodes, Settings, option

SQL = SqlFile("analyses/seeded")
_NAMED = 3


@dataclass(frozen=True, kw_only=True)
class Seeded(Settings):
    sources: Nodes | None = option(
        None, "The node or nodes to start from.", flag="from", in_analyze=True
    )

    is_local: ClassVar[bool] = False  # whether it must not read all nodes

    def reason_to_skip(self) -> str | None:
        return None if self.sources else "it needs --from, the node to start from"

    def check_graph(self, work: Work) -> None:
        if self.sources:
            self.seeds(work)

    def seeds(self, work: Work) -> Table:
        """Return the ids of the nodes to start from."""
        return work.cached(self._find_seeds)

    def _find_seeds(self, work: Work) -> Table:
        directory = work.graph.directory if self.is_local else None
        engine = work.graph.engine
        label = work.graph.label
        written = engine.ingest({"label": "text"}, [[self._labels]])
        given = SQL.keyed(given=written, label=label, with_priors=False)
        known = directory or SQL.labels(nodes=work.graph.nodes, label=label)
        seeds = engine.table(SQL.found(given=given, known=known, label=label))
        if seeds.rows < len(self._labels) and (
            rows := work.rows(SQL.missing(given=given, found=seeds))
        ):
            missing = [repr(text) for (text,) in rows]
            raise InputError(
                f"The graph {work.loaded.name} has no node {' or '.join(missing[:_NAMED])}. "
                "Write each label as it is in the edges, with a space between labels."
            )
        return seeds

    @property
    def origin(self) -> str:
        """The nodes, for a headline."""
        labels = self._labels
        return ", ".join(labels) if len(labels) <= _NAMED else f"{len(labels):,} nodes"

    @property
    def _labels(self) -> list[str]:
        assert isinstance(self.sources, tuple | None)
        return list(self.sources or ())
