"""Keeps the ids of a two-sided graph apart, so that user 1 and movie 1 are two nodes."""

from graphminer.engines.base import Engine
from graphminer.queries import Query
from graphminer.readers import Sides, shown
from graphminer.store.load.sources import Lines

LEFT, RIGHT = "left:", "right:"
_FIRST_LINES = 10_000


def with_sides(engine: Engine, lines: Lines, asked: bool | None) -> Lines:
    """Sets `layout.bipartite` if the ids need it, and prefixes the labels if that is set."""
    layout = lines.layout
    source, target = layout.ends or ("the sources", "the targets")
    sides = f"the nodes are {LEFT}ID for {source} and {RIGHT}ID for {target}"
    if asked is False:
        layout.bipartite = False
    elif layout.bipartite:
        layout.notes.append(f"The graph is bipartite: {sides}.")
    elif layout.sides is not Sides.ONE and (label := label_at_both_ends(engine, lines)):
        both = f"{source} and {target} both have the id {shown(label)}"
        if layout.sides is Sides.TWO:
            layout.bipartite = True
            layout.notes.append(
                f"The graph is bipartite, since {both} but are two kinds of thing: {sides}. "
                "--no-bipartite takes equal ids as one node."
            )
        else:
            layout.warnings.append(
                f"The columns {both}, which was taken as one node. If they are two kinds of "
                "thing, pass --bipartite; --no-bipartite says that they are not."
            )
    return lines.as_text(LEFT, RIGHT) if layout.bipartite else lines


def label_at_both_ends(engine: Engine, lines: Lines) -> str | None:
    """In most graphs the first lines have one, which spares a pass over all."""
    for limit in _FIRST_LINES, None:
        (label,) = engine.row(Query("load/at_both_ends", lines=lines.edges, limit=limit))
        if label is not None:
            return str(label)
    return None
