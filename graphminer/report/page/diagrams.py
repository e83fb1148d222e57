"""Drawings of some events or edges, with arrows and amounts, as the shapes of an SVG.

Each node has a row of its own, with its name beside the drawing, so no two names can overlap.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from graphminer.core.words import event_texts, shortened, visible
from graphminer.report.evidence import Line

MOST_STEPS = 40  # about two screens
SAMPLED_STEPS = 10  # of more than that, since they can only be examples
_MOST_NODES = 24
_LONGEST_UNIT = 6
_MOST_AMOUNTS = 16  # more would hide the edges of a network
_LEAST_ACROSS = 0.75  # of the edges, for two sides: no split of a clique has more than 2/3
# In pixels. queue.css depends on the row, the letter and the network's width.
ROW, _LETTER = 30, 7.2
_NARROWEST_STEP = 44
_STRIP_WIDTH = 760  # with the names, that fills a laptop's page
_NETWORK_WIDTH = 240
_HEAD = (0, -9 + 4j, -9 - 4j)
_RIM = 5


class Arrow(NamedTuple):
    path: str
    head: str


class Caption(NamedTuple):
    x: float
    y: float
    text: str
    style: str  # a class in queue.css


class Diagram(NamedTuple):
    left: list[Any]  # the nodes of the rows
    right: list[Any]
    width: int
    height: int
    guides: str  # the path of the lines from the names
    dots: list[complex]
    arrows: list[Arrow]
    texts: list[Caption]
    lines: int  # how many it shows
    currency: str = ""  # if all its amounts have the same


class _FlowEvent(NamedTuple):
    line: Line
    amount: str
    date: str
    clock: str


def flow(
    lines: Sequence[Line], unit: str | None, directed: bool, currencies: Mapping[Any, Any]
) -> list[Diagram]:
    """Draw events from left to right, in as many strips as they need to fit a page.

    `currencies` has those that are known, by the events' keys.
    """
    written = event_texts(
        {"amount": [x.amount for x in lines], "time": [x.time for x in lines]}, unit
    )
    units = [shortened(visible(str(currencies.get(x.event) or "")), _LONGEST_UNIT) for x in lines]
    shared = units[0] if len(set(units)) == 1 else ""
    steps = [
        _FlowEvent(line, f"{amount} {its}" if amount and its != shared else amount, *_parts(time))
        for line, amount, its, time in zip(
            lines, written["amount"], units, written["time"], strict=True
        )
    ]
    strips = []
    while steps:
        strips.append(strip := _strip(steps, directed)._replace(currency=shared))
        steps = steps[strip.lines :]
    return strips


def _parts(time: str) -> tuple[str, str]:
    return time.rpartition(" ")[::2]


def _strip(steps: Sequence[_FlowEvent], directed: bool) -> Diagram:
    """Draw the first steps that fit: a lane for each node, and across them an arrow for each."""
    x, day, columns = 10.0, None, list[tuple[float, _FlowEvent, list[str]]]()
    for step in steps:
        captions = [step.clock, *([step.date] if step.date != day else [])]
        width = max(_NARROWEST_STEP, 16 + _LETTER * max(map(len, [step.amount, *captions])))
        if columns and x + width > _STRIP_WIDTH:
            break
        columns.append((x, step, captions))
        x, day = x + width, step.date
    nodes = list(dict.fromkeys(end for _, step, _ in columns for end in step.line[1:3]))
    lane = {node: ROW * (index + 0.5) for index, node in enumerate(nodes)}
    floor, dots, arrows, texts = ROW * len(nodes), [], [], []
    for left, (line, amount, *_), captions in columns:
        tail, tip = complex(left, lane[line.source]), complex(left, lane[line.target])
        dots += [tail] if directed else [tail, tip]
        arrows.append(_arrow(tail, tip, 0, directed))
        towards = math.copysign(ROW / 2, tip.imag - tail.imag or -1)
        texts.append(Caption(left + 8, tail.imag + towards + 4, amount, "amount"))
        texts += [
            Caption(left - 4, floor + 12 + 13 * at, each, "time")
            for at, each in enumerate(captions)
        ]
    guides = "".join(f"M0 {y:.0f}H{x:.0f}" for y in lane.values())
    return Diagram(nodes, [], round(x), floor + ROW, guides, dots, arrows, texts, len(columns))


def network(lines: Sequence[Line], directed: bool) -> Diagram:
    """Draw the nodes on two arcs, and an arrow for each pair. The first lines have priority."""
    nodes = list(dict.fromkeys(end for line in lines for end in (line.source, line.target)))
    kept = set(nodes := nodes[:_MOST_NODES])
    lines = [line for line in lines if kept.issuperset(line[1:3])]
    totals: dict[tuple[Any, Any], float | None] = {}
    for _, source, target, value, *_ in lines:
        pair = (target, source) if not directed and (target, source) in totals else (source, target)
        totals[pair] = None if value is None else value + (totals.get(pair) or 0)
    left, right = _sides(nodes, list(totals))
    rows = max(len(left), len(right), 2)
    left, right = (_centred(side, rows) for side in (left, right))
    places = {node: at for side, way in ((left, -1), (right, 1)) for node, at in _on_arc(side, way)}
    arrows, texts = [], list[Caption]()
    amounts = event_texts({"amount": list(totals.values())}, None)["amount"]
    for (source, target), amount in zip(totals, amounts, strict=True):
        tail, tip = places[source], places[target]
        bend = 14 if (target, source) in totals else 0
        arrows.append(_arrow(tail, tip, bend, directed))
        if amount and len(totals) <= _MOST_AMOUNTS and source != target:
            texts += _free_place(amount, tail, tip, bend, texts)
    guides = "".join(
        f"M{0 if node in left else _NETWORK_WIDTH} {at.imag:.0f}H{at.real:.0f}"
        for node, at in places.items()
    )
    size = _NETWORK_WIDTH, ROW * rows
    return Diagram(left, right, *size, guides, list(places.values()), arrows, texts, len(lines))


def _sides(nodes: list[Any], pairs: list[tuple[Any, Any]]) -> tuple[list[Any], list[Any]]:
    """Set sources against targets, or a hub and its like against its partners, or make a ring."""
    hub, degree = Counter(end for pair in pairs for end in set(pair)).most_common(1)[0]
    left, targets = (set(ends) for ends in zip(*pairs, strict=True))
    if not (has_sides := left.isdisjoint(targets)):
        left = {*nodes} - {end for pair in pairs if hub in pair for end in pair} | {hub}
        across = sum((source in left) != (target in left) for source, target in pairs)
        is_dense = len(pairs) > len(nodes)
        has_sides = degree == len(pairs) or (is_dense and across >= _LEAST_ACROSS * len(pairs))
    if has_sides:
        return [x for x in nodes if x in left], [x for x in nodes if x not in left]
    ring, following = list[Any](), dict(reversed(pairs))
    for node in nodes:
        while node is not None and node not in ring:
            ring.append(node)
            node = following.get(node)
    half = (len(ring) + 1) // 2
    return ring[half:][::-1], ring[:half]


def _centred(side: list[Any], rows: int) -> list[Any]:
    above = (rows - len(side)) // 2
    return [None] * above + side + [None] * (rows - above - len(side))


def _on_arc(side: list[Any], way: int) -> Iterator[tuple[Any, complex]]:
    middle = _NETWORK_WIDTH / 2
    for index, node in enumerate(side):
        height = (2 * index + 1) / len(side) - 1
        if node is not None:
            across = (middle - 12) * math.sqrt(1 - 0.8 * height**2)
            yield node, complex(round(middle + way * across), ROW * (index + 0.5))


def _along(tail: complex, tip: complex, bend: float, share: float) -> complex:
    """Return a point of the curve that bends so far to its right."""
    aside = 1j * bend * (tip - tail) / abs(tip - tail)
    return tail + share * (tip - tail) + 4 * share * (1 - share) * aside


def _arrow(tail: complex, tip: complex, bend: float, directed: bool) -> Arrow:
    if tail == tip:
        return Arrow(f"M{_point(tail)}a5 5 0 1 0 -0.1 0", "")
    control = 2 * _along(tail, tip, bend, 0.5) - (tail + tip) / 2
    heading = (tip - control) / abs(tip - control)
    corners = (tip + heading * (corner - _RIM * bool(tail.real != tip.real)) for corner in _HEAD)
    head = f"M{'L'.join(map(_point, corners))}Z" if directed else ""
    return Arrow(f"M{_point(tail)}Q{_point(control)} {_point(tip)}", head)


def _free_place(
    amount: str, tail: complex, tip: complex, bend: float, others: Sequence[Caption]
) -> list[Caption]:
    """Put an amount on its edge, unless every place there is taken."""
    for share in 0.5, 0.65, 0.35, 0.8, 0.2:
        at = _along(tail, tip, bend, share)
        half = _LETTER * len(amount) / 2
        x = min(max(at.real, half), _NETWORK_WIDTH - half)
        if all(
            abs(at.imag + 4 - each.y) > 15
            or abs(x - each.x) > half + _LETTER * len(each.text) / 2 + 4
            for each in others
        ):
            return [Caption(x, at.imag + 4, amount, "amount middle")]
    return []


def _point(at: complex) -> str:
    return f"{at.real:.1f} {at.imag:.1f}".replace(".0", "")
