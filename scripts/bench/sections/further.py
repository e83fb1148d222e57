"""rwr, distances and communities beside igraph, and then the analyses that read one region."""

import json
from functools import partial
from importlib.util import find_spec

from .. import answers
from ..bench import Bench
from ..gm import NAME, VARIANTS, Variant, fresh
from ..graphs import Graph
from ..markdown import ratio, say, seconds, table
from ..measuring import Run, Skipped, measure, program
from ..programs.job import first_and_last
from . import regions

USES_GRAPHS = True
_ANALYSES = ("rwr", "distances", "communities")


def run(bench: Bench) -> None:
    say("## Further analyses")
    say(
        "Each time is the analysis alone, on a loaded graph; gm's includes building its matrix and "
        "storing its table. Walks and paths start at the file's first node. Label propagation has "
        "many right answers, so each one's modularity is given, worked out from its CSV file."
    )
    for graph in bench.graphs:
        say(graph.heading)
        attempts = {name: partial(_gm, bench, graph, each) for name, each in VARIANTS.items()}
        runs = bench.best_runs({**attempts, "igraph": partial(_igraph, bench, graph)})
        outs = {name: done.out for name, done in runs.items()}
        modularities = {name: answers.modularity(graph, out) for name, out in outs.items()}
        table([_row(name, runs, modularities[name]) for name in runs])
        claimed = {
            name: done.facts["analyses"]["communities"]["modularity"]
            for name, done in runs.items()
            if done.facts
        }
        faults = answers.further_faults(graph, outs, claimed)
        for fault in faults:
            bench.fault(fault)
        if len(runs) > 1 and not faults:
            say("All gave the same walks and distances, and gm's modularity is as it says.")
    regions.run(bench)


def _row(name: str, runs: dict[str, Run], modularity: float) -> dict[str, str]:
    row = {"Contender": name}
    for analysis in _ANALYSES:
        taken = runs[name].stages[analysis]
        row[analysis] = seconds(taken)
        if name != "igraph" and "igraph" in runs:
            row[analysis] += f" ({ratio(taken, runs['igraph'].stages[analysis])})"
    return row | {"Modularity": f"{modularity:z.4f}"}


def _gm(bench: Bench, graph: Graph, variant: Variant) -> Run:
    first, _ = first_and_last(graph.plain)
    flags = ("--name", NAME, f"--{graph.direction}", "--no-plots", "--from", first)
    flags += ("--set", "communities.method=labels")
    with fresh(variant, bench.new_folder()) as gm:
        only = ",".join(_ANALYSES)
        return gm.mine(bench.new_folder(), "analyze", graph.plain, *flags, "--only", only)


def _igraph(bench: Bench, graph: Graph) -> Run:
    if not find_spec("igraph"):
        raise Skipped("igraph is not installed.")
    out = bench.new_folder()
    done = measure(program("further_igraph", graph.plain, graph.direction, out))
    done.out, done.stages = out, json.loads(done.output)
    return done
