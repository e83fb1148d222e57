"""Notes about the data, which are no anomalies: see sql/analyses/anomalies/duplicates.sql."""

from collections.abc import Iterator
from typing import Any

from graphminer.analyses.anomalies.detectors.log import read_log
from graphminer.analyses.anomalies.detectors.pairs import distinct_events
from graphminer.analyses.base import Run, SqlFile
from graphminer.core.queries import Table
from graphminer.core.words import counted, figure_text
from graphminer.report.findings import Finding
from graphminer.report.view import RunView

SQL = SqlFile("analyses/anomalies/duplicates")
_MAX_FAR_LINKS = 1000  # whose copies leave their neighbours' egonets too: each costs a join


def duplicates(run: Run) -> dict[str, Any] | None:
    """Count the rows that equal an earlier one in their nodes, amount and time. Use `cached`."""
    if not (facts := run.event_facts) or not (log := run.cached(read_log)):
        return None
    rows, most, total = run.graph.row(SQL.count(events=distinct_events(run, log)))
    if most == 1:
        return None
    figures = {"rows": int(rows), "of": int(total), "most_copies": most}
    return figures | {"coarse_times": log.resolution > 0, "has_amounts": facts.has_amounts}


def without_duplicates(run: Run, egonets: Table) -> Table:
    """Take the copies out of the egonets' weights, unless nothing tells them from real repeats."""
    graph, facts = run.graph, run.event_facts
    # Rows that have both an amount and a weight may differ in the weight.
    if not (facts and graph.facts.weighted) or facts.weight_column == "weight":
        return egonets
    found, log = run.cached(duplicates), run.cached(read_log)
    if not (found and log) or (found["coarse_times"] and not facts.has_amounts):
        return egonets
    given = {"events": distinct_events(run, log), "by_amount": facts.weight_column == "amount"}
    surplus = graph.table(SQL.surplus(links=graph.links, **given))
    wedges = SQL.wedges(
        surplus=surplus, degrees=graph.degrees, arcs=graph.both_directions, limit=_MAX_FAR_LINKS
    )
    given = {"surplus": surplus, "wedges": graph.table(wedges), "links": graph.links}
    return graph.table(SQL.egonets(egonets=egonets, **given))


def find(view: RunView) -> Iterator[Finding]:
    if found := view.summary.get("duplicates"):
        alike = "nodes, amount and time" if found["has_amounts"] else "nodes and time"
        doubts = {"coarse times": found["coarse_times"], "no amounts": not found["has_amounts"]}
        doubt = " and ".join(text for text, holds in doubts.items() if holds)
        cause = f"With {doubt}, these may be real repeats" if doubt else "These may be duplicates"
        text = (
            f"The log repeats an earlier row's {alike} in {found['rows']:,} of "
            f"{counted(found['of'], 'row')}, with up to {found['most_copies']:,} copies of one. "
            f"{cause}. The search for patterns counts each event once."
        )
        yield Finding(kind="duplicates", text=text, odd=False, figures=found)
    if found := view.summary.get("dust"):
        text = (
            f"Dust is common: {counted(found['links'], 'link')} among "
            f"{counted(found['nodes'], 'node')} have an amount of at most "
            f"{figure_text(found['max_amount'])}, where the median amount is "
            f"{figure_text(view.summary['median_amount'])}. Only a node with far more of it than "
            "the others is flagged."
        )
        yield Finding(kind="dust", text=text, odd=False, figures=found)
