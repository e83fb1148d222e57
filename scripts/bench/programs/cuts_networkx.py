"""Cut nodes and bridges, with what they cut off, from one search by NetworkX."""

from collections import defaultdict

import networkx as nx
from job import Job

job = Job()
graph = nx.read_edgelist(job.file, nodetype=int, data=False)
job.loaded()

with job.stage("cuts"):
    sizes = {node: len(part) for part in nx.connected_components(graph) for node in part}
    below, bridges = defaultdict(list), []
    # A block comes after those that hang from it, and its first edge leaves the node above it.
    for edges in nx.biconnected_component_edges(graph):
        top, first = edges[0]
        size = sum(1 + sum(below.get(node, ())) for node in set().union(*edges) - {top})
        below[top].append(size)
        if len(edges) == 1:
            bridges.append((*sorted((top, first)), min(size, sizes[top] - size)))
    lost = ((node, sizes[node] - 1 - max(each), sum(each)) for node, each in below.items())
    cuts = {node: min(rest, hanging) for node, rest, hanging in lost if rest}

job.write("cuts", cuts, cut_off=cuts.values())
job.write_rows("bridges", ("source", "target", "cut_off"), bridges)
job.finish()
