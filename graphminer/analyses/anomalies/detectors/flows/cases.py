"""Joins odd relays into cases: see sql/analyses/anomalies/detectors/flows/cases.sql."""

import math
from dataclasses import replace

from graphminer.analyses.anomalies.detectors.base import Found
from graphminer.analyses.anomalies.detectors.flows.habits import JudgedRelays
from graphminer.analyses.anomalies.detectors.flows.relays import MIN_PARTS
from graphminer.analyses.anomalies.detectors.payments import Payments
from graphminer.analyses.components.reference import components_of
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/flows/cases")
_MAX_LINK_CHANCE = 0.05  # a relay has a few partners, so chance then joins few relays to others
_CHANCE_OF_CLOSING = 0.01  # that money ends at one given node, even among friends
_WEIGHTS = {
    "discount": 10.0,  # an ordinary relay's rarity is about a tenth: it has two uniform factors
    "min_as_large": 0.03,  # beyond the top few percent, a sum is just large
    "fan_exponent": 3.0,  # twice as many parts are an eighth as common
}


def find_cases(
    graph: GraphTables, payments: Payments, relays: JudgedRelays, wait: float, min_surprise: float
) -> Found:
    if not relays.odd.rows:
        return Found([])
    legs = graph.table(relays.odd_legs)
    links = SQL.links(legs=legs, max_wait=wait, max_chance=_MAX_LINK_CHANCE)
    components = _components(graph, SQL.vertices(odd=relays.odd), links)
    limits = {"min_surprise": min_surprise, "of_closing": -math.log10(_CHANCE_OF_CLOSING)}
    limits["log_tests"] = math.log10(payments.irregular)
    cases = graph.table(SQL.cases(odd=relays.odd, components=components, **limits, **_WEIGHTS))
    if not cases.rows:
        return Found([])
    events = graph.table(SQL.case_events(legs=legs, components=components, cases=cases))
    parties = graph.table(SQL.parties(case_events=events, min_branches=MIN_PARTS))
    shapes = SQL.shapes(case_events=events, parties=parties, min_branches=MIN_PARTS)
    shaped = SQL.shaped_cases(cases=cases, shapes=shapes, **limits)
    members = SQL.members(parties=parties, cases=shaped, median=payments.median)
    return Found([members], evidence=[SQL.evidence(case_events=events)])


def _components(graph: GraphTables, vertices: Query, links: Query) -> Table:
    nodes, edges = graph.table(vertices), graph.table(links)
    facts = replace(graph.facts, nodes=nodes.rows, edges=edges.rows)
    return components_of(graph.with_tables(facts, nodes, edges), nodes, edges)[0]
