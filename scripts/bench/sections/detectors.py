"""What the detectors add to `gm analyze`, and how their time grows with a log."""

import json
import random
from functools import partial
from pathlib import Path

from scripts.planting import START, YEAR, Payment, Planter, amount, write

from ..bench import Bench
from ..gm import VARIANTS, Variant, fresh
from ..graphs import Graph
from ..logs import planted_log
from ..markdown import ratio, say, seconds, table
from ..measuring import Run, program

USES_GRAPHS = True


def run(bench: Bench) -> None:
    say("## The detectors' share of gm analyze")
    say(
        "Each graph's edges are directed, with drawn amounts and times, and one of each pattern. "
        "Both times are from one process, so that the machine's changing speed falls on both."
    )
    logs = {graph.name: _as_payments(graph, bench.new_folder()) for graph in bench.graphs}
    least = min(bench.logs)
    logs[f"{least:,} random payments"] = _with_hub(bench, least)
    rows = []
    for title, log in logs.items():
        for name, done in _runs(bench, log).items():
            rest = done.seconds - (own := sum(done.stages.values()))
            totals = {"The rest": seconds(rest), "They add": f"{own / rest:.0%}"}
            rows.append({"Graph": title, "Contender": name} | _stages(done) | totals)
    table(rows)
    _growth(bench)


def _growth(bench: Bench) -> None:
    say("### As a log grows")
    say("Only `anomalies` runs. The hub grows with the log, and has the same share of its events.")
    sizes = {n: _runs(bench, _with_hub(bench, n), "anomalies") for n in sorted(bench.logs)}
    rows = []
    for name in VARIANTS:
        totals = {n: sum(runs[name].stages.values()) for n, runs in sizes.items() if name in runs}
        for events, total in totals.items():
            growth = ratio(total / events, totals[min(totals)] / min(totals))
            figures = {"All": seconds(total), "For each event": growth}
            row = {"Contender": name, "Events": f"{events:,}"}
            rows.append(row | _stages(sizes[events][name]) | figures)
    table(rows)


def _stages(done: Run) -> dict[str, str]:
    return {stage: seconds(taken) for stage, taken in done.stages.items()}


def _runs(bench: Bench, log: Path, *only: str) -> dict[str, Run]:
    return bench.best_runs(
        {name: partial(_analyze, bench, log, each, *only) for name, each in VARIANTS.items()}
    )


def _with_hub(bench: Bench, events: int) -> Path:
    log = planted_log(events, bench.hub * events // min(bench.logs))
    return log.write(bench.new_folder() / "payments.csv")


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


def _analyze(bench: Bench, log: Path, variant: Variant, *only: str) -> Run:
    with fresh(variant, bench.new_folder()) as gm:
        done = gm.measure(program("detectors", log, bench.new_folder(), *only))
    done.stages = json.loads(done.output)
    return done
