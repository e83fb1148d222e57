"""Each node's best look-alikes, counted over NetworkX's neighbours.

That is far faster than to call its jaccard_coefficient for each pair.
"""

from collections import Counter
from heapq import nsmallest
from itertools import chain
from math import log

import networkx as nx
from job import MAX_GROUP, PER_NODE, Job

job = Job()
graph = nx.read_edgelist(job.file, nodetype=int, data=False)
job.loaded()

with job.stage("similar"):
    degrees = dict(graph.degree)
    near = {node: {x for x in graph[node] if degrees[x] <= MAX_GROUP} for node in graph}
    rows = []
    for node, own in near.items():
        common = Counter(chain.from_iterable(map(graph.neighbors, own)))
        del common[node]
        scores = ((-n / (len(own) + len(near[x]) - n), -n, x) for x, n in common.items())
        for jaccard, count, other in nsmallest(PER_NODE, scores):
            adamic_adar = sum(1 / log(degrees[x]) for x in own & near[other])
            rows.append((node, other, -count, -jaccard, adamic_adar))

job.write_rows("similar", ("source", "node", "common", "jaccard", "adamic_adar"), rows)
job.finish()
