"""Adds the nodes of --nodes or --node-table to a graph, and keeps their other columns."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath

from graphminer import readers
from graphminer.core.queries import Code, Relation, SqlFile, Table
from graphminer.core.settings import InMemory
from graphminer.core.words import counted
from graphminer.engines.base import Column, Engine
from graphminer.readers import LEFT, NODE_LIST, RIGHT, ListKind
from graphminer.store.catalog import ATTRIBUTES
from graphminer.store.load.own_table import OwnTable
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.staging import stage_nodes
from graphminer.store.load.user_table import ListedNodes, UserTable, attribute_columns
from graphminer.store.names import column_names

SQL = SqlFile("store/node_lists")
BUILD_SQL = SqlFile("store/build")
TABLES_SQL = SqlFile("store/tables")
_MOST_TRIED = 8
_ASCII = "".join(map(chr, range(32, 127)))


def with_listed_nodes(
    engine: Engine, lines: RawEdges, options: LoadOptions
) -> tuple[RawEdges, Table | None, str | None]:
    """Return the edges with the nodes added, the table of attributes, and its column of names."""
    if (parent := lines.parent) and ATTRIBUTES in parent.table_names():
        return lines, parent.table(ATTRIBUTES), parent.entry.name_column
    if options.nodes is None:
        return lines, None, None
    listed = _listed(engine, options.nodes, NODE_LIST, options.read.encoding)
    if isinstance(options.nodes, UserTable):
        lines.layout.warnings += options.nodes.warnings
    lines.layout.notes += [f"{listed.title}: {note}" for note in listed.notes]
    lines.layout.warnings += [f"{listed.title}: {warning}" for warning in listed.warnings]
    attributes = attribute_columns(len(listed.names))
    others = ["place", *attributes]
    ends = engine.columns(lines.edges)[0]
    rows = listed.rows
    if lines.layout.bipartite and (side := named_side(listed, lines.layout.ends or ())):
        rows = BUILD_SQL.relabelled(rows=rows, prefixes={"node": side}, others=others)
    elif listed.are_whole_texts and ends.kind == "integer":
        rows = SQL.whole_nodes(rows=rows, others=others)
    lines, rows = _with_one_label_type(engine, lines, ends, rows, others)
    distinct = _check_matches(engine, lines, replace(listed, rows=rows), ends)
    if not lines.unfiltered:  # a selection has only the nodes of its rows
        lines = replace(lines, nodes=[*lines.nodes, rows])
    if not listed.names:
        return lines, None, None
    if repeats := listed.count - distinct:
        lines.layout.warnings.append(
            f"{listed.title} has {counted(repeats, 'row')} whose id is in another row too. "
            "Each node keeps the attributes of one row."
        )
    names = column_names(listed.names, ["node"])
    table = engine.table(
        SQL.node_attributes(rows=rows, names=dict(zip(attributes, names, strict=True)))
    )
    named = readers.name_column(listed.names)
    return lines, table, None if named is None else names[named]


def read_list(engine: Engine, given: Path | InMemory | str, kind: ListKind) -> ListedNodes:
    """Copy a list of nodes for an analysis. A text names a table in the engine's own database."""
    if not isinstance(given, str):
        return _listed(engine, str(given) if isinstance(given, Path) else given, kind)
    table = OwnTable(engine, "table", given)
    return replace(_listed(engine, table, kind), warnings=table.warnings)


def _listed(
    engine: Engine, given: str | UserTable | InMemory, kind: ListKind, encoding: str | None = None
) -> ListedNodes:
    if isinstance(given, InMemory):
        from graphminer.store.load.from_memory import listed_nodes  # it brings in Arrow

        return listed_nodes(engine, given, kind)
    if not isinstance(given, str):
        columns = given.sample.columns
        keys = [each.index for each in columns if each.declared.key_columns == 1]
        node = kind.id_column(given.sample.names, *keys)
        given.check_readable([columns[node]])
        others = [
            each.index for each in columns if each.declared.is_readable and each.index != node
        ]
        return given.copy_nodes(engine, node, others)
    file = readers.NodeFile(given, encoding, kind)
    listed = stage_nodes(
        engine, file.title, file.id_name, file.names, file.batches(), file.commas_are_decimal
    )
    notes, warnings = [*file.notes, *listed.notes], [*file.warnings, *listed.warnings]
    return replace(listed, notes=notes, warnings=warnings)


def named_side(listed: ListedNodes, ends: Sequence[str]) -> str:
    """Return the prefix of the end that the list or its id is named after, as movies or movieId."""
    things = readers.things_in(PurePath(listed.title).name)
    sides = dict(zip(ends, (LEFT, RIGHT), strict=False))
    by_id = [end for end in sides if readers.plain(end) == readers.plain(listed.id_name)]
    named = by_id or [end for end in sides if readers.things_in(end) & things]
    return sides[named[0]] if len(named) == 1 else ""


def _with_one_label_type(
    engine: Engine, lines: RawEdges, ends: Column, rows: Relation, others: list[str]
) -> tuple[RawEdges, Relation]:
    """Cast the listed ids to the edges' type. If that cannot hold them, make both text."""
    listed = engine.columns(rows)[0]
    if ends.type == listed.type:
        return lines, rows
    cast = partial(SQL.retyped_nodes, rows=rows, through_text=ends.kind != "integer", others=others)
    may_be_whole = ends.kind == "integer" and listed.kind == "number"
    if may_be_whole and not engine.row(TABLES_SQL.fractional_ends(lines=rows, ends=["node"]))[0]:
        return lines, cast(type=Code("bigint"))
    # No integer is a UUID or a date, so a cast could only fail.
    is_foreign = listed.kind == "integer" and ends.kind in ("time", "other")
    if is_foreign or (ends.kind == "integer" and listed.kind != "integer"):
        return lines.as_text(), BUILD_SQL.relabelled(
            rows=rows, prefixes={"node": ""}, others=others
        )
    return lines, cast(type=ends.type)


def _check_matches(engine: Engine, lines: RawEdges, listed: ListedNodes, before: Column) -> int:
    """Warn of ids that seem to be no nodes of these edges, and count the distinct ones.

    `before` has the type of the edges' labels without the list.
    """
    label = engine.columns(lines.edges)[0]
    labels = BUILD_SQL.labels(lines=lines.edges, declared=[])

    def matches(column: str) -> tuple[int, ...]:
        return engine.row(SQL.matches(column=column, labels=labels, rows=listed.rows, label=label))

    distinct, matched, ends = matches("node")
    if 4 * matched < min(distinct, ends):
        few = f"Only {matched:,} of the {distinct:,} ids" if matched else "No id"
        warning = f"{few} in {listed.title} {'match' if matched > 1 else 'matches'} an edge's end."
        columns = zip(listed.names, attribute_columns(_MOST_TRIED), strict=False)
        tried = {name: matches(column)[1] for name, column in columns}
        best = max(tried, key=tried.__getitem__, default="")
        if tried.get(best, 0) > 2 * matched:
            warning += (
                f" The column {readers.shown(best)} would match {tried[best]:,}: call it node, "
                "and it is taken as the id."
            )
        elif lines.layout.bipartite:
            warning += f" Write them as {LEFT}ID or {RIGHT}ID, or name their column as its end's."
        lines.layout.warnings.append(f"{warning} Those with no match are nodes with no edge.")
    elif matched < distinct and label.kind == "text" and not lines.unfiltered:
        _announce_lone_ids(engine, listed, labels, distinct - matched, before, lines.layout)
    return distinct


def _announce_lone_ids(
    engine: Engine,
    listed: ListedNodes,
    labels: Relation,
    count: int,
    before: Column,
    layout: readers.Layout,
) -> None:
    """Show a text id with no edge, which may be a total, a title or another id's spelling."""
    given, were_integers = {"rows": listed.rows, "labels": labels}, before.kind == "integer"
    lone = SQL.lone_id(totals=readers.TOTALS, among_integers=were_integers, **given)
    for label, is_suspect in engine.rows(lone):
        if is_suspect:
            effect = ", and turns the edges' integer ids into text" if were_integers else ""
            layout.warn(
                f"The id {readers.shown(label)} in {listed.title} has no edge{effect}. "
                "Remove its row if it is a total or a remark, and no node."
            )
        else:
            nodes = counted(count, "node")
            layout.note(
                f"{listed.title} adds {nodes} with no edge, such as {readers.shown(label)}."
            )
    unmatched = SQL.unmatched_beyond_ascii(ascii=_ASCII, most=readers.SAMPLE_ROWS, **given)
    for warning in readers.look_alikes(label for (label,) in engine.rows(unmatched)):
        layout.warn(warning)
