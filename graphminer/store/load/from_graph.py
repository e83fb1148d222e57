"""A loaded graph as a source of lines, so that a part or a projection can be made of it."""

from dataclasses import replace
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.queries import Relation, SqlFile
from graphminer.engines.base import Engine
from graphminer.readers import MEASURES, ColumnUse, Layout, names_used_by
from graphminer.store.catalog import ATTRIBUTES, EDGE_ATTRIBUTES, EVENTS, READING_RULES, Origin
from graphminer.store.graph import LoadedGraph
from graphminer.store.load.building import BuiltGraph
from graphminer.store.load.events import COLUMNS
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.user_table import attribute_columns

SQL = SqlFile("store/filters")


class GraphSource:
    """Its lines are the graph's events, or else its edges. It needs the graph's lock."""

    def __init__(self, graph: LoadedGraph, options: LoadOptions) -> None:
        self._graph, self.stem, entry = graph, graph.name, graph.entry
        self._stored: list[str] = []  # the columns of the events, if they are used
        if options.since or options.until:
            graph.events("a window of time")
        if entry.events:
            self._stored = [each.name for each in graph.engine.columns(graph.table(EVENTS))]
            only_in_edges = {"weight", "length"}.difference(self._stored)
            if entry.events.weight_column:
                only_in_edges.discard("weight")
            if names_used_by(options.read.where, only_in_edges):
                self._check_no_window(options)
                self._stored = []
        # The edges have been weighed and dropped already, and the events have not.
        settled = ("unweighted", "min_weight") if self._stored else ()
        inherited = {name: entry.recipe[name] for name in settled if name in entry.recipe}
        read = replace(options.read, events=bool(self._stored), **inherited)
        # A condition may leave one half of a mirrored list, so the load has to look again.
        is_mirrored = self._stored and entry.events and entry.events.mirrored
        is_open = is_mirrored and not entry.reading.forced_undirected
        directed = None if is_open else entry.facts.directed
        self.options = replace(options, read=read, directed=directed)

    def origin(self) -> Origin:
        return Origin("graph", self._graph.name, self._graph.entry.loaded)

    def locator(self) -> dict[str, Any]:
        return {"graph": self._graph.name}

    def whole(self) -> BuiltGraph:
        """Return the graph as it is, for a projection, with no need to build it again."""
        graph, entry = self._graph, self._graph.entry
        others: dict[str, Relation] = {
            name: graph.table(name) for name in graph.table_names() if name == ATTRIBUTES
        }
        remarks: dict[str, Any] = {"notes": [], "warnings": [], "messages": []}
        reading = replace(entry.reading, format=graph.name, rules=READING_RULES, **remarks)
        return BuiltGraph(
            graph.tables.nodes,
            graph.tables.edges,
            entry.facts,
            reading,
            others,
            events=None,
            name_column=entry.name_column,
            rows=entry.facts.edges,
            read=graph.age.read,
        )

    def lines(self, engine: Engine) -> RawEdges:
        graph, reading = self._graph, self._graph.entry.reading
        uses = [ColumnUse(use["column"], use["role"], use["why"]) for use in reading.roles]
        titles = {use.role: use.column for use in uses if use.role in (*MEASURES, "amount")}
        rows = "events" if self._stored else "edges"
        layout = Layout(f"the {rows} of {graph.name}", titles, uses=uses)
        lines = self._events(layout) if self._stored else self._edges(engine, layout)
        return replace(lines, id_type=reading.id_type, parent=graph)

    def _events(self, layout: Layout) -> RawEdges:
        graph, facts = self._graph, self._graph.entry.events
        assert facts
        layout.kept = [name for name in self._stored if name not in COLUMNS]
        own = dict(zip(layout.kept, attribute_columns(len(layout.kept)), strict=True))
        columns = {"event": "event", "exact_time": "time"}
        columns |= {name: name for name in ("amount", "weight", "length") if name in self._stored}
        if facts.weight_column == "amount":
            columns["weight"] = "amount"
            layout.titles["amount"] = layout.titles.setdefault("weight", "amount")
        if facts.currency_column in own:
            columns["currency"] = facts.currency_column
        columns |= {column: name for name, column in own.items()}
        if EDGE_ATTRIBUTES in graph.entry.tables:
            layout.note("The edges' attributes are left out, since each is from one of their rows.")
        return RawEdges(
            SQL.event_lines(events=graph.table(EVENTS), columns=columns),
            layout,
            ["time", *columns],
            own={"time": "exact_time", **own},
            offered=self._stored,
            clock=facts.clock,
        )

    def _edges(self, engine: Engine, layout: Layout) -> RawEdges:
        graph, facts = self._graph, self._graph.entry.facts
        attributes = graph.table(EDGE_ATTRIBUTES) if EDGE_ATTRIBUTES in graph.entry.tables else None
        names = [each.name for each in engine.columns(attributes)[2:]] if attributes else []
        own = dict(zip(names, attribute_columns(len(names)), strict=True))
        measures = ["weight", "length", *(["time"] if facts.timed else [])]
        if graph.entry.events:
            layout.note("The condition is on the edges, so this part has no events.")
        rows = SQL.edge_lines(
            edges=graph.tables.edges,
            nodes=graph.tables.nodes,
            attributes=attributes,
            measures=measures,
            names={column: name for name, column in own.items()},
        )
        kept = SQL.columns_of(rows=rows, columns=["place", *own.values()])
        return RawEdges(
            rows,
            layout,
            [*measures, "place", *own.values()],
            attributes=(kept, names) if names else None,
            own=own,
            offered=list(dict.fromkeys(["source", "target", *measures, *names])),
        )

    def _check_no_window(self, options: LoadOptions) -> None:
        if options.since or options.until:
            raise InputError(
                f"The condition is on the edges of {self.stem}, and the window is on its events. "
                "Store the window under a name first, and apply the condition to that."
            )
