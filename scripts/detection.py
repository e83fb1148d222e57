"""Measure the smallest patterns that gm finds in real graphs, and its false alarms.

    make detection GRAPHS='CollegeMsg.txt.gz wiki-Vote.txt'

A graph is an edge list of whole numbers. If it has more than two columns, the last is its time;
otherwise times are drawn. Amounts are always drawn.
"""

import gzip
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import graphminer
from graphminer.analyses.anomalies.detectors import declared
from scripts.planting import START, YEAR, Payment, Planter, amount, market, shuffled, write
from scripts.planting_flows import FlowPlanter

SEEDS = range(5)
PARTS = 4  # of each flow: its payments, relays or branches
# By kind: how to plant one of a size, and the sizes, from the largest.
Patterns = dict[str, tuple[Callable[[FlowPlanter, int], list[int]], list[int]]]
PATTERNS: Patterns = {
    "ring": (lambda planter, size: planter.ring(5, size), [1000, 300, 100, 50, 30, 20, 10]),
    "burst": (Planter.burst, [200, 100, 60, 45, 30, 20, 10]),
    "dense-block": (lambda planter, size: planter.block(size, size), [60, 30, 20, 15, 12, 10, 8]),
    "light-edges": (Planter.light_edges, [50, 20, 10, 5, 4, 3, 2]),
}


def _flow(kind: str) -> Callable[[FlowPlanter, int], list[int]]:
    return lambda planter, size: getattr(planter, kind.replace("-", "_"))(PARTS, size)


FLOWS: Patterns = {
    kind: (_flow(kind), [300, 100, 30, 20, 10, 5, 3])
    for kind in (*declared()["flows"].kinds, "wake-up")
}


def read(path: Path, chance: random.Random) -> Iterator[Payment]:
    text = gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else path.read_text()
    for line in text.splitlines():
        if line[:1].isdigit():
            source, target, *more = map(int, line.replace(",", " ").split())
            time = more[-1] if more else START + chance.randrange(YEAR)
            yield Payment(source, target, amount(chance), time)


def mined(db: graphminer.Database, log: list[Payment], folder: Path) -> graphminer.Report:
    graph = db.load(write(log, folder / "log.csv"), name="log", replace=True)
    return graph.analyze(only=["anomalies"])


def is_found(report: graphminer.Report, kind: str, nodes: list[int]) -> bool:
    """Tell whether a finding of this kind starts with the node, or has 80% of the group."""
    findings = report.summary["findings"] + report.summary["further_findings"]
    named = [each["flagged"] or each["nodes"] for each in findings if each["kind"] == kind]
    if kind in declared() and declared()[kind].subject == "first-node":
        return nodes[0] in (each[0] for each in named)
    shared = ((len({*each} & {*nodes}), len(each)) for each in named)
    return any(both >= 0.8 * max(size, min(len(nodes), 100)) for both, size in shared)


def smallest_found(
    db: graphminer.Database, log: list[Payment], folder: Path, patterns: Patterns
) -> list[str]:
    """For each kind, give the least size that is found on every seed, as all larger ones are."""
    smallest, missed = dict.fromkeys(patterns, "none"), set()
    for sizes in zip(*(sizes for _, sizes in patterns.values()), strict=True):
        size_of = dict(zip(patterns, sizes, strict=True))
        for seed in SEEDS:
            planter = FlowPlanter(random.Random(seed), log)
            planted = {kind: patterns[kind][0](planter, size) for kind, size in size_of.items()}
            report = mined(db, planter.log, folder)
            missed |= {kind for kind in planted if not is_found(report, kind, planted[kind])}
        smallest |= {kind: str(size) for kind, size in size_of.items() if kind not in missed}
    return list(smallest.values())


def flagged(db: graphminer.Database, logs: list[list[Payment]], folder: Path) -> str:
    reports = (mined(db, log, folder) for log in logs)
    kinds = Counter(row.kind for report in reports for row in report["anomalies"].rows("flags"))
    return ", ".join(f"{count} {kind}" for kind, count in kinds.items()) or "0"


def main(paths: list[Path]) -> None:
    logs = {path.name: list(read(path, random.Random(0))) for path in paths}
    titles = ["Graph", *PATTERNS, *FLOWS]
    titles += ["Flagged as it is", f"Flagged in {2 * len(SEEDS)} shuffles"]
    print("|", " | ".join(titles), "|\n" + "|---" * len(titles) + "|")
    with (
        tempfile.TemporaryDirectory() as name,
        graphminer.connect(f"duckdb:///{name}/d.duckdb") as db,
    ):
        folder = Path(name)
        for title, log in (logs or {"made up": market(random.Random(0), 5000, 30_000)}).items():
            shuffles = [shuffled(random.Random(seed), log) for seed in range(2 * len(SEEDS))]
            alarms = flagged(db, [log], folder), flagged(db, shuffles, folder)
            sizes = [x for each in (PATTERNS, FLOWS) for x in smallest_found(db, log, folder, each)]
            print("|", " | ".join([title, *sizes, *alarms]), "|", flush=True)


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
