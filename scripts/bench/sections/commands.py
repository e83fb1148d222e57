"""The commands with many rounds or many nodes, each a whole process, beside an earlier commit."""

from functools import partial
from pathlib import Path

import numpy as np

from ..bench import Bench
from ..gm import NAME, Variant, fresh
from ..graphs import generate_rmat
from ..markdown import megabytes, say, seconds, table
from ..measuring import Run

USES_GRAPHS = True
_ROUNDING = 1e-9  # sums may be added in another order


def run(bench: Bench) -> None:
    say("## Single commands")
    say("Each time is a whole process, from the file to CSV files, with default settings.")
    jobs = [
        (command, graph.name, graph.plain, graph.direction)
        for graph in bench.graphs
        for command in bench.commands
    ]
    for edges in bench.large:  # too large for the copy that a `Graph` makes
        file = generate_rmat(edges, bench.new_folder())
        jobs.append(("pagerank", file.name, file, "undirected"))
    rows = []
    for command, title, file, direction in jobs:
        arguments = command, file, "--name", NAME, f"--{direction}", "--no-plots"
        variants = bench.variants.items()
        runs = bench.best_runs({name: partial(_gm, bench, x, *arguments) for name, x in variants})
        rows += [
            _row(command, title, name, runs) | bench.against_earlier(name, runs) for name in runs
        ]
        if command != "communities" and not _agree(command, runs):
            bench.fault(f"On {title}, the answers of {command} differ from the earlier commit's.")
    table(rows)


def _gm(bench: Bench, variant: Variant, *arguments: str | Path) -> Run:
    with fresh(variant, bench.new_folder()) as gm:
        return gm.mine(bench.new_folder(), *arguments)


def _row(command: str, title: str, name: str, runs: dict[str, Run]) -> dict[str, str]:
    done = runs[name]
    modularity = done.facts["analyses"][command].get("modularity")
    return {
        "Command": command,
        "Graph": title,
        "Contender": name,
        "Time": seconds(done.seconds),
        "Memory": megabytes(done.driver_bytes + done.server_bytes),
        "Modularity": "" if modularity is None else f"{modularity:z.4f}",
    }


def _agree(command: str, runs: dict[str, Run]) -> bool:
    """Compare each engine with itself, since a seed picks other samples on another."""

    def values(name: str) -> np.ndarray:
        rows = np.loadtxt(runs[name].out / f"{command}.csv", delimiter=",", skiprows=1, ndmin=2)
        return rows[np.argsort(rows[:, 0])]

    pairs = [(name, name.partition("@")[0]) for name in runs if "@" in name]
    return all(
        np.allclose(values(earlier), values(now), rtol=_ROUNDING, atol=0)
        for earlier, now in pairs
        if now in runs
    )
