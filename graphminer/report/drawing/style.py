"""Colours and type. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from typing import Any

BLUE = "#0072B2"
PALE_BLUE = "#9CC7E4"
ORANGE = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
GOLD = "#E69F00"
INK = "#1F2328"
GREY = "#636C76"
FAINT = "#E6E9ED"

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
