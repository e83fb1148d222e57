"""Communities, betweenness, closeness, a path and look-alikes, beside igraph and NetworkX."""

import csv
import json
from functools import partial
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

from .. import answers
from ..bench import Bench
from ..gm import NAME, VARIANTS, Variant, fresh
from ..graphs import Graph, from_rmat
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import Run, Skipped, measure, program
from ..programs.job import SAMPLES, first_and_last

USES_GRAPHS = True

_ANALYSES = ("communities", "betweenness", "closeness", "path", "similar")


def run(bench: Bench) -> None:
    say("## Groups, brokers, routes and look-alikes")
    say(
        "Each time is the analysis alone, on a loaded graph; gm's includes building its matrix and "
        "storing its tables. NetworkX's communities are Louvain's, and the others' Leiden's. "
        f"Betweenness and closeness are from {SAMPLES} sampled nodes. The path joins the file's "
        "first node to its last, and the look-alikes are the first node's."
    )
    for graph in bench.graphs:
        say(graph.heading)
        libraries = {name: partial(_library, bench, graph, name) for name in ("igraph", "networkx")}
        runs = bench.best_runs(_gm_attempts(bench, graph) | libraries)
        table([_row(graph, name, runs) for name in runs])
        if len({_answers(done.out) for done in runs.values()}) > 1:
            bench.fault(f"On {graph.name}, the paths' lengths or the look-alikes differ.")
        elif len(runs) > 1:
            say("All gave a path of the same length, and the same look-alikes.")
    if bench.growth:
        _growth(bench)


def _row(graph: Graph, name: str, runs: dict[str, Run]) -> dict[str, str]:
    row = {"Contender": name}
    for analysis in _ANALYSES:
        taken = runs[name].stages[analysis]
        row[analysis] = seconds(taken)
        if name != "networkx" and "networkx" in runs:
            row[analysis] += f" ({ratio(taken, runs['networkx'].stages[analysis])})"
    return row | {"Modularity": f"{answers.modularity(graph, runs[name].out):z.4f}"}


def _answers(out: Path) -> tuple[int, frozenset[tuple[str, str]]]:
    def rows(name: str) -> list[dict[str, str]]:
        return list(csv.DictReader((out / f"{name}.csv").read_text().splitlines()))

    return len(rows("path")), frozenset((row["node"], row["common"]) for row in rows("similar"))


def _growth(bench: Bench) -> None:
    say("### Growth, on undirected R-MAT graphs")
    graphs = [from_rmat(edges, bench.new_folder()) for edges in bench.growth]
    sized = [(graph, bench.best_runs(_gm_attempts(bench, graph))) for graph in graphs]
    rows = []
    for name in VARIANTS:
        figures = [_figures(graph, runs[name]) for graph, runs in sized if name in runs]
        for each in figures:
            shown = {key: _FORMATS.get(key, seconds)(value) for key, value in each.items()}
            rows.append({"Contender": name} | shown)
        for small, large in pairwise(figures):
            grown = {key: ratio(large[key], small[key]) for key in large}
            rows.append({"Contender": f"{name}, growth"} | grown)
    table(rows)


_FORMATS = {"Edges": "{:,}".format, "Memory": megabytes}


def _figures(graph: Graph, done: Run) -> dict[str, float]:
    times = {analysis: done.stages[analysis] for analysis in _ANALYSES}
    return {"Edges": graph.edges, **times, "Memory": done.driver_bytes + (done.server_bytes or 0)}


def _gm_attempts(bench: Bench, graph: Graph) -> dict[str, partial[Run]]:
    return {name: partial(_gm, bench, graph, each) for name, each in VARIANTS.items()}


def _gm(bench: Bench, graph: Graph, variant: Variant) -> Run:
    first, last = first_and_last(graph.plain)
    flags = ["--name", NAME, f"--{graph.direction}", "--no-plots", "--from", first, "--to", last]
    flags += [f"--set={name}.samples={SAMPLES}" for name in ("betweenness", "closeness")]
    with fresh(variant, bench.new_folder()) as gm:
        only = ",".join(_ANALYSES)
        return gm.mine(bench.new_folder(), "analyze", graph.plain, *flags, "--only", only)


def _library(bench: Bench, graph: Graph, name: str) -> Run:
    if not find_spec(name):
        raise Skipped(f"{name} is not installed.")
    out = bench.new_folder()
    done = measure(program(f"questions_{name}", graph.plain, graph.direction, out))
    done.out, done.stages = out, json.loads(done.output)
    return done
