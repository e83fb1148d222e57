"""The graph of the communities, and how many have each size."""

from typing import NamedTuple

from graphminer.analyses.communities.largest import Community, largest, links_between
from graphminer.core.words import label_text, percent
from graphminer.report.plots import Plot, RunView, Sheet
from graphminer.report.plots.laws import draw_sizes
from graphminer.report.presentation import Details, Figure

_LEAST_SHARE = 0.02  # of the largest: specks would crowd out the rest
_APART = 0.2  # of conductance


class CommunityGraph(NamedTuple):
    communities: list[Community]
    links: list[tuple[int, int, int]]
    note: str


def fetch_graph(view: RunView) -> CommunityGraph:
    some, count = largest(view), view.summary["count"]
    least = max(some[0].size * _LEAST_SHARE, min(some[0].size, 2))
    some = [each for each in some if each.size >= least]
    share = percent(sum(each.size for each in some), view.nodes)
    note = f"The {len(some)} largest of {count:,}, with {share} of the nodes"
    return CommunityGraph(some, links_between(view, some), note if count > len(some) else "")


def draw_graph(sheet: Sheet, data: CommunityGraph) -> None:
    if len(data.communities) == 1:
        sheet.panel().say("All but one are tiny." if data.note else "There is one community.")
        return
    kinds = [
        f"conductance {'up to' if (each.conductance or 0) <= _APART else 'above'} {_APART}"
        for each in data.communities
    ]
    sheet.panel().network(
        [f"{each.size:,} around {label_text(each.hub)}" for each in data.communities],
        kinds,
        [(one, other) for one, other, _ in data.links],
        data.note,
        sizes=[each.size for each in data.communities],
        weights=[links for *_, links in data.links],
    )


PLOTS = [
    Plot(
        "community_graph",
        "The graph of communities",
        fetch_graph,
        draw_graph,
        "Each disc is a community, labelled with its size and its best-linked member. The wider a "
        "line, the more links join two of them; only the strongest ties are drawn.",
        suits=lambda run: "method" in run,  # format 1 has no profiles, and names no method
    ),
    Plot(
        "communities",
        "Community sizes",
        lambda view: view.whole("community_sizes"),
        lambda sheet, sizes: draw_sizes(sheet.panel(), "community", "communities", sizes),
        "How many communities have each size. The smallest are often whole components.",
    ),
]


def figures(run: Details) -> list[Figure]:
    return [Figure("Communities", run.get("count")), Figure("Modularity", run.get("modularity"))]
