"""Communities, betweenness, closeness, a path and look-alikes with igraph."""

import random
import sys
from collections import Counter

import numpy as np
from job import SAMPLES, Job, first_and_last

sys.modules["matplotlib"] = None  # as in with_igraph.py
import igraph  # noqa: E402

job = Job()
graph = igraph.Graph.Read_Ncol(job.file, weights=False, directed=job.directed)
links = graph.as_undirected() if job.directed else graph
job.loaded()

random.seed(1)
nodes = graph.vs["name"]
first, last = map(nodes.index, first_and_last(job.file))
sample = random.sample(range(len(nodes)), min(SAMPLES, len(nodes)))
with job.stage("communities"):
    communities = links.community_leiden("modularity").membership
with job.stage("betweenness"):
    graph.betweenness(sources=sample)
with job.stage("closeness"):
    hops = np.array(graph.distances(sample, mode="in"))
    (1 / np.where(hops > 0, hops, np.inf)).sum(axis=0)
with job.stage("path"):
    (path,) = graph.get_shortest_paths(first, last)
with job.stage("similar"):
    common = Counter(far for near in links.neighbors(first) for far in links.neighbors(near))
    del common[first]
    links.similarity_jaccard(pairs=[(first, other) for other in common], loops=False)

job.write("communities", nodes, community=communities)
job.write("path", path)
job.write("similar", [nodes[other] for other in common], common=common.values())
job.finish()
