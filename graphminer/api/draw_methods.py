"""The method of `Graph` that draws it."""

import dataclasses
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from graphminer.analyses.communities import Communities
from graphminer.analyses.communities.leiden import leiden
from graphminer.api.inputs import inputs_of
from graphminer.api.running import new_run
from graphminer.api.stored_findings import tables_of_findings
from graphminer.core.errors import UsageError
from graphminer.core.new_files import new_file
from graphminer.core.queries import Table
from graphminer.core.settings import Nodes, Settings, option
from graphminer.core.words import in_a_list
from graphminer.export.columns import every_result_table
from graphminer.export.drawn import COMMUNITY, DEGREE, Drawn
from graphminer.export.subgraph import Selection, Subgraph
from graphminer.store.derived import GraphTables
from graphminer.store.graph import LoadedGraph
from graphminer.store.tuning import Tuning

if TYPE_CHECKING:
    from graphminer.report.picture.picture import Picture

_ENDINGS = (".html", ".svg", ".png", ".dot")


class _Appearance(Settings):
    color: str | None = option(None, "The column that colours the nodes.")
    size: str | None = option(None, "The column that sizes them.")
    categories: bool = option(False, "Take the values that colour them as classes.")
    seed: int = option(1, "The layout's seed.", at_least=0)


class Drawing:
    """A picture of a graph, which a notebook shows inline."""

    def __init__(self, picture: "Picture") -> None:
        self._picture = picture

    @property
    def notes(self) -> list[str]:
        """These say what the picture shows, and what it leaves out."""
        return list(self._picture.notes)

    def __repr__(self) -> str:
        return f"<Drawing of {self._picture.title}: {' '.join(self.notes)}>"

    def _repr_html_(self) -> str:
        from graphminer.report.picture.page import as_frame

        return as_frame(self._picture)


class DrawMethods:
    _loaded: LoadedGraph

    def draw(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        color: str | None = None,
        categories: bool = False,
        size: str | None = None,
        sources: Nodes | None = None,
        hops: int | None = None,
        top: int | None = None,
        by: str | None = None,
        seed: int = 1,
        replace: bool = False,
    ) -> Drawing:
        """Draw the graph, or its communities if it is large. This stores no result.

        Args:
            out: Also write a .html, .svg, .png or .dot file.
            color: The stored result or attribute that colours the nodes. By default, community.
            categories: Take its numbers or dates as classes, and not as ranges.
            size: The one that sizes them. By default, degree.
            sources: Only the nodes near these.
            hops: How near, in either direction. The default is 1.
            top: Only this many nodes, which rank highest.
            by: The column that ranks them. By default, pagerank or else their number of edges.
            seed: Another seed gives another layout.
            replace: Overwrite the file.
        """
        selection = Selection(sources=sources, hops=hops, top=top, by=by)
        look = _Appearance(color=color, categories=categories, size=size, seed=seed)
        if out is None:
            return Drawing(_picture(self._loaded, selection, look))
        path = Path(out)
        write = _writer(checked_ending(path))
        with new_file(path, replace, inputs_of(self._loaded.entry, out=path)) as file:
            picture = _picture(self._loaded, selection, look)
            file.write(write(picture))
        return Drawing(picture)


def checked_ending(path: Path) -> str:
    if (ending := path.suffix.lower()) not in _ENDINGS:
        raise UsageError(
            f"The file's name must end in {in_a_list(_ENDINGS, 'or')}, and {path.name!r} does not."
        )
    return ending


def _writer(ending: str) -> "Callable[[Picture], bytes]":
    from graphminer.report.picture import dot, page  # these bring in NumPy

    if ending in (".html", ".dot"):
        return page.as_page if ending == ".html" else dot.as_dot
    from graphminer.report.picture import stills  # and this matplotlib

    return stills.as_svg if ending == ".svg" else stills.as_png


def _picture(graph: LoadedGraph, selection: Selection, look: _Appearance) -> "Picture":
    from graphminer.report.picture.picture import Picture

    with graph.locked():
        select = partial(Subgraph, graph, results=every_result_table(graph))
        # The columns of the findings take work, so they are added only if the others lack a name.
        plain = {title for each in select(Selection()).columns for title in each.columns}
        if {look.color, look.size, selection.by} - {None, COMMUNITY, DEGREE, *plain}:
            select = partial(select, findings=tables_of_findings(graph))
        content = Drawn(select, partial(_split, graph), selection, look.color, look.size).content()
    if look.categories:
        content = dataclasses.replace(content, color_is_quantity=False)
    graph.engine.listener.progress("draw", "placing the nodes")
    picture = Picture(content, look.seed)
    for note in picture.notes:
        graph.engine.listener.note(note)
    return picture


def _split(graph: LoadedGraph, tables: GraphTables) -> Table:
    """Make one pass of Leiden. Later passes take as long again, and barely change a picture."""
    usual = Communities()
    run = dataclasses.replace(new_run(graph, usual, Tuning()), graph=tables)
    return leiden(run, usual.resolution, usual.seed, passes=1, limit=1)[0]
