"""Cleans raw lines into a graph: numbered nodes, and one row for each distinct edge."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.engines.base import Engine
from graphminer.errors import InputError
from graphminer.queries import Query, Table
from graphminer.store.catalog import Facts, Reading
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.parts import lower_end_parts


@dataclass(frozen=True)
class Built:
    nodes: Table  # id, node
    edges: Query  # source, target, weight, length, time
    facts: Facts
    reading: Reading


def build(engine: Engine, lines: Lines, options: LoadOptions) -> Built:
    engine.listener.progress("loading", "numbering the nodes")
    is_text = engine.columns(lines.edges)[0].kind == "text"
    nodes = engine.table(
        Query("load/nodes", lines=lines.edges, declared=lines.nodes, is_text=is_text)
    )
    if not nodes.rows:
        raise InputError("The input has no nodes and no edges, so there is no graph to load.")

    engine.listener.progress("loading", "merging repeats")
    measures = {"has_weights": lines.weighted, "timed": lines.timed}
    pairs = engine.table(
        Query("load/pairs", lines=lines.edges, nodes=nodes, is_text=is_text, **measures),
        lower_end_parts(nodes.rows, engine.workers),
    )
    counts = Query("load/counts", pairs=pairs, by_weight=not options.read.unweighted, **measures)
    listed, arcs, loops, one_sided = (int(count or 0) for count in engine.row(counts))

    duplicates = listed - arcs - loops
    weighted = (lines.weighted or duplicates > 0) and not options.read.unweighted
    mirrored = one_sided == 0
    directed, direction = _direction(options.directed, lines.layout.undirected, mirrored)
    edges = Query(
        "load/edges",
        pairs=pairs,
        directed=directed,
        mirrored=mirrored,
        weighted=weighted,
        **measures,
    )
    count = arcs if directed else pairs.rows - loops
    facts = Facts(nodes.rows, count, directed, weighted, loops, duplicates, lines.timed)
    layout = lines.layout
    reading = Reading(layout.format, layout.columns, direction, layout.notes, layout.warnings)
    return Built(nodes, edges, facts, reading)


def _direction(asked: bool | None, declared_undirected: bool, mirrored: bool) -> tuple[bool, str]:
    if asked is not None:
        return asked, "directed, as asked" if asked else "undirected, as asked"
    if declared_undirected:
        return False, "undirected, as the file says"
    if mirrored:
        return False, "undirected, since every edge is also listed reversed"
    return True, "directed"
