"""Strongly connected components: see sql/analyses/components/strong.sql."""

from itertools import count

from graphminer.analyses.base import Run, SqlFile
from graphminer.analyses.components.reference import components_of
from graphminer.core.queries import Query, Relation, Table

SQL = SqlFile("analyses/components/strong")
FIRST_COLOURING_ROUNDS = 24  # the limit doubles whenever the labels do not settle within it
_MAX_BYPASS_ARCS = 16  # a node is bypassed only if that adds at most this many arcs
_MIN_PROGRESS = 0.05  # the share of the graph that a step must remove, to be repeated


def strong_components(run: Run) -> tuple[Table, int]:
    """Return rows of id and component (its least id), and the rounds taken."""
    graph, shrinking = run.graph, _Shrinking(run)
    shrinking.remove_all_arcs()
    leaders = graph.table(SQL.no_leaders())
    for removed in reversed(shrinking.removed):
        graph.append(leaders, SQL.leaders(removed=removed, leaders=leaders))
    return graph.table(SQL.members(nodes=graph.nodes, leaders=leaders)), shrinking.rounds


class _Shrinking:
    def __init__(self, run: Run) -> None:
        self._run, self._graph = run, run.graph
        self._arcs = self._graph.table(SQL.arcs(edges=self._graph.edges))
        self.removed: list[Table] = []
        self.rounds = 0

    def remove_all_arcs(self) -> None:
        round_limit = FIRST_COLOURING_ROUNDS
        for seed in count():
            self._trim()
            if not self._arcs.rows:
                return
            if not self._colour(seed, round_limit):
                self._merge_mutual()
                while self._arcs.rows and self._bypass():
                    self._trim()
                round_limit *= 2

    def _trim(self) -> None:
        while before := self._arcs.rows:
            self._replace_arcs(SQL.trim(arcs=self._arcs, incoming=self._arcs))
            if self._arcs.rows > before * (1 - _MIN_PROGRESS):
                return

    def _colour(self, seed: int, round_limit: int) -> bool:
        """Merge the cycles that colouring finds, and tell whether its labels settled."""
        graph, labels, settled = self._graph, [], True
        leaps = round_limit > FIRST_COLOURING_ROUNDS  # they pay only on a graph that proved deep
        for arcs in self._arcs, graph.table(graph.transposed(self._arcs)):
            frontier = self._run.frontier(arcs, graph.table(SQL.labels(arcs=self._arcs, seed=seed)))
            while not frontier.done and frontier.rounds < round_limit:
                self._run.progress(f"{self._arcs.rows:,} arcs left, colouring")
                owners = frontier.state if leaps else None
                frontier.step(SQL.spread(**frontier.tables, owners=owners))
            labels.append(frontier.state)
            settled &= frontier.done
            self.rounds += frontier.rounds
        colours = graph.table(SQL.colours(forward=labels[0], backward=labels[1]))
        if settled:
            self._replace_arcs(SQL.within_colours(arcs=self._arcs, colours=colours))
        self._merge(SQL.on_cycles(colours=colours))
        return settled

    def _merge_mutual(self) -> None:
        mutual = self._graph.table(SQL.mutual(arcs=self._arcs))
        if mutual.rows:
            members, rounds = components_of(self._graph, self._graph.nodes, mutual)
            self.rounds += rounds
            self._merge(members)

    def _merge(self, members: Relation) -> None:
        self.removed.append(self._graph.table(SQL.record_merged(members=members)))
        self._replace_arcs(SQL.merge(arcs=self._arcs, removed=self.removed[-1]))

    def _bypass(self) -> bool:
        """Bypass some nodes, and tell whether they were enough to go on."""
        graph, arcs = self._graph, self._arcs
        priorities = graph.table(SQL.priorities(arcs=arcs, most=_MAX_BYPASS_ARCS, seed=self.rounds))
        chosen = graph.table(SQL.independent_set(arcs=arcs, priorities=priorities))
        self.removed.append(graph.table(SQL.record_bypassed(arcs=arcs, chosen=chosen)))
        self._replace_arcs(SQL.bypass(arcs=arcs, chosen=chosen, removed=self.removed[-1]))
        return chosen.rows >= _MIN_PROGRESS * priorities.rows

    def _replace_arcs(self, query: Query) -> None:
        self._arcs = self._graph.table(query)
        self.rounds += 1
        self._run.progress(f"{self._arcs.rows:,} arcs left")
