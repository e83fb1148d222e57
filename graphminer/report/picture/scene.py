"""A still picture as strokes, polygons and texts, from back to front, for SVG and PNG alike."""

import textwrap
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.transforms import Bbox

from graphminer.report.drawing import labels
from graphminer.report.drawing.layout import Points
from graphminer.report.drawing.style import DPI, GREY, INK
from graphminer.report.picture.picture import MOST_ARROWS, LegendKey, Picture
from graphminer.report.picture.placing import HEIGHT, WIDTH
from graphminer.report.picture.scales import SHAPES

# A small graph has all its labels. In a larger one, more than a few would hide the nodes.
ALL_LABELS_UP_TO, FEW_LABELS = 100, 30
_MOST_TO_AVOID = 200  # a label that kept clear of more nodes would stray far from its own
# In pixels
_MARGIN, _TOP, _LEGEND_WIDTH, _ROW = 30, 70, 200, 23
_TEXT, _TITLE = 14, 24
_LABEL_GAP = 30  # between labelled nodes in a large graph, or a clique would take every label
_NOTE_COLUMNS = 165
_BOX = np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])
_HEAD = np.array([0, -10 + 3.5j, -10 - 3.5j])


class Strokes(NamedTuple):
    ends: list[tuple[complex, complex]]
    width: float
    color: str
    opacity: float


class Polygon(NamedTuple):
    corners: Points
    fill: str
    rim: str = "none"
    rim_width: float = 0
    title: str = ""
    opacity: float = 1


class Text(NamedTuple):
    text: str
    place: complex  # of the baseline's left end
    size: float = _TEXT
    color: str = INK
    bold: bool = False


class Scene:
    def __init__(self, picture: Picture, spell: Callable[[str], str] = str) -> None:
        """`spell` rewrites any text that the format cannot show."""
        self._spell = spell
        self._heads: list[complex] = []
        self.title = picture.title
        self.strokes: list[Strokes] = []
        self.polygons: list[Polygon] = []
        self.texts = [Text(picture.title, complex(_MARGIN, 44), _TITLE, bold=True)]
        places = np.array([complex(mark.x + _MARGIN, mark.y + _TOP) for mark in picture.marks])
        self._add_edges(picture, places)
        for mark, place in reversed(list(zip(picture.marks, places, strict=True))):
            key = LegendKey(picture.styles[mark.style], mark.radius, mark.hollow, mark.ringed)
            self._add_mark(key, place, mark.id)
        self._add_labels(picture, places)
        right, bottom = self._add_legend(picture)
        notes = textwrap.wrap(" ".join(picture.notes), _NOTE_COLUMNS)
        top = max(_TOP + HEIGHT, bottom) + 2 * _ROW
        for row, line in enumerate(notes):
            self.texts.append(Text(spell(line), complex(_MARGIN, top + row * _ROW), color=GREY))
        self.width, self.height = round(right), round(top + len(notes) * _ROW)

    def _add_edges(self, picture: Picture, places: Points) -> None:
        by_width = defaultdict(list)
        for source, target, width in picture.lines:
            start, end = places[source], places[target]
            by_width[width].append((start, end))
            if picture.directed and len(picture.lines) <= MOST_ARROWS:
                head = _HEAD * (0.8 + width / 5) - picture.marks[target].radius - 2
                corners = end + head * np.exp(1j * np.angle(end - start))
                self.polygons.append(Polygon(corners, GREY))
                self._heads.append(corners[1])
        self.strokes += [Strokes(ends, x, GREY, picture.opacity) for x, ends in by_width.items()]

    def _add_mark(self, key: LegendKey, place: complex, title: str = "") -> None:
        if key.ringed:
            ring = place + SHAPES["circle"] * (key.radius * 1.3 + 4)
            self.polygons.append(Polygon(ring, "none", INK, 2))
        corners, color = place + SHAPES[key.style.shape] * key.radius, key.style.color
        paint = ("white", color, 1.6) if key.hollow else (color, "white", 0.7)
        self.polygons.append(Polygon(corners, *paint, title))

    def _add_labels(self, picture: Picture, places: Points) -> None:
        spared = np.array([*self._heads, *places] if len(places) <= _MOST_TO_AVOID else [])
        chosen = _to_label(places)
        marks, places = [picture.marks[at] for at in chosen], places[chosen]
        texts = [self._spell(mark.label) for mark in marks]
        boxes = [(_width(text), _TEXT) for text in texts]
        points, radii = (
            np.column_stack([places.real, places.imag]),
            np.array([m.radius for m in marks]),
        )
        frame = Bbox.from_extents(0, _TOP - 15, WIDTH + 2 * _MARGIN, _TOP + HEIGHT + _ROW)
        obstacles = np.column_stack([spared.real, spared.imag])
        offsets = labels.arranged(points, boxes, obstacles, frame, radii)
        for text, (width, _), place, radius, offset in zip(
            texts, boxes, places, radii, offsets, strict=True
        ):
            if offset:
                centre = place + complex(*offset)
                self.texts.append(Text(text, centre + complex(-width / 2, 0.35 * _TEXT)))
                half = np.array([width, _TEXT]) / 2 + 2
                nearest = complex(*(offset - np.clip(offset, -half, half)))
                leader = np.array([nearest / abs(nearest) * radius, nearest])
                self.polygons.append(Polygon(place + leader, "none", INK, 0.8))
                backing = centre + _BOX.real * half[0] + 1j * _BOX.imag * half[1]
                self.polygons.append(Polygon(backing, "white", opacity=0.85))

    def _add_legend(self, picture: Picture) -> tuple[float, float]:
        """Return its right and lower edges."""
        left, down = WIDTH + 2.5 * _MARGIN, float(_TOP)
        right = left + _LEGEND_WIDTH
        for title, keys in picture.legend.items():
            self.texts.append(Text(self._spell(title), complex(left, down + _TEXT), bold=True))
            right = max(right, left + 1.2 * _width(self.texts[-1].text) + _MARGIN)
            down += _ROW
            reach = max(12, *(key.radius for key in keys))
            for key in keys:
                height = max(_ROW, 2 * key.radius + 6)
                place = complex(left + reach, down + height / 2)
                if key.width:
                    self.strokes.append(Strokes([(place - 12, place + 12)], key.width, GREY, 0.7))
                else:
                    self._add_mark(key, place)
                text = Text(self._spell(key.style.text), place + complex(reach + 8, 0.35 * _TEXT))
                self.texts.append(text)
                right = max(right, text.place.real + _width(text.text) + _MARGIN)
                down += height
            down += _ROW / 2
        return right, down


def _to_label(places: Points) -> list[int]:
    if len(places) <= ALL_LABELS_UP_TO:
        return list(range(len(places)))
    chosen: list[int] = []
    for at, place in enumerate(places[:ALL_LABELS_UP_TO]):
        if len(chosen) < FEW_LABELS and (np.abs(places[chosen] - place) > _LABEL_GAP).all():
            chosen.append(at)
    return chosen


def spelled_for_font(text: str) -> str:
    return labels.fitted(text, _TEXT, np.inf)


def _width(text: str) -> float:
    """Take a character that the font lacks for a wide one, since a viewer may have it."""
    stand_ins = "".join(sign if spelled_for_font(sign) == sign else "@" for sign in text)
    return labels.width(stand_ins, _TEXT * 72 / DPI)
