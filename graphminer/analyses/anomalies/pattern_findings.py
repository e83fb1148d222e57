"""The most surprising rings, bursts, dense blocks and light edges, each in words and drawn."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import Any, NamedTuple

from graphminer.analyses.anomalies.amounts import least_amount
from graphminer.core.queries import Query, SqlFile
from graphminer.core.words import as_date, counted, figure_text, moments, percent
from graphminer.report.findings import MOST_NODES, Finding
from graphminer.report.findings.groups import MOST_DRAWN, drawing, evenly, named, short
from graphminer.report.findings.shortlist import OF_THE_FIRST_NODE, PER_KIND
from graphminer.report.view import RunView

SQL = SqlFile("analyses/anomalies/report")
FINDING_SQL = SqlFile("report/findings")
_MOST_TRIED = 50  # patterns of one kind, many of which may be one group
_BARS = 48  # of a timeline


class PatternNode(NamedTuple):
    """A row of the table of patterns. `peers` counts the members that share its place."""

    pattern: int
    id: int
    label: Any
    role: str
    place: int
    peers: int
    observed: float
    expected: float
    surprise: float


@dataclass(frozen=True)
class Pattern:
    view: RunView
    kind: str
    members: list[PatternNode]

    @property
    def first(self) -> PatternNode:
        return self.members[0]

    def at(self, place: int) -> list[PatternNode]:
        return [member for member in self.members if member.place == place]

    @property
    def edges(self) -> Query:
        """These are the first member's edges, in its role."""
        return SQL.edges_at(edges=self.view.graph.edges, id=self.first.id, role=self.first.role)

    @property
    def partners(self) -> Query:
        patterns, nodes = self.view.table("patterns"), self.view.graph.nodes
        return SQL.partners(patterns=patterns, nodes=nodes, pattern=self.first.pattern)

    def drawn(self, members: list[PatternNode], marked: list[PatternNode]) -> dict[str, Any]:
        graph = self.view.graph
        labels = {member.id: member.label for member in members}
        return drawing(self.view, graph.links, labels, {member.id for member in marked})

    def finding(
        self,
        text: str,
        figures: dict[str, Any],
        picture: dict[str, Any],
        members: list[PatternNode] | None = None,
    ) -> Finding:
        return Finding(
            kind=self.kind,
            text=text,
            nodes=list(dict.fromkeys(member.label for member in members or self.members)),
            analysis="anomalies",
            odd=True,
            surprise=self.first.surprise,
            figures={
                name: getattr(self.first, name) for name in ("pattern", "observed", "expected")
            }
            | figures,
            drawing=picture,
        )


def find(view: RunView) -> Iterator[Finding]:
    for kind, count in view.summary.get("patterns", {}).items():
        if count:
            first, *others = map(_DESCRIBE[kind], islice(distinct(view, kind), PER_KIND))
            if count > 1:
                text = f"{first.text} The table patterns has {count - 1:,} more of this kind."
                first = replace(first, text=text, figures=first.figures | {"more": count - 1})
            yield from (first, *others)


def distinct(view: RunView, kind: str) -> Iterator[Pattern]:
    """Yield the patterns by falling surprise, but for those that mostly repeat earlier ones."""
    rows = view.graph.rows(
        SQL.members(
            patterns=view.table("patterns"),
            nodes=view.graph.nodes,
            kind=kind,
            most_patterns=_MOST_TRIED,
            most_peers=MOST_NODES,
        )
    )
    seen: set[int] = set()
    for _, group in groupby(map(PatternNode._make, rows), key=lambda member: member.pattern):
        members = list(group)
        ids = {member.id for member in members}
        is_new_centre = kind in OF_THE_FIRST_NODE and members[0].id not in seen
        if is_new_centre or 2 * len(ids & seen) <= len(ids):
            seen |= ids
            yield Pattern(view, kind, members)


def _ring(ring: Pattern) -> Finding:
    members, graph = ring.members, ring.view.graph
    ids = [member.id for member in members]
    rows = graph.rows(FINDING_SQL.links_among(links=graph.edges, ids=ids))
    weight_of = {(source, target): weight for source, target, weight in rows}
    weights = [weight_of[step] for step in zip(ids, [*ids[1:], ids[0]], strict=True)]
    route = " → ".join(short(member.label) for member in [*members, ring.first])
    text = (
        f"Large, similar weights go round a cycle of {len(ids)} nodes: {route}. Each of its edges "
        f"weighs {_between(min(weights), max(weights))}, where the median edge weighs "
        f"{figure_text(ring.first.expected)}."
    )
    picture = {
        "nodes": [member.label for member in members],
        "edges": [[at, (at + 1) % len(ids), weight] for at, weight in enumerate(weights)],
        "marked": [0],
        "shape": "cycle",
    }
    return ring.finding(text, {"length": len(ids), "weights": weights}, picture)


def _burst(burst: Pattern) -> Finding:
    graph, node, partners = burst.view.graph, burst.first, burst.at(2)
    start, end, total = graph.row(SQL.window(edges=burst.edges, partners=burst.partners))
    since, until = moments([start, end])
    unit = "" if as_date(start) else "time "
    noun = {"target": "in-neighbours", "source": "out-neighbours"}.get(node.role, "neighbours")
    when = f"at {unit}{since}" if start == end else f"from {unit}{since} to {until}"
    text = (
        f"Node {short(node.label)} gained {node.observed:,.0f} of its {total:,} {noun} {when}, "
        f"where its own rate and the graph's predict {_few(node.expected)}."
    )
    picture = burst.drawn([node, *partners[: MOST_DRAWN - 1]], [node])
    picture["timeline"] = _timeline(burst.view, burst.edges, total, start, end)
    return burst.finding(text, {"start": start, "end": end, "total": total}, picture)


def _timeline(view: RunView, gains: Query, total: int, start: float, end: float) -> dict[str, Any]:
    """Count a node's new partners in equal spans of time, beside what the graph's rate predicts."""
    graph = view.graph
    first, last = graph.row(SQL.time_span(edges=graph.edges))
    width = (last - first) / _BARS
    own, overall = (
        dict[int, int](graph.rows(SQL.bars(edges=edges, first=first, width=width, bars=_BARS)))
        for edges in (gains, graph.edges)
    )
    scale = total / sum(overall.values())
    low, high = (min(int((time - first) / width), _BARS - 1) for time in (start, end))
    return {
        "start": first,
        "end": last,
        "observed": [own.get(bar, 0) for bar in range(_BARS)],
        "expected": [scale * overall.get(bar, 0) for bar in range(_BARS)],
        "marked": list(range(low, high + 1)),
    }


def _dense_block(block: Pattern) -> Finding:
    few, many = block.at(1), block.at(2)
    one, other = (many, few) if many[0].role == "source" else (few, many)
    sizes = [one[0].peers, other[0].peers]
    sets = [
        f"{side[0].peers:,} nodes ({named([each.label for each in side], side[0].peers)})"
        for side in (one, other)
    ]
    edges, pairs = round(block.first.observed), sizes[0] * sizes[1]
    text = (
        f"{sets[0]} have {edges:,} edges {'to' if one[0].role == 'source' else 'with'} {sets[1]}, "
        f"where their degrees predict {_few(block.first.expected)}. That links "
        f"{percent(edges, pairs)} of the pairs."
    )
    # Both sets are named and drawn, however large one is.
    drawn = [evenly(side, MOST_DRAWN // 2) for side in (one, other)]
    picture = block.drawn([*drawn[0], *drawn[1]], drawn[0]) | {"shape": "two sets"}
    if sum(sizes) > sum(map(len, drawn)):
        picture["caption"] = f"{len(drawn[0])} and {len(drawn[1])} of the nodes"
    members = [*few[: max(MOST_NODES // 2, MOST_NODES - len(many))], *many]
    return block.finding(text, {"sizes": sizes, "density": edges / pairs}, picture, members)


def _light_edges(light: Pattern) -> Finding:
    graph, node, partners = light.view.graph, light.first, light.at(2)
    amount = least_amount(light.view.reading)
    least, most = graph.row(
        SQL.light_amounts(edges=light.edges, partners=light.partners, amount=amount)
    )
    usual = light.view.summary["median_amount"]
    text = (
        f"Node {short(node.label)} has very small amounts, of {_between(least, most)}, with "
        f"{counted(round(node.observed), 'neighbour')}, where its degree predicts "
        f"{_few(node.expected)}. The median amount is {figure_text(usual)}."
    )
    picture = light.drawn([node, *partners[: MOST_DRAWN - 1]], [node])
    if partners[0].peers >= MOST_DRAWN:
        picture["caption"] = f"{MOST_DRAWN - 1} of {partners[0].peers:,} light edges"
    return light.finding(text, {"least": least, "most": most, "median": usual}, picture)


def _between(least: float, most: float) -> str:
    return " to ".join(dict.fromkeys(map(figure_text, (least, most))))


def _few(expected: float) -> str:
    if expected < 0.01:
        return "under 0.01"
    return f"about {expected:,.0f}" if expected >= 10 else f"about {expected:.2g}"


_DESCRIBE: dict[str, Callable[[Pattern], Finding]] = {
    "ring": _ring,
    "burst": _burst,
    "dense-block": _dense_block,
    "light-edges": _light_edges,
}
