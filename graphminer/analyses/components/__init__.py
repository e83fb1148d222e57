"""Connected components, weak and strong."""

from graphminer.analyses.base import PATHS, Analysis, Outcome, ResultTable, Run, option
from graphminer.analyses.components.strong import strong_components
from graphminer.analyses.components.weak import group_sizes, whole_graph_components
from graphminer.core.words import counted, percent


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

    def compute(self, run: Run) -> Outcome:
        if self.strong and run.graph.facts.directed:
            members, rounds = strong_components(run)
        else:
            members, rounds = run.graph.shared(whole_graph_components)
        prefix, strong = ("strong_", "strong ") if self.strong else ("", "")
        sizes, count, largest = group_sizes(run.graph, members, "component")
        return Outcome(
            {
                f"{prefix}components": ResultTable(run.labelled(members, "component")),
                f"{prefix}component_sizes": ResultTable(sizes, ("size",), ("-size",)),
            },
            {"count": count, "largest": largest, "iterations": rounds},
            f"The graph is {'strongly ' * self.strong}connected."
            if count == 1
            else f"{counted(count, f'{strong}component')}; the largest has "
            f"{counted(largest, 'node')} ({percent(largest, run.graph.facts.nodes)}).",
            shown=f"{prefix}component_sizes",
        )
