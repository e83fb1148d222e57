"""What analyses iterate with: the product, the frontier, bitset search, subgraphs and depths."""

from graphminer.iterate.bitset_search import BitsetSearch
from graphminer.iterate.block_plan import BlockSpace
from graphminer.iterate.depths import NotAForestError, depths
from graphminer.iterate.frontier import Frontier
from graphminer.iterate.join_plan import JoinSpace, product
from graphminer.iterate.packing import Packer
from graphminer.iterate.subgraph import subgraph
from graphminer.iterate.time_order import EventSearch, TimeOrder, labels_of
from graphminer.iterate.vectors import Product, Vector, VectorSpace
from graphminer.store.derived import GraphTables
from graphminer.store.tuning import BLOCKS, Plan


def space_for(graph: GraphTables, plan: Plan) -> VectorSpace:
    return BlockSpace(graph, plan) if plan.layout == BLOCKS else JoinSpace(graph, plan)
