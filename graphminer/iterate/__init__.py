"""GIM-V: the generalised iterated matrix-vector product of PEGASUS (Kang et al., 2009).

    new[i] = assign(old[i], combine_all(combine2(M[i, j], old[j]) for each edge j -> i))

`sql/gimv/product.sql` is that product as a join. It is iterated in two ways:

- `spread`, for any combine_all, sends only from the nodes that changed, until none does.
- `Space.step`, for sums of products, visits every node. On PostgreSQL it has a block form.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphminer.iterate.block_plan import BlockSpace
from graphminer.iterate.frontier import Spread
from graphminer.iterate.join_plan import JoinSpace
from graphminer.iterate.vectors import Product, Space, Vector
from graphminer.store.tuning import BLOCKS, Way

if TYPE_CHECKING:
    from graphminer.store.forms import Forms

__all__ = ["Product", "Space", "Spread", "Vector", "has_blocks", "space_for"]


def has_blocks(graph: Forms) -> bool:
    return graph.engine.packs_vectors and graph.facts.nodes <= BlockSpace.most_nodes


def space_for(graph: Forms, way: Way) -> Space:
    return BlockSpace(graph, way) if way.layout == BLOCKS else JoinSpace(graph, way)
