"""Radii and the hop plot, as in HADI (Kang et al., 2011).

Each node holds a set of nodes as bits, and in each hop it adds its neighbours' sets. The set is
either a Flajolet-Martin sketch, or exact for one batch of sources at a time.

The components come first. They tell where each set will end, so a node's radius is known in the
hop that it is reached, and a sketch's estimates can be scaled to end at the true size.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate

from graphminer.analyses.base import PATHS, Analysis, Outcome, Output, Summary, Work
from graphminer.analyses.components.weak import whole_graph_components
from graphminer.analyses.radius.strides import Strides
from graphminer.core.queries import Query, SqlFile, Table, select_all
from graphminer.core.settings import option
from graphminer.core.words import counted, percent

SQL = SqlFile("analyses/radius/radius")
EXACT_SQL = SqlFile("analyses/radius/exact")
_SHARE = 0.9  # of what can be reached
_EXACT_UP_TO = 1000
_BATCH = 2048  # sources, in exact mode
# A string's lowest unset bit is near log₂ of the count, and almost never this far above it.
_SPARE_LEVELS = 3


@dataclass(frozen=True, kw_only=True)
class Radius(Analysis):
    """Measure each node's radius, and the effective diameter.

    A node's radius is the least number of hops within which it reaches 90% of its component. The
    effective diameter is the same for all pairs, interpolated. Above 1,000 nodes both are
    estimated, to about 5%, unless --exact is given.
    """

    name = "radius"
    position = 40
    purpose, blurb = PATHS, "radii, the diameter"
    example = "gm radius roads.txt --max-hops 1000"
    other_tables = ("hop_plot",)

    exact: bool = option(
        False, "Count exactly, in time that grows with nodes times edges.", in_analyze=True
    )
    max_hops: int = option(256, "Give up after this many hops.", at_least=1, in_analyze=True)
    seed: int = option(1, "The seed of the Flajolet-Martin bitstrings.", at_least=0, below=2**31)

    def run(self, work: Work) -> Outcome:
        graph = work.graph
        members, _ = graph.shared(whole_graph_components)
        sizes = graph.table(SQL.sizes(members=members))
        largest, total = map(int, work.row(SQL.totals(sizes=sizes)))
        exact = self.exact or graph.facts.nodes <= _EXACT_UP_TO
        radii, gains = (
            self._count(work, sizes) if exact else self._estimate(work, sizes, largest, total)
        )

        pairs = [round(count) for count in accumulate(gains, initial=graph.facts.nodes)]
        converged = _all_reached(pairs[-1], total)
        summary = _distances(pairs, total) | {"exact": exact, "converged": converged}
        if not converged:
            work.warn(
                f"stopped at {counted(self.max_hops, 'hop')}, with {percent(pairs[-1], total)} "
                "of the connected pairs reached. The radii and distances are lower bounds; "
                "raise --max-hops."
            )
        hop_plot = graph.engine.ingest(
            {"hops": "integer", "pairs": "integer"}, [(range(len(pairs)), pairs)]
        )
        bound = "at least " if not converged else "" if exact else "about "
        return Outcome(
            {
                "radius": Output(work.per_node(radii), ranking=("-radius",)),
                "hop_plot": Output(select_all(hop_plot), order=("hops",)),
            },
            summary,
            f"The effective diameter is {bound}{summary['effective_diameter']:.2f} hops, and the "
            f"average distance {bound}{summary['average_distance']:.2f}.",
        )

    def _estimate(
        self, work: Work, sizes: Table, largest: int, total: int
    ) -> tuple[Query, list[float]]:
        """The radii, and the pairs that each hop adds."""
        graph = work.graph
        words = largest.bit_length() + _SPARE_LEVELS
        sketches = graph.table(SQL.sketches(sizes=sizes, words=words, seed=self.seed))
        state = graph.table(SQL.sketch_start(sketches=sketches, words=words))
        spread = work.spread(graph.adjacency, state, changed=state)
        del sketches, state
        strides = Strides(graph, spread)
        gains: list[float] = []
        reached = float(graph.facts.nodes)
        while len(gains) < self.max_hops and not _all_reached(reached, total):
            hops = len(gains)
            stride = strides.choose(hops, self.max_hops - hops)
            spread.round(SQL.sketch_hop(hops=hops, stride=stride, words=words, share=_SHARE))
            if spread.done:
                break
            (gained,) = work.row(SQL.gained(changed=spread.changed))
            gains += [gained / stride] * stride
            reached += gained
            work.progress(f"hop {len(gains)}", reached / total)
        return SQL.sketch_radii(state=spread.state, hops=len(gains)), gains

    def _count(self, work: Work, sizes: Table) -> tuple[Query, list[float]]:
        graph, engine = work.graph, work.graph.engine
        nodes = graph.facts.nodes
        words = -(-min(nodes, _BATCH) // 64)
        gains = graph.table(EXACT_SQL.no_gains(sizes=sizes))
        for first in range(1, nodes + 1, _BATCH):
            batch = {"first": first, "last": first + _BATCH - 1, "words": words}
            state = graph.table(EXACT_SQL.exact_start(nodes=graph.nodes, **batch))
            sources = engine.table(EXACT_SQL.exact_sources(state=state, **batch))
            spread = work.spread(graph.adjacency, state, changed=sources)
            while spread.rounds < self.max_hops and not spread.done:
                work.progress(f"sources from {first:,}, hop {spread.rounds + 1}", first / nodes)
                spread.round(EXACT_SQL.exact_hop(words=words))
                engine.append(gains, EXACT_SQL.gains(changed=spread.changed, hop=spread.rounds))
            gains = graph.table(EXACT_SQL.merge_gains(gains=gains))
        by_hop = [int(gain) for _, gain in work.rows(EXACT_SQL.gains_by_hop(gains=gains))]
        radii = EXACT_SQL.exact_radii(gains=gains, sizes=sizes, share=_SHARE, hops=len(by_hop))
        return radii, list(by_hop)


def _all_reached(pairs: float, total: int) -> bool:
    return pairs >= total * (1 - 1e-12) - 0.5  # sums of estimates are rounded


def _distances(pairs: list[int], total: int) -> Summary:
    """Pairs that are not yet reached count as being at the last hop, which gives lower bounds."""
    last = len(pairs) - 1
    hop = next((hop for hop, count in enumerate(pairs) if count >= _SHARE * total), None)
    if not hop:
        diameter = float(last if hop is None else 0)
    else:
        diameter = hop - (pairs[hop] - _SHARE * total) / (pairs[hop] - pairs[hop - 1])
    apart = total - pairs[0]
    average = sum(total - count for count in pairs[:last]) / apart if apart else 0.0
    return {"effective_diameter": diameter, "average_distance": average, "hops": last}
