"""Following a payment on, or back: see sql/analyses/trace/trace.sql."""

import re
from contextlib import suppress

from graphminer.analyses.base import PATHS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.in_order import FollowsEvents
from graphminer.analyses.seeded import Seeded, find_nodes
from graphminer.core.errors import DatabaseError, InputError, NotInGraph
from graphminer.core.messages import ref
from graphminer.core.queries import Record, Table
from graphminer.core.settings import Label, Nodes
from graphminer.core.words import counted, in_a_list
from graphminer.iterate import EventSearch
from graphminer.store.events import Events

SQL = SqlFile("analyses/trace/trace")
# Nobody reads this many events from one node, and few of them can carry the same money.
HUB_EVENTS = 100
_HUBS_NAMED = 3
_ROWS_SHOWN = 25


class Trace(FollowsEvents, Seeded, Analysis):
    """List the events that could have carried something on from a node.

    Step 1 is the node's own outgoing events. An event follows another if it leaves the node that
    the other reached, at the same time or later. Each event is listed once, at its least step.
    """

    name = "trace"
    position = 136
    purpose, blurb = PATHS, "follow the money"
    example = "gm trace payments.csv --from 17 --within 2d --min-share 0.8"
    by_default = False

    event: Label | None = option(None, "Start from this one event, in place of a node.")
    max_hops: int | None = option(None, "Stop after this many steps.", at_least=1)
    strict: bool = option(False, "An event must be later than the one before, and not tie with it.")
    reverse: bool = option(False, "Go back in time, to where it came from.")
    min_share: float | None = option(
        None, "Follow only events with at least this share of the previous amount.", at_least=0
    )
    stop_at: Nodes | None = option(None, "Nodes that are reached and not passed.")

    def reason_to_skip(self) -> str | None:
        either = f"{self.setting('sources')}, the node to start from, or {self.setting('event')}"
        if bool(self.sources) == (self.event is not None):
            return f"it needs {either}{', but not both' if self.sources else ''}"
        return None

    def check_graph(self, run: Run) -> None:
        events = run.cached(_events)
        self.time_order(events)
        if self.min_share is not None and not events.facts.has_amounts:
            raise InputError(
                f"The events of {run.graph_name} have no amounts, and {self.setting('min_share')} "
                f"needs them. Load it with {ref('amount', 'COLUMN')}."
            )
        super().check_graph(run)

    def compute(self, run: Run) -> Outcome:
        graph, events = run.graph, run.cached(_events)
        search = self._started(run, events)
        while search.steps != self.max_hops and search.step():
            run.progress(f"step {search.steps}, {search.reached.rows:,} events")
        is_text = graph.label.kind == "text"
        listed = graph.table(
            SQL.listed(reached=search.reached, reverse=self.reverse, is_text=is_text)
        )
        nodes, steps, first, last = graph.row(SQL.figures(listed=listed, reached=search.reached))
        hubs = graph.rows(
            SQL.hubs(
                reached=search.reached, label=graph.label, fewest=HUB_EVENTS, limit=_HUBS_NAMED
            )
        )
        self._warn(run, events, hubs)
        headline = f"No event with a time {'reaches' if self.reverse else 'leaves'} {self.origin}."
        if listed.rows:
            start = f"the event {self.event}" if self.event is not None else self.origin
            opening = f"{'Back from' if self.reverse else 'From'} {start}{self.waits(events)}"
            headline = (
                f"{opening}, the trace has "
                f"{counted(listed.rows, 'event')} in {counted(steps, 'step')}"
                f"{', which is its limit' if steps == self.max_hops else ''}, and reaches "
                f"{counted(nodes, 'node')}."
            )
        return Outcome(
            {"trace": ResultTable(listed, order=("step", "time", "event"))},
            {
                "events": listed.rows,
                "nodes": nodes,
                "steps": steps or 0,
                "first_time": first,
                "last_time": last,
                "hubs": [node for node, *_ in hubs],
                "untimed": events.facts.untimed,
            },
            headline,
            rows_shown=_ROWS_SHOWN,
        )

    def _started(self, run: Run, events: Events) -> EventSearch:
        stops = find_nodes(run.graph, run.graph_name, self.stop_at) if self.stop_at else None
        search = EventSearch(
            run.graph,
            events,
            self.time_order(events, strict=self.strict),
            reverse=self.reverse,
            stops=stops,
            min_share=self.min_share,
        )
        if self.sources:
            search.start_at(self.start_nodes(run))
            return search
        search.start_with(events.moves(reverse=self.reverse, among=self._chosen(run, events)))
        if not search.steps:
            raise InputError(f"The event {self.event} has no time, so nothing can follow it.")
        return search

    def _chosen(self, run: Run, events: Events) -> Table:
        key = run.graph.columns(events.table)[0]
        # A cast would round 1.5 to the event 2.
        if key.kind != "integer" or re.fullmatch(r"-?[0-9]+", str(self.event)):
            events.index("event")
            with suppress(DatabaseError):  # it is no value of that type
                chosen = run.graph.table(
                    SQL.chosen(events=events.table, key=self.event, type=key.type)
                )
                if chosen.rows:
                    return chosen
        raise NotInGraph(
            f"The graph {run.graph_name} has no event {self.event!r}. An event goes by the input's "
            "own key if it has one, and else by its row's number."
        )

    def _warn(self, run: Run, events: Events, hubs: list[Record]) -> None:
        facts = events.facts
        self.warn_of_untimed(run, events)
        share = self.setting("min_share")
        if self.min_share is not None and facts.mixes_currencies:
            run.warn(
                f"{share} compares amounts in different currencies, so it may lose the money where "
                f"it is changed. Convert them to one in a {ref('query')}."
            )
        if self.min_share is not None and self.min_share > 1:
            run.warn(f"{share} is above 1, so only growing amounts are followed. 80% is 0.8.")
        if hubs:
            places = [f"{node} ({count:,} events, from step {step})" for node, count, step in hubs]
            names = ("within", *(["min_share"] if facts.has_amounts else []), "max_hops")
            flags = [str(self.setting("stop_at", hubs[0][0])), *map(str, map(self.setting, names))]
            run.warn(
                f"it fans out at {in_a_list(places)}. Narrow it with {in_a_list(flags, 'or')}."
            )


def _events(run: Run) -> Events:
    return run.events("a trace")
