"""OddBall: see sql/analyses/anomalies/anomalies.sql."""

import math
from typing import Any, NamedTuple

from graphminer.analyses import triangles
from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.surprise import LEAST_AMONG_PEERS, power_law, surprises
from graphminer.core.queries import Name, Query, Table
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/anomalies")
POWER_SQL = SqlFile("analyses/anomalies/eigenvalues")
_MIN_RATIO = 2.0  # however large its score, an egonet within this factor of the fit is ordinary
_MIN_DEVIATION = 0.1  # of peers' residuals, which in a regular graph are all the same
_MAX_PEERS_OF_A_GROUP = 32  # half of what a tail's fit sets aside, so one group cannot move it
_MIN_SHARE_OF_A_GROUP = 1 / 3  # linked to a node that joins it: a near-clique links over half
_TOLERANCE = 1e-8  # on the squared relative residual: about the eigenvalue's relative error


class Law(NamedTuple):
    """y = C·x^θ, and what an egonet far above or far below it is called."""

    x: Name
    y: Name
    above: str
    below: str | None = None
    min_x: int = 1  # a smaller egonet gets no kind


_DENSITY = Law(Name("neighbors"), Name("edges"), above="near-clique", below="near-star", min_x=4)
_WEIGHT = Law(Name("edges"), Name("weight"), above="heavy-vicinity")
_EIGENVALUE = Law(Name("weight"), Name("eigenvalue"), above="dominant-pair")


class Judged(NamedTuple):
    rows: Table  # the egonets, with score and kind
    surprises: Query  # id and surprise
    fits: dict[str, Any]
    kinds: dict[str, int]  # how many nodes have each


def egonets(run: Run) -> Table:
    graph = run.graph
    weighted = graph.facts.weighted
    corners = (
        triangles.corners(graph, weighted=True)
        if weighted
        else graph.shared(triangles.triangles_at_nodes)
    )
    return graph.table(SQL.egonets(degrees=graph.degrees, corners=corners, weighted=weighted))


def judge(
    graph: GraphTables,
    egonets: Table,
    tested: Table,
    services: Query | None,
    eigenvalue: bool,
    threshold: float | None,
) -> Judged:
    """Give each egonet a score, a surprise, and a kind: by score only if there is a threshold.

    Surprises go by `tested`, which is the same egonets without any weight that is no evidence.
    The `services` are stars by their trade, and are not flagged for that.
    """
    laws = [_DENSITY, *([_WEIGHT] if graph.facts.weighted else [])]
    laws += [_EIGENVALUE] if eigenvalue else []
    best = SQL.untested(egonets=tested)
    scored = SQL.unscored(egonets=egonets, eigenvalue=eigenvalue)
    fits = {}
    for law in laws:
        if not (fit := _fit(graph, egonets, law)):
            continue
        x, y = law.x.text, law.y.text
        constant = math.exp(min(fit["log_constant"], 700))  # more would overflow
        fits[f"{y}_on_{x}"] = {"x": x, "y": y, "constant": constant, "exponent": fit["exponent"]}
        scored = SQL.score(earlier=scored, eigenvalue=eigenvalue, threshold=threshold or 0.0, **fit)
        if tested is not egonets:
            fit = _fit(graph, tested, law) or fit
        residuals = SQL.dominance if law is _EIGENVALUE else SQL.residuals
        groups = _far_groups(graph, residuals(egonets=tested, sign=1, **fit))
        large = {"groups": groups, "max_peers": _MAX_PEERS_OF_A_GROUP}
        surplus = groups and graph.table(SQL.surplus(**large))
        # A hub's many heavy links make each of its partners heavy, through no act of theirs.
        followers = groups and SQL.followers(**large) if law is _WEIGHT else None
        for sign, kind in zip((1, -1), filter(None, [law.above, law.below]), strict=False):
            values = residuals(egonets=tested, sign=sign, **fit)
            # An egonet has at least its centre's links, so only a hub can be far below the law.
            judged = surprises(graph, values, _MIN_DEVIATION, left_out=surplus, by_size=sign < 0)
            spared = services if sign < 0 else followers
            test = SQL.tested(judged=judged, min_surprise=LEAST_AMONG_PEERS, spared=spared, **fit)
            best = SQL.with_test(best=best, test=test, kind=kind)

    surprising = graph.table(SQL.most_surprising(best=best))
    if threshold is None:
        scored = SQL.with_kinds(scored=scored, surprises=surprising, eigenvalue=eigenvalue)
    rows = graph.table(scored)
    kinds = dict[str, int](graph.rows(SQL.kinds(rows=rows)))
    return Judged(rows, SQL.surprise(surprises=surprising), fits, kinds)


def _fit(graph: GraphTables, egonets: Table, law: Law) -> dict[str, Any] | None:
    if not (line := power_law(graph, egonets, law.x.text, law.y.text)):
        return None
    return law._asdict() | {"log_constant": line[0], "exponent": line[1], "min_ratio": _MIN_RATIO}


def _far_groups(graph: GraphTables, residuals: Query) -> Table | None:
    """Gather the linked egonets that are far above a law, unless they are too few to matter."""
    far = graph.table(SQL.far(residuals=residuals))
    if far.rows <= _MAX_PEERS_OF_A_GROUP:
        return None
    far_entries = graph.table(SQL.far_entries(far=far, entries=graph.adjacency.entries))
    groups = graph.table(SQL.own_groups(far_entries=far_entries))
    given = {"far_entries": far_entries, "min_share": _MIN_SHARE_OF_A_GROUP}
    for _ in range(2):
        groups = graph.table(SQL.joined_groups(groups=groups, **given))
    return groups


def with_eigenvalues(run: Run, egonets: Table, max_iterations: int) -> tuple[Table, bool]:
    """Add each egonet's eigenvalue, and tell whether all have converged."""
    graph = run.graph
    given = {"links": graph.links, "egonets": egonets}
    matrices = graph.table(
        POWER_SQL.matrices(triangles=triangles.each_triangle(graph, weighted=True), **given)
    )
    vectors = graph.table(POWER_SQL.start(matrices=matrices))
    values = graph.table_of({"id": "integer", "estimate": "number"})
    size_at_last_trim, step = vectors.rows, 0
    while vectors.rows and step < max_iterations:
        step += 1
        images = graph.table(POWER_SQL.multiply(matrices=matrices, vectors=vectors))
        estimates = graph.table(POWER_SQL.estimates(images=images, tolerance=_TOLERANCE))
        is_last = step == max_iterations
        graph.append(values, POWER_SQL.finished(estimates=estimates, is_last_step=is_last))
        vectors = graph.table(POWER_SQL.next_vectors(images=images, estimates=estimates))
        run.progress(f"step {step}, {estimates.rows:,} egonets left")
        if vectors.rows < size_at_last_trim / 2:
            matrices = graph.table(POWER_SQL.unfinished(matrices=matrices, estimates=estimates))
            size_at_last_trim = vectors.rows
    if vectors.rows:
        run.warn_of_limit(
            f"some egonets' eigenvalues are not converged after {counted(step, 'step')}."
        )
    return graph.table(POWER_SQL.result(egonets=egonets, values=values)), not vectors.rows
