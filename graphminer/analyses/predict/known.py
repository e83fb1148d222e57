"""The list of nodes that are known to be bad or good: see sql/analyses/predict/known.sql."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from graphminer.analyses.base import AnalysisSettings, Run, SqlFile, option
from graphminer.analyses.node_values import check_conflicts, check_exists, match_nodes
from graphminer.core.errors import InputError, NotInGraph, UsageError
from graphminer.core.queries import Relation, Table
from graphminer.core.settings import InMemory, Label

if TYPE_CHECKING:
    from graphminer.store.load.user_table import ListedNodes

SQL = SqlFile("analyses/predict/known")


class KnownSettings(AnalysisSettings):
    known: Path | InMemory | None = option(
        None, "A file of bad nodes, or of node and label.", in_analyze=True
    )
    known_table: str | None = option(
        None,
        "The same list as a table or view in gm's database: [SCHEMA.]NAME.",
        in_analyze=True,
        word="TABLE",
    )
    positive: Label | None = option(
        None,
        "The label of the bad nodes, if it is not 1, true or yes.",
        in_analyze=True,
        word="WORD",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.known and self.known_table:
            raise UsageError(
                f"Give {self.setting('known')} or {self.setting('known_table')}, but not both."
            )

    @property
    def title(self) -> str:
        """This names the list in messages."""
        if self.known_table:
            return f"table {self.known_table}"
        return "standard input" if self.known == Path("-") else str(self.known)

    def reason_to_skip(self) -> str | None:
        if self.known or self.known_table:
            return None
        lists = f"{self.setting('known')} or {self.setting('known_table')}"
        return f"it needs {lists}, a list of nodes that are known to be bad"

    def check_inputs(self) -> None:
        check_exists(self.known, self.setting("known"))


def read_known(run: Run, settings: KnownSettings) -> Table:
    """Return distinct rows of label and bad, which is 1 or 0, even for nodes not in the graph."""
    from graphminer.analyses.predict.labels import LabelReader  # these bring in NumPy
    from graphminer.readers import known_list

    graph, title, given = run.graph, settings.title, settings.known or settings.known_table
    assert given
    listed = run.read_list(given, known_list(has_text_ids=graph.label.kind == "text"))
    for note in listed.notes:
        run.listener.note(f"{title}: {note}")
    for warning in listed.warnings:
        run.warn(f"{title}: {warning}")
    if not listed.count:
        raise InputError(f"There are no nodes in {title}. List some that are known to be bad.")
    _check_id_column(listed, title)
    judged = LabelReader(run, listed, title, settings.positive).judged()
    # As a number, the 7.0 that a data frame wrote is the node 7.
    label = replace(graph.label, kind="number") if graph.label.kind == "integer" else graph.label
    rows = SQL.keyed(judged=judged, node=graph.columns(listed.rows)[0], label=label)
    if side := _named_side(run, listed):
        rows = SQL.on_side(rows=rows, side=side)
    keyed = graph.table(rows)
    check_conflicts(graph, keyed, title, "label")
    return graph.table(SQL.listed_nodes(rows=keyed))


def match_known(run: Run, listed: Relation, title: str) -> Table:
    """Turn rows of label and bad into rows of id and bad, for the nodes that are in the graph."""
    rows = SQL.as_values(listed=listed)
    if side := _matching_side(run, rows, title):
        rows = SQL.on_side(rows=rows, side=side)
    matched = match_nodes(run, rows, title, "label", if_none=NotInGraph)
    return run.graph.table(SQL.known_nodes(matched=matched))


def _check_id_column(listed: ListedNodes, title: str) -> None:
    """Beside account_id, a column such as `id` may number the rows, and match nodes by chance."""
    from graphminer.readers import is_id_of_thing, things_in

    if not things_in(listed.id_name) and (rivals := [*filter(is_id_of_thing, listed.names)]):
        raise InputError(
            f"The nodes in {title} may be in the column {listed.id_name!r} or {rivals[0]!r}. "
            "Call the right one node."
        )


def _named_side(run: Run, listed: ListedNodes) -> str:
    """In a graph with two sides, return the prefix of the end that the list is named after."""
    from graphminer.store.load.node_lists import named_side

    columns = {use["role"]: use["column"] for use in run.reading.roles}
    side = named_side(listed, [columns.get("source", ""), columns.get("target", "")])
    return side if side and _has_sides(run) else ""


def _matching_side(run: Run, rows: Relation, title: str) -> str:
    """In a graph with two sides, return the prefix of the only one that has the plain ids."""
    if not _has_sides(run):
        return ""
    sides = sorted(run.graph.rows(SQL.matching_sides(rows=rows, nodes=run.graph.nodes)))
    if sides[1:]:
        raise InputError(
            f"The graph {run.graph_name} has two sides, and the ids in {title} match nodes on "
            f"both, such as {sides[0][1]!r} and {sides[1][1]!r}. Write them as left:ID or "
            "right:ID, or name their column as its end's."
        )
    return str(sides[0][0]) if sides else ""


def _has_sides(run: Run) -> bool:
    graph = run.graph
    return graph.label.kind == "text" and all(graph.row(SQL.side_sizes(nodes=graph.nodes)))
