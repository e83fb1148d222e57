"""Levels in the order of the edges: see sql/analyses/order/order.sql."""

from graphminer.analyses.base import PATHS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.components.strong import strong_components
from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Relation, Table
from graphminer.core.words import counted, in_a_list, label_text, shortened, visible
from graphminer.iterate import NotAForestError, depths
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/order/order")
# Fibonacci hashing: modulo `ids`, one factor scatters the ids, and the other restores them.
_IDS, _GOLDEN = 2**31, 1_327_217_885
_SCRAMBLING = {"ids": _IDS, "scramble": _GOLDEN, "unscramble": pow(_GOLDEN, -1, _IDS)}
# So that the headline stays a few lines long, however large the cycles are.
_CYCLES_NAMED, _MEMBERS_NAMED, _LONGEST_LABEL = 3, 5, 40


class Order(Analysis):
    """Give each node its level: the length of the longest path to it.

    Every edge leads to a higher level, unless it is on a cycle. Nodes that can reach each other
    count as one cycle, and share a level. The graph must be directed.
    """

    name = "order"
    position = 139
    purpose, blurb = PATHS, "topological levels"
    example = "gm order imports.csv --reverse"
    by_default = False
    other_tables = ("order_cycles",)

    reverse: bool = option(False, "Go against the edges' directions.")

    def check_graph(self, run: Run) -> None:
        if not run.graph.facts.directed:
            raise InputError(
                f"The graph {run.graph_name} is undirected, so its nodes have no order. If its "
                f"edges do have directions, load it with {ref(directed=True)}."
            )

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        arcs = graph.arcs(reverse=self.reverse)
        members: Relation = SQL.singletons(nodes=graph.nodes)
        # Strong components are slowest on a deep graph with no cycle, which does not need them.
        try:
            longest, rounds = _longest_paths(run, members, arcs)
        except NotAForestError:
            members, _ = strong_components(run)
            arcs = graph.table(SQL.between_components(arcs=arcs, members=members))
            longest, rounds = _longest_paths(run, members, arcs)
        cycles = graph.table(SQL.cycles(members=members))
        levels = graph.table(SQL.levels(members=members, depths=longest, cycles=cycles))
        count, on_cycles = graph.row(SQL.summary(levels=levels))
        listed = run.labelled(SQL.cycle_members(levels=levels, cycles=cycles), "cycle")
        loops = graph.facts.self_loops
        return Outcome(
            {
                "order": ResultTable(run.labelled(levels, "cycle"), ranking=("level",)),
                "order_cycles": ResultTable(listed, ("cycle", "node"), ("-size",)),
            },
            {"levels": count, "cycles": cycles.rows, "on_cycles": on_cycles, "iterations": rounds},
            f"{counted(count, 'level')} and {_cycles_text(graph, levels, cycles)}."
            + (f" That leaves out {counted(loops, 'self-loop')}." if loops else ""),
        )


def _longest_paths(run: Run, members: Relation, arcs: Relation) -> tuple[Table, int]:
    """Return rows of id and depth for the components, and the rounds taken."""
    graph, rounds = run.graph, 0
    parents = graph.table(SQL.no_parents(members=members))
    while True:
        reached, rounds = depths(graph, parents), rounds + 1
        deeper = graph.table(SQL.deeper(arcs=arcs, depths=reached, **_SCRAMBLING))
        if not deeper.rows:
            return reached, rounds
        run.progress(f"round {rounds}: {counted(deeper.rows, 'longer path')}")
        parents = graph.upsert(parents, deeper)


def _cycles_text(graph: GraphTables, levels: Table, cycles: Table) -> str:
    """Count the cycles, and name the largest by their first members."""
    if not cycles.rows:
        return "no cycle"
    texts = []
    for cycle, size in graph.rows(SQL.largest_cycles(cycles=cycles, most=_CYCLES_NAMED)):
        first = SQL.first_members(
            levels=levels, nodes=graph.nodes, cycle=cycle, most=_MEMBERS_NAMED
        )
        names = [
            shortened(visible(label_text(node)), _LONGEST_LABEL) for (node,) in graph.rows(first)
        ]
        others = size - len(names)
        texts.append(f"{{{', '.join(names)}{f' and {others:,} more' if others else ''}}}")
    which = ", of which the largest are" if cycles.rows > len(texts) else ":"
    return f"{counted(cycles.rows, 'cycle')}{which} {in_a_list(texts)}"
