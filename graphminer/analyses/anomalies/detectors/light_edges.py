"""Amounts far below all others: see sql/analyses/anomalies/detectors/light_edges.sql."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from graphminer.analyses.anomalies.detectors import base
from graphminer.analyses.anomalies.detectors.log import REASONS
from graphminer.analyses.anomalies.detectors.pairs import ends, least_amount, with_amounts
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.surprise import LEAST_AMONG_PEERS
from graphminer.core.queries import Name, Relation, Table
from graphminer.core.words import counted, figure_range, figure_text, prediction_text
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import MOST_DRAWN, short
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/light_edges")
_GAP_RATIO = 10  # a level is a gap if this many times more amounts lie below it than in it
_MAX_SHARE_BELOW_GAP = 0.05  # a greater share of the edges is a usual kind of amount, gap or not
_MAX_HALVINGS = 3  # of a gap's share, since further extrapolation would rest on nothing
_MAX_ROUNDS, _SETTLED_RATIO = 6, 1.1  # the chances have settled when none grows by over a tenth
_MAX_HUB_SHARE = 0.02  # of the baseline, so that two hubs of light edges still fit below a gap
_FEW_PAIRS = 20  # that a hub always has in the baseline, which may have no others
# Dust is common from so many light links on, if they are this share of the edges, or if their
# patterns would flag half this share of the nodes. Nobody could follow up that many flags.
_MIN_DUST, _COMMON_SHARE = 100, 0.01
_MANY_CENTRES = 20  # enough to fit a tail to, and more than a reader takes as separate cases
_MIN_TAIL = 0.25  # for centres of one size: among 20 of them, three times that size stands out


class LightEdges(base.Detector):
    kind, noun = "light-edges", "run of light edges"
    position, precedence, subject = 40, 70, "first-node"
    reasons = REASONS | {"dust": "nodes with no more dust than many others have"}
    empty_summary = {"median_amount": None}  # noqa: RUF012

    min_halvings: int = option(4, "How often the median halves to a light amount.", at_least=1)
    # The default is Iglewicz and Hoaglin's rule for a robust z-score.
    min_deviations: float = option(3.5, "Its distance in logarithms.", at_least=0, at_most=100)
    min_edges: int = option(2, "A node's light edges.", at_least=1)
    min_times_expected: float = option(5.0, "Those, over the number predicted.", at_least=1)

    def detect(self, run: Run) -> base.Found:
        graph, dealings = run.graph, with_amounts(run)
        if not (dealings.log or graph.facts.has_lengths):  # so the weights only count repeated rows
            raise base.UnmetNeedError("a column of weights")
        baseline = _baseline(graph, dealings.pairs)
        median, deviation = base.usual_amount(graph, baseline, Name("lightest"))
        min_level = max(self.min_halvings, round(self.min_deviations * deviation / math.log(2)))
        given = {"median": median, "max_light": median * 0.5**min_level}
        counts: dict[int, int] = dict(
            graph.rows(SQL.levels(edges=SQL.with_levels(pairs=baseline, **given)))
        )
        edges = SQL.with_levels(pairs=dealings.pairs, **given)
        light = graph.table(SQL.light(edges=edges, min_level=min_level))
        if not light.rows:
            return dealings.found([], [], median_amount=median)
        # The sample of a hub's pairs may lack a level, which then counts as one pair.
        counts = {level: 1 for level, _ in graph.rows(SQL.levels(edges=light))} | counts
        chances = {level: p for level, p in _chances(counts) if level >= min_level}
        centres = candidates = self._settled_centres(graph, light, chances)

        links, nodes, flagged = graph.row(SQL.dust(light=light, centres=centres))
        share = max(links / graph.facts.edges, 2 * flagged / graph.facts.nodes)
        summary: dict[str, Any] = {"median_amount": median}
        aside = {}
        if is_common := links >= _MIN_DUST and share >= _COMMON_SHARE:
            centres = _outstanding(graph, candidates)
            aside = {"dust": SQL.set_aside(candidates=candidates, centres=centres)}
            figures = {"links": links, "nodes": nodes, "max_amount": given["max_light"]}
            summary["dust"] = figures | {"usual_centres": candidates.rows - centres.rows}
        if not centres.rows:
            return dealings.found([], [], aside, **summary)
        found = {"centres": centres, "light": light}
        members = SQL.members(is_common=is_common, **found)
        evidence = SQL.evidence(ends=ends(dealings.events, "centre"), **given, **found)
        return dealings.found([members], [evidence], aside, **summary)

    def _settled_centres(
        self, graph: GraphTables, light: Table, chances: Mapping[int, float]
    ) -> Table:
        centres = self._centres(graph, light, chances)
        # Light edges between nodes that are not flagged are ordinary, whatever the gap.
        for _ in range(_MAX_ROUNDS):
            rest = graph.rows(SQL.elsewhere(light=light, centres=centres)) if centres.rows else []
            shares = {
                level: sum(count for own, count in rest if own >= level) / graph.facts.edges
                for level in chances
            }
            if all(shares[level] <= _SETTLED_RATIO * chance for level, chance in chances.items()):
                break
            chances = {level: max(chance, shares[level]) for level, chance in chances.items()}
            centres = self._centres(graph, light, chances)
        return centres

    def _centres(self, graph: GraphTables, light: Table, chances: Mapping[int, float]) -> Table:
        table = graph.table_of({"level": "integer", "chance": "number"}, chances.items())
        given = {"degrees": graph.degrees, "tests": float(graph.facts.nodes), **vars(self)}
        return graph.table(SQL.centres(light=light, chances=table, **given))

    @staticmethod
    def describe(light: base.Pattern) -> Finding:
        view, node, partners = light.view, light.first, light.at(2)[0].peers
        least, median = None, view.summary["median_amount"]
        if light.events:
            least, most = view.graph.row(SQL.amounts(events=light.events))
        if least is None:
            edges = SQL.edge_amounts(edges=light.edges, amount=least_amount(view.reading))
            least, most = view.graph.row(SQL.amounts(events=edges))
        text = (
            f"Node {short(node.label)} has very small amounts, of {figure_range(least, most)}, "
            f"with {counted(round(node.observed), 'neighbour')}, where its degree predicts "
            f"{prediction_text(node.expected)}. The median link's least is {figure_text(median)}."
        )
        picture = light.drawn()
        if partners >= MOST_DRAWN:
            picture["caption"] = f"{MOST_DRAWN - 1} of {partners:,} light edges"
        return light.finding(text, picture, least=least, most=most, median=median)


def _baseline(graph: GraphTables, pairs: Relation) -> Relation:
    limits = {"max_share": _MAX_HUB_SHARE, "few": _FEW_PAIRS, "edges": graph.facts.edges}
    hubs = graph.table(SQL.hubs(degrees=graph.degrees, **limits))
    return graph.table(SQL.baseline(pairs=pairs, hubs=hubs)) if hubs.rows else pairs


def _outstanding(graph: GraphTables, centres: Table) -> Table:
    """Of many centres, keep those that surprise in a Pareto tail fitted to their light edges."""
    while centres.rows >= _MANY_CENTRES:
        median, quartile = graph.row(SQL.sizes(centres=centres))
        exponent = max(math.log2(quartile / median), _MIN_TAIL)
        least = median * (centres.rows / 2 * 10**LEAST_AMONG_PEERS) ** exponent
        centres = graph.table(SQL.larger(centres=centres, least=least))
    return centres


def _chances(counts: Mapping[int, int]) -> Iterator[tuple[int, float]]:
    """Yield the chance that an ordinary amount is of each level or lighter.

    That is the share of such amounts. Amounts below a gap in the levels are not ordinary, so there
    the chance is the gap's own share, halved for each further level.
    """
    total = sum(counts.values())
    as_light = sum(count for level, count in counts.items() if level >= 0)
    gap = None
    for level in range(max(counts) + 1):
        here = counts.get(level, 0)
        ordinary: float = as_light
        if gap is not None:
            halvings = min(level - gap, _MAX_HALVINGS)
            ordinary = min(ordinary, (counts.get(gap, 0) + 1) / 2**halvings)
        if here:
            yield level, ordinary / total
        as_light -= here
        if gap is None and _GAP_RATIO * (here + 1) <= as_light <= _MAX_SHARE_BELOW_GAP * total:
            gap = level
