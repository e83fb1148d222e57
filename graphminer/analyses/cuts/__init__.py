"""Cut nodes and bridges: see sql/analyses/cuts/cuts.sql."""

from graphminer.analyses.base import PATTERNS, Analysis, Outcome, ResultTable, Run, SqlFile
from graphminer.analyses.components.reference import find_roots
from graphminer.analyses.cuts.forest import spanning_forest
from graphminer.core.queries import Table, select_all
from graphminer.core.words import counted
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/cuts/cuts")


class Cuts(Analysis):
    """Find the nodes and links whose loss would split a component.

    Edges count in both directions, and repeated edges are one link. Each cut node and each bridge
    is listed with the number of nodes that it cuts off from the largest piece that remains.
    """

    name = "cuts"
    position = 138
    purpose, blurb = PATTERNS, "cut nodes, bridges"
    example = "gm cuts edges.txt --top 20"
    by_default = False
    other_tables = ("bridges",)

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        subtrees, roots, forest_rounds = spanning_forest(run)
        run.progress("finding the blocks")
        blocks, rounds = find_roots(graph, _pairs_in_blocks(graph, subtrees))
        branches = graph.table(SQL.branches(subtrees=subtrees, blocks=blocks, roots=roots))
        cut_nodes = graph.table(SQL.cut_nodes(branches=branches))
        bridges = graph.table(SQL.bridges(branches=branches))
        (most,) = graph.row(SQL.most_cut_off(cut_nodes=cut_nodes))
        ends = ("source", "target")
        return Outcome(
            {
                "cuts": ResultTable(run.labelled(cut_nodes), ranking=("-cut_off",)),
                "bridges": ResultTable(run.labelled(bridges, *ends), ends, ("-cut_off",)),
            },
            {
                "cut_nodes": cut_nodes.rows,
                "bridges": bridges.rows,
                "most_cut_off": most,
                "iterations": forest_rounds + rounds,
            },
            f"{counted(cut_nodes.rows, 'cut node')} and {counted(bridges.rows, 'bridge')}."
            + (f" One node cuts off up to {counted(most, 'other')}." if most else ""),
        )


def _pairs_in_blocks(graph: GraphTables, subtrees: Table) -> Table:
    layer = graph.table(SQL.reach(edges=graph.adjacency.entries, subtrees=subtrees))
    layers = [layer]
    while layer.rows > 1:
        layers.append(layer := graph.table(SQL.widen(layer=layer)))
    spans = graph.table(SQL.spans(layers=list(map(select_all, layers))))
    pairs = graph.table(SQL.across(links=graph.links, subtrees=subtrees))
    graph.append(pairs, SQL.escaping(children=subtrees, subtrees=subtrees, spans=spans))
    return pairs
