"""Runs each detector of patterns that a graph has the columns for."""

from collections.abc import Iterator
from typing import Any

from graphminer.analyses.anomalies.amounts import least_amount, usual_amounts
from graphminer.analyses.anomalies.blocks import dense_blocks
from graphminer.analyses.anomalies.bursts import bursts
from graphminer.analyses.anomalies.light_edges import light_edges
from graphminer.analyses.anomalies.rings import rings
from graphminer.analyses.base import ResultTable, Run
from graphminer.core.queries import Name, Query, SqlFile, Table

SQL = SqlFile("analyses/anomalies/flags")


class Patterns:
    """`members` has the nodes of what was found, and `counts` each kind that was looked for."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.members = run.graph.table(SQL.no_members())
        self.counts: dict[str, int] = {}
        self.median_amount: float | None = None
        self.usual_blocks = 0

    @property
    def summary(self) -> dict[str, Any]:
        return {
            "patterns": self.counts,
            "median_amount": self.median_amount,
            "usual_blocks": self.usual_blocks,
        }

    def tables(self, egonets: Table, surprises: Query) -> dict[str, ResultTable]:
        """Return the flagged nodes, OddBall's among them, and the patterns."""
        flags = SQL.flags(members=self.members, egonets=egonets, surprises=surprises)
        patterns = SQL.patterns(members=self.members)
        labelled = self._run.labelled
        return {
            "flags": ResultTable(labelled(flags), ("node", "kind"), ("-surprise",), "kind"),
            "patterns": ResultTable(labelled(patterns, "node"), ("pattern", "place", "node")),
        }

    def detect(self, egonets: Table) -> None:
        graph = self._run.graph
        for kind, queries in self._detectors(egonets) if graph.facts.edges else ():
            self.counts[kind] = 0
            for found in queries:
                graph.append(self.members, SQL.members(kind=kind, found=found))
        if self.members.rows:
            self.counts |= dict(graph.rows(SQL.counts(members=self.members)))

    def _detectors(self, egonets: Table) -> Iterator[tuple[str, list[Query]]]:
        run, graph, facts = self._run, self._run.graph, self._run.graph.facts
        if facts.weighted and facts.directed:
            run.progress("rings")
            if weights := usual_amounts(graph, Name("weight")):
                yield "ring", rings(graph, weights.median, egonets)
        if facts.timed:
            run.progress("bursts")
            if (found := bursts(graph)) is not None:
                yield "burst", found
        run.progress("dense blocks")
        blocks, self.usual_blocks = dense_blocks(graph)
        yield "dense-block", blocks
        if facts.weighted and facts.has_lengths:
            run.progress("light edges")
            if amounts := usual_amounts(graph, least_amount(run.reading)):
                self.median_amount = amounts.median
                yield "light-edges", light_edges(graph, amounts)
