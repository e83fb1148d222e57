"""Colours and type. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from typing import Any, NamedTuple

BLUE = "#0072B2"
PALE_BLUE = "#9CC7E4"
ORANGE = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
GOLD = "#E69F00"
INK = "#1F2328"
GREY = "#636C76"
FAINT = "#E6E9ED"
SILVER = "#CDD3DA"

# Each accent has a shape too, so that its dots can be told apart without colour.
MARKERS = {ORANGE: "D", GREEN: "s", PURPLE: "^", GOLD: "v"}


class Look(NamedTuple):
    color: str
    marker: str
    dashes: tuple[float, ...]


# No two share a colour, a marker or dashes. A panel with more lines than this cannot be read.
SERIES_LOOKS = [
    Look(BLUE, "o", ()),
    Look(ORANGE, "s", (4, 1.5)),
    Look(GREEN, "^", (1, 1.2)),
    Look(PURPLE, "D", (5, 1.2, 1, 1.2)),
    Look(INK, "v", (8, 2)),
    Look(GOLD, "P", (2, 2)),
    Look("#56B4E9", "X", (4, 1, 1, 1, 1, 1)),
    Look(GREY, "*", (1, 3)),
]

# The least number of nodes at a point, its name in the legend, and its shade.
DENSITIES = [
    (1, "1 node", "#7DB4DB"),
    (2, "2–9", "#3D8CC4"),
    (10, "10–99", "#115A94"),
    (100, "100 or more", "#062347"),
]

FONT = "DejaVu Sans"  # it comes with matplotlib
DPI = 120


def lettering(size: float = 9.5, color: str = INK) -> dict[str, Any]:
    """Return the keywords for text that is shown as it stands, whatever signs it holds."""
    return {"family": FONT, "size": size, "color": color, "parse_math": False, "usetex": False}
