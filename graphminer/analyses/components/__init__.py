"""Connected components: weak ones in _connected.py, and strong ones in _strong.py."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.analyses.base import PATHS, Analysis, Outcome, Output, Work
from graphminer.analyses.components.strong import strong_components
from graphminer.analyses.components.weak import whole_graph_components
from graphminer.core.queries import SqlFile, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted, percent

SQL = SqlFile("analyses/components/components")


@dataclass(frozen=True, kw_only=True)
class Components(Analysis):
    """Find the connected components.

    Edges count in both directions, unless --strong is given. A component is named by its smallest
    label.
    """

    name = "components"
    position = 30
    purpose, blurb = PATHS, "connected parts"
    example = "gm components edges.txt --out components"

    strong: bool = option(
        False, "Follow directions: within a strong component, every node can reach every other."
    )

    def table_names(self) -> list[str]:
        prefix = "strong_" if self.strong else ""
        return [f"{prefix}components", f"{prefix}component_sizes"]

    def run(self, work: Work) -> Outcome:
        if self.strong and work.graph.facts.directed:
            members, rounds = strong_components(work)
        else:
            members, rounds = work.graph.shared(whole_graph_components)
        prefix, strong = ("strong_", "strong ") if self.strong else ("", "")
        sizes = work.graph.engine.table(SQL.sizes(members=members))
        count, largest = map(int, work.row(SQL.summary(sizes=sizes)))
        return Outcome(
            {
                f"{prefix}components": Output(work.per_node(members, labels=("component",))),
                f"{prefix}component_sizes": Output(select_all(sizes), ("size",), ("-size",)),
            },
            {"count": count, "largest": largest, "iterations": rounds},
            f"The graph is {'strongly ' * self.strong}connected."
            if count == 1
            else f"{counted(count, f'{strong}component')}; the largest has "
            f"{counted(largest, 'node')} ({percent(largest, work.graph.facts.nodes)}).",
            shown=f"{prefix}component_sizes",
        )
