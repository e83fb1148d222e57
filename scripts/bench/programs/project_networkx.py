"""The projection onto the targets with NetworkX, and each node's degrees in it."""

from pathlib import Path

import networkx as nx
from job import MAX_GROUP, Job

job = Job()
with Path(job.file).open() as lines:
    # Ids are not negative, so a complement sets the left side apart.
    graph = nx.Graph((~int(left), int(right)) for left, right in map(str.split, lines))
job.loaded()

with job.stage("project"):
    huge = [node for node, degree in graph.degree if node < 0 and degree > MAX_GROUP]
    graph.remove_nodes_from(huge)
    projected = nx.bipartite.weighted_projected_graph(graph, [node for node in graph if node >= 0])

strengths = dict(projected.degree(weight="weight"))
job.write("degree", projected, degree=dict(projected.degree).values(), weight=strengths.values())
job.finish()
