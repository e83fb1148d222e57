"""The indexing experiment: times GIM-V's two steps under each layout, alone and in parallel."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import NamedTuple

from graphminer.core.errors import UsageError
from graphminer.core.queries import SqlFile
from graphminer.iterate import Product, Spread, space_for
from graphminer.store.forms import Forms
from graphminer.store.graph import LoadedGraph
from graphminer.store.tuning import BLOCKS, INDEXES, Tuning, Way

SQL = SqlFile("iterate/tuning")
# A layout has to earn its building back within a usual run.
_USUAL_STEPS = 30
_TIMED_STEPS = 3
_NODES_PER_SENDER = 200
# A choice must beat the default by more than timings vary.
_CLEAR_WIN = 0.9


class Trial(NamedTuple):
    """Times are in seconds: `total` is `build` and 30 times `each`."""

    step: str
    plan: str
    layout: str
    workers: int
    build: float
    each: float
    total: float
    chosen: bool = False


def tune(graph: LoadedGraph) -> list[Trial]:
    """Run the trials, and store the winners. The caller holds the graph."""
    if not graph.engine.packs_vectors:
        raise UsageError("Only PostgreSQL has plans and indexes to choose from; nothing is tuned.")
    sharing = [False, True] if graph.forms.parts else [False]
    trials: list[Trial] = []
    winners = {}
    for step, layouts in ("product", (*INDEXES, BLOCKS)), ("frontier", INDEXES):
        ways = [Way(layout, parallel) for layout in layouts for parallel in sharing]
        timed = {way: _trial(graph.forms, step, way) for way in ways}
        default = Way(getattr(Tuning(), step).layout, sharing[-1])
        best = min(timed, key=lambda way: timed[way].total)
        winners[step] = best if timed[best].total < _CLEAR_WIN * timed[default].total else default
        trials += [trial._replace(chosen=way == winners[step]) for way, trial in timed.items()]
    graph.store_tuning(Tuning(**winners))
    return trials


def _trial(graph: Forms, step: str, way: Way) -> Trial:
    workers = len(graph.parts) if way.parallel else 1
    graph.engine.listener.progress("tune", f"{step}, {way.layout}, workers: {workers}")
    once = _STEPS[step](graph.trial_copy(), way)
    first = _seconds(once)
    each = min(_seconds(once) for _ in range(_TIMED_STEPS))
    build = max(first - each, 0.0)
    plan = BLOCKS if way.layout == BLOCKS else "join"
    return Trial(step, plan, way.layout, workers, build, each, build + _USUAL_STEPS * each)


def _product(graph: Forms, way: Way) -> Callable[[], object]:
    space = space_for(graph, way)
    vector = space.vector(SQL.values(nodes=graph.nodes, every=1))
    return lambda: space.step(SQL.product(received=Product(graph.adjacency, vector)))


def _frontier(graph: Forms, way: Way) -> Callable[[], object]:
    state = graph.table(SQL.values(nodes=graph.nodes, every=1))
    senders = graph.table(SQL.values(nodes=graph.nodes, every=_NODES_PER_SENDER))

    def once() -> object:
        entries = graph.entries(graph.adjacency, "source", way.layout)
        return Spread(graph, way, entries, state, senders).changes(SQL.frontier())

    return once


_STEPS = {"product": _product, "frontier": _frontier}


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started
