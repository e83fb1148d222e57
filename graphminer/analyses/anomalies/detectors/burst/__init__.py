"""Many partners or events in a short window: see sql/analyses/anomalies/detectors/burst/."""

from graphminer.analyses.anomalies.detectors import base, log
from graphminer.analyses.anomalies.detectors.burst import routine, wording
from graphminer.analyses.anomalies.detectors.burst.search import BurstSearch
from graphminer.analyses.anomalies.detectors.pairs import (
    Dealings,
    ends,
    in_all_roles,
    read_dealings,
    roles,
)
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.surprise import LEAST_AMONG_PEERS
from graphminer.core.queries import Query, Relation, select_all
from graphminer.report.findings import Finding
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/burst/members")


class Burst(base.Detector):
    kind = noun = "burst"
    position, precedence, subject = 20, 60, "first-node"
    needs = ("times",)
    reasons = log.REASONS | routine.REASONS

    min_partners: int = option(5, "The neighbours gained in the window, or its events.", at_least=2)
    min_times_expected: float = option(5.0, "Those, over the number predicted.", at_least=1)
    min_peer_surprise: float = option(LEAST_AMONG_PEERS, "The surprise among nodes of like size.")

    def detect(self, run: Run) -> base.Found:
        graph, dealings = run.graph, run.cached(read_dealings)
        if not (parts := self._searched(graph, dealings)):
            return dealings.found([], [])
        bursts = graph.table(in_all_roles(parts))
        parts = [
            SQL.history(ends=ends(dealings.events, role), bursts=bursts, role=role)
            for role in roles(graph)
        ]
        history = graph.table(in_all_roles(parts))
        odd: Relation = bursts
        aside = None
        if dealings.log:
            odd, aside = routine.set_aside(graph, dealings.log, dealings.pairs, bursts, history)
        inside = graph.table(SQL.inside(bursts=odd, history=history))
        chosen = graph.table(SQL.chosen(inside=inside))
        members, evidence = SQL.members(chosen=chosen), SQL.evidence(chosen=chosen)
        return dealings.found([members], [evidence], aside, new_pairs=wording.new_pairs(graph))

    def _searched(self, graph: GraphTables, dealings: Dealings) -> list[Query]:
        firsts, repeats = (
            BurstSearch(graph, dealings, vars(self), repeats=x) for x in (False, True)
        )
        found = [firsts.run()]
        if dealings.repeats >= self.min_partners:
            found.append(repeats.run(firsts.floods))
        if not (firsts.has_times or repeats.has_times):
            raise base.UnmetNeedError("five distinct times")
        return [select_all(bursts) for bursts in found if bursts]

    @staticmethod
    def describe(burst: base.Pattern) -> Finding:
        return wording.describe(burst)
