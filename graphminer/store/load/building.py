"""Cleans raw lines into a graph: numbered nodes, and one row for each distinct edge."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.messages import as_flag, ref, spelled
from graphminer.core.queries import Query, Relation, SqlFile, Table, select_all
from graphminer.core.words import abridged, counted, percent
from graphminer.engines.base import Engine
from graphminer.readers import LEFT, MEASURES, RIGHT, Layout, check_counted_repeats, settle_sides
from graphminer.store.catalog import (
    ATTRIBUTES,
    EDGE_ATTRIBUTES,
    EVENTS,
    READING_RULES,
    SIDES,
    Entry,
    EventFacts,
    Facts,
    Reading,
)
from graphminer.store.load.disk import DiskCheck
from graphminer.store.load.events import events_of, is_mirrored, with_checked_key
from graphminer.store.load.filtering import filtered
from graphminer.store.load.limits import check_node_count, check_weights
from graphminer.store.load.misreads import label_at_both_ends, label_warnings, shape_warnings
from graphminer.store.load.node_lists import with_listed_nodes
from graphminer.store.load.sequences import as_steps
from graphminer.store.load.sides import stored_sides
from graphminer.store.load.sources import EdgeSource, LoadOptions, RawEdges
from graphminer.store.load.splitting import with_lists_split
from graphminer.store.load.user_table import attribute_columns
from graphminer.store.names import column_names
from graphminer.store.partitions import even_partitions, is_worth_partitioning, lower_end_partitions

SQL = SqlFile("store/build")
FILTERS_SQL = SqlFile("store/filters")


@dataclass(frozen=True)
class BuiltGraph:
    nodes: Table  # id, node
    edges: Relation  # source, target, weight, length, time
    facts: Facts
    reading: Reading
    others: dict[str, Relation]  # any tables of attributes, events and sides, by name
    events: EventFacts | None
    name_column: str | None  # the attribute to show beside an id
    rows: int  # the lines that it was built from
    read: str | None  # when those were read, if they are from a stored graph

    @property
    def tables(self) -> dict[str, Relation]:
        return {"nodes": self.nodes, "edges": self.edges, **self.others}


class _PairCounts(NamedTuple):
    """The columns of `counts` in sql/store/build.sql."""

    lines: int
    arcs: int
    loops: int
    one_sided: int
    weightless: int


def build(engine: Engine, source: EdgeSource) -> BuiltGraph:
    try:
        return _build(engine, source)
    except DatabaseError as error:
        # What fits depends on every value's type and length, so the engine is the judge.
        if limit := engine.row_limit_in(error):
            raise InputError(
                f"A node or an edge has more attributes than fit in a row: {limit}. "
                f"Give only the columns that you want kept, or use {ref(url='duckdb')}."
            ) from None
        raise


def _build(engine: Engine, source: EdgeSource) -> BuiltGraph:
    disk = DiskCheck(engine)
    lines, options = source.lines(engine), source.options
    layout, read = lines.layout, options.read
    lines = with_lists_split(engine, with_checked_key(engine, lines), read)
    settle_sides(layout, read.bipartite, lambda: label_at_both_ends(engine, lines))
    if options.filter:
        lines = filtered(engine, lines, options, source.stem)
    lines = as_steps(engine, lines, read)
    if layout.bipartite:  # user 1 and movie 1 are two nodes
        lines = lines.as_text(LEFT, RIGHT)
    lines, attributes, name_column = with_listed_nodes(engine, lines, options)
    # The size of a pipe, a table or a frame is known only now.
    disk.require(_staged_rows(lines), len(lines.columns))

    engine.listener.progress("loading", "numbering the nodes")
    is_text = engine.columns(lines.edges)[0].kind == "text"
    labels = _labels(engine, lines)
    check_node_count(engine, labels)
    nodes = engine.table(SQL.nodes(labels=labels, is_text=is_text))
    if not nodes.rows:
        raise InputError("The input has no nodes and no edges, so there is no graph to load.")

    engine.listener.progress("loading", "merging repeats")
    measures = [role for role in MEASURES if role in lines.columns]
    check_weights(engine, lines)
    pairs = engine.table(
        SQL.pairs(lines=lines.edges, nodes=nodes, is_text=is_text, measures=measures),
        lambda: lower_end_partitions(nodes.rows, engine.workers),
    )
    figures = SQL.counts(pairs=pairs, by_weight=not read.unweighted, measures=measures)
    counts = _PairCounts(*(int(count or 0) for count in engine.row(figures)))
    duplicates = counts.lines - counts.arcs - counts.loops
    weighted = ("weight" in measures or duplicates > 0) and not read.unweighted
    # A refund is no mirror image of its payment.
    mirrored = counts.one_sided == 0 and ("time" not in measures or is_mirrored(engine, lines))
    directed, direction = _direction(engine, options.directed, lines, mirrored)
    edges: Relation = SQL.edges(
        pairs=pairs, directed=directed, mirrored=mirrored, weighted=weighted, measures=measures
    )
    count, loops = counts.arcs if directed else pairs.rows - counts.loops, counts.loops
    if read.min_weight is not None:
        if "weight" not in measures:
            check_counted_repeats(read.min_weight, weighted, layout)
        edges, count, loops = _heavy(engine, edges, count + loops, read.min_weight, layout)
    else:
        _warn_of_zeros(counts, layout)

    if not options.derivation:  # a selection may have any shape, and a projection needs two sides
        layout.warnings += shape_warnings(engine, lines, nodes, pairs)
    layout.warnings += label_warnings(engine, nodes)
    is_one_way = counts.arcs == pairs.rows - counts.loops
    is_assumed = options.directed is None and not (layout.directed or layout.direction_stated)
    if directed and is_assumed and is_one_way and not options.derivation:
        layout.notes.append(
            "No edge is listed both ways. If the edges have no direction, pass "
            f"{ref(undirected=True)}."
        )
    has_lengths = "weight" in measures or "length" in measures
    timed = "time" in measures
    facts = Facts(nodes.rows, count, directed, weighted, loops, duplicates, timed, has_lengths)
    tables: dict[str, Relation] = {}
    if attributes:
        of_nodes = FILTERS_SQL.attributes_of(attributes=attributes, nodes=nodes)
        tables[ATTRIBUTES] = of_nodes if options.filter else attributes
    if lines.attributes:
        tables[EDGE_ATTRIBUTES] = kept = engine.table(_edge_attributes(lines, nodes, directed))
        _warn_of_merged_attributes(counts.lines - kept.rows, layout)
    label, event_facts = engine.columns(nodes)[1], None
    if events := events_of(engine, lines, read, label, mirrored=mirrored and not directed):
        tables[EVENTS], event_facts = events
    reading = _reading(lines, options, direction)
    if parent := lines.parent:
        facts, reading = _as_part_of(parent.entry, facts, reading, event_facts is not None)
    if layout.bipartite or (parent and SIDES in parent.entry.tables):
        tables[SIDES] = stored_sides(engine, nodes, reading.end_types)
    read_at = parent.age.read if parent else None
    return BuiltGraph(
        nodes, edges, facts, reading, tables, event_facts, name_column, counts.lines, read_at
    )


def _reading(lines: RawEdges, options: LoadOptions, direction: str) -> Reading:
    layout = lines.layout
    # The examples stay out, since a file's unused column may hold what is not gm's to store.
    roles = [
        {"column": use.column, "role": use.role, "why": spelled(use.why, as_flag)}
        for use in layout.uses
    ]
    return Reading(
        layout.format,
        layout.columns,
        direction,
        [],
        [],
        [use | lines.id_type if use["role"] in ("source", "sequence") else use for use in roles],
        READING_RULES,
        names_lengths="length" in layout.titles or layout.titles.get("weight") == "length",
        forced_undirected=options.directed is False,
        messages=[],
        end_types=layout.id_types,
    ).with_remarks(layout.notes, layout.warnings)


def _as_part_of(
    whole: Entry, facts: Facts, reading: Reading, from_events: bool
) -> tuple[Facts, Reading]:
    """Keep what the whole graph has settled. Stored edges always have a weight and a length."""
    if not from_events:
        facts = replace(facts, weighted=whole.facts.weighted, has_lengths=whole.facts.has_lengths)
    settled = ["names_lengths", "forced_undirected", "end_types"]
    settled += ["direction"] if facts.directed == whole.facts.directed else []
    return facts, replace(reading, **{name: getattr(whole.reading, name) for name in settled})


def _staged_rows(lines: RawEdges) -> int:
    return sum(table.rows for table in set(select_all(lines.edges).tables()))


def _labels(engine: Engine, lines: RawEdges) -> Query:
    declared = [*lines.nodes, *lines.lone_targets]
    if not is_worth_partitioning(_staged_rows(lines), engine.workers):
        return SQL.labels(lines=lines.edges, declared=declared)
    ends = engine.table(SQL.ends(lines=lines.edges), lambda: even_partitions(2, 2))  # two workers
    return SQL.labels(lines=None, declared=[ends, *declared])


def _edge_attributes(lines: RawEdges, nodes: Table, directed: bool) -> Query:
    assert lines.attributes
    rows, names = lines.attributes
    chosen = column_names(names, ["source", "target"])
    return SQL.edge_attributes(
        rows=rows,
        names=dict(zip(attribute_columns(len(names)), chosen, strict=True)),
        lines=lines.edges,
        nodes=nodes,
        directed=directed,
        timed="time" in lines.columns,
    )


def _warn_of_merged_attributes(merged: int, layout: Layout) -> None:
    # A column of dates that gives the time loses nothing, since an edge's time is its earliest.
    if merged and (titles := [use.column for use in layout.uses if use.role == "unused"]):
        layout.warnings.append(
            f"An edge has the attributes of just one of its rows, so those of "
            f"{counted(merged, 'row')} are not stored: {abridged(titles)}. To choose them, group "
            "the rows by their two ends first."
        )


def _direction(
    engine: Engine, asked: bool | None, lines: RawEdges, mirrored: bool
) -> tuple[bool, str]:
    layout = lines.layout
    if asked is not None:
        return asked, "directed, as asked" if asked else "undirected, as asked"
    if layout.undirected:
        return False, "undirected, as the input says"
    if layout.directed:
        return True, "directed, as the input says"
    if layout.bipartite:
        return False, "undirected, since it is bipartite"
    # A filter never takes a graph's direction away.
    if mirrored and (not lines.unfiltered or is_mirrored(engine, lines.unfiltered())):
        return False, "undirected, since every edge is also listed reversed"
    return True, "directed"


def _heavy(
    engine: Engine, edges: Relation, before: int, least: float, layout: Layout
) -> tuple[Relation, int, int]:
    """Select the edges of at least this weight, and count those between nodes and self-loops."""
    # A sum may fall short by rounding, as 0.7 + 0.1 does of 0.8.
    heavy = SQL.heavy_edges(edges=edges, min_weight=least * (1 - 1e-12))
    kept, loops = engine.row(SQL.edge_counts(edges=heavy))
    (layout.notes if kept else layout.warnings).append(
        f"{ref('min_weight', f'{least:g}')} dropped {before - kept:,} of "
        f"{counted(before, 'edge')}, and kept their nodes."
    )
    return heavy, kept - loops, loops


def _warn_of_zeros(counts: _PairCounts, layout: Layout) -> None:
    """Warn of many weights of 0, since a column of codes may have been taken for the weight."""
    edges = counts.arcs + counts.loops
    if counts.weightless and 5 * counts.weightless >= edges:
        share = "half" if 2 * counts.weightless == edges else percent(counts.weightless, edges)
        layout.warnings.append(
            f"{counts.weightless:,} of {counted(edges, 'edge')} ({share}) weigh 0, and PageRank "
            f"does not follow those. If the numbers are no weights, pass {ref(unweighted=True)}."
        )
