"""Writes a picture as a page that stands alone, or as a frame for a notebook."""

import html
import json

from graphminer.report.page.rendering import render
from graphminer.report.picture.picture import MOST_ARROWS, Picture
from graphminer.report.picture.scales import SHAPES

# No text can then end the script's element, or open a comment in it.
_IN_SCRIPT = str.maketrans({sign: f"\\u{ord(sign):04x}" for sign in "<>&"})


def as_page(picture: Picture) -> bytes:
    shapes = {
        name: "M" + "L".join(f"{each.real:.3f} {each.imag:.3f}" for each in corners) + "Z"
        for name, corners in SHAPES.items()
    }
    data = {
        "nodes": [mark._asdict() for mark in picture.marks],
        "edges": picture.lines,
        "styles": [{"color": each.color, "path": shapes[each.shape]} for each in picture.styles],
        "titles": picture.detail_titles,
        "opacity": picture.opacity,
        "mostArrows": MOST_ARROWS if picture.directed else 0,
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).translate(_IN_SCRIPT)
    return render("drawing.html", picture=picture, shapes=shapes, data=text)


def as_frame(picture: Picture) -> str:
    """The sandbox keeps the page and the notebook from reaching each other."""
    return (
        f'<iframe sandbox="allow-scripts" title="The graph {html.escape(picture.title)}" '
        'style="width: 100%; height: 640px; border: 1px solid #e1e5ea" '
        f'srcdoc="{html.escape(as_page(picture).decode())}"></iframe>'
    )
