"""A graph with its places, colours and sizes, which every format shows alike."""

from typing import NamedTuple

from graphminer.core.words import counted
from graphminer.report.picture.content import Content
from graphminer.report.picture.placing import places_of
from graphminer.report.picture.scales import Style, radii_of, styles_of
from graphminer.report.picture.texts import (
    LONGEST_ID,
    LONGEST_LABEL,
    MOST_DETAILS,
    distinct_ids,
    is_on_scale,
    shown,
    value_text,
)

MOST_ARROWS = 600  # more heads would hide the nodes
_WIDEST_LINE = 6
_CLEAR_INK = 35_000  # edges that cover more pixels than this are drawn ever fainter
_PLAIN = "#636C76"


class NodeMark(NamedTuple):
    id: str
    name: str
    label: str
    x: float
    y: float
    radius: float
    style: int
    hollow: bool
    ringed: bool
    details: list[str]


class DrawnLine(NamedTuple):
    source: int
    target: int
    width: float


class LegendKey(NamedTuple):
    """A line of the legend. One with no radius shows an edge."""

    style: Style
    radius: float = 6
    hollow: bool = False
    ringed: bool = False
    width: float = 0


class Picture:
    """Its marks come in the order in which they deserve a label."""

    def __init__(self, content: Content, seed: int) -> None:
        nodes = content.nodes
        self.title, self.directed, self.notes = content.title, content.directed, list(content.notes)
        colors = [node.color for node in nodes]
        self.styles, styles = styles_of(colors, are_quantities=content.color_is_quantity)
        radii, examples = radii_of([node.size for node in nodes])
        self.notes += _size_notes(content)
        places = places_of(content, radii, seed)
        ids = distinct_ids(node.id for node in nodes)
        if long := sum(max(len(node.id), len(node.name)) > LONGEST_ID for node in nodes):
            self.notes.append(
                f"The text of {counted(long, 'node')} is cut at {LONGEST_ID} characters."
            )
        titles = list(nodes[0].details)[:MOST_DETAILS]
        self.detail_titles = [shown(title, LONGEST_LABEL) for title in titles]

        order = sorted(range(len(nodes)), key=lambda at: (not nodes[at].is_start, -radii[at]))
        self.marks = [
            NodeMark(
                ids[at],
                shown(nodes[at].name, LONGEST_ID),
                shown(nodes[at].name, LONGEST_LABEL),
                x=round(float(places[at].real), 1),
                y=round(float(places[at].imag), 1),
                radius=round(float(radii[at]), 1),
                style=styles[at],
                hollow=nodes[at].is_right,
                ringed=nodes[at].is_start,
                details=[value_text(nodes[at].details[title]) for title in titles],
            )
            for at in order
        ]
        rank = {at: place for place, at in enumerate(order)}
        widths = _widths([edge.weight for edge in content.edges])
        self.lines = [DrawnLine(rank[a], rank[b], widths[weight]) for a, b, weight in content.edges]
        ink = sum(abs(places[a] - places[b]) * widths[weight] for a, b, weight in content.edges)
        self.opacity = round(min(0.7, max(0.04, float(_CLEAR_INK / (ink + 1)) ** 0.6)), 2)
        self.legend = self._legend(content, examples, widths)

    def _legend(
        self, content: Content, radii: dict[str, float], widths: dict[float, float]
    ) -> dict[str, list[LegendKey]]:
        def plain(text: str) -> Style:
            return Style(text, _PLAIN, "circle")

        sizes = [LegendKey(plain(text), round(float(radius), 1)) for text, radius in radii.items()]
        legend = {
            f"Colour: {shown(content.color_by, LONGEST_LABEL)}": list(map(LegendKey, self.styles)),
            f"Size: {shown(content.size_by, LONGEST_LABEL)}": sizes,
        }
        if len(widths) > 1:
            legend[f"Width: {content.width_by}"] = [
                LegendKey(plain(value_text(each)), 0, width=widths[each])
                for each in (min(widths), max(widths))
            ]
        if any(mark.hollow for mark in self.marks):
            legend["Side"] = [LegendKey(plain("left")), LegendKey(plain("right"), hollow=True)]
        if any(mark.ringed for mark in self.marks):
            legend["Ring"] = [LegendKey(plain("start"), 5, ringed=True)]
        return {title: keys for title, keys in legend.items() if keys}


def _size_notes(content: Content) -> list[str]:
    sizes = [node.size for node in content.nodes if is_on_scale(node.size)]
    title, notes = shown(content.size_by, LONGEST_LABEL), []
    if not sizes:
        return [f"No node here has a value of {title}, so all have one size."]
    if missing := len(content.nodes) - len(sizes):
        notes.append(
            f"The least size is given to {counted(missing, 'node')} with no value of {title}."
        )
    if min(sizes) < min(0, max(sizes)):
        notes.append(
            f"Areas grow from the least {title}, {value_text(min(sizes))}, and not from 0."
        )
    return notes


def _widths(weights: list[float]) -> dict[float, float]:
    """Give each weight a width, in few steps, so that like lines can be drawn together."""
    least, most = min(weights, default=0), max(weights, default=0)
    shares = {each: (each - least) / (most - least) if most > least else 0 for each in weights}
    widest = most / least if most < _WIDEST_LINE * least else _WIDEST_LINE
    return {each: 1 + round(2 * (widest - 1) * x**0.5) / 2 for each, x in shares.items()}
