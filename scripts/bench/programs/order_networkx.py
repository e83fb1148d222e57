"""Each node's level with NetworkX, which condenses the graph only if it has a cycle."""

import networkx as nx
from job import Job

job = Job()
graph = nx.read_edgelist(job.file, create_using=nx.DiGraph, nodetype=int, data=False)
job.loaded()


def levels_of(acyclic):
    generations = enumerate(nx.topological_generations(acyclic))
    return {node: level for level, nodes in generations for node in nodes}


with job.stage("order"):
    try:
        levels = levels_of(graph)
    except nx.NetworkXUnfeasible:
        condensed = nx.condensation(graph)
        by_component = levels_of(condensed)
        levels = {node: by_component[each] for node, each in condensed.graph["mapping"].items()}

job.write("order", levels, level=levels.values())
job.finish()
