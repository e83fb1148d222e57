"""Money that is passed on: see the files of sql/analyses/anomalies/detectors/flows/."""

import math
from dataclasses import replace

from graphminer.analyses.anomalies.detectors import base, log
from graphminer.analyses.anomalies.detectors.flows import wording
from graphminer.analyses.anomalies.detectors.flows.relays import MIN_PARTS, find_relays
from graphminer.analyses.anomalies.detectors.payments import DUST, Payments, read_payments
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.components.reference import components_of
from graphminer.core.queries import Query, Table
from graphminer.report.findings import Finding
from graphminer.store.derived import GraphTables

HABITS = SqlFile("analyses/anomalies/detectors/flows/habits")
CASES = SqlFile("analyses/anomalies/detectors/flows/cases")
_MIN_AMOUNT = 1 / 2  # of the median: smaller payments are a third of the work, and prove little
_MIN_GAP = 1 / 100  # of the longest hold: people act in bursts, so a shorter gap is no rarer
_PRIOR_LEGS = 20.0  # ordinary ones that a partner is credited with: a few relays are no habit
_MIN_HUB_LEGS = 100  # of one side in other periods: a person has fewer, and a service more
_MAX_RARITY = 0.01  # commoner relays are so many that they would link up by chance
_DISCOUNT = 10.0  # an ordinary relay's rarity is about a tenth, since it has two uniform factors
_MIN_AS_LARGE = 0.03  # beyond the top few percent, a sum is just large
_FAN_EXPONENT = 3.0  # twice as many parts are an eighth as common


class Flows(base.Detector):
    kind, noun = "flows", "flow of money"
    kinds = "pass-through", "chain", "round-trip", "gather", "scatter", "scatter-gather"
    position, precedence, subject = 50, 55, "flagged"
    max_findings = base.MAX_FINDINGS
    needs = ("directions",)
    empty_summary = {"usual_wait": None}  # noqa: RUF012
    reasons = log.REASONS | {
        "habit": "{events} events of nodes that pass money on as a habit ({count})",
        "payer": "{events} events that start at payers whose money is usually passed on ({count})",
        "takings": "{events} events of nodes that collect or pay out many small amounts ({count})",
    }

    min_share: float = option(0.85, "The share of a sum that is passed on.", at_least=0.25, below=1)
    max_hold: float = option(
        1 / 25, "How long one payment is held, as a share of the log.", above=0, at_most=1
    )
    max_wait: float = option(
        1 / 12, "The same for several, and between the relays of a case.", above=0, at_most=1
    )
    max_chance: float = option(0.1, "A relay's chance by habit or accident.", above=0, at_most=1)
    min_surprise: float = option(1.0, "A case's surprise against chance.")

    def detect(self, run: Run) -> base.Found:
        graph, payments = run.graph, run.cached(read_payments)
        scale, resolution = payments.log.time_scale, payments.log.resolution
        hold, wait = (max(share * scale, resolution) for share in (self.max_hold, self.max_wait))
        legs = payments.legs(_MIN_AMOUNT)
        found = find_relays(graph, legs, payments.median, self.min_share, hold, wait)
        relays = graph.table(payments.placed(found))
        usual = _usual(graph, payments, payments.placed(legs), relays)
        given = {"relays": relays, "usual": usual, "median": payments.median, **vars(self)}
        compared = HABITS.compared(min_gap=max(_MIN_GAP * hold, resolution / 2), **given)
        given["judged"] = graph.table(HABITS.judged(compared=graph.table(compared), **given))
        routine = payments.log.routine | {
            "habit": HABITS.of_habit(**given),
            "payer": HABITS.of_payers(**given),
            "takings": HABITS.of_takings(**given),
        }
        odd = graph.table(HABITS.odd(shares=payments.shares, max_rarity=_MAX_RARITY, **given))
        if not odd.rows:
            return base.Found([], routine=routine)
        odd_legs = graph.table(CASES.odd_legs(odd=odd, **given))
        links = CASES.links(legs=odd_legs, max_wait=wait, max_chance=self.max_chance / 2)
        components = _components(graph, CASES.vertices(odd=odd), links)
        weights = {
            "min_as_large": _MIN_AS_LARGE,
            "discount": _DISCOUNT,
            "fan_exponent": _FAN_EXPONENT,
        }
        given |= {"components": components, "log_tests": math.log10(payments.irregular)}
        given["cases"] = cases = graph.table(CASES.cases(odd=odd, **weights, **given))
        if not cases.rows:
            return base.Found([], routine=routine)
        given["case_events"] = graph.table(CASES.case_events(legs=odd_legs, **given))
        given["parties"] = graph.table(CASES.parties(min_branches=MIN_PARTS, **given))
        members = CASES.members(shapes=CASES.shapes(min_branches=MIN_PARTS, **given), **given)
        every = payments.log.events.rows // base.SAMPLED_EDGES + 1
        (usual_wait,) = graph.row(HABITS.usual_wait(legs=payments.legs(DUST), every=every))
        return base.Found([members], {"usual_wait": usual_wait}, [CASES.evidence(**given)], routine)

    @staticmethod
    def describe(case: base.Pattern) -> Finding:
        return wording.described(case)


def _usual(graph: GraphTables, payments: Payments, legs: Query, relays: Table) -> Table:
    activity = graph.table(HABITS.activity(legs=legs, relays=relays))
    near_time = 3 * payments.period  # a relay's own period and those beside it
    times = {"near_time": near_time, "far_time": payments.log.span - near_time}
    limits = {"min_hub_legs": _MIN_HUB_LEGS, "prior_legs": _PRIOR_LEGS}
    return graph.table(HABITS.usual(activity=activity, **times, **limits))


def _components(graph: GraphTables, vertices: Query, links: Query) -> Table:
    nodes, edges = graph.table(vertices), graph.table(links)
    facts = replace(graph.facts, nodes=nodes.rows, edges=edges.rows)
    return components_of(graph.with_tables(facts, nodes, edges), nodes, edges)[0]
