"""Writes a picture as SVG or PNG."""

import io

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from graphminer.report.drawing.style import lettering
from graphminer.report.page.rendering import render
from graphminer.report.picture.picture import Picture
from graphminer.report.picture.scene import Scene, spelled_for_font

_POINTS_PER_INCH = 72  # a pixel of the scene is a point
_SHARPNESS = 2


def as_svg(picture: Picture) -> bytes:
    return render("drawing.svg", scene=Scene(picture))


def as_png(picture: Picture) -> bytes:
    scene = Scene(picture, spelled_for_font)
    inches = scene.width / _POINTS_PER_INCH, scene.height / _POINTS_PER_INCH
    figure = Figure(inches, _POINTS_PER_INCH * _SHARPNESS, facecolor="white")
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, scene.width), ylim=(scene.height, 0))
    axes.set_axis_off()
    for ends, width, color, opacity in scene.strokes:
        lines = LineCollection(list(_xy(ends)), colors=color, lw=width, alpha=opacity, zorder=1)
        axes.add_collection(lines)
    corners, colors, rims, widths, _, opacities = zip(*scene.polygons, strict=True)
    fills = list(map(to_rgba, colors, opacities))
    polygons = PolyCollection(list(map(_xy, corners)), fc=fills, ec=rims, lw=widths, zorder=2)
    axes.add_collection(polygons)
    for text, place, size, color, bold in scene.texts:
        weight = "bold" if bold else "normal"
        axes.text(place.real, place.imag, text, weight=weight, **lettering(size, color))
    file = io.BytesIO()
    FigureCanvasAgg(figure).print_png(file)  # type: ignore[no-untyped-call]
    return file.getvalue()


def _xy(points: ArrayLike) -> NDArray[np.float64]:
    return np.stack([np.real(points), np.imag(points)], axis=-1)
