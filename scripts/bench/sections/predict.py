"""`gm predict` beside `gm analyze`, on R-MAT graphs and on a log of payments."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from ..bench import Bench
from ..gm import NAME, VARIANTS, Variant, fresh
from ..graphs import generate_rmat
from ..logs import planted_log
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import Run

USES_GRAPHS = False
_HEAD_LINES = 10  # of comments, or a header
_KNOWN_SHARE = 0.01


def run(bench: Bench) -> None:
    say("## gm predict beside gm analyze")
    say(
        "Each starts from the same stored graph with no results, and draws no plots. A hundredth "
        "of the sources are known, and a fifth of those are bad."
    )
    rows = []
    for title, file, column in _inputs(bench):
        known = ["--known", _known(file, column, bench.new_folder())]
        wholes = _runs(bench, file, "analyze")
        for name, own in _runs(bench, file, "predict", *known).items():
            if whole := wholes.get(name):
                rows.append(
                    {"Graph": title, "Contender": name}
                    | {"predict": seconds(own.seconds), "analyze": seconds(whole.seconds)}
                    | {"Ratio": ratio(own.seconds, whole.seconds)}
                    | {"Driver of predict": megabytes(own.driver_bytes)}
                )
        file.unlink()
    table(rows)


def _inputs(bench: Bench) -> Iterator[tuple[str, Path, int]]:
    """Yield each one's title, its file, and its column of sources."""
    for edges in bench.scaling:
        yield f"R-MAT, {edges:,} edges", generate_rmat(edges, bench.new_folder()), 0
    events = min(bench.logs)
    file = planted_log(events, bench.hub).write(bench.new_folder() / "payments.csv")
    with file.open() as lines:
        yield f"{events:,} random payments", file, next(lines).split(",").index("source")


def _known(file: Path, column: int, folder: Path) -> Path:
    with file.open() as lines:
        rows = (line.replace(",", " ").split() for line in islice(lines, _HEAD_LINES, None))
        sources = sorted({row[column] for row in rows})
    chosen = random.Random(1).sample(sources, max(round(_KNOWN_SHARE * len(sources)), 1))
    labels = (f"{node},{int(at % 5 == 0)}\n" for at, node in enumerate(chosen))
    (path := folder / "known.csv").write_text("".join(["node,label\n", *labels]))
    return path


def _runs(bench: Bench, file: Path, *command: str | Path) -> dict[str, Run]:
    def mine(variant: Variant) -> Run:
        with fresh(variant, bench.new_folder()) as gm:
            gm.load(file)
            return gm.mine(bench.new_folder(), *command, NAME, "--no-plots")

    return bench.best_runs({name: partial(mine, each) for name, each in VARIANTS.items()})
