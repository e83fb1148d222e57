"""Rows that are copies of one event: see sql/analyses/anomalies/duplicates.sql."""

from typing import Any

from graphminer.analyses.anomalies.detectors.log import read_log
from graphminer.analyses.anomalies.detectors.pairs import distinct_events
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Table

SQL = SqlFile("analyses/anomalies/duplicates")
_MAX_FAR_LINKS = 1000  # whose copies leave their neighbours' egonets too: each costs a join


def count(run: Run) -> dict[str, Any] | None:
    """Count the rows that equal an earlier one in their nodes, amount and time. Use `cached`."""
    if not (facts := run.event_facts) or not (log := run.cached(read_log)):
        return None
    rows, most, total = run.graph.row(SQL.count(events=distinct_events(run, log)))
    if most == 1:
        return None
    figures = {"rows": int(rows), "of": int(total), "most_copies": most}
    return figures | {"coarse_times": log.resolution > 0, "has_amounts": facts.has_amounts}


def taken_from(run: Run, egonets: Table) -> Table:
    """Take the copies out of the egonets' weights, unless nothing tells them from real repeats."""
    graph, facts = run.graph, run.event_facts
    # Rows that have both an amount and a weight may differ in the weight.
    if not (facts and graph.facts.weighted) or facts.weight_column == "weight":
        return egonets
    found, log = run.cached(count), run.cached(read_log)
    if not (found and log) or (found["coarse_times"] and not facts.has_amounts):
        return egonets
    given = {"events": distinct_events(run, log), "by_amount": facts.weight_column == "amount"}
    surplus = graph.table(SQL.surplus(links=graph.links, **given))
    wedges = SQL.wedges(
        surplus=surplus, degrees=graph.degrees, arcs=graph.both_directions, limit=_MAX_FAR_LINKS
    )
    given = {"surplus": surplus, "wedges": graph.table(wedges), "links": graph.links}
    return graph.table(SQL.egonets(egonets=egonets, **given))
