"""Commands about a graph's structure, each from a file to CSV files, beside NetworkX."""

import csv
from collections import Counter
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from ..bench import Bench
from ..gm import NAME, VARIANTS, Variant, fresh
from ..graphs import Graph
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import Run, Skipped, measure, program
from ..programs.job import MAX_GROUP, PER_NODE

USES_GRAPHS = True

_WITHOUT_HUBS = "--max-group", str(MAX_GROUP)


@dataclass(frozen=True)
class Task:
    command: tuple[str, ...]  # gm's, without the file
    program: str  # NetworkX's, in programs/
    compared: dict[str, tuple[str, ...]]  # the columns that must agree, by their CSV file
    direction: str | None = None  # how to read the file, if not as the graph is
    answered_by: tuple[str, ...] = ()  # an untimed command that writes the files, if it writes none


TASKS = (
    Task(
        ("cuts",),
        "cuts_networkx",
        {"cuts": ("node", "cut_off"), "bridges": ("source", "target", "cut_off")},
    ),
    Task(("order",), "order_networkx", {"order": ("node", "level")}, "directed"),
    Task(
        ("project", "--bipartite", "--onto", "right", *_WITHOUT_HUBS),
        "project_networkx",
        {"degree": ("node", "degree", "weight")},
        answered_by=("degree", "--weighted"),
    ),
    Task(
        ("similar", "--all", "--per-node", str(PER_NODE), *_WITHOUT_HUBS),
        "similar_networkx",
        {"similar": ("source", "node", "common")},
    ),
)


def run(bench: Bench) -> None:
    say("## Structure")
    say(
        "Each time is a whole process, from the same file to CSV files. `order` takes each line "
        "for a directed edge. `project` takes it for a group and a member, and ends with a stored "
        f"graph. It and `similar` leave out groups of over {MAX_GROUP}. CPU time is given where "
        "one process does all the work."
    )
    for graph in bench.graphs:
        say(graph.heading)
        rows, compared, differing = [], False, []
        for task in TASKS:
            variants = VARIANTS.items()
            attempts = {name: partial(_gm, bench, graph, task, each) for name, each in variants}
            runs = bench.best_runs(attempts | {"networkx": partial(_networkx, bench, graph, task)})
            rows += [_row(task, name, runs) for name in runs]
            answers = [_answer(task, done.out) for done in runs.values()]
            compared |= len(answers) > 1
            if any(each != answers[0] for each in answers):
                differing.append(task.command[0])
        table(rows)
        if differing:
            bench.fault(f"On {graph.name}, the answers differ for {', '.join(differing)}.")
        elif compared:
            say("All gave the same answers.")


def _row(task: Task, name: str, runs: dict[str, Run]) -> dict[str, str]:
    done, base = runs[name], runs.get("networkx")
    return {
        "Command": task.command[0],
        "Contender": name,
        "Time": seconds(done.seconds),
        "÷ networkx": ratio(done.seconds, base.seconds if base else None),
        "CPU": "" if done.server_bytes else seconds(done.cpu_seconds),
        "Memory": megabytes(done.driver_bytes + done.server_bytes),
    }


def _answer(task: Task, out: Path) -> Counter[tuple[object, ...]]:
    rows: Counter[tuple[object, ...]] = Counter()
    for name, columns in task.compared.items():
        with (out / f"{name}.csv").open(newline="") as file:
            rows.update((name, *(float(row[x]) for x in columns)) for row in csv.DictReader(file))
    return rows


def _gm(bench: Bench, graph: Graph, task: Task, variant: Variant) -> Run:
    flags = ("--name", NAME, f"--{task.direction or graph.direction}")
    with fresh(variant, bench.new_folder()) as gm:
        if not task.answered_by:
            return gm.mine(bench.new_folder(), *task.command, graph.plain, *flags, "--no-plots")
        done = gm.run(*task.command, graph.plain, *flags)
        done.out = gm.mine(bench.new_folder(), *task.answered_by, NAME, "--no-plots").out
        return done


def _networkx(bench: Bench, graph: Graph, task: Task) -> Run:
    if not find_spec("networkx"):
        raise Skipped("networkx is not installed.")
    out = bench.new_folder()
    done = measure(program(task.program, graph.plain, task.direction or graph.direction, out))
    done.out = out
    return done
