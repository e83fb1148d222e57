"""What the search for rings, bursts, dense blocks and light edges adds to `gm analyze`."""

import json
import random
from functools import partial
from pathlib import Path

from scripts.planting import START, YEAR, Payment, Planter, amount, write

from ..bench import Bench
from ..gm import VARIANTS, Variant, fresh
from ..graphs import Graph
from ..markdown import say, seconds, table
from ..measuring import Run, program

USES_GRAPHS = True


def run(bench: Bench) -> None:
    say("## The detectors' share of gm analyze")
    say(
        "Each graph's edges are directed, with drawn amounts and times, and one of each pattern. "
        "Both times are from one process, so that the machine's changing speed falls on both."
    )
    rows = []
    for graph in bench.graphs:
        log = _as_payments(graph, bench.new_folder())
        runs = bench.best_runs(
            {name: partial(_analyze, bench, log, each) for name, each in VARIANTS.items()}
        )
        for name, done in runs.items():
            rest = done.seconds - (own := sum(done.stages.values()))
            stages = {stage: seconds(taken) for stage, taken in done.stages.items()}
            totals = {"The rest": seconds(rest), "They add": f"{own / rest:.0%}"}
            rows.append({"Graph": graph.name, "Contender": name} | stages | totals)
    table(rows)


def _as_payments(graph: Graph, folder: Path) -> Path:
    chance = random.Random(1)
    edges = (map(int, line.split()) for line in graph.plain.read_text().splitlines())
    log = [Payment(a, b, amount(chance), START + chance.randrange(YEAR)) for a, b in edges]
    planter = Planter(chance, log)
    if graph.nodes >= 200:  # or there are too few accounts to plant them among
        planter.ring(5, 300)
        planter.burst(40)
        planter.block(20, 15)
        planter.light_edges(10)
    return write(planter.log, folder / "payments.csv")


def _analyze(bench: Bench, log: Path, variant: Variant) -> Run:
    with fresh(variant, bench.new_folder()) as gm:
        done = gm.measure(program("detectors", log, bench.new_folder()))
    done.stages = json.loads(done.output)
    return done
