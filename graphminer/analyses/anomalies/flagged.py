"""The egonets that OddBall flagged, fetched in bounded size."""

from __future__ import annotations

from typing import Any, NamedTuple

from graphminer.core.queries import SqlFile
from graphminer.report.findings.groups import drawing
from graphminer.report.view import Source

SQL = SqlFile("analyses/anomalies/report")
_MOST_FETCHED = 5000


class Flagged(NamedTuple):
    """A row of the table of anomalies."""

    id: int
    label: Any
    kind: str
    neighbors: int
    edges: int
    weight: float
    score: float
    eigenvalue: float | None


class Neighbor(NamedTuple):
    """Its figures count only the links inside the egonet."""

    id: int
    label: Any
    links: int
    heaviest: float
    shared: float


def flagged(source: Source, kind: str) -> list[Flagged]:
    """The highest score first."""
    rows = source.rows(
        SQL.flagged(
            egonets=source.table("anomalies"),
            nodes=source.graph.forms.nodes,
            kind=kind,
            eigenvalue=source.finished.settings["eigenvalue"],
            limit=_MOST_FETCHED,
        )
    )
    return [Flagged(*row) for row in rows]


class Egonet:
    """`ring` has the neighbours: by falling `links` or `heaviest`, or else in a scrambled order."""

    def __init__(self, source: Source, centre: Flagged, by: str | None) -> None:
        forms = source.graph.forms
        self._source, self._centre = source, centre
        self._links = forms.engine.table(SQL.egonet(links=forms.links, centre=centre.id))
        rows = source.rows(
            SQL.ring(
                egonet=self._links,
                nodes=forms.nodes,
                centre=centre.id,
                by=by,
                limit=_MOST_FETCHED,
            )
        )
        self.ring = [Neighbor(*row) for row in rows]

    def links_among(self, ids: list[int]) -> int:
        return int(self._source.rows(SQL.count_among(egonet=self._links, ids=ids))[0][0])

    def drawn(self, neighbors: list[Neighbor], marked: set[int]) -> dict[str, Any]:
        labels = {self._centre.id: self._centre.label} | {node.id: node.label for node in neighbors}
        return drawing(self._source, self._links, labels, marked)
