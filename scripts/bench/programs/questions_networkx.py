"""Communities, betweenness, closeness, a path and look-alikes with NetworkX."""

import random
from collections import Counter
from contextlib import suppress

import networkx as nx
from job import SAMPLES, Job, first_and_last

job = Job()
kind = nx.DiGraph if job.directed else nx.Graph
graph = nx.read_edgelist(job.file, create_using=kind, nodetype=int, data=False)
links = nx.Graph(graph) if job.directed else graph
job.loaded()

first, last = map(int, first_and_last(job.file))
samples = min(SAMPLES, len(graph))
with job.stage("communities"):
    groups = nx.community.louvain_communities(links, seed=1)
with job.stage("betweenness"):
    nx.betweenness_centrality(graph, k=samples, normalized=False, seed=1)
with job.stage("closeness"):
    harmonic = Counter()
    for target in random.Random(1).sample(list(graph), samples):
        hops = nx.single_target_shortest_path_length(graph, target)
        harmonic.update({node: 1 / far for node, far in hops.items() if far})
path = []
with job.stage("path"), suppress(nx.NetworkXNoPath):
    path = nx.shortest_path(graph, first, last)
with job.stage("similar"):
    common = Counter(far for near in links[first] for far in links[near])
    del common[first]
    pairs = [(first, other) for other in common]
    list(zip(nx.jaccard_coefficient(links, pairs), nx.adamic_adar_index(links, pairs), strict=True))

communities = {node: number for number, group in enumerate(groups) for node in group}
job.write("communities", communities, community=communities.values())
job.write("path", path)
job.write("similar", common, common=common.values())
job.finish()
