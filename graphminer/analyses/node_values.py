"""A user's list of nodes and their values: see sql/analyses/node_values.sql."""

from pathlib import Path

from graphminer.analyses.base import Run
from graphminer.core.errors import InputError
from graphminer.core.messages import Reference
from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.core.settings import InMemory
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/node_values")


def check_exists(path: Path | InMemory | None, setting: Reference) -> None:
    if isinstance(path, Path) and str(path) != "-" and not path.exists():
        raise InputError(f"There is no file {path}. Check the path given as {setting}.")


def check_conflicts(graph: GraphTables, listed: Relation, path: object, noun: str) -> None:
    """Refuse rows of label and value that give a node two values."""
    if conflicts := graph.rows(SQL.conflicts(listed=listed)):
        node, least, most = conflicts[0]
        raise InputError(
            f"{path} gives the node {node!r} two {noun}s, {least!r} and {most!r}. Keep one."
        )


def match_nodes(
    run: Run, written: Relation, path: object, noun: str, if_none: type[InputError] = InputError
) -> Table:
    """Turn rows of label and value into rows of id and value. `noun` says what a value is."""
    graph = run.graph
    listed = SQL.keyed(written=written, label=graph.label)
    check_conflicts(graph, listed, path, noun)
    matched = graph.table(SQL.matched(listed=listed, nodes=graph.nodes, label=graph.label))
    missing, example = graph.row(SQL.unmatched(matched=matched))
    if missing == matched.rows:
        raise if_none(
            f"None of the nodes in {path} is in the graph, such as {example!r}. "
            "Labels must be written as they are in the edges."
        )
    if missing:
        run.warn(f"{path} lists {counted(missing, 'node')} not in the graph, such as {example!r}.")
    return graph.table(SQL.known(matched=matched))


def in_units(graph: GraphTables, values: Table) -> tuple[Query, float]:
    """Divide rows of id and value by their largest magnitude, and return that too."""
    (unit,) = graph.row(SQL.unit(values=values))
    return SQL.scaled(values=values, unit=unit or 1.0), unit
