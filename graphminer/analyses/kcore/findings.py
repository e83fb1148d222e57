"""The innermost core, and whether the chosen k-core is one giant or many groups."""

from collections.abc import Iterable

from graphminer.analyses.kcore import plots
from graphminer.analyses.surprise import group_surprise
from graphminer.core.queries import SqlFile
from graphminer.core.words import percent
from graphminer.report.findings import FEWEST_NODES, Finding
from graphminer.report.findings.groups import linked_nodes_and_ends, nodes_with
from graphminer.report.view import RunView

SQL = SqlFile("analyses/kcore/report")
_MIN_CORE = 3  # any cycle is a 2-core
_MIN_DENSITY = 0.1  # the share of the core's pairs that are linked
_MIN_DENSITY_RATIO = 3  # to the density of the whole graph
_MIN_CORE_RATIO = 1.5  # to the next core number, for the core to stand apart


def find(view: RunView) -> Iterable[Finding]:
    if view.nodes < FEWEST_NODES or not view.has("kcore"):
        return
    *outer, (depth, size) = plots.fetch(view)
    if depth < _MIN_CORE:
        return
    graph = view.graph
    inner = graph.table(SQL.inside(table=view.table("kcore"), nodes=graph.nodes, core=depth))
    edges, volume = graph.row(
        SQL.core_links(links=graph.links, inside=inner, degrees=graph.degrees)
    )
    linked, ends = linked_nodes_and_ends(view)
    pairs = size * (size - 1) // 2
    density = edges / pairs
    dense = density >= max(_MIN_DENSITY, _MIN_DENSITY_RATIO * ends / (linked * (linked - 1)))
    next_depth = outer[-1][0] if outer else depth
    apart = dense and depth >= max(_MIN_CORE_RATIO * next_depth, next_depth + 3)

    text = (
        f"The innermost core is the {depth}-core: {size:,} nodes ({percent(size, view.nodes)} "
        f"of all) with {edges:,} edges, which link {percent(edges, pairs)} of their pairs."
    )
    if apart:
        text += f" It stands apart: no other node has a core number above {next_depth}."
    elif not dense:
        text = f"No dense core stands out. {text}"
    k, counts = view.summary["k"], view.summary["size_counts"]
    groups, inside = sum(count for _, count in counts), sum(size * count for size, count in counts)
    if k != depth or groups > 1:
        text += f" The {k}-core {_described(view.summary['sizes'], groups, inside)}."
    surprise = group_surprise(edges, (int(volume), int(volume)), ends, view.nodes, [size])
    yield Finding(
        kind="dense-core" if dense else "no-dense-core",
        text=text,
        nodes=nodes_with(view, "kcore", "core", depth) if dense else [],
        odd=apart,
        surprise=surprise if apart else None,
        precedence=80,
        subject="group",
        figures={
            "core": depth,
            "size": size,
            "edges": edges,
            "density": density,
            "k": k,
            "groups": groups,
        },
    )


def _described(sizes: list[int], groups: int, nodes: int) -> str:
    if groups < 2:
        return f"is one connected group of {nodes:,} nodes" if groups else "is empty"
    largest, second = sizes[:2]
    if largest < 2 * (nodes - largest):
        return f"falls into {groups:,} separate groups, the largest of {largest:,} nodes"
    others = f"{groups - 1:,} groups of at most" if groups > 2 else "one group of"
    return f"is one giant of {largest:,} nodes, and {others} {second:,}"
