"""The giant component, the law of the others' sizes, and sizes that are far too common."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from graphminer.analyses.components.sizes import fit_sizes, has_giant
from graphminer.analyses.sides import TwoSides, two_sides
from graphminer.core.queries import SqlFile
from graphminer.core.words import counted, percent
from graphminer.report.findings import FEWEST_NODES, MOST_NODES, Finding
from graphminer.report.findings.laws import law_findings
from graphminer.report.findings.spikes import MOST_SPIKES, Spike, is_common, spikes
from graphminer.report.view import RunView

SQL = SqlFile("analyses/components/report")
_LARGEST_DRAWN = 40
_LEAST_SPIKE = 3  # lone nodes and pairs are common in any graph
_ODD_SECOND_SHARE = 0.1  # of all nodes: a second component this large is odd


def find(view: RunView) -> Iterable[Finding]:
    if view.nodes < FEWEST_NODES or not (view.has("components") and view.has("component_sizes")):
        return
    sizes = view.whole("component_sizes")
    sides = two_sides(view.graph)
    yield _giant(view, sizes, two_sided=bool(sides))
    subject = "The other components' sizes" if has_giant(sizes) else "Component sizes"
    yield from law_findings(fit_sizes(sizes), "size", subject, "components")
    found = spikes(dict(sizes), least=_LEAST_SPIKE)
    # A size that holds most of the nodes is the rule in any graph.
    found = [spike for spike in found if 2 * spike.items * spike.value <= view.nodes]
    if sides and found:
        found = _also_on_one_side(view, sides, found)
    for spike in found[:MOST_SPIKES]:
        yield _spike(view, spike)


def _also_on_one_side(view: RunView, sides: TwoSides, found: list[Spike]) -> list[Spike]:
    """Keep the uncommon spikes that remain if only the smaller side's nodes are counted.

    If each account has three identifiers and a household shares one, the sizes 4, 7 and 10 all
    look like spikes. Counted in accounts, they are 1, 2 and 3, and fall smoothly.
    """
    tables = {"members": view.table("components"), "nodes": view.graph.nodes, "sides": sides.nodes}
    side = sides.sizes.index(min(sides.sizes))
    counts, commonest = Counter[int](), {}
    for size, on_side, count in view.graph.rows(SQL.sizes_by_side(side=side, **tables)):
        counts[on_side] += count
        commonest[size] = on_side
    odd = {
        spike.value
        for spike in spikes(counts, least=_LEAST_SPIKE)
        if not is_common(spike.items * spike.value, sides.sizes[side])
    }
    return [spike for spike in found if commonest[spike.value] in odd]


def _giant(view: RunView, sizes: list[Any], two_sided: bool) -> Finding:
    count = sum(count for _, count in sizes)
    largest, ties = sizes[-1]
    second = largest if ties > 1 else sizes[-2][0] if count > 1 else 0
    share = f"{largest:,} of the {view.nodes:,} nodes ({percent(largest, view.nodes)})"
    giant, alone = has_giant(sizes), dict(sizes).get(1, 0)
    if count == 1:
        text = f"All {largest:,} nodes are in one connected component."
    elif not giant:
        text = f"There is no single giant component: the largest of {count:,} holds {share}, "
        text += f"and the next {second:,}."
    elif count == 2:
        text = f"A giant component holds {share}. The only other has {counted(second, 'node')}."
    else:
        text = f"A giant component holds {share}. The other {count - 1:,} components "
        text += f"have at most {second:,} nodes each" if second > 1 else "are lone nodes"
        text += f", and {alone:,} of them are lone nodes." if second > 1 and alone > 1 else "."
    return Finding(
        kind="giant-component" if giant else "no-giant-component",
        text=text,
        # Accounts and their devices fall into small pieces as a rule.
        odd=second >= _ODD_SECOND_SHARE * view.nodes or not (giant or two_sided),
        figures={"count": count, "largest": largest, "second": second, "isolated": alone},
    )


def _spike(view: RunView, spike: Spike) -> Finding:
    graph, members = view.graph, view.table("components")
    shapes = SQL.shapes(members=members, nodes=graph.nodes, degrees=graph.degrees, size=spike.value)
    rows = view.graph.rows(SQL.by_shape(shapes=shapes, nodes=graph.nodes, limit=MOST_NODES))
    _, first, alike, edges = rows[0]
    text = (
        f"{spike.items:,} components have exactly {spike.value:,} nodes, "
        f"where the trend of nearby sizes predicts {spike.prediction}. "
    )
    if alike == 1:
        text += "No two share a shape (edge count and degree sequence)."
    else:
        text += "All" if alike == spike.items else f"Of them, {alike:,}"
        text += f" share one shape ({counted(edges, 'edge')} and the same degree sequence)"
        text += ", which suggests a template." if 2 * alike > spike.items else "."
    text += " Each is listed by its smallest label."
    drawn = alike > 1 and spike.value <= _LARGEST_DRAWN
    return Finding(
        kind="component-spike",
        text=text,
        nodes=[name for name, *_ in rows],
        odd=True,
        surprise=spike.surprise,
        figures={
            "size": spike.value,
            "count": spike.items,
            "expected": spike.expected,
            "same_shape": alike,
            "edges": edges,
        },
        drawing=_drawing(view, first) if drawn else None,
    )


def _drawing(view: RunView, first: int) -> dict[str, Any]:
    graph, members = view.graph, view.table("components")
    links = SQL.component_links(members=members, nodes=graph.nodes, links=graph.links, first=first)
    rows = graph.rows(links)
    labels = list(dict.fromkeys(label for row in rows for label in row[:2]))
    edges = [[labels.index(a), labels.index(b), weight] for a, b, weight in rows]
    return {"nodes": labels, "edges": edges, "marked": [0]}
