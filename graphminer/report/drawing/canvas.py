"""A picture with a heading and panels, which can be saved as an image and as data."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

from graphminer.report.drawing.labels import fitted
from graphminer.report.drawing.marks import COLUMNS, rows_of
from graphminer.report.drawing.panel import Panel
from graphminer.report.drawing.style import DPI, FONT, GREY, INK, ORANGE, lettering

# In inches. They are fixed, since a layout engine would draw everything twice.
LEFT, RIGHT, TOP, PANEL_HEIGHT = 1.05, 0.35, 1.08, 3.37
INDENT = 0.25
LEGEND_SIZE = 8.5

_VECTOR_SETTINGS: dict[Any, Any] = {
    "svg.fonttype": "none",  # text, not outlines
    "svg.hashsalt": "graphminer",  # the ids are otherwise random
    "pdf.fonttype": 42,  # TrueType: publishers refuse the default, Type 3
    "pdf.use14corefonts": False,
    "savefig.bbox": "standard",
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
# For a reader who lacks the font. Verdana's letters are about as wide, so labels still fit.
_SVG_FONT = re.compile(f"<text [^>]*?'{FONT}'".encode())
_SVG_FALLBACKS = rb"\g<0>, Verdana, sans-serif"


class Canvas:
    def __init__(self, title: str, subtitle: str) -> None:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        self.figure = Figure(dpi=DPI, facecolor="white")
        self.figure.set_layout_engine("none")
        self._raster = FigureCanvasAgg(self.figure)
        self._title, self._subtitle = title, subtitle
        self._panels: list[Panel] = []

    def lay_out(self, width: float, height: float, notice: str = "") -> None:
        """Set the size in inches, and write the heading."""
        self.figure.set_size_inches(width, height)
        left, first, second = INDENT / width, 1 - 0.38 / height, 1 - 0.64 / height
        subtitle = fitted(self._subtitle, 9.5, (width - 2 * INDENT) * DPI)
        self.figure.text(left, first, self._title, weight="bold", **lettering(13))
        self.figure.text(left, second, subtitle, **lettering(9.5, GREY))
        if notice:
            look = lettering(10, ORANGE)
            self.figure.text(1 - left, first, notice, ha="right", weight="bold", **look)

    def add_panel(self, left: float, top: float, width: float) -> Panel:
        """Place a panel by inches from the upper left corner."""
        across, down = self.figure.get_size_inches()
        box = left / across, 1 - (top + PANEL_HEIGHT) / down, width / across, PANEL_HEIGHT / down
        self._panels.append(Panel(self.figure.add_axes(box)))
        return self._panels[-1]

    def add_legend(self, handles: Sequence[Any], names: Sequence[str], **layout: Any) -> None:
        font = {"family": FONT, "size": LEGEND_SIZE}
        legend = self.figure.legend(
            handles, names, frameon=False, prop=font, labelcolor=INK, **layout
        )
        for text in legend.get_texts():
            text.set(parse_math=False, usetex=False)

    def data(self) -> Iterator[list[Any]]:
        """Give a header, and then a row for each mark."""
        yield COLUMNS
        for number, panel in enumerate(self._panels, start=1):
            yield from rows_of(number, panel.layers, panel.scales)

    def save(self, file: BinaryIO, format: str = "png") -> None:
        from matplotlib import rc_context

        if format == "png":
            options = {"metadata": self._words(), "pil_kwargs": {"compress_level": 3}}
            self._raster.print_png(file, **options)  # type: ignore[no-untyped-call]
            return
        drawn = io.BytesIO()
        with rc_context(_VECTOR_SETTINGS):
            self.figure.savefig(drawn, format=format, metadata=_NO_DATE[format])
        content = drawn.getvalue()
        file.write(_SVG_FONT.sub(_SVG_FALLBACKS, content) if format == "svg" else content)

    def _words(self) -> dict[str, str]:
        """Return what a picture with no marks says, so that a page can show that instead."""
        if any(axes.axison or axes.lines for axes in self.figure.axes):
            return {}
        texts = (text.get_text() for axes in self.figure.axes for text in axes.texts)
        return {"Description": " ".join(texts).replace("\n", " ")}
