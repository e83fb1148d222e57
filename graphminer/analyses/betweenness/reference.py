"""Brandes's searches, in batches of origins: see sql/analyses/betweenness/betweenness.sql."""

from collections.abc import Callable
from typing import NamedTuple

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.sampled import Origins
from graphminer.core.errors import InputError
from graphminer.core.queries import Query, Table, select_all
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/betweenness/betweenness")
# A batch stores a row for each origin and node that it reaches: this many at most.
BATCH_ROWS = 12_000_000
MOST_PATHS = 1e290
_SHARED_TABLE_ROWS = 50_000
_SAFE_HOPS = 30  # with under 2³¹ nodes, shorter paths cannot be that many


class Counting(NamedTuple):
    """The statements that depend on how the counts of paths are laid out."""

    first_paths: Callable[..., Query] = SQL.first_paths
    next_paths: Callable[..., Query] = SQL.next_paths
    too_many: Callable[..., Query] = SQL.too_many
    dependencies: Callable[..., Query] = SQL.dependencies
    last_dependencies: Callable[..., Query] = SQL.last_dependencies


def scores(run: Run, origins: Origins) -> tuple[Table, int]:
    """Return each node's id and score, and how many nodes all the searches reached."""
    batches = min(-(-origins.places * run.graph.facts.nodes // BATCH_ROWS), origins.places)
    return in_batches(run, origins, -(-origins.places // batches), Counting())


def in_batches(run: Run, origins: Origins, size: int, counting: Counting) -> tuple[Table, int]:
    graph, reached = run.graph, 0
    totals = graph.table_of({"id": "integer", "score": "number"})
    for first in range(0, origins.places, size):
        reached += _add_batch(run, origins, range(first, first + size), counting, totals)
        totals = added_up(graph, totals)
    return totals, reached


def added_up(graph: GraphTables, totals: Table) -> Table:
    return graph.table(SQL.add_up(totals=totals))


def too_many_paths(run: Run) -> InputError:
    return InputError(
        f"Two nodes of {run.graph_name} have over {MOST_PATHS:g} shortest paths between them, "
        "which betweenness cannot count. Use closeness, which counts no paths."
    )


def _add_batch(run: Run, origins: Origins, places: range, counting: Counting, totals: Table) -> int:
    """Append a batch's scores to `totals`, and return how many nodes its searches reached."""
    graph = run.graph
    all_paths, all_steps, reached = _search(run, origins, places, counting)
    later = None
    for hop in range(len(all_paths) - 1, 0, -1):
        run.progress(
            f"origins from {places[0] + 1:,}, back at hop {hop}", places[0] / origins.places
        )
        worth, factor = 1.0, 1.0
        if not graph.facts.directed:
            worth, factor = (1.0, 0.5) if origins.exact else (1 / hop, float(hop))
        given = {"paths": all_paths.pop(), "worth": worth}
        if later is None:
            later = graph.table(counting.last_dependencies(**given))
        else:
            later = graph.table(counting.dependencies(steps=all_steps.pop(), later=later, **given))
            graph.append(totals, SQL.scores(later=later, factor=factor))
    return reached


def _search(
    run: Run, origins: Origins, places: range, counting: Counting
) -> tuple["_HopStack", "_HopStack", int]:
    """Return the paths at each hop, the steps from each hop to the next, and the nodes reached."""
    graph = run.graph
    starts = SQL.starts(origins=origins.table, first=places[0], last=places[-1])
    paths = graph.table(counting.first_paths(starts=starts))
    state = graph.table(SQL.first_state(starts=starts))
    frontier = run.frontier(graph.lengths(), state, key=("id", "word"))
    all_paths, all_steps = _HopStack(graph), _HopStack(graph)
    while True:
        hop = frontier.rounds
        run.progress(f"origins from {places[0] + 1:,}, hop {hop}", places[0] / origins.places)
        all_paths.push(paths)
        steps = frontier.select(SQL.steps(**frontier.tables, hop=hop))
        if not steps.rows:
            return all_paths, all_steps, int(graph.row(SQL.reached(state=frontier.state))[0])
        frontier.step(SQL.arrivals(steps=steps))
        paths = graph.table(
            counting.next_paths(steps=steps, paths=paths, hop=hop + 1, most=MOST_PATHS)
        )
        all_steps.push(steps)
        if hop >= _SAFE_HOPS and graph.row(counting.too_many(paths=paths, most=MOST_PATHS))[0]:
            raise too_many_paths(run)


class _HopStack:
    """A stack of each hop's rows. Small hops share a table, since there may be thousands."""

    def __init__(self, graph: GraphTables) -> None:
        self._graph = graph
        self._tables: list[Table] = []

    def __len__(self) -> int:
        return len(self._tables)

    def push(self, rows: Table) -> None:
        if self._tables and self._tables[-1].rows + rows.rows <= _SHARED_TABLE_ROWS:
            self._graph.append(self._tables[-1], select_all(rows))
            rows = self._tables[-1]
        self._tables.append(rows)

    def pop(self) -> Query:
        table = self._tables.pop()
        return SQL.at_hop(hops=table, hop=len(self._tables))
