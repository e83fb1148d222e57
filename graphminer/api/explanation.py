"""What a graph's stored results say of one node: see sql/export/explanation.sql."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from graphminer.analyses.seeded import find_nodes
from graphminer.api.stored_findings import all_findings
from graphminer.core.messages import spelled
from graphminer.core.queries import Record, SqlFile
from graphminer.core.words import label_text
from graphminer.export.columns import NodeColumns, node_columns
from graphminer.report.findings import subject_of
from graphminer.report.findings.shortlist import shortlist
from graphminer.report.history.tables import read_history
from graphminer.store.catalog import ATTRIBUTES, EVENTS
from graphminer.store.graph import LoadedGraph
from graphminer.store.reopening import readers_of

SQL = SqlFile("export/explanation")
FINDING_FIELDS = "kind", "text", "nodes", "analysis", "odd", "surprise", "also", "id", "dismissed"
_GROUPS = ("component", "community")


class Explanation:
    """Needs the graph's lock. Each list of neighbours has at most `top`."""

    def __init__(self, graph: LoadedGraph, node: object, top: int) -> None:
        self._graph, self._rows, self._top = graph, graph.tables.rows, top
        found = find_nodes(graph.tables, graph.name, (label_text(node),))
        ((id, self._label),) = self._rows(SQL.found(found=found, nodes=graph.tables.nodes))
        self._given = {"nodes": graph.tables.nodes, "id": id}
        self._present = graph.table_names()

    def as_json(self) -> dict[str, Any]:
        parts: dict[str, dict[str, Any]] = {"attributes": {}, "scores": {}, "groups": {}}
        for table in node_columns(self._graph):
            for part, title, value in self._values(table):
                parts[part][title] = value
        directed = self._graph.entry.facts.directed
        outward = self._links(reverse=False)
        if (events := self._graph.entry.events) and events.mixes_currencies:
            self._graph.engine.listener.warn("A link's total may add up several currencies.")
        return {
            "graph": self._graph.name,
            **next(self._named([(self._label,)])),
            **parts,
            "links": {"in": self._links(reverse=True) if directed else outward, "out": outward},
            "pagerank_from": self._pagerank_from(),
            "flags": self._flags(),
            "findings": self._findings(),
            **({"prediction": found} if (found := self._prediction()) else {}),
        }

    def _values(self, table: NodeColumns) -> Iterator[tuple[str, str, Any]]:
        own = SQL.own_row(table=table.table, **self._given)
        if not (rows := self._rows(own)):
            return
        values = dict(zip(table.columns, rows[0][1:], strict=True))
        if table.name == ATTRIBUTES:
            yield from (("attributes", *pair) for pair in values.items())
            return
        columns = list(table.columns.values())
        ((total, *counts),) = self._rows(
            SQL.compared(table=table.table, own=own, columns=columns, groups=_GROUPS)
        )
        for (title, value), column, count in zip(values.items(), columns, counts, strict=True):
            if value is None:
                continue
            if column.name in _GROUPS:
                yield "groups", title, {"id": value, "size": count}
            else:
                rank = None if column.kind == "text" else count + 1
                yield "scores", title, {"value": value, "rank": rank, "of": total}

    def _arcs(self, reverse: bool) -> Any:
        graph = self._graph
        return SQL.arcs(
            edges=graph.tables.edges, directed=graph.entry.facts.directed, reverse=reverse
        )

    def _links(self, *, reverse: bool) -> list[dict[str, Any]]:
        heaviest = SQL.heaviest(arcs=self._arcs(reverse), limit=self._top, **self._given)
        if not (facts := self._graph.entry.events) or EVENTS not in self._present:
            return list(self._named(self._rows(heaviest), "weight"))
        directed = self._graph.entry.facts.directed
        near, far = ("target", "source") if reverse else ("source", "target")
        given = {"near": near, "far": far, "both_ways": not (directed or facts.mirrored)}
        events = self._graph.table(EVENTS)
        rows = self._rows(SQL.with_events(links=heaviest, events=events, **given, **self._given))
        return list(self._named(rows, "weight", "count", "total", "first_time", "last_time"))

    def _pagerank_from(self) -> list[dict[str, Any]]:
        if "pagerank" not in self._present:
            return []
        settings = self._graph.entry.results["pagerank"].settings
        givers = SQL.givers(
            arcs=self._arcs(settings.get("reverse", False)),
            ranks=self._graph.table("pagerank"),
            damping=settings["damping"],
            limit=self._top,
            **self._given,
        )
        return list(self._named(self._rows(givers), "gives", "share"))

    def _prediction(self) -> dict[str, Any] | None:
        graph = self._graph
        if not {"predict", "predict_effects"} <= set(self._present):
            return None
        record, scores = graph.entry.results["predict"], graph.table("predict")
        ((_, score, is_known, reasons),) = self._rows(SQL.own_row(table=scores, **self._given))
        ((ahead, unknown),) = self._rows(SQL.place_among_unknown(scores=scores, score=score))
        effects = readers_of(graph, {"predict_effects": graph.table("predict_effects")})
        (table,) = effects.values()
        return {
            "score": score,
            "rank": ahead + 1,
            "of": unknown + is_known,
            "known": is_known,
            "reasons": reasons,
            "headline": spelled(record.headline),
            "lift": record.summary.get("lift", []),
            "effects": [dict(zip(table.names, row, strict=True)) for row in table.top(self._top)],
        }

    def _flags(self) -> list[dict[str, Any]]:
        if "flags" not in self._present:
            return []
        rows = self._rows(SQL.own_row(table=self._graph.table("flags"), **self._given))
        rows.sort(key=lambda row: -row[2])
        return [{"kind": kind, "surprise": surprise} for _, kind, surprise in rows]

    def _findings(self) -> list[dict[str, Any]]:
        label = label_text(self._label)

        def has_node(nodes: Iterable[Any]) -> bool:
            return label in map(label_text, nodes)

        listed, further = shortlist(all_findings(self._graph))
        found = [each for each in listed if has_node(each.nodes)]
        ranks, as_partner = {each.rank for each in found}, 0
        for each in further:
            if not has_node(each.nodes) or each.merged_into in ranks:
                continue
            if not has_node(subject_of(each)):  # a shop may be a partner in hundreds of cases
                as_partner += 1
                if as_partner > self._top:
                    continue
            found.append(each)
            ranks.add(each.rank)
        dismissals = read_history(self._graph).dismissals
        marked = (replace(each, dismissed=each.id in dismissals) for each in found)
        return [{name: getattr(each, name) for name in FINDING_FIELDS} for each in marked]

    def _named(self, rows: list[Record], *columns: str) -> Iterator[dict[str, Any]]:
        names = self._graph.names(row[0] for row in rows)
        for node, *values in rows:
            figures = dict(zip(columns, values, strict=True))
            yield {"node": node, "name": names.get(label_text(node)), **figures}
