"""Adds the nodes of --nodes or --node-table to a graph, and keeps their other columns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from pathlib import PurePath

from graphminer import readers
from graphminer.core.queries import Code, Relation, SqlFile, Table
from graphminer.core.words import counted
from graphminer.engines.base import Column, Engine
from graphminer.readers import LEFT, RIGHT
from graphminer.store.load.sources import Lines, LoadOptions, relabelled
from graphminer.store.load.staging import stage_nodes
from graphminer.store.load.user_table import ListedNodes

NODE_LISTS_SQL = SqlFile("store/node_lists")
BUILD_SQL = SqlFile("store/build")
TABLES_SQL = SqlFile("store/tables")
# PostgreSQL cuts a name at 63 bytes, and a repeated name needs room for its number.
_LONGEST_NAME = 58
_MOST_TRIED = 8
# Every table of PostgreSQL's has these columns already.
_RESERVED = ("node", "tableoid", "xmin", "cmin", "xmax", "cmax", "ctid")


@dataclass(frozen=True)
class Attributes:
    table: Table  # node, and the user's own columns
    name_column: str | None  # the one to show beside an id


def with_listed_nodes(
    engine: Engine, lines: Lines, options: LoadOptions
) -> tuple[Lines, Attributes | None]:
    if options.nodes is None:
        return lines, None
    listed = _listed(engine, options, lines.layout)
    others = ["place", *(f"attribute{index}" for index in range(len(listed.names)))]
    ends = engine.columns(lines.edges)[0]
    if lines.layout.bipartite and (side := _side(listed, lines.layout)):
        listed = replace(listed, rows=relabelled(listed.rows, {"node": side}, others))
    elif listed.are_whole_texts and ends.kind == "integer":
        listed = replace(listed, rows=NODE_LISTS_SQL.whole_nodes(rows=listed.rows, others=others))
    lines, rows = _with_one_label_type(engine, lines, ends, listed.rows, others)
    distinct = _check_matches(engine, lines, replace(listed, rows=rows))
    lines = replace(lines, nodes=[*lines.nodes, rows])
    if not listed.names:
        return lines, None
    if repeats := listed.count - distinct:
        lines.layout.warnings.append(
            f"{listed.title} has {counted(repeats, 'row')} whose id is in another row too. "
            "Each node keeps the attributes of one row."
        )
    names = _column_names(listed.names)
    table = engine.table(NODE_LISTS_SQL.node_attributes(rows=rows, names=names))
    named = readers.name_column(listed.names)
    return lines, Attributes(table, None if named is None else names[named])


def _listed(engine: Engine, options: LoadOptions, layout: readers.Layout) -> ListedNodes:
    given = options.nodes
    assert given is not None
    if not isinstance(given, str):
        columns = given.sample.columns
        keys = [each.index for each in columns if each.declared.key_columns == 1]
        node = readers.id_column(given.sample.names, *keys)
        given.check_readable([columns[node]])
        layout.warnings += given.warnings
        others = [
            each.index for each in columns if each.declared.is_readable and each.index != node
        ]
        return given.copy_nodes(engine, node, others)
    file = readers.NodeFile(given, options.read.encoding)
    listed = stage_nodes(engine, file.title, file.id_name, file.names, file.batches())
    layout.notes += file.notes
    layout.warnings += file.warnings
    return listed


def _side(listed: ListedNodes, layout: readers.Layout) -> str:
    """The prefix of the end that the list or its id is named after, as movies or movieId."""
    things = readers.things_in(PurePath(listed.title).name)
    sides = dict(zip(layout.ends or (), (LEFT, RIGHT), strict=False))
    by_id = [end for end in sides if readers.plain(end) == readers.plain(listed.id_name)]
    named = by_id or [end for end in sides if readers.things_in(end) & things]
    return sides[named[0]] if len(named) == 1 else ""


def _with_one_label_type(
    engine: Engine, lines: Lines, ends: Column, rows: Relation, others: list[str]
) -> tuple[Lines, Relation]:
    """The edges' type, unless they are integers and the list has other labels."""
    listed = engine.columns(rows)[0]
    if ends.type == listed.type:
        return lines, rows
    if ends.kind == "integer" and listed.kind == "number":
        fractions = TABLES_SQL.fractional_ends(lines=rows, ends=["node"])
        if not engine.row(fractions)[0]:
            given = {"type": Code("bigint"), "through_text": False, "others": others}
            return lines, NODE_LISTS_SQL.retyped_nodes(rows=rows, **given)
    # No integer is a UUID or a date, so a cast could only fail.
    is_foreign = listed.kind == "integer" and ends.kind in ("time", "other")
    if is_foreign or (ends.kind == "integer" and listed.kind != "integer"):
        return lines.as_text(), relabelled(rows, {"node": ""}, others)
    through_text = ends.kind != "integer"
    return lines, NODE_LISTS_SQL.retyped_nodes(
        rows=rows, type=ends.type, through_text=through_text, others=others
    )


def _check_matches(engine: Engine, lines: Lines, listed: ListedNodes) -> int:
    """Warns if the list seems to be of other nodes. Returns how many different ids it has."""
    label = engine.columns(lines.edges)[0]

    def matches(column: str) -> tuple[int, ...]:
        given = {
            "labels": BUILD_SQL.labels(lines=lines.edges, declared=[]),
            "rows": listed.rows,
            "label": label,
        }
        return engine.row(NODE_LISTS_SQL.matches(column=column, **given))

    distinct, matched, ends = matches("node")
    if 4 * matched < min(distinct, ends):
        few = f"Only {matched:,} of the {distinct:,} ids" if matched else "No id"
        warning = f"{few} in {listed.title} {'match' if matched > 1 else 'matches'} an edge's end."
        tried = {
            name: matches(f"attribute{index}")[1]
            for index, name in enumerate(listed.names[:_MOST_TRIED])
        }
        best = max(tried, key=tried.__getitem__, default="")
        if tried.get(best, 0) > 2 * matched:
            warning += (
                f" The column {readers.shown(best)} would match {tried[best]:,}: call it node, "
                "and it is taken as the id."
            )
        elif lines.layout.bipartite:
            warning += f" Write them as {LEFT}ID or {RIGHT}ID, or name their column as its end's."
        lines.layout.warnings.append(f"{warning} Those with no match are nodes with no edge.")
    return distinct


def _column_names(names: list[str]) -> list[str]:
    """Names that every engine takes: not empty, not too long, and different in more than case."""
    taken = dict.fromkeys(_RESERVED, "")
    for number, name in enumerate(names, 2):
        base = name.encode()[:_LONGEST_NAME].decode(errors="ignore") or f"column_{number}"
        spellings = (base if times == 1 else f"{base}_{times}" for times in count(1))
        free = next(each for each in spellings if each.casefold() not in taken)
        taken[free.casefold()] = free
    return list(taken.values())[len(_RESERVED) :]
