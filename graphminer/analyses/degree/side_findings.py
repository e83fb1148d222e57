"""The degrees of a two-sided graph, in which a node is compared only with its own side."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from graphminer.analyses.degree.spike_findings import spike_finding
from graphminer.analyses.sides import TwoSides
from graphminer.analyses.surprise import LEAST_SURPRISE
from graphminer.core.queries import SqlFile
from graphminer.report.findings import FEWEST_NODES, MOST_NODES, Finding
from graphminer.report.findings.groups import named
from graphminer.report.findings.spikes import MOST_SPIKES, is_common, spikes
from graphminer.report.view import RunView

SQL = SqlFile("analyses/sides")
_LEAST_OUTLIER = 8  # neighbours: fewer are no crowd, however rare
_LEAST_GAP = 2  # the factor between an outlier's degree and the highest of the rest
_MOST_OUTLIERS = 0.01  # of a side: more are a class of nodes, and no exception


def find(view: RunView, sides: TwoSides) -> Iterator[Finding]:
    directed = view.graph.facts.directed
    for side, counts in enumerate(sides.degrees):
        name = ("out-degree", "in-degree")[side] if directed else "degree"
        where = "" if directed else f" on the {('left', 'right')[side]} side"
        for spike in spikes(counts, least=2)[:MOST_SPIKES]:
            nodes = _nodes(view, sides, side, spike.value, spike.value)
            finding = spike_finding(spike, counts, nodes, name, where)
            usual = is_common(spike.items, counts.total())
            yield replace(finding, odd=False, surprise=None, nodes=[]) if usual else finding
        if outliers := _outliers(view, sides, side):
            yield outliers


def _outliers(view: RunView, sides: TwoSides, side: int) -> Finding | None:
    """Describe the nodes above the lowest gap in the degrees that the rest cannot explain."""
    counts = sides.degrees[side]
    for highest, least in pairwise(counts):
        if least < max(_LEAST_OUTLIER, _LEAST_GAP * highest):
            continue
        rest = Counter({degree: nodes for degree, nodes in counts.items() if degree <= highest})
        count, most = counts.total() - rest.total(), max(counts)
        if rest.total() < FEWEST_NODES or count > max(_MOST_OUTLIERS * counts.total(), 1):
            continue
        if _tail_surprise(rest, least) < LEAST_SURPRISE:
            continue
        nodes = _nodes(view, sides, side, least, most)
        who = f"{count:,} nodes ({named(nodes, count)}) have"
        degrees = f"{least:,} to {most:,}" if least < most else f"{most:,}"
        text = (
            f"{who if count > 1 else f'Node {named(nodes)} has'} {degrees} neighbours, where the "
            f"other {rest.total():,} nodes on that side have at most {highest:,}."
        )
        return Finding(
            kind="degree-outlier",
            text=text,
            nodes=nodes,
            odd=True,
            surprise=_tail_surprise(rest, most),
            precedence=15,
            figures={"count": count, "least": least, "most": most, "others": highest},
        )
    return None


def _tail_surprise(counts: Counter[int], degree: int) -> float:
    """Extend the tail as a power law, in which each doubling keeps the same share of the nodes.

    The share is estimated by Laplace's rule, from the last doubling that leaves enough nodes.
    """
    at_least = [
        sum(nodes for each, nodes in counts.items() if each >= 2**doublings)
        for doublings in range(max(counts).bit_length())
    ]
    first = sum(nodes >= FEWEST_NODES for nodes in at_least) - 1
    share = (sum(at_least[first + 1 :]) + 1) / (sum(at_least[first:]) + 2)
    return -math.log10(at_least[first]) - (math.log2(degree) - first) * math.log10(share)


def _nodes(view: RunView, sides: TwoSides, side: int, least: int, most: int) -> list[Any]:
    given = {"sides": sides.nodes, "nodes": view.graph.nodes, "limit": MOST_NODES}
    rows = view.graph.rows(SQL.with_degrees(side=side, least=least, most=most, **given))
    return [node for (node,) in rows]
