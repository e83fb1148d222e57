"""Four analyses from file to CSV, as whole processes: gm beside the in-memory libraries."""

import json
from functools import partial
from importlib.util import find_spec

from .. import answers
from ..bench import Bench
from ..contenders import LIBRARIES
from ..gm import NAME, Variant, fresh, with_ends
from ..graphs import Graph
from ..markdown import megabytes, per_edge, ratio, say, seconds, table
from ..measuring import Run, Skipped, measure, program

USES_GRAPHS = True
_ANALYSES = ("pagerank", "components", "triangles", "kcore")


def run(bench: Bench) -> None:
    say("## From file to CSV")
    say(
        "Whole processes. All read the same plain copy of the file, without comments, weights, "
        "self-loops, repeats or mirrored lines. gm starts and stops its server, and also finds "
        "the components of the 5-core. *Disk per edge* counts the graph and its derived tables."
    )
    for graph in bench.graphs:
        say(graph.heading)
        runs = bench.best_runs(
            {name: partial(_gm, bench, graph, each) for name, each in bench.variants.items()}
            | {name: partial(_library, bench, graph, name) for name in LIBRARIES}
        )
        table([_times(name, runs) | bench.against_earlier(name, runs) for name in runs])
        table([_costs(name, each, graph) for name, each in runs.items()])
        faults = answers.faults(graph, {name: each.out for name, each in runs.items()}, _ANALYSES)
        for fault in faults:
            bench.fault(fault)
        if len(runs) > 1 and not faults:
            say("All gave the same answers.")


def _gm(bench: Bench, graph: Graph, variant: Variant) -> Run:
    flags = ("--name", NAME, f"--{graph.direction}", "--only", ",".join(_ANALYSES), "--no-plots")
    with fresh(variant, bench.new_folder()) as gm:
        done = gm.mine(bench.new_folder(), "analyze", graph.plain, *flags)
        done.facts["stored"] = gm.stored_bytes()
    return with_ends(done)


def _library(bench: Bench, graph: Graph, name: str) -> Run:
    if not find_spec(name):
        raise Skipped("it is not installed.")
    out = bench.new_folder()
    done = measure(program(f"with_{name}", graph.plain, graph.direction, out))
    done.out, done.stages = out, json.loads(done.output)
    return with_ends(done)


def _times(name: str, runs: dict[str, Run]) -> dict[str, str]:
    own = runs[name]
    peers = [peer for peer in ("networkx", "igraph") if peer in runs]
    return {
        "Contender": name,
        **{stage: seconds(taken) for stage, taken in own.stages.items()},
        "Total": seconds(own.seconds),
        **{f"÷ {peer}": ratio(own.seconds, runs[peer].seconds) for peer in peers},
    }


def _costs(name: str, done: Run, graph: Graph) -> dict[str, str]:
    return {
        "Contender": name,
        "Driver": megabytes(done.driver_bytes),
        "Server": megabytes(done.server_bytes),
        "Disk per edge": per_edge(done.facts.get("stored"), graph.edges),
        "PageRank's L1 error": f"{answers.pagerank_error(graph, done.out):.1e}",
    }
