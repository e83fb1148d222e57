"""OddBall's top few of each kind. Nodes that are odd for the same cause share one finding."""

import math
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from graphminer.analyses.anomalies.flagged import Flagged, FlaggedEgonet, flagged, ranking
from graphminer.core.queries import SqlFile
from graphminer.core.words import counted, figure_text, percent
from graphminer.report.findings import Finding
from graphminer.report.findings.groups import MOST_DRAWN, evenly, named, short
from graphminer.report.view import RunView

SQL = SqlFile("analyses/anomalies/report")
_PER_KIND = 3  # the findings of a kind that are worded, where each costs a search of the graph
_MOST_TRIED = 9  # nodes of one kind, since each costs a scan for its egonet
_MOST_COMPARED = 50  # of the top heavy egonets, which are ranked again by their excess weight
_DRAWN_NEIGHBORS = MOST_DRAWN - 1
_WELL_LINKED = 2 / 3  # the share of a near-clique that each member is linked to, about
_BY_WEIGHT = ("dominant-pair", "heavy-vicinity")
_PRECEDENCE = {"near-clique": 100, "dominant-pair": 50, "heavy-vicinity": 40, "near-star": 30}


class Cause(NamedTuple):
    finding: Finding
    explained: set[int]  # the ids of nodes that need no finding of their own
    members: frozenset[int] = frozenset()  # of a near-clique


def find(view: RunView, rings: list[set[int]]) -> list[Finding]:
    """`rings` has the ids on each ring that was found, whose weights make their egonets heavy."""
    counts: dict[str, int] = view.summary["kinds"]
    if not counts:
        return [_nothing(view)]
    findings = []
    for kinds in ("near-clique",), ("near-star",), _BY_WEIGHT:
        present = [kind for kind in kinds if kind in counts]
        if not (nodes := [node for kind in present for node in flagged(view, kind)]):
            continue
        causes = _top(view, nodes, rings if kinds is _BY_WEIGHT else [])
        *others, last = (_with_surprise(each, nodes) for each in causes)
        explained = set().union(*(each.explained for each in causes))
        if more := sum(counts[kind] for kind in present) - sum(n.id in explained for n in nodes):
            verb, names = "has" if more == 1 else "have", " or ".join(present)
            text = f"{last.text} {counted(more, 'more node')} {verb} the kind {names}."
            last = replace(last, text=text, figures=last.figures | {"more": more})
        findings += [*others, last]
    return findings


def _top(view: RunView, nodes: list[Flagged], rings: list[set[int]]) -> list[Cause]:
    causes: list[Cause] = []
    seen: set[int] = set()
    on_rings = 0  # these will be merged into their rings, so they do not count towards the limit
    tried = _causes_first(view, nodes) if nodes[0].kind in _BY_WEIGHT else nodes
    for node in islice((node for node in tried if node.id not in seen), _MOST_TRIED):
        if node.kind in _BY_WEIGHT:
            new = _heavy(view, node, nodes)
        elif node.kind == "near-clique":
            new = _clique(view, node, nodes)
        else:
            new = _star(view, node)
        if ring := next((each for each in rings if node.id in each), None):
            new.explained.update(ring)
            on_rings += 1
        seen |= new.explained
        # The same near-clique, seen from a node at its edge.
        same = (old for old in causes if 2 * len(old.members & new.members) > len(new.members))
        if old := next(same, None):
            old.explained.update(new.explained)
        else:
            causes.append(new)
        if len(causes) == _PER_KIND + on_rings:
            break
    return causes


def _causes_first(view: RunView, nodes: list[Flagged]) -> list[Flagged]:
    """Heavy links make the egonets around them heavy too, but their own have the most excess."""
    ranked = sorted(nodes, key=lambda node: -getattr(node, ranking(view).text))
    top, rest = ranked[:_MOST_COMPARED], ranked[_MOST_COMPARED:]
    # The centre of very many heavy links may rank below their other ends.
    top.append(max(ranked, key=lambda node: _excess(view, node)))
    return sorted(top, key=lambda node: -_excess(view, node)) + rest


def _with_surprise(cause: Cause, nodes: list[Flagged]) -> Finding:
    known = (node.surprise for node in nodes if node.id in cause.explained)
    return replace(cause.finding, surprise=max(filter(None, known), default=None))


def _nothing(view: RunView) -> Finding:
    threshold = view.settings["threshold"]
    weighted = "weight_on_edges" in view.summary["fits"]
    text = (
        "No neighbourhood stands out: OddBall flags no node as a near-clique"
        + (", near-star or heavy vicinity" if weighted else " or near-star")
        + ("." if threshold is None else f" at a score of {threshold:g} or more.")
    )
    return Finding(kind="egonets", text=text, odd=False)


def _clique(view: RunView, node: Flagged, others: list[Flagged]) -> Cause:
    egonet = FlaggedEgonet(view, node, by="links")
    neighbors = egonet.neighbors
    # The longest run of the best-linked neighbours that could be a near-clique, with its ties.
    least = min(
        each.links for size, each in enumerate(neighbors, 1) if each.links >= _WELL_LINKED * size
    )
    members = sorted(each for each in neighbors if each.links >= least)
    ids = [node.id, *(each.id for each in members)]
    labels = [node.label, *(each.label for each in members)]
    edges, pairs = egonet.links_among(ids), math.comb(len(ids), 2)
    expected = _fitted(view, "edges_on_neighbors", node.neighbors)
    group = f"{len(ids):,} nodes ({named(labels)})"
    if edges == pairs:
        opening = f"A clique of {group} has every pair linked."
    else:
        shape = "near-clique" if 2 * edges >= pairs else "close group"
        opening = f"A {shape} of {group} has {percent(edges, pairs)} of its pairs linked."
    text = (
        f"{opening} The egonet of {short(node.label)} has {counted(node.edges, 'edge')}, where the "
        f"fit predicts {figure_text(expected)} for {counted(node.neighbors, 'neighbour')}."
    )
    inside = {each.id: each.links for each in neighbors}
    mostly_here = {each.id for each in others if 2 * inside.get(each.id, 0) >= each.neighbors}
    figures = {"expected": expected, "size": len(ids), "density": edges / pairs}
    drawing = egonet.drawn(evenly(neighbors, _DRAWN_NEIGHBORS), {node.id})
    finding = _finding(node, text, labels, figures, drawing)
    return Cause(finding, {*ids, *mostly_here}, frozenset(ids))


def _star(view: RunView, node: Flagged) -> Cause:
    egonet = FlaggedEgonet(view, node, by=None)
    expected = _fitted(view, "edges_on_neighbors", node.neighbors)
    among = node.edges - node.neighbors
    links = counted(among, "link") if among else "no link"
    text = (
        f"Node {short(node.label)} is the hub of a {'near-star' if among else 'star'}: its "
        f"{counted(node.neighbors, 'neighbour')} have {links} among them, so its egonet has "
        f"{counted(node.edges, 'edge')}, where the fit predicts {figure_text(expected)}."
    )
    drawing = egonet.drawn(egonet.neighbors[:_DRAWN_NEIGHBORS], {node.id})
    return Cause(_finding(node, text, [node.label], {"expected": expected}, drawing), {node.id})


def _heavy(view: RunView, node: Flagged, others: list[Flagged]) -> Cause:
    egonet = FlaggedEgonet(view, node, by="heaviest")
    drawn = egonet.neighbors[:_DRAWN_NEIGHBORS]
    drawing = egonet.drawn(drawn, {node.id})
    *ends, weight = max(drawing["edges"], key=lambda edge: edge[2])
    expected = _fitted(view, "weight_on_edges", node.edges)
    figures = {"expected": expected}
    against = (
        f"weighs {figure_text(node.weight)}, where the fit predicts {figure_text(expected)} for "
        f"{counted(node.edges, 'edge')}"
    )
    in_one_link = weight > node.weight / 2
    if node.eigenvalue is not None and (in_one_link or node.kind == "dominant-pair"):
        # A node keeps only its highest score, and a very heavy link breaks the weights' law more.
        usual = _fitted(view, "eigenvalue_on_weight", node.weight)
        figures |= {"eigenvalue": node.eigenvalue, "expected_eigenvalue": usual}
        against += (
            f", and its eigenvalue is {figure_text(node.eigenvalue)}, where the fit predicts "
            f"{figure_text(usual)} for that weight"
        )
        node = node._replace(kind="dominant-pair")
    figures["heaviest_link"] = weight
    share = percent(min(weight, node.weight), node.weight)
    pair = [drawing["nodes"][end] for end in ends]

    if in_one_link or node.kind == "dominant-pair":
        text = (
            f"The link between {named(pair)} weighs {figure_text(weight)}, which is {share} of the "
            f"weight in the egonet of {short(node.label)}. That egonet {against}."
        )
        ids = [node.id, *(each.id for each in drawn)]
        explained = _holding(view, [ids[end] for end in ends], weight, others)
        labels = pair if node.label in pair else [*pair, node.label]
        drawing["marked"] = ends
    else:
        text = (
            f"Node {short(node.label)} has a heavy vicinity: its egonet {against}. The heaviest "
            f"link, between {named(pair)}, holds {share} of that."
        )
        shared = {each.id: each.shared for each in egonet.neighbors}
        explained = {
            each.id
            for each in others
            if each.id in shared and 2 * shared[each.id] >= _excess(view, each)
        }
        labels = [node.label, *(each.label for each in egonet.neighbors if each.id in explained)]
    finding = _finding(node, text, labels, figures, drawing, "those with the heaviest links")
    return Cause(finding, explained | {node.id})


def _holding(view: RunView, ends: list[int], weight: float, nodes: list[Flagged]) -> set[int]:
    """Return a link's ends, and the nodes beside it that owe it most of their excess weight."""
    ids = [node.id for node in nodes if 2 * weight >= _excess(view, node)]
    entries = view.graph.adjacency.entries
    rows = view.graph.rows(SQL.beside_link(entries=entries, ends=ends, ids=ids)) if ids else []
    return {*ends, *(node for (node,) in rows)}


def _finding(
    node: Flagged,
    text: str,
    labels: list[Any],
    figures: dict[str, Any],
    drawing: dict[str, Any],
    sample: str = "a sample",
) -> Finding:
    if node.neighbors > _DRAWN_NEIGHBORS:
        drawing["caption"] = f"{_DRAWN_NEIGHBORS} of {node.neighbors:,} neighbours, {sample}"
    own = {name: getattr(node, name) for name in ("neighbors", "edges", "weight", "score")}
    return Finding(
        kind=node.kind,
        text=text,
        nodes=labels,
        odd=True,
        figures=own | figures,
        drawing=drawing,
        precedence=_PRECEDENCE[node.kind],
        subject="group" if node.kind == "near-clique" else "nodes",
    )


def _fitted(view: RunView, law: str, x: float) -> float:
    # An unweighted graph has no law of weights: each edge weighs 1.
    fit = view.summary["fits"].get(law, {"constant": 1, "exponent": 1})
    logarithm = math.log(max(fit["constant"], math.ulp(0))) + fit["exponent"] * math.log(x)
    return math.exp(min(logarithm, 700))


def _excess(view: RunView, node: Flagged) -> float:
    return node.weight - _fitted(view, "weight_on_edges", node.edges)
