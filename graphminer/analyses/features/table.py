"""Computes the features, from stored results where there are any."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.degree import directed_degrees
from graphminer.analyses.features import columns
from graphminer.analyses.features.columns import Feature
from graphminer.analyses.kcore import core_numbers
from graphminer.analyses.pagerank import PageRank
from graphminer.analyses.triangles import clustering, triangles_at_nodes
from graphminer.core.clock import DAY, PER_SECOND
from graphminer.core.queries import Relation, Table, select_all
from graphminer.store.catalog import ATTRIBUTES

SQL = SqlFile("analyses/features/features")
_MOMENTS_IN_A_LOG = 1000  # a node is taken to be active for at least one of these
_LEAST_SPREAD = 1e-7  # less is the rounding error of equal amounts


class FeatureTable(NamedTuple):
    rows: Table  # id, and then the features
    features: list[Feature]


def feature_table(run: Run) -> FeatureTable:
    graph, built_in = run.graph, columns.built_in(run)
    attributes = columns.attributes(run, built_in)
    own = [*built_in, *attributes]
    near = columns.means(own, 1, own)
    far = columns.means(near, 2, [*own, *near])
    features = [*own, *near, *far]
    names = [each.name for each in features]
    if stored := _stored(run, "features", features, lambda x: x["columns"] == names):
        return FeatureTable(graph.table(select_all(stored)), features)

    rows = _own(run)
    if attributes:
        given = {"nodes": graph.nodes, "attributes": run.stored_table(ATTRIBUTES)}
        rows = graph.table(SQL.with_attributes(own=rows, features=attributes, **given))
    run.progress("neighbours' means")
    adjacency = graph.adjacency.entries
    one_hop = graph.table(SQL.means(adjacency=adjacency, rows=rows, features=near))
    two_hops = graph.table(SQL.means(adjacency=adjacency, rows=one_hop, features=far))
    whole = SQL.features(own=rows, near=one_hop, far=two_hops, near_features=near, far_features=far)
    return FeatureTable(graph.table(whole), features)


def _own(run: Run) -> Table:
    graph, log, usual = run.graph, run.event_facts, PageRank()

    def is_usual(details: Mapping[str, Any]) -> bool:
        is_alike = details["damping"] == usual.damping and not details.get("reverse")
        return bool(is_alike and details["converged"] and details["tolerance"] <= usual.tolerance)

    def stored(analysis: str, column: str, fits: Callable[..., bool]) -> Relation | None:
        return _stored(run, analysis, [Feature(column, "")], fits)

    ranks = stored("pagerank", "pagerank", is_usual) or graph.table(
        usual.ranks(run, 1 / graph.facts.nodes, "pagerank")[0]
    )
    cores = stored("kcore", "core", lambda _: True) or core_numbers(run)[0]
    run.progress("clustering")
    triangles = stored("triangles", "clustering", lambda x: x["exact"])
    triangles = triangles or clustering(graph, graph.shared(triangles_at_nodes))

    run.progress("activity")
    day = float(DAY * PER_SECOND[log.clock.unit] if log and log.clock.unit else 1)
    activity = None
    if log or columns.has_amounts(run):
        moves = (
            SQL.events(events=run.events("features").table, nodes=graph.nodes, first=log.first)
            if log
            else SQL.edges(edges=graph.edges)
        )
        activity = graph.table(SQL.activity(moves=moves, day=day))
    return graph.table(
        SQL.own(
            nodes=graph.nodes,
            degrees=graph.degrees,
            directions=graph.table(directed_degrees(graph)),
            clustering=triangles,
            cores=cores,
            ranks=ranks,
            activity=activity,
            directed=graph.facts.directed,
            has_times=bool(log),
            has_amounts=columns.has_amounts(run),
            least_spread=_LEAST_SPREAD,
            moment=log and ((log.last - log.first) or 1) / day / _MOMENTS_IN_A_LOG,
        )
    )


def _stored(
    run: Run, analysis: str, features: list[Feature], fits: Callable[[Mapping[str, Any]], bool]
) -> Relation | None:
    """Select these columns of an analysis's stored result, if its settings and summary fit."""
    record, table = run.earlier().get(analysis), run.stored_table(analysis)
    if not (record and table and fits(record.settings | record.summary)):
        return None
    return SQL.by_id(result=table, nodes=run.graph.nodes, features=features)
