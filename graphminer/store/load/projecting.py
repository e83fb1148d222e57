"""Projects a graph with two sides onto one of them: see sql/store/sides.sql."""

from dataclasses import replace

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Relation, SqlFile, Table
from graphminer.core.words import counted
from graphminer.engines.base import Engine
from graphminer.readers import MEASURES
from graphminer.store.catalog import ATTRIBUTES, Facts, Reading
from graphminer.store.hubs import check_hubs
from graphminer.store.load.building import BuiltGraph
from graphminer.store.load.sides import END_OF, find_sides, type_of_side
from graphminer.store.load.sources import Projection
from graphminer.store.partitions import lower_end_partitions
from graphminer.store.workspace import Workspace

SQL = SqlFile("store/sides")
BUILD_SQL = SqlFile("store/build")


def project(engine: Engine, whole: BuiltGraph, projection: Projection) -> BuiltGraph:
    engine.listener.progress("loading", "finding the sides")
    side = projection.onto
    sides = find_sides(engine, whole.nodes, whole.edges, whole.facts.directed)
    members = _members(engine, whole, sides, side)
    is_text = engine.columns(members)[-1].kind == "text"
    nodes = engine.table(BUILD_SQL.nodes(labels=members, is_text=is_text))
    given = {"edges": whole.edges, "members": members, "nodes": nodes, "side": side}
    memberships = engine.table(SQL.memberships(**given))
    sizes, most = engine.table(SQL.group_sizes(memberships=memberships)), projection.max_group
    left_out = check_hubs(Workspace(engine), sizes, whole.nodes, most, lambda n: ref(max_group=n))

    engine.listener.progress("loading", "projecting")
    kept = engine.table(SQL.kept(memberships=memberships, sizes=sizes, max_group=most))
    weighted = {"kept": kept, "weighting": projection.weighting}
    edges = engine.table(
        SQL.projection(shared=SQL.shared(min_count=projection.min_count, **weighted), **weighted),
        lambda: lower_end_partitions(nodes.rows, engine.workers),
    )
    others: dict[str, Relation] = {}
    if attributes := whole.others.get(ATTRIBUTES):
        names = [column.name for column in engine.columns(attributes)[1:]]
        others[ATTRIBUTES] = SQL.attributes(attributes=attributes, members=members, names=names)
    facts = Facts(nodes.rows, edges.rows, False, True, 0, 0, timed=False, has_lengths=False)
    warnings = [] if edges.rows else ["No two nodes share enough neighbours to be linked."]
    if sideless := whole.facts.nodes - engine.row(SQL.on_a_side(sides=sides))[0]:
        warnings.append(
            f"The projection leaves out {counted(sideless, 'node')} with no edge and no known "
            f"side. To keep such nodes, load with {ref(bipartite=True)}, and name any list of "
            "nodes after its side."
        )
    shared = f"{projection.min_count:,} of the other side's {counted(sizes.rows, 'node')}"
    notes = [f"Nodes have their own ids, and are linked if they share at least {shared}.", left_out]
    reading = _reading(whole.reading, projection, list(filter(None, notes)), warnings)
    return BuiltGraph(
        nodes, edges, facts, reading, others, None, whole.name_column, whole.rows, whole.read
    )


def _members(engine: Engine, whole: BuiltGraph, sides: Table, side: str) -> Table:
    is_text = engine.columns(whole.nodes)[1].kind == "text"
    kind = type_of_side(engine, sides, side, whole.reading.end_types) if is_text else None
    members = engine.table(SQL.members(sides=sides, side=side, type=kind))
    if not members.rows:
        raise InputError(f"The graph has no node on its {side} side, so there is none to project.")
    return members


def _reading(
    whole: Reading, projection: Projection, notes: list[str], warnings: list[str]
) -> Reading:
    side, unused = projection.onto, {"role": "unused", "why": "a projection has its own weights"}
    titles = [use["column"] for use in whole.roles if use["role"] == END_OF[side]]
    if whole.notes:
        notes = [*notes, "Of the graph before the projection:", *whole.marked(*whole.notes)]
    return replace(
        whole,
        format=f"{whole.format}, projected onto {'+'.join(titles) or f'the {side} side'}",
        columns=f"weight = {projection.weighting}",
        direction="undirected, since it is a projection",
        notes=[],
        roles=[use | unused if use["role"] in MEASURES else use for use in whole.roles],
        names_lengths=False,
        forced_undirected=False,
        end_types={},
    ).with_remarks(notes, warnings)
