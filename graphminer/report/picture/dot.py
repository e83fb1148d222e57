"""Writes a picture in Graphviz's language, with places that `neato -n` keeps."""

from graphminer.report.picture.picture import Picture
from graphminer.report.picture.placing import HEIGHT

_POINTS_PER_INCH = 72
_STAND_INS = {"plus": "house", "cross": "invhouse"}  # for shapes that Graphviz lacks


def as_dot(picture: Picture) -> bytes:
    kind, arrow = ("digraph", "->") if picture.directed else ("graph", "--")
    styles = [
        each._replace(shape=_STAND_INS.get(each.shape, each.shape)) for each in picture.styles
    ]
    color_title, *other_titles = picture.legend
    legend = [color_title, *(f"{each.shape} = {each.text}" for each in styles), *other_titles[:1]]
    caption = "".join(f"{_escaped(line)}\\l" for line in [*picture.notes, *legend])
    lines = [
        f"{kind} {_name(picture.title)} {{",
        f'  graph [label="{caption}", labeljust=l, outputorder=edgesfirst, forcelabels=false];',
        '  node [label="", style=filled, fixedsize=true, fontname="sans-serif", fontsize=11];',
        f'  edge [color="#636C76{round(255 * picture.opacity):02X}", arrowsize=0.6];',
    ]
    for mark in picture.marks:
        _, color, shape = styles[mark.style]
        inches = f"{2 * mark.radius / _POINTS_PER_INCH:.3f}"
        lines.append(
            f'  {_name(mark.id)} [xlabel="{_escaped(mark.label)}", shape={shape}, color="{color}", '
            f'fillcolor="{"white" if mark.hollow else color}", peripheries={1 + mark.ringed}, '
            f'width={inches}, height={inches}, pos="{mark.x},{HEIGHT - mark.y:.1f}"];'
        )
    for source, target, width in picture.lines:
        ends = (_name(picture.marks[end].id) for end in (source, target))
        lines.append(f"  {f' {arrow} '.join(ends)} [penwidth={width:g}];")
    return "\n".join([*lines, "}\n"]).encode()


def _name(text: str) -> str:
    """Quote a name. Its backslashes are doubled, or a last one would escape the quote."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _escaped(text: str) -> str:
    """In a label, Graphviz also reads HTML's entities."""
    return _name(text.replace("&", "&amp;"))[1:-1]
